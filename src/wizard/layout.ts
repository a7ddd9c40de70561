// How much fits on a screen. The reducer and the components must agree on it.
import wrapAnsi from 'wrap-ansi';
import { clamp } from '../common/collections.ts';
import { printable } from '../common/text.ts';
import type { Size } from '../geo/affine.ts';
import type { Sheet } from '../plan/plan.ts';
import { CELL_LINES, cellShape } from '../report/grid.ts';
import type { Key } from './keys.ts';
import type { Scroll } from './state.ts';

export const SMALLEST: Size = { width: 40, height: 16 };

/** The review's lines besides its cells: 2 of answers, the last border, 2 for the cell, 2 of totals. */
const REVIEW_LINES = 7;
/** The most that its list of keys comes to. */
const REVIEW_KEYS_WIDTH = 150;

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

export function gridRoom(size: Size, sheet: Sheet): { cols: number; rows: number; noteLines: number } {
  const { divisor } = sheet.grid;
  const cols = clamp(Math.floor((size.width - 1) / (cellShape(sheet).width + 1)), 1, divisor);
  const free = size.height - REVIEW_LINES - Math.ceil(REVIEW_KEYS_WIDTH / size.width);
  const rows = clamp(Math.floor((free - 3) / CELL_LINES), 1, divisor);
  return { cols, rows, noteLines: free - rows * CELL_LINES };
}

/** The first row to show, moved no further than it takes to keep the cursor in view. */
export function windowTop({ cursor, top }: Scroll, count: number, room: number): number {
  return clamp(clamp(top, cursor - room + 1, cursor), 0, Math.max(0, count - room));
}

export function moveTo(scroll: Scroll, cursor: number, count: number, room: number, first = 0): Scroll {
  const moved = { cursor: clamp(cursor, first, Math.max(first, count - 1)), top: windowTop(scroll, count, room) };
  return { ...moved, top: windowTop(moved, count, room) };
}

/** How many rows a key moves by; nothing if it is not a key for moving. */
export function stride({ name }: Key, room: number): number | undefined {
  const strides: Record<string, number> = {
    up: -1,
    down: 1,
    pageup: -room,
    pagedown: room,
    home: -Infinity,
    end: Infinity,
  };
  return strides[name];
}
