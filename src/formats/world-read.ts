import { type Affine, determinant, length } from '../geo/affine.ts';
import { gdalNumber, type ParsedNumber, readNumber } from './world-number.ts';

export class WorldFileError extends Error {
  constructor(
    readonly line: number,
    reason: string,
  ) {
    super(reason);
  }
}

export interface WorldFile {
  readonly affine: Affine;
  /** Why GDAL would ignore or misread the file, or undefined if GDAL reads it correctly. */
  readonly gdalTrouble?: string;
}

/** A number in a world file, with its line number (counted from 1) and the text that it was read from. */
interface Value extends ParsedNumber {
  readonly line: number;
  readonly text: string;
}

/** The limit on a world file's values. No map is this large, and beyond it a double cannot locate a pixel. */
const MAX_VALUE = 1e15;
const MIN_PIXEL_SIZE = 1e-15;
/** Matches a number that can be read only one way, as nearly every line can. Such lines take a fast path. */
const UNAMBIGUOUS_NUMBER = /^-?(?:\d+|(?:0|\d{4,})\.\d+)$/;
const GDAL_MAX_LINES = 100;
const GDAL_MAX_LINE_LENGTH = 99;

function quote(text: string): string {
  return `"${text.length > 30 ? `${text.slice(0, 30)}…` : text}"`;
}

/** Removes the typographic characters, invisible characters, padding and quotes that other programs add to a line. */
function cleanLine(line: string): string {
  return (/[^ -~]/.test(line) ? line.normalize('NFKC') : line)
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, '')
    .replace(/\s{3,}/g, '  ')
    .trim()
    .replace(/^"([^"]*)"/, '$1');
}

