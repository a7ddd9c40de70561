import type { ImageHeader } from './headers/image-header.ts';

const RANGES: Readonly<Record<string, readonly [min: number, max: number]>> = {
  Byte: [0, 0xff],
  UInt16: [0, 0xffff],
  Int16: [-0x8000, 0x7fff],
  UInt32: [0, 0xffffffff],
  Int32: [-0x80000000, 0x7fffffff],
};

/**
 * Whether a pixel of the image could have this no-data value. ArcMap gives 8-bit images the value 256, which marks no
 * pixel. Any value is accepted for floating point, or if the header is not known.
 */
export function isPossibleNoData(noData: string, header: Pick<ImageHeader, 'dataType'> | undefined): boolean {
  const range = header && RANGES[header.dataType];
  if (!range) return true;
  const value = Number(noData);
  return Number.isInteger(value) && value >= range[0] && value <= range[1];
}
