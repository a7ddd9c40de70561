import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';

const BANDS_BY_COLOUR_TYPE: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const MAX_CHUNKS = 1000;

function hasTransparency(read: ReadAt): boolean {
  try {
    for (let at = 8, chunk = 0; chunk < MAX_CHUNKS; chunk++) {
      const bytes = read(at, 8);
      const type = bytes.toString('latin1', 4);
      if (type === 'tRNS' || type === 'IDAT') return type === 'tRNS';
      at += 12 + bytes.readUInt32BE(0);
    }
  } catch (error) {
    // A file that is cut short still has a size.
    if (!(error instanceof HeaderError)) throw error;
  }
  return false;
}

export function pngHeader(read: ReadAt): ImageHeader {
  const bytes = Buffer.from(read(12, 14));
  const colourType = bytes.readUInt8(13);
  const bands = BANDS_BY_COLOUR_TYPE[colourType];
  if (bytes.toString('latin1', 0, 4) !== 'IHDR' || !bands) throw new HeaderError('its PNG header is damaged');
  const depth = bytes.readUInt8(12);
  const palette = colourType === 3;
  return {
    format: 'png',
    width: bytes.readUInt32BE(4),
    height: bytes.readUInt32BE(8),
    bands,
    dataType: depth === 16 ? 'UInt16' : 'Byte',
    alpha: palette ? hasTransparency(read) : bands % 2 === 0,
    palette,
    masked: !palette && bands % 2 === 1 && hasTransparency(read),
    bits: depth < 8 ? depth : undefined,
  };
}
