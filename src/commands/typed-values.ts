// Parsers for values that the user types, shared by the wizard and the command line. Each throws `InputError`.

import type { PixelSize } from '../choices/choices.ts';
import { attempt, InputError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { extensionOf, IMAGE_TYPES, stemOf } from '../formats/file-types.ts';
import type { Size } from '../geo/affine.ts';
import type { Grid } from '../geo/layout.ts';
import type { Unit } from '../geo/measure.ts';

export function parseWhole(text: string, max: number, min = 1): number {
  const value = /^\d+$/.test(text.trim()) ? Number(text) : -1;
  if (value >= min && value <= max) return value;
  throw new InputError(`"${text}" is not a whole number from ${min} to ${max}.`);
}

export function parseGrid(text: string): Grid {
  const [columns, rows] = parsePair(text, LIMITS.divisor, '3x2');
  return { columns, rows };
}

/** Parses two whole numbers such as `3x2`. A single number is used for both. */
function parsePair(text: string, max: number, example: string): [number, number] {
  const [first = '', second = first, third] = text.split(/[x×*]/i);
  const pair = attempt((): [number, number] => [parseWhole(first, max), parseWhole(second, max)]);
  if (third === undefined && !(pair instanceof InputError)) return pair;
  throw new InputError(`"${text}" is not a whole number from 1 to ${max}, or two of them as in ${example}.`);
}

/** Returns a parser that accepts one of `choices`, or a synonym for one, in either upper or lower case. */
export function oneOf(choices: readonly string[], synonyms: Record<string, string> = {}): (text: string) => string {
  return (text) => {
    const choice = Object.entries(synonyms).find(([word]) => word === text.toLowerCase())?.[1] ?? text.toLowerCase();
    if (choices.includes(choice)) return choice;
    throw new InputError(`"${text}" is not one of ${choices.join(', ')}.`);
  };
}

/** For each suffix that can be typed: its map unit, and how many of the suffix make one such unit. */
const UNITS: Record<string, [Unit, number]> = {
  m: ['m', 1],
  cm: ['m', 100],
  mm: ['m', 1000],
  ft: ['ft', 1],
  deg: ['°', 1],
  '°': ['°', 1],
};

/** Parses a size such as `0.1`, `0,1` or `10cm`. */
export function parsePixelSize(text: string): PixelSize {
  const match = /^((?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*(m|cm|mm|ft|deg|°)?$/.exec(text.trim().toLowerCase());
  const [unit, perUnit] = UNITS[match?.[2] ?? ''] ?? [undefined, 1];
  const value = Number(match?.[1]?.replace(',', '.')) / perUnit;
  if (value >= 1e-12 && value <= 1e12) return { value, unit };
  throw new InputError(`"${text}" is not a pixel size. Give a number above 0, such as 0.1.`);
}

/** Accepts a layer name only if it can be part of a file name on every system. */
export function parseLayer(text: string): string {
  if (!/[/\\:*?"<>|\p{Cc}\ufffd]/u.test(text)) return text;
  throw new InputError(`"${text}" cannot be part of a file name. Leave out / \\ : * ? " < > and |.`);
}

export function parseSize(text: string): Size {
  const [width, height] = parsePair(text, LIMITS.side, '4096x2048');
  return { width, height };
}

const NEGATIVE = /(^|[x×*])-/gi;

/** Parses a grid whose numbers may be negative: `3x-2` is three tiles to the right and two up. */
export function parseSignedGrid(text: string): Grid {
  const { columns, rows } = parseGrid(text.replace(NEGATIVE, '$1'));
  const [across = '', down = across] = text.split(/[x×*]/i);
  return { columns: across.startsWith('-') ? -columns : columns, rows: down.startsWith('-') ? -rows : rows };
}

/** Parses a canvas name, dropping any image extension. */
export function parseCanvasName(text: string): string {
  const name = parseLayer(IMAGE_TYPES.has(extensionOf(text)) ? stemOf(text) : text).trim();
  if (name === '') throw new InputError('Give the canvas a name, such as Station.');
  return name;
}
