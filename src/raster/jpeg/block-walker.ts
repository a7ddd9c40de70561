// Walks the Huffman code of a row of units, to find where each starts and what its DC values are. No pixel is decoded.
import { type BaselineJpeg, type HuffmanTable, huffmanCodes } from '../../formats/jpeg/baseline.ts';
import { CorruptJpeg } from './coded-stream.ts';

/** A block takes at most this many bytes: 64 codes of 16 bits, each with up to 15 more. */
export const MAX_BLOCK_BYTES = 256;
const END_OF_BLOCK = 128;
const INVALID = 255;
/** Most codes are short, and a table for those alone stays in the processor's cache. */
const SHORT_BITS = 11;

export interface BlockCode {
  readonly component: number;
  /** By the next 16 bits: the code's length in the low byte, and the size of the value that follows in the high one. */
  readonly dc: Uint16Array;
  /** By the next bits: all the bits to pass in the low byte, and the coefficients that they stand for in the high one. */
  readonly shortAc: Uint16Array;
  readonly ac: Uint16Array;
}

function lookUp(
  table: HuffmanTable,
  width: number,
  otherwise: number,
  entry: (symbol: number, bits: number) => number,
): Uint16Array {
  const entries = new Uint16Array(2 ** width).fill(otherwise);
  for (const { symbol, code, bits } of huffmanCodes(table)) {
    if (bits <= width) entries.fill(entry(symbol, bits), code << (width - bits), (code + 1) << (width - bits));
  }
  return entries;
}

function acEntry(symbol: number, bits: number): number {
  const [zeros, size] = [symbol >> 4, symbol & 15];
  const passed = size > 0 || zeros === 15 ? zeros + 1 : zeros === 0 ? END_OF_BLOCK : INVALID;
  return (passed << 8) | (bits + size);
}

/** The blocks of one unit, in the order that they are coded. */
export function blockCodes({ components }: BaselineJpeg): BlockCode[] {
  return components.flatMap(({ blocks, dc, ac }, component) =>
    Array<BlockCode>(blocks).fill({
      component,
      dc: lookUp(dc, 16, 0, (size, bits) => (size <= 11 ? (size << 8) | bits : 0)),
      shortAc: lookUp(ac, SHORT_BITS, 0, acEntry),
      ac: lookUp(ac, 16, INVALID << 8, acEntry),
    }),
  );
}

export class BlockWalker {
  /** The difference that the last DC code stood for. */
  difference = 0;

  constructor(private readonly view: DataView) {}

  /** Gives the bit after a block's DC code. */
  passDc({ dc }: BlockCode, bit: number): number {
    const entry = dc[(this.view.getUint32(bit >>> 3) << (bit & 7)) >>> 16]!;
    if (entry === 0) throw new CorruptJpeg('it has a code that its tables lack');
    const size = entry >> 8;
    const at = bit + (entry & 255);
    const value = size === 0 ? 0 : (this.view.getUint32(at >>> 3) << (at & 7)) >>> (32 - size);
    // A value that starts with 0 is negative.
    this.difference = size === 0 || value >> (size - 1) ? value : value + 1 - (1 << size);
    return at + size;
  }

  /** Gives the bit after a block's 63 AC coefficients. */
  passAc({ shortAc, ac }: BlockCode, start: number): number {
    const { view } = this;
    let bit = start;
    let next = 1;
    let entry = 0;
    while (next < 64) {
      const ahead = view.getUint32(bit >>> 3) << (bit & 7);
      entry = shortAc[ahead >>> (32 - SHORT_BITS)]! || ac[ahead >>> 16]!;
      bit += entry & 255;
      next += entry >> 8;
    }
    if (next > 64 && entry >> 8 !== END_OF_BLOCK) throw new CorruptJpeg('it has a code that does not fit its block');
    return bit;
  }
}
