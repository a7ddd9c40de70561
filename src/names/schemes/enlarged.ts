// `T1942-930W8x2-92NN9x2`: the whole tile `930W8-92NN9`, scaled ×2 and not divided.
import { squareGrid } from '../../geo/layout.ts';
import { dotted } from './dotted.ts';
import type { NamingScheme } from './scheme.ts';

const NAME = /^(.+)x([1-9]\d{0,2})-([^-]+)x\2$/is;

export const enlarged: NamingScheme = {
  kind: 'own',
  usesColRow: true,
  orders: dotted.orders,
  read(stem) {
    const [, layerAndTileColumn, scale, tileRow] = NAME.exec(stem) ?? [];
    if (!layerAndTileColumn) return undefined;
    return { text: `${layerAndTileColumn}-${tileRow}`, grid: squareGrid(1), scale: Number(scale), numbers: [] };
  },
};
