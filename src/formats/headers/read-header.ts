// Image sizes come from headers, never a decode. Header libraries stop at the size; we also need the bands, whether a
// JPEG is progressive, and a TIFF's GeoTIFF tags.
import { formatOfBytes } from '../file-types.ts';
import { bmpHeader } from './bmp.ts';
import { gifHeader } from './gif.ts';
import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';
import { jp2Header } from './jp2.ts';
import { jpegHeader } from './jpeg.ts';
import { pngHeader } from './png.ts';
import { tiffHeader } from './tiff.ts';
import { webpHeader } from './webp.ts';

const READERS = {
  jpg: jpegHeader,
  png: pngHeader,
  tif: tiffHeader,
  webp: webpHeader,
  jp2: jp2Header,
  bmp: bmpHeader,
  gif: gifHeader,
};

/** Reads the header of an image in any supported format. Throws HeaderError if it is unknown or damaged. */
export function readHeader(read: ReadAt): ImageHeader {
  const format = formatOfBytes(read(0, 10));
  if (!format) throw new HeaderError('it is not a JPEG, PNG, TIFF or other known kind of image');
  const header = READERS[format](read);
  if (!(header.width >= 1 && header.height >= 1 && header.bands >= 1))
    throw new HeaderError('its header gives no size');
  return header;
}
