// Steps through the Huffman codes of a baseline JPEG's blocks, to find where each block ends and what its DC value is.
// No pixel is decoded. A block is 8×8 samples: one DC coefficient (its mean) and 63 AC coefficients (its detail).

import type { BaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { CorruptJpeg } from '../../formats/jpeg/markers.ts';
import { BAD_CODE, buildLookupTable, CodeTable, valueAt } from './code-table.ts';

/** A block takes at most this many bytes: 64 codes of 16 bits, each with up to 15 more. */
export const MAX_BLOCK_BYTES = 256;
/** A coefficient count, in an AC table entry, that marks the end-of-block code. */
const END_OF_BLOCK = 128;
/** A coefficient count, in an AC table entry, that marks an invalid code. */
const INVALID = 255;
/**
 * How many bits index `acRuns`. They often hold two or three codes, and the table still fits in the processor's cache.
 */
const RUN_BITS = 12;

/** The lookup tables for reading one block of a component. */
export interface BlockCode {
  readonly component: number;
  /** The DC codes. Each symbol is the size in bits of the value that follows the code. */
  readonly dc: CodeTable;
  /**
   * The AC codes, indexed by the next 16 bits. An entry's low byte is the number of bits to skip, and its high byte is
   * the number of coefficients that those bits stand for.
   */
  readonly ac: Uint16Array;
  /**
   * Like `ac`, but each entry sums all the whole codes in the next `RUN_BITS` bits, up to the end of the block. An
   * entry is 0 if those bits hold no whole code.
   */
  readonly acRuns: Uint16Array;
}

/** The entry of `BlockCode.ac` for a symbol whose code is `bits` long. */
function acEntry(symbol: number, bits: number): number {
  const zeros = symbol >> 4;
  const size = symbol & 15;
  const ending = zeros === 0 ? END_OF_BLOCK : INVALID;
  const coefficientCount = size > 0 || zeros === 15 ? zeros + 1 : ending;
  return (coefficientCount << 8) | (bits + size);
}

/** Builds the table `BlockCode.acRuns` from the table `BlockCode.ac`. */
function buildAcRuns(ac: Uint16Array): Uint16Array {
  return Uint16Array.from({ length: 2 ** RUN_BITS }, (_, nextBits) => {
    let run = 0;
    while (run >> 8 < 64) {
      const entry = ac[(nextBits << (16 - RUN_BITS + (run & 255))) & 0xffff]!;
      if (entry >> 8 === INVALID || (run & 255) + (entry & 255) > RUN_BITS) break;
      run += entry;
    }
    return run;
  });
}

/** The lookup tables for each block of one MCU (minimum coded unit), in the order that the blocks are coded. */
export function blockCodes({ components }: BaselineJpeg): BlockCode[] {
  return components.flatMap(({ blocks, ...tables }, component) => {
    const dc = new CodeTable(tables.dc, 11);
    const ac = buildLookupTable(tables.ac, INVALID << 8, acEntry);
    return Array<BlockCode>(blocks).fill({ component, dc, ac, acRuns: buildAcRuns(ac) });
  });
}

export class BlockWalker {
  /** The value of the DC code that was read last, which is the difference from the previous block's DC value. */
  difference = 0;

  constructor(private readonly view: DataView) {}

  /** Reads a block's DC code at `bit` into `difference`, and returns the bit position after it. */
  readDc({ dc }: BlockCode, bit: number): number {
    const entry = dc.at(this.view, bit);
    const size = entry >> 8;
    const at = bit + (entry & 255);
    this.difference = valueAt(this.view, at, size);
    return at + size;
  }

  /** Skips a block's 63 AC coefficients, and returns the bit position after them. */
  skipAc({ acRuns, ac }: BlockCode, start: number): number {
    const { view } = this;
    let bit = start;
    let next = 1;
    let entry = 0;
    while (next < 64) {
      const nextBits = view.getUint32(bit >>> 3) << (bit & 7);
      entry = acRuns[nextBits >>> (32 - RUN_BITS)]!;
      // A full block has no end-of-block code, so its last codes are read one at a time.
      if (entry === 0 || next + ((entry >> 8) & (END_OF_BLOCK - 1)) >= 64) entry = ac[nextBits >>> 16]!;
      bit += entry & 255;
      next += entry >> 8;
    }
    if (next > 64 && (entry >> 8 === INVALID || entry >> 8 < END_OF_BLOCK)) throw new CorruptJpeg(BAD_CODE);
    return bit;
  }
}
