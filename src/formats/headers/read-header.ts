// Image sizes come from headers, never a decode. Header libraries stop at the size; we also need the bands, whether a
// JPEG is progressive, and a TIFF's GeoTIFF tags.
import { formatOfBytes } from '../file-types.ts';
import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';
import { jpegHeader } from './jpeg.ts';
import { pngHeader } from './png.ts';
import { tiffHeader } from './tiff.ts';

const READERS = { jpg: jpegHeader, png: pngHeader, tif: tiffHeader };

export function readHeader(read: ReadAt): ImageHeader {
  const format = formatOfBytes(read(0, 4));
  if (!format) throw new HeaderError('it is not a JPEG, PNG or TIFF');
  const header = READERS[format](read);
  if (!(header.width >= 1 && header.height >= 1 && header.bands >= 1))
    throw new HeaderError('its header gives no size');
  return header;
}
