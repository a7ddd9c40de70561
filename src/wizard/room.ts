// How much fits on a screen. Its keys and its view must agree on it.
import wrapAnsi from 'wrap-ansi';
import { clamp } from '../common/collections.ts';
import { grouped, printable } from '../common/text.ts';
import type { Size } from '../geo/affine.ts';
import type { Layer } from '../identify/cell.ts';
import type { Segment } from '../plan/plan.ts';
import { CELL_LINES, cellShape } from '../report/grid.ts';
import type { Key } from './terminal/input-parser.ts';

export const SMALLEST: Size = { width: 40, height: 16 };

/** The review's lines besides its cells: 2 of answers, the last border, 2 for the cell, 2 of totals. */
const REVIEW_LINES = 7;
/** The most that its list of keys comes to. */
const REVIEW_KEYS_WIDTH = 160;

export function tooSmall({ width, height }: Size): boolean {
  return width < SMALLEST.width || height < SMALLEST.height;
}

export function wrap(text: string, width: number): string[] {
  const safe = printable(text);
  return safe.length <= width && !/[\u1100-\uffff]/.test(safe)
    ? [safe]
    : wrapAnsi(safe, width, { hard: true }).split('\n');
}

export function wrapAll(paragraphs: readonly string[], width: number): string[] {
  return paragraphs.flatMap((paragraph) => wrap(paragraph, width));
}

/** Keeps both ends of a name, since tiles differ at the end and layers at the start. */
export function shorten(text: string, width: number): string {
  const safe = printable(text);
  if (safe.length <= width) return safe;
  const head = Math.floor((width - 1) / 3);
  return `${safe.slice(0, head)}…${safe.slice(safe.length - (width - 1 - head))}`;
}

export function listRows({ height }: Size): number {
  return Math.max(1, height - 11);
}

export function pageRows({ height }: Size): number {
  return Math.max(1, height - 7);
}

export function gridRoom(size: Size, layer: Layer<Segment>): { cols: number; rows: number } {
  const cols = clamp(Math.floor((size.width - 1) / (cellShape(layer).width + 1)), 1, layer.grid.columns);
  const free = size.height - REVIEW_LINES - Math.ceil(REVIEW_KEYS_WIDTH / size.width);
  const rows = clamp(Math.floor((free - 3) / CELL_LINES), 1, layer.grid.rows);
  return { cols, rows };
}

/** A place in a list that is longer than the window. */
export interface Scroll {
  readonly cursor: number;
  readonly top: number;
}

export const TOP: Scroll = { cursor: 0, top: 0 };

export function position(top: number, shown: number, count: number): string {
  return `${grouped(Math.min(count, top + 1))}-${grouped(Math.min(count, top + shown))} of ${grouped(count)}`;
}

/** The first row to show, moved no further than it takes to keep the cursor in view. */
export function firstShown({ cursor, top }: Scroll, count: number, room: number): number {
  return clamp(clamp(top, cursor - room + 1, cursor), 0, Math.max(0, count - room));
}

export function moveTo(scroll: Scroll, cursor: number, count: number, room: number, first = 0): Scroll {
  const moved = { cursor: clamp(cursor, first, Math.max(first, count - 1)), top: firstShown(scroll, count, room) };
  return { ...moved, top: firstShown(moved, count, room) };
}

/** How many rows a key moves by. */
export function stride({ name }: Key, room: number): number {
  const strides: Record<string, number> = {
    up: -1,
    down: 1,
    pageup: -room,
    pagedown: room,
    home: -Infinity,
    end: Infinity,
  };
  return strides[name] ?? 0;
}
