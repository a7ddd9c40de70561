// Walks the Huffman code of a row of units, to find where each starts and what its DC values are. No pixel is decoded.
import type { BaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { CorruptJpeg } from '../../formats/jpeg/markers.ts';
import { BAD_CODE, CodeTable, lookUp, valueAt } from './code-table.ts';

/** A block takes at most this many bytes: 64 codes of 16 bits, each with up to 15 more. */
export const MAX_BLOCK_BYTES = 256;
const END_OF_BLOCK = 128;
const INVALID = 255;
/** Most codes are short, so this many bits often hold two or three, and their table stays in the processor's cache. */
const RUN_BITS = 12;

export interface BlockCode {
  readonly component: number;
  /** Its symbols are the sizes of the values that follow. */
  readonly dc: CodeTable;
  /** By the next 16 bits: all the bits to pass in the low byte, and the coefficients that they stand for in the high one. */
  readonly ac: Uint16Array;
  /** The same for all the whole codes in the next `RUN_BITS` bits, up to the end of a block; 0 if there is none. */
  readonly acRuns: Uint16Array;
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
    const dc = new CodeTable(tables.dc, 11);
    const ac = lookUp(tables.ac, INVALID << 8, acEntry);
    return Array<BlockCode>(blocks).fill({ component, dc, ac, acRuns: runsOf(ac) });
  });
}

export class BlockWalker {
  /** The difference that the last DC code stood for. */
  difference = 0;

  constructor(private readonly view: DataView) {}

  /** Gives the bit after a block's DC code. */
  passDc({ dc }: BlockCode, bit: number): number {
    const entry = dc.at(this.view, bit);
    const size = entry >> 8;
    const at = bit + (entry & 255);
    this.difference = valueAt(this.view, at, size);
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
    if (next > 64 && (entry >> 8 === INVALID || entry >> 8 < END_OF_BLOCK)) throw new CorruptJpeg(BAD_CODE);
    return bit;
  }
}
