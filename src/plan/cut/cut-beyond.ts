// Cutting the part of a picture that lies outside the tiles. The base tile's grid is extended to cover it.

import { minus, type Size } from '../../geo/affine.ts';
import { type GridPosition, gridOf, type Strip } from '../../geo/layout.ts';
import { grown, intersection, outside, scaleWindow, type Window } from '../../geo/window.ts';
import type { CutLayout } from './cut-layout.ts';

/** Resampling and JPEG smear a tile's edge by this many pixels, of the picture or of the tile, whichever is wider. */
const RIM_PIXELS = { ofPicture: 16, ofTile: 2 };

export interface Beyond {
  /** The areas that the tiles cover, in the base tile's pixels. */
  readonly tiles: readonly Window[];
}

/**
 * The parts of a cell that the picture covers but no tile does, in the picture's own pixels. A thin rim around each
 * tile is left out.
 */
export function overhangIn(cell: Window, { tiles }: Beyond, picture: Window, header: Size): Window[] {
  const scale = { x: header.width / picture.width, y: header.height / picture.height };
  const rim = Math.max(RIM_PIXELS.ofPicture / scale.x, RIM_PIXELS.ofTile);
  const shown = intersection(cell, picture);
  if (!shown) return [];
  const tilesWithRim = tiles.map((tile) => grown(tile, rim));
  return outside(shown, tilesWithRim).map((part) => scaleWindow({ ...part, ...minus(part, picture) }, scale));
}

/**
 * Repeats a tile's columns (or rows) every `tileLength` pixels, enough times to cover `extent`. `firstNumber` is the
 * number of the first strip, where the tile's own first is 1.
 */
function repeatedStrips(
  strips: readonly Strip[],
  tileLength: number,
  extent: Strip,
): { strips: Strip[]; firstNumber: number } {
  const firstTile = Math.floor(extent.start / tileLength + 1e-6);
  const endTile = Math.ceil((extent.start + extent.length) / tileLength - 1e-6);
  const shifts = Array.from({ length: endTile - firstTile }, (_, i) => (firstTile + i) * tileLength);
  return {
    strips: shifts.flatMap((shift) => strips.map((strip) => ({ ...strip, start: strip.start + shift }))),
    firstNumber: 1 + firstTile * strips.length,
  };
}

/**
 * The base tile's layout, repeated in all directions until it covers the picture. `first` is the column and row of the
 * top-left cell, counted from the base tile's, so it may be zero or negative.
 */
export function extendedLayout(ofTile: CutLayout, tile: Size, picture: Window): CutLayout & { first: GridPosition } {
  const columns = repeatedStrips(ofTile.layout.columns, tile.width, { start: picture.x, length: picture.width });
  const rows = repeatedStrips(ofTile.layout.rows, tile.height, { start: picture.y, length: picture.height });
  const grid = gridOf(ofTile.layout);
  return {
    layout: { columns: columns.strips, rows: rows.strips },
    pixelsAt: (at) => ofTile.pixelsAt({ col: 1 + ((at.col - 1) % grid.columns), row: 1 + ((at.row - 1) % grid.rows) }),
    notes: [],
    first: { col: columns.firstNumber, row: rows.firstNumber },
  };
}
