// A layout gives each cell of a grid its window.
import type { Size } from './affine.ts';
import type { Window } from './window.ts';

export interface Grid {
  readonly columns: number;
  readonly rows: number;
}

/** Counted from 1 at the top left. */
export interface GridPosition {
  readonly col: number;
  readonly row: number;
}

/** A column or a row, in the base's pixels. */
export interface Strip {
  readonly start: number;
  readonly length: number;
}

export interface Layout {
  readonly columns: readonly Strip[];
  readonly rows: readonly Strip[];
}

export function squareGrid(divisor: number): Grid {
  return { columns: divisor, rows: divisor };
}

export function sameGrid(a: Grid, b: Grid): boolean {
  return a.columns === b.columns && a.rows === b.rows;
}

/** As it is typed: `4`, or `3x2`. */
export function gridText({ columns, rows }: Grid): string {
  return columns === rows ? String(columns) : `${columns}x${rows}`;
}

/** As it is shown: `4×4`. */
export function gridLabel({ columns, rows }: Grid): string {
  return `${columns}×${rows}`;
}

/** Row by row. */
export function positionsIn({ columns, rows }: Grid): GridPosition[] {
  return Array.from({ length: columns * rows }, (_, i) => ({
    col: (i % columns) + 1,
    row: Math.floor(i / columns) + 1,
  }));
}

export function cellIndex({ columns }: Grid, { col, row }: GridPosition): number {
  return (row - 1) * columns + col - 1;
}

function equalStrips(total: number, parts: number): Strip[] {
  return Array.from({ length: parts }, (_, i) => ({ start: (i * total) / parts, length: total / parts }));
}

/** `extent` is the base's size in its own pixels. */
export function equalLayout(extent: Size, { columns, rows }: Grid): Layout {
  return { columns: equalStrips(extent.width, columns), rows: equalStrips(extent.height, rows) };
}

export function windowAt(layout: Layout, { col, row }: GridPosition): Window {
  const [across, down] = [layout.columns[col - 1] as Strip, layout.rows[row - 1] as Strip];
  return { x: across.start, y: down.start, width: across.length, height: down.length };
}

export function gridOf({ columns, rows }: Layout): Grid {
  return { columns: columns.length, rows: rows.length };
}

/** Strips of these lengths, edge to edge but for what each shares with the next. */
export function stripsInTurn(lengths: readonly number[], overlap = 0): Strip[] {
  let next = 0;
  return lengths.map((length) => {
    const start = next;
    next += length - overlap;
    return { start, length };
  });
}

/** As gdal_retile cuts: 500 into strips of 128 is 128, 128, 128 and 116. */
export function fixedStrips(total: number, length: number, overlap = 0): Strip[] {
  const step = length - overlap;
  const parts = Math.max(1, Math.ceil((total - overlap) / step));
  return Array.from({ length: parts }, (_, i) => ({ start: i * step, length: Math.min(length, total - i * step) }));
}

export function scaleStrips(strips: readonly Strip[], factor: number): Strip[] {
  return strips.map(({ start, length }) => ({ start: start * factor, length: length * factor }));
}

/** The same strips, measured from the other end. */
export function flipStrips(strips: readonly Strip[], total: number): Strip[] {
  return strips.map(({ start, length }) => ({ start: total - start - length, length })).reverse();
}
