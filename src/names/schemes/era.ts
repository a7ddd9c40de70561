// `T1942-930W8-92NN9`: one era of the whole tile `930W8-92NN9`.
import { columnThenRow, type NamingScheme } from './scheme.ts';

export const era: NamingScheme = {
  kind: 'foreign',
  orders: [columnThenRow((base) => base)],
  read: (text) => ({ text, numbers: [] }),
};