/** Parses a line that holds one number and perhaps a comment. Returns undefined for any other line. */
function parseSingleValue(text: string, line: number): Value | undefined {
  if (UNAMBIGUOUS_NUMBER.test(text))
    return { value: Number(text), mark: text.includes('.') ? '.' : undefined, rest: '', line, text };
  const reading = readNumber(text);
  if (!reading) return undefined;
  // A comment must not look like more of the number: `5 6`, `1O0`, `2026-01-02` and `0.4-` are not values.
  const trailingText = reading.rest.split(/[#(]|\/\//)[0] ?? '';
  const continuesNumber =
    /^\S*\d|^\s*-\s*$/.test(trailingText) || (/\d/.test(trailingText) && !/\p{L}{2}/u.test(trailingText));
  return continuesNumber ? undefined : { ...reading, line, text };
}

/** Parses a line that holds all six numbers of a world file. Returns undefined for any other line. */
function parseSixValues(text: string, line: number): Value[] | undefined {
  for (const separator of [/\s*;\s*/, /,?\s+/, /\s*,\s*/]) {
    const parts = text.replace(/[\s,;]$/, '').split(separator);
    if (parts.length !== 6) continue;
    const values = parts.flatMap((part) => parseSingleValue(part, line) ?? []);
    if (values.length === 6 && values.every(({ rest }) => rest === '')) return values;
  }
  return undefined;
}

/** Finds a world file's six numbers, skipping blank lines, comments and a title. Throws WorldFileError if it cannot. */
function findValues(lines: readonly string[]): Value[] {
  const values: Value[] = [];
  let title: { line: number; text: string } | undefined;
  for (const [index, raw] of lines.entries()) {
    const text = cleanLine(raw);
    const line = index + 1;
    if (/^[\s,;]*$/.test(text) || /^(?:#(?![A-Z/0]+[!?]|N\/A)|\/\/)/.test(text)) continue;
    const six = values.length === 0 && !UNAMBIGUOUS_NUMBER.test(text) ? parseSixValues(text, line) : undefined;
    if (six) return six;
    const value = parseSingleValue(text, line);
    if (value) {
      if (values.push(value) === 6) {
        // A title such as "1977 survey" reads as a value with a comment, and would shift every line by one.
        const next = parseSingleValue(cleanLine(lines.slice(line).find((rest) => rest.trim()) ?? ''), 0);
        const [first, second] = values;
        if (next?.rest === '' && first && /\p{L}/u.test(first.rest) && !second?.rest) {
          throw new WorldFileError(first.line, `${quote(first.text)} could be a title or the first of seven numbers`);
        }
        return values;
      }
    } else if (values.length > 0 || /^[-+]?(?:nan|undefined|null|inf(?:inity)?|#.*)$/i.test(text)) {
      throw new WorldFileError(line, `${quote(text)} is not a number`);
    } else {
      title ??= { line, text };
    }
  }
  if (title && (values.length === 0 || values.length === 5)) {
    throw new WorldFileError(title.line, `${quote(title.text)} is not a number`);
  }
  if (values.length === 0) throw new WorldFileError(1, 'the file is empty');
  throw new WorldFileError((values.at(-1)?.line ?? 0) + 1, `the file ends after ${values.length} of its six numbers`);
}

/**
 * Decides what a number such as `1,600` or `1.600` means, from the decimal mark that the other lines use. Throws
 * WorldFileError if it is still ambiguous.
 */
function resolveAmbiguity(value: Value, all: readonly Value[]): number {
  if (value.valueIfGrouped === undefined) return value.value;
  const marks = new Set(all.filter(({ valueIfGrouped }) => valueIfGrouped === undefined).map(({ mark }) => mark));
  const other = value.mark === ',' ? '.' : ',';
  if (marks.has(value.mark) || (value.mark === '.' && !marks.has(other))) return value.value;
  const readings = `${value.value} or ${value.valueIfGrouped}`;
  throw new WorldFileError(value.line, `${quote(value.text)} could mean ${readings}`);
}

/** Why GDAL would not read the same six numbers from these lines as we did, or undefined if it would. */
function gdalTrouble(lines: readonly string[], values: readonly Value[], numbers: number[]): string | undefined {
  const linesGdalReads = lines
    .flatMap((text, index) => (/[^ \t]/.test(text) ? [{ text, line: index + 1 }] : []))
    .slice(0, 6);
  if (values[0]?.line === values[5]?.line) return 'all six numbers are on one line';
  const longLineIndex = lines
    .slice(0, values[5]?.line)
    .findIndex((text) => Buffer.byteLength(text) > GDAL_MAX_LINE_LENGTH);
  if (longLineIndex >= 0) return `line ${longLineIndex + 1} is over ${GDAL_MAX_LINE_LENGTH} characters long`;
  for (const [index, { text, line }] of linesGdalReads.entries()) {
    if (line !== values[index]?.line) return `line ${line} is not one of the six numbers`;
    if (line > GDAL_MAX_LINES) return `the numbers run past line ${GDAL_MAX_LINES}`;
    if (gdalNumber(text) !== numbers[index]) return `line ${line} is read as ${gdalNumber(text)}`;
  }
  return undefined;
}

/** Reads a world file as the person who saved it meant it. Lines are A, D, B, E, C, F; (C, F) is a pixel's centre. */
export function parseWorld(text: string): WorldFile {
  const lines = (text.split('\x1a')[0] ?? '').replace(/(?<!\0)\0+$/, '').split(/\r\n|\r|\n/);
  const values = findValues(lines);
  const numbers = values.map((value) => {
    const number = resolveAmbiguity(value, values);
    if (!(Math.abs(number) < MAX_VALUE)) throw new WorldFileError(value.line, `${quote(value.text)} is too large`);
    return number;
  });
  const [a = 0, d = 0, b = 0, e = 0, c = 0, f = 0] = numbers;
  const affine: Affine = {
    corner: { x: c - a / 2 - b / 2, y: f - d / 2 - e / 2 },
    across: { x: a, y: d },
    down: { x: b, y: e },
  };
  const width = length(affine.across);
  const height = length(affine.down);
  if (width < MIN_PIXEL_SIZE) throw new WorldFileError(values[0]?.line ?? 1, 'the pixel width is zero');
  if (height < MIN_PIXEL_SIZE) throw new WorldFileError(values[3]?.line ?? 4, 'the pixel height is zero');
  if (Math.abs(determinant(affine)) < width * height * 1e-9) {
    throw new WorldFileError(values[0]?.line ?? 1, 'the first four numbers give a pixel of zero area');
  }
  return { affine, gdalTrouble: gdalTrouble(lines, values, numbers) };
}
