// `K1977-92XJ7x4.3-92MKFx4.2`: column 3 of 4 and row 2 of 4 of the tile `92XJ7-92MKF`.
import { columnRowNumbering, type NamingScheme } from './scheme.ts';

const NAME = /^(.+)x(\d{1,9})\.(\d{1,9})-([^-]+)x(\d{1,9})\.(\d{1,9})$/is;

export const dotted: NamingScheme = {
  kind: 'own',
  usesColRow: true,
  unmistakable: true,
  orders: [
    columnRowNumbering((base, { columns, rows }, { col, row }) => {
      const hyphen = base.lastIndexOf('-');
      return `${base.slice(0, hyphen)}x${columns}.${col}${base.slice(hyphen)}x${rows}.${row}`;
    }),
  ],
  read(stem) {
    const [, layerAndTileColumn, columns, col, tileRow, rows, row] = NAME.exec(stem) ?? [];
    if (layerAndTileColumn === undefined) return undefined;
    return {
      text: `${layerAndTileColumn}-${tileRow}`,
      numbers: [Number(col), Number(row)],
      grid: { columns: Number(columns), rows: Number(rows) },
    };
  },
};
