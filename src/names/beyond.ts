// File names for segments that lie where there is no tile. Such a segment is named after a tile nearby.

import { type Grid, type GridPosition, gridText } from '../geo/layout.ts';

/**
 * The file stem for a segment outside the tiles. Its column and row extend the grid of the tile `base` to the east and
 * south, and may be negative.
 *
 * @example `K1977-beyond_A-1_n4_e5_s-1` is just right of the tile A-1, cut 4×4, and two rows above the tile's first row.
 */
export function stemBeyond(prefix: string, base: string, grid: Grid, { col, row }: GridPosition): string {
  return `${prefix}beyond_${base}_n${gridText(grid)}_e${col}_s${row}`;
}

/** The layer name of a segment outside the tiles (empty if it has none), or undefined for any other file. */
export function layerBeyond(file: string): string | undefined {
  const match = /^(?:(.*)-)?beyond_.+_n\d+(?:x\d+)?_e-?\d+_s-?\d+\.\w+$/s.exec(file);
  return match ? (match[1] ?? '') : undefined;
}
