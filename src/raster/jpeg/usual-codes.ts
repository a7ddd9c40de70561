// Writes coefficients with the standard Huffman tables, which most JPEG encoders use.

import { CorruptJpeg, type HuffmanTable, huffmanCodes } from '../../formats/jpeg/markers.ts';
import { STANDARD_TABLES } from '../../formats/jpeg/usual-tables.ts';
import type { BitWriter } from './bit-writer.ts';

/**
 * The codes of the standard table `id`, indexed by symbol. An entry has its length in the low byte and the code above
 * it.
 */
function codesOf(id: number): Int32Array {
  const codes = new Int32Array(256);
  for (const { symbol, code, bits } of huffmanCodes(STANDARD_TABLES.get(id) as HuffmanTable))
    codes[symbol] = (code << 8) | bits;
  return codes;
}

/** The standard DC codes for each component: brightness, and then the two colour components. */
export const DC_CODES = [0x00, 0x01, 0x01].map(codesOf);
/** The standard AC codes for each component, in the same order. */
export const AC_CODES = [0x10, 0x11, 0x11].map(codesOf);

/**
 * Writes a coefficient that follows `zeros` zeros: first the code for that count and the value's size in bits, and then
 * the value. For example, −5 has size 3 and is written as 010.
 */
export function putValue(writer: BitWriter, codes: Int32Array, zeros: number, value: number): void {
  const sign = value >> 31;
  const size = 32 - Math.clz32((value ^ sign) - sign);
  const entry = codes[(zeros << 4) | size]!;
  const bits = (value + sign) & ((1 << size) - 1);
  if (entry === 0) throw new CorruptJpeg('its values run out of range');
  writer.put(entry >> 8, entry & 255);
  writer.put(bits, size);
}
