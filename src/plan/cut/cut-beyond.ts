// What a picture shows beyond the tiles. The base's grid of cells is carried on over it.

import { minus, type Size } from '../../geo/affine.ts';
import { type GridPosition, gridOf, type Strip } from '../../geo/layout.ts';
import { grown, intersection, outside, scaleWindow, type Window } from '../../geo/window.ts';
import type { CutLayout } from './cut-layout.ts';

/** A rim that resampling and JPEG have tinted is this wide: in the picture's pixels, and in the base's. */
const [RIM, RIM_ON_BASE] = [16, 2];

export interface Beyond {
  /** The tiles' ground, in the base's pixels. */
  readonly tiles: readonly Window[];
}

/** The part of a cell that only the picture covers, less a rim, in the picture's own pixels. */
export function overhangIn(cell: Window, { tiles }: Beyond, picture: Window, header: Size): Window[] {
  const scale = { x: header.width / picture.width, y: header.height / picture.height };
  const rim = Math.max(RIM / scale.x, RIM_ON_BASE);
  const shown = intersection(cell, picture);
  const parts = shown
    ? outside(
        shown,
        tiles.map((tile) => grown(tile, rim)),
      )
    : [];
  return parts.map((part) => scaleWindow({ ...part, ...minus(part, picture) }, scale));
}

/** The base's layout, repeated for every tile's worth of ground that the picture reaches. */
export function carriedOn(one: CutLayout, tile: Size, picture: Window): CutLayout & { first: GridPosition } {
  const along = (strips: readonly Strip[], side: number, start: number, length: number): [Strip[], number] => {
    const [from, to] = [Math.floor(start / side + 1e-6), Math.ceil((start + length) / side - 1e-6)];
    const repeats = Array.from({ length: to - from }, (_, i) => (from + i) * side);
    return [
      repeats.flatMap((by) => strips.map((strip) => ({ ...strip, start: strip.start + by }))),
      1 + from * strips.length,
    ];
  };
  const [columns, col] = along(one.layout.columns, tile.width, picture.x, picture.width);
  const [rows, row] = along(one.layout.rows, tile.height, picture.y, picture.height);
  const grid = gridOf(one.layout);
  return {
    layout: { columns, rows },
    pixelsAt: (at) => one.pixelsAt({ col: 1 + ((at.col - 1) % grid.columns), row: 1 + ((at.row - 1) % grid.rows) }),
    notes: [],
    first: { col, row },
  };
}
