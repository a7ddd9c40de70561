// Grids, and the part of the base tile (the one that is being divided) that each of their cells covers.
import type { Size } from './affine.ts';
import type { Window } from './window.ts';

export interface Grid {
  readonly columns: number;
  readonly rows: number;
}

/** A cell's column and row, counted from 1 at the top left. */
export interface GridPosition {
  readonly col: number;
  readonly row: number;
}

/** Where one column or row of a grid starts and how wide or high it is, in the base tile's pixels. */
export interface Strip {
  readonly start: number;
  readonly length: number;
}

/** The position and size of every column and row of a grid. They may be unequal, and may overlap. */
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

/** A grid as it is typed on the command line: `4`, or `3x2`. */
export function gridText({ columns, rows }: Grid): string {
  return columns === rows ? String(columns) : `${columns}x${rows}`;
}

/** A grid as it is shown in messages: `4×4`. */
export function gridLabel({ columns, rows }: Grid): string {
  return `${columns}×${rows}`;
}

/** Every cell of a grid, row by row. */
export function positionsIn({ columns, rows }: Grid): GridPosition[] {
  return Array.from({ length: columns * rows }, (_, i) => ({
    col: (i % columns) + 1,
    row: Math.floor(i / columns) + 1,
  }));
}

/** A cell's index, counting row by row from 0. */
export function cellIndex({ columns }: Grid, { col, row }: GridPosition): number {
  return (row - 1) * columns + col - 1;
}

function equalStrips(total: number, parts: number): Strip[] {
  return Array.from({ length: parts }, (_, i) => ({ start: (i * total) / parts, length: total / parts }));
}

/** Divides a tile into equal cells. `extent` is the tile's size in its own pixels. */
export function equalLayout(extent: Size, { columns, rows }: Grid): Layout {
  return { columns: equalStrips(extent.width, columns), rows: equalStrips(extent.height, rows) };
}

/** The rectangle that one cell covers, in the base tile's pixels. */
export function windowAt(layout: Layout, { col, row }: GridPosition): Window {
  const across = layout.columns[col - 1] as Strip;
  const down = layout.rows[row - 1] as Strip;
  return { x: across.start, y: down.start, width: across.length, height: down.length };
}

export function gridOf({ columns, rows }: Layout): Grid {
  return { columns: columns.length, rows: rows.length };
}

/** Lays strips of these lengths one after another from 0, each overlapping the next by `overlap`. */
export function stripsInTurn(lengths: readonly number[], overlap = 0): Strip[] {
  let next = 0;
  return lengths.map((length) => {
    const start = next;
    next += length - overlap;
    return { start, length };
  });
}

/** Divides `total` into strips of one length and a shorter last one, as gdal_retile does: 500 is 128, 128, 128 and 116. */
export function fixedStrips(total: number, length: number, overlap = 0): Strip[] {
  const step = length - overlap;
  const parts = Math.max(1, Math.ceil((total - overlap) / step));
  return Array.from({ length: parts }, (_, i) => ({ start: i * step, length: Math.min(length, total - i * step) }));
}

export function scaleStrips(strips: readonly Strip[], factor: number): Strip[] {
  return strips.map(({ start, length }) => ({ start: start * factor, length: length * factor }));
}

/** Mirrors the strips along an axis that is `total` long, so that the last one comes first. */
export function flipStrips(strips: readonly Strip[], total: number): Strip[] {
  return strips.map(({ start, length }) => ({ start: total - start - length, length })).reverse();
}
