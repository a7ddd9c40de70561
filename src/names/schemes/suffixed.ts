// `K1977-BQ31_1000_x4_c3_r2` or `…_x3x2_c3_r2`: column 3, row 2, for a tile whose name has no `COL-ROW`.
import { gridText } from '../../geo/layout.ts';
import { columnRowNumbering, type NamingScheme } from './scheme.ts';

const NAME = /^(.+)_x(\d{1,9})(?:x(\d{1,9}))?_c(\d{1,9})_r(\d{1,9})$/is;

export const suffixed: NamingScheme = {
  kind: 'own',
  unmistakable: true,
  orders: [columnRowNumbering((base, grid, { col, row }) => `${base}_x${gridText(grid)}_c${col}_r${row}`)],
  read(stem) {
    const [, text, columns, rows = columns, col, row] = NAME.exec(stem) ?? [];
    if (text === undefined) return undefined;
    return { text, numbers: [Number(col), Number(row)], grid: { columns: Number(columns), rows: Number(rows) } };
  },
};
