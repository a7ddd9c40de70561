// Which part of a long list is in view, and how far each key moves its cursor.

import { clamp } from '../../common/collections.ts';
import { grouped } from '../../common/text.ts';
import type { Size } from '../../geo/affine.ts';
import type { Key } from '../terminal/input-parser.ts';

export const SCROLL_KEYS = ['up', 'down', 'pageup', 'pagedown', 'home', 'end'];

/** About this many of a window's rows hold something other than its list. */
const ROWS_AROUND_LIST = 12;

/** The index of the first item in view. The cursor stays in the middle until the list reaches either end. */
export function firstVisible(cursor: number, count: number, rows: number): number {
  return clamp(cursor - Math.floor(rows / 2), 0, Math.max(0, count - rows));
}

/** For example `13-24 of 300`. */
export function rangeText(top: number, rows: number, count: number): string {
  return `${grouped(top + 1)}-${grouped(Math.min(count, top + rows))} of ${grouped(count)}`;
}

/** How many rows a key moves the cursor down by. Home and End give an infinite number. */
export function rowsMoved({ name }: Key, window: Size): number {
  const page = window.height - ROWS_AROUND_LIST;
  const rows: Record<string, number> = {
    up: -1,
    down: 1,
    pageup: -page,
    pagedown: page,
    home: -Infinity,
    end: Infinity,
  };
  return rows[name] ?? 0;
}

/** Where a key puts the cursor of a list of `count` items. */
export function movedCursor(cursor: number, count: number, key: Key, window: Size): number {
  return clamp(cursor + rowsMoved(key, window), 0, Math.max(0, count - 1));
}
