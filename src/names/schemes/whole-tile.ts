// `T1942-930W8-92NN9`: another year's image of the whole tile `930W8-92NN9`, with a layer name and no numbers.
import { columnRowNumbering, type NamingScheme } from './scheme.ts';

export const wholeTile: NamingScheme = {
  kind: 'foreign',
  orders: [columnRowNumbering((base) => base)],
  read: (text) => ({ text, numbers: [] }),
};
