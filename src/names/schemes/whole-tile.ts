// `T1942-930W8-92NN9`: one era of the whole tile `930W8-92NN9`.
import { columnRowNumbering, type NamingScheme } from './scheme.ts';

export const wholeTile: NamingScheme = {
  kind: 'foreign',
  orders: [columnRowNumbering((base) => base)],
  read: (text) => ({ text, numbers: [] }),
};
