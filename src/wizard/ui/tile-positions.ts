// The column and row of each tile on the wizard's map, worked out from its coordinates.

import { unique } from '../../common/collections.ts';
import type { PlacedTile } from '../../folder/tile.ts';
import { length } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';

export interface TilePositions {
  readonly grid: Grid;
  /** By the tile's name, counted from 0. Tiles that cover the same area share a position. */
  readonly byName: ReadonlyMap<string, { readonly column: number; readonly row: number }>;
}

/** A gap of more tiles than this is drawn this long, so that one far-off tile does not squash the rest. */
const LONGEST_GAP = 4;

/** Turns coordinates in pixels into numbers of tiles from the lowest, taking the median gap between them as one tile. */
function inTiles(coordinates: readonly number[]): number[] {
  const sorted = unique(coordinates.map(Math.round)).sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((value, index) => value - (sorted[index] as number));
  // A gap of one pixel comes from rounding.
  const realGaps = gaps.filter((gap) => gap > 1).sort((a, b) => a - b);
  const tileSide = realGaps[Math.floor((realGaps.length - 1) / 2)] ?? Infinity;
  const positionOf = new Map<number, number>();
  let position = 0;
  for (const [index, value] of sorted.entries()) {
    position += Math.min(LONGEST_GAP, (gaps[index - 1] ?? 0) / tileSide);
    positionOf.set(value, Math.round(position));
  }
  return coordinates.map((value) => positionOf.get(Math.round(value)) ?? 0);
}

/** North is up, whichever way the images are stored. */
export function positionTiles(tiles: readonly PlacedTile[]): TilePositions {
  const pixel = tiles[0] ? length(tiles[0].affine.across) : 1;
  const columns = inTiles(tiles.map(({ affine }) => affine.corner.x / pixel));
  const rows = inTiles(tiles.map(({ affine }) => -affine.corner.y / pixel));
  const countOf = (positions: readonly number[]): number => positions.reduce((a, b) => Math.max(a, b), 0) + 1;
  return {
    grid: { columns: countOf(columns), rows: countOf(rows) },
    byName: new Map(tiles.map(({ name }, i) => [name, { column: columns[i] as number, row: rows[i] as number }])),
  };
}
