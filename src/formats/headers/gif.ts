import type { ImageHeader, ReadAt } from './image-header.ts';

/** Reads a GIF's header. It is always reported as masked, because any GIF may have a transparent colour. */
export function gifHeader(read: ReadAt): ImageHeader {
  const bytes = read(6, 4);
  return {
    format: 'gif',
    width: bytes.readUInt16LE(0),
    height: bytes.readUInt16LE(2),
    bands: 1,
    dataType: 'Byte',
    palette: true,
    masked: true,
  };
}
