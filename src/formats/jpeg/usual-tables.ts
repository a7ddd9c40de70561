// The Huffman tables that the JPEG standard suggests (ITU T.81, annex K). They have a code for every symbol.

import { unique } from '../../common/collections.ts';
import { DC_SIZES, type HuffmanTable } from './markers.ts';

/** Every valid AC symbol: end of block (0), sixteen zeros (0xf0), and each run of zeros with a size of 1 to 10. */
const AC_SYMBOLS = Array.from({ length: 256 }, (_, symbol) => symbol).filter(
  (symbol) => symbol === 0 || symbol === 0xf0 || ((symbol & 15) >= 1 && (symbol & 15) <= 10),
);

/** Builds an AC table from the symbols whose codes are under 16 bits. All other symbols follow in numeric order. */
function acTable(counts: readonly number[], shortCodeSymbolsHex: string): HuffmanTable {
  return { counts, symbols: unique([...Buffer.from(shortCodeSymbolsHex, 'hex'), ...AC_SYMBOLS]) };
}

/** The standard Huffman tables, keyed by id: 0 for brightness and 1 for colour, plus 0x10 for an AC table. */
export const STANDARD_TABLES: ReadonlyMap<number, HuffmanTable> = new Map([
  [0x00, { counts: [0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0], symbols: DC_SIZES }],
  [0x01, { counts: [0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0], symbols: DC_SIZES }],
  [
    0x10,
    acTable(
      [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
      '01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282',
    ),
  ],
  [
    0x11,
    acTable(
      [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119],
      '000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f1',
    ),
  ],
]);
