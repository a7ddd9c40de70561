// Walks the Huffman code of a row of units, to find where each starts and what its DC values are. No pixel is decoded.
import type { BaselineJpeg } from '../../formats/jpeg/baseline.ts';
import type { HuffmanTable } from '../../formats/jpeg/markers.ts';
import { CorruptJpeg, huffmanCodes } from '../../formats/jpeg/markers.ts';

/** A block takes at most this many bytes: 64 codes of 16 bits, each with up to 15 more. */
export const MAX_BLOCK_BYTES = 256;
const END_OF_BLOCK = 128;
const INVALID = 255;
/** Most codes are short, so this many bits often hold two or three, and their table stays in the processor's cache. */
const RUN_BITS = 12;
export const SHORT_BITS = 10;

export interface BlockCode {
  readonly component: number;
  /** By the next 16 bits: the code's length in the low byte, and the size of the value that follows in the high one. */
  readonly dc: Uint16Array;
  readonly shortDc: Uint16Array;
  /** By the next 16 bits: all the bits to pass in the low byte, and the coefficients that they stand for in the high one. */
  readonly ac: Uint16Array;
  /** The same for all the whole codes in the next `RUN_BITS` bits, up to the end of a block; 0 if there is none. */
  readonly acRuns: Uint16Array;
}

/** A table by the next 16 bits. */
export function lookUp(
  table: HuffmanTable,
  otherwise: number,
  entry: (symbol: number, bits: number) => number,
): Uint16Array {
  const entries = new Uint16Array(2 ** 16).fill(otherwise);
  for (const { symbol, code, bits } of huffmanCodes(table)) {
    entries.fill(entry(symbol, bits), code << (16 - bits), (code + 1) << (16 - bits));
  }
  return entries;
}

/** The entries, by the next `SHORT_BITS` bits, whose codes are no longer than that; else 0. They stay in the processor's cache. */
export function shortOnes(entries: Uint16Array): Uint16Array {
  return Uint16Array.from({ length: 2 ** SHORT_BITS }, (_, ahead) => {
    const entry = entries[ahead << (16 - SHORT_BITS)]!;
    return (entry & 255) <= SHORT_BITS ? entry : 0;
  });
}

function acEntry(symbol: number, bits: number): number {
  const [zeros, size] = [symbol >> 4, symbol & 15];
  const ending = zeros === 0 ? END_OF_BLOCK : INVALID;
  const passed = size > 0 || zeros === 15 ? zeros + 1 : ending;
  return (passed << 8) | (bits + size);
}

function runsOf(ac: Uint16Array): Uint16Array {
  return Uint16Array.from({ length: 2 ** RUN_BITS }, (_, ahead) => {
    let run = 0;
    while (run >> 8 < 64) {
      const entry = ac[(ahead << (16 - RUN_BITS + (run & 255))) & 0xffff]!;
      if (entry >> 8 === INVALID || (run & 255) + (entry & 255) > RUN_BITS) break;
      run += entry;
    }
    return run;
  });
}

/** The blocks of one unit, in the order that they are coded. */
export function blockCodes({ components }: BaselineJpeg): BlockCode[] {
  return components.flatMap(({ blocks, ...tables }, component) => {
    const dc = lookUp(tables.dc, 0, (size, bits) => (size <= 11 ? (size << 8) | bits : 0));
    const ac = lookUp(tables.ac, INVALID << 8, acEntry);
    return Array<BlockCode>(blocks).fill({ component, dc, shortDc: shortOnes(dc), ac, acRuns: runsOf(ac) });
  });
}

export class BlockWalker {
  /** The difference that the last DC code stood for. */
  difference = 0;

  constructor(private readonly view: DataView) {}

  /** Gives the bit after a block's DC code. */
  passDc({ dc, shortDc }: BlockCode, bit: number): number {
    const ahead = this.view.getUint32(bit >>> 3) << (bit & 7);
    const entry = shortDc[ahead >>> (32 - SHORT_BITS)] || dc[ahead >>> 16]!;
    if (entry === 0) throw new CorruptJpeg('it has a code that its tables lack');
    const size = entry >> 8;
    const at = bit + (entry & 255);
    const value = size === 0 ? 0 : (this.view.getUint32(at >>> 3) << (at & 7)) >>> (32 - size);
    // A value that starts with 0 is negative.
    this.difference = size === 0 || value >> (size - 1) ? value : value + 1 - (1 << size);
    return at + size;
  }

  /** Gives the bit after a block's 63 AC coefficients. */
  passAc({ acRuns, ac }: BlockCode, start: number): number {
    const { view } = this;
    let bit = start;
    let next = 1;
    let entry = 0;
    while (next < 64) {
      const ahead = view.getUint32(bit >>> 3) << (bit & 7);
      entry = acRuns[ahead >>> (32 - RUN_BITS)]!;
      // A full block has no end mark, so its last codes are taken one by one.
      if (entry === 0 || next + ((entry >> 8) & (END_OF_BLOCK - 1)) >= 64) entry = ac[ahead >>> 16]!;
      bit += entry & 255;
      next += entry >> 8;
    }
    if (next > 64 && (entry >> 8 === INVALID || entry >> 8 < END_OF_BLOCK))
      throw new CorruptJpeg('it has a code that does not fit its block');
    return bit;
  }
}
