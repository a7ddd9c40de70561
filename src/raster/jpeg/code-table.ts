// Reading Huffman codes, and the values that follow them.

import { CorruptJpeg, type HuffmanTable, huffmanCodes } from '../../formats/jpeg/markers.ts';

/** Codes up to this long are found in a table that stays in the processor's cache. */
const SHORT_BITS = 10;

export const BAD_CODE = 'it has a code that does not fit its block';

/** A table by the next 16 bits. */
export function lookUp(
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

export class CodeTable {
  /** By the next 16 bits, what `at` gives; 0 for no code. */
  readonly long: Uint16Array;
  private readonly short: Uint16Array;

  /** A symbol over `largest` counts as one that the table lacks. */
  constructor(table: HuffmanTable | undefined, largest = 255) {
    this.long = lookUp(table, 0, (symbol, bits) => (symbol <= largest ? (symbol << 8) | bits : 0));
    this.short = Uint16Array.from({ length: 2 ** SHORT_BITS }, (_, ahead) => {
      const entry = this.long[ahead << (16 - SHORT_BITS)]!;
      return (entry & 255) <= SHORT_BITS ? entry : 0;
    });
  }

  /** The code that starts at `bit`: its symbol in the high byte, and its length in the low. */
  at(view: DataView, bit: number): number {
    const ahead = view.getUint32(bit >>> 3) << (bit & 7);
    const entry = this.short[ahead >>> (32 - SHORT_BITS)]! || this.long[ahead >>> 16]!;
    if (entry === 0) throw new CorruptJpeg('it has a code that its tables lack');
    return entry;
  }
}

/** From 0 to 15 of them. */
export function bitsAt(view: DataView, bit: number, count: number): number {
  return ((view.getUint32(bit >>> 3) << (bit & 7)) >>> 16) >> (16 - count);
}

/** A value of `size` bits. One that starts with 0 is negative: in three bits, 010 is −5. */
export function valueAt(view: DataView, bit: number, size: number): number {
  const value = bitsAt(view, bit, size);
  return value < (1 << size) >> 1 ? value + 1 - (1 << size) : value;
}
