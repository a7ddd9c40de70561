// Image sizes come from headers, never a decode. Header libraries stop at the size; we also need the bands, whether a
// JPEG is progressive, and a TIFF's GeoTIFF tags.
import fs from 'node:fs';
import type { ImageHeader } from '../../plan/directory.ts';
import { formatOfBytes } from '../../plan/formats.ts';
import { jpegHeader } from './jpeg.ts';
import { pngHeader } from './png.ts';
import { HeaderError, type ReadAt } from './source.ts';
import { tiffHeader } from './tiff.ts';

const shared = Buffer.alloc(2048);
const READERS = { jpg: jpegHeader, png: pngHeader, tif: tiffHeader };

function reader(fd: number): ReadAt {
  let start = 0;
  let window = shared.subarray(0, 0);
  return (offset, length) => {
    if (offset < start || offset + length > start + window.length) {
      const buffer = length > shared.length ? Buffer.alloc(length) : shared;
      const got = Number.isSafeInteger(offset + buffer.length) ? fs.readSync(fd, buffer, 0, buffer.length, offset) : 0;
      if (got < length) throw new HeaderError(got === 0 && offset === 0 ? 'it is empty' : 'it is cut short');
      [start, window] = [offset, buffer.subarray(0, got)];
    }
    return window.subarray(offset - start, offset - start + length);
  };
}

export function readHeader(fd: number): ImageHeader {
  const read = reader(fd);
  const format = formatOfBytes(read(0, 4));
  if (!format) throw new HeaderError('it is not a JPEG, PNG or TIFF');
  const header = READERS[format](read);
  if (!(header.width >= 1 && header.height >= 1 && header.bands >= 1))
    throw new HeaderError('its header gives no size');
  return header;
}
