// Reads Huffman codes, and the values that follow them.

import { CorruptJpeg, type HuffmanTable, huffmanCodes } from '../../formats/jpeg/markers.ts';

/** Codes up to this long are found in a table that stays in the processor's cache. */
const SHORT_BITS = 10;

/** The cause to report when a JPEG's code is invalid or runs past the end of its block. */
export const BAD_CODE = 'it has a code that does not fit its block';

/**
 * Builds a lookup table that is indexed by the next 16 bits of data. It holds `entry(symbol, bits)` where those bits
 * begin with a code, and `otherwise` elsewhere.
 */
export function buildLookupTable(
  table: HuffmanTable | undefined,
  otherwise: number,
  entry: (symbol: number, bits: number) => number,
): Uint16Array {
  const entries = new Uint16Array(2 ** 16).fill(otherwise);
  for (const { symbol, code, bits } of table ? huffmanCodes(table) : []) {
    entries.fill(entry(symbol, bits), code << (16 - bits), (code + 1) << (16 - bits));
  }
  return entries;
}

/** A Huffman table in a form that is quick to decode with. */
export class CodeTable {
  /** The result of `at` for each value of the next 16 bits, or 0 if they begin with no code. */
  readonly long: Uint16Array;
  private readonly short: Uint16Array;

  /** A symbol above `largest` is treated as missing from the table. */
  constructor(table: HuffmanTable | undefined, largest = 255) {
    this.long = buildLookupTable(table, 0, (symbol, bits) => (symbol <= largest ? (symbol << 8) | bits : 0));
    this.short = Uint16Array.from({ length: 2 ** SHORT_BITS }, (_, nextBits) => {
      const entry = this.long[nextBits << (16 - SHORT_BITS)]!;
      return (entry & 255) <= SHORT_BITS ? entry : 0;
    });
  }

  /**
   * Decodes the code that starts at `bit`. The result has its symbol in the high byte and its length in the low byte.
   */
  at(view: DataView, bit: number): number {
    const nextBits = view.getUint32(bit >>> 3) << (bit & 7);
    const entry = this.short[nextBits >>> (32 - SHORT_BITS)]! || this.long[nextBits >>> 16]!;
    if (entry === 0) throw new CorruptJpeg('it has a code that its tables lack');
    return entry;
  }
}

/** Reads `count` bits, from 0 to 15, as an unsigned number starting at position `bit`. */
export function bitsAt(view: DataView, bit: number, count: number): number {
  return ((view.getUint32(bit >>> 3) << (bit & 7)) >>> 16) >> (16 - count);
}

/** Reads a signed JPEG value of `size` bits. One that starts with 0 is negative: in three bits, 010 is −5. */
export function valueAt(view: DataView, bit: number, size: number): number {
  const value = bitsAt(view, bit, size);
  return value < (1 << size) >> 1 ? value + 1 - (1 << size) : value;
}
