import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';

const BANDS_BY_COLOUR_TYPE: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const MAX_CHUNKS = 1000;

interface Chunk {
  readonly type: string;
  /** The file offset of the chunk's data. */
  readonly start: number;
  readonly length: number;
}

/** The chunks that come before the pixel data. */
export function pngChunks(read: ReadAt): Chunk[] {
  const chunks: Chunk[] = [];
  try {
    for (let at = 8; chunks.length < MAX_CHUNKS; ) {
      const bytes = read(at, 8);
      const length = bytes.readUInt32BE(0);
      const type = bytes.toString('latin1', 4);
      if (type === 'IDAT') break;
      chunks.push({ type, start: at + 8, length });
      at += 12 + length;
    }
  } catch (error) {
    // A file that is cut short still has a size.
    if (!(error instanceof HeaderError)) throw error;
  }
  return chunks;
}

function hasTransparencyChunk(read: ReadAt): boolean {
  return pngChunks(read).some(({ type }) => type === 'tRNS');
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
    alpha: palette ? hasTransparencyChunk(read) : bands % 2 === 0,
    palette,
    masked: !palette && bands % 2 === 1 && hasTransparencyChunk(read),
    bits: depth < 8 ? depth : undefined,
  };
}
