// The names of segments that lie where there is no tile.

import { type Grid, type GridPosition, gridText } from '../geo/layout.ts';

/**
 * `at` carries on the grid of the tile `base`, east and south, and may be negative.
 *
 * @example `K1977-beyond_A-1_n4_e5_s-1` is just right of a tile cut 4×4, and two rows above its first.
 */
export function stemBeyond(prefix: string, base: string, grid: Grid, { col, row }: GridPosition): string {
  return `${prefix}beyond_${base}_n${gridText(grid)}_e${col}_s${row}`;
}

/** The layer of such a file. Nothing for any other name. */
export function layerBeyond(file: string): string | undefined {
  const match = /^(?:(.*)-)?beyond_.+_n\d+(?:x\d+)?_e-?\d+_s-?\d+\.\w+$/s.exec(file);
  return match ? (match[1] ?? '') : undefined;
}
