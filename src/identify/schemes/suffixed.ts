// `K1977-BQ31_1000_x4_c3_r2`: column 3, row 2 of 4, for a tile whose name has no `COL-ROW`.
import { gridText, squareGrid } from '../../geo/layout.ts';
import type { NamingScheme } from './scheme.ts';

const NAME = /^(.+)_x(\d{1,9})_c(\d{1,9})_r(\d{1,9})$/is;

export const suffixed: NamingScheme = {
  unmistakable: true,
  read(stem) {
    const [, text, divisor, col, row] = NAME.exec(stem) ?? [];
    return text ? { text, grid: squareGrid(Number(divisor)), col: Number(col), row: Number(row) } : undefined;
  },
  write: (base, grid, { col, row }) => `${base}_x${gridText(grid)}_c${col}_r${row}`,
};
