import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';

const FOURTEEN_BITS = 0x3fff;

/** Reads the header of a lossless (VP8L), lossy (VP8) or extended (VP8X) WebP. */
export function webpHeader(read: ReadAt): ImageHeader {
  const kind = read(8, 8).toString('latin1');
  const makeHeader = (width: number, height: number, alpha: boolean): ImageHeader => ({
    format: 'webp',
    width,
    height,
    bands: alpha ? 4 : 3,
    dataType: 'Byte',
    alpha,
  });
  if (kind === 'WEBPVP8L') {
    const bits = read(21, 4).readUInt32LE(0);
    return makeHeader((bits & FOURTEEN_BITS) + 1, ((bits >> 14) & FOURTEEN_BITS) + 1, ((bits >> 28) & 1) === 1);
  }
  const bytes = read(20, 10);
  if (kind === 'WEBPVP8 ')
    return makeHeader(bytes.readUInt16LE(6) & FOURTEEN_BITS, bytes.readUInt16LE(8) & FOURTEEN_BITS, false);
  if (kind === 'WEBPVP8X')
    return makeHeader(bytes.readUIntLE(4, 3) + 1, bytes.readUIntLE(7, 3) + 1, (bytes.readUInt8(0) & 0x10) !== 0);
  throw new HeaderError('its WebP header is damaged');
}
