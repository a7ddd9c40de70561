// Writing coefficients in the usual Huffman tables.

import { CorruptJpeg, type HuffmanTable, huffmanCodes } from '../../formats/jpeg/markers.ts';
import { USUAL_TABLES } from '../../formats/jpeg/usual-tables.ts';
import type { BitWriter } from './bit-writer.ts';

/** By symbol: the code, with its length in the low byte. */
function codesOf(id: number): Int32Array {
  const codes = new Int32Array(256);
  for (const { symbol, code, bits } of huffmanCodes(USUAL_TABLES.get(id) as HuffmanTable))
    codes[symbol] = (code << 8) | bits;
  return codes;
}

/** By component. */
export const DC_CODES = [0x00, 0x01, 0x01].map(codesOf);
export const AC_CODES = [0x10, 0x11, 0x11].map(codesOf);

/** A value's size goes in the symbol, and its bits follow: −5 has size 3, and is 010. */
export function putValue(writer: BitWriter, codes: Int32Array, zeros: number, value: number): void {
  const sign = value >> 31;
  const size = 32 - Math.clz32((value ^ sign) - sign);
  const entry = codes[(zeros << 4) | size]!;
  const bits = (value + sign) & ((1 << size) - 1);
  if (entry === 0) throw new CorruptJpeg('its values run out of range');
  writer.put(entry >> 8, entry & 255);
  writer.put(bits, size);
}
