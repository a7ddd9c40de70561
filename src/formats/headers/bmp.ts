import type { ImageHeader, ReadAt } from './image-header.ts';

/** The length of the oldest kind of header, whose sizes are 16-bit. */
const OS2_HEADER_BYTES = 12;

export function bmpHeader(read: ReadAt): ImageHeader {
  const bytes = read(14, 16);
  const [width, height, bits] =
    bytes.readUInt32LE(0) === OS2_HEADER_BYTES
      ? [bytes.readUInt16LE(4), bytes.readUInt16LE(6), bytes.readUInt16LE(10)]
      : [bytes.readInt32LE(4), bytes.readInt32LE(8), bytes.readUInt16LE(14)];
  // A negative height means that the rows are stored from the top.
  return {
    format: 'bmp',
    width,
    height: Math.abs(height),
    bands: bits <= 8 ? 1 : 3,
    dataType: 'Byte',
    palette: bits <= 8,
  };
}
