import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';
import { tiffHeader } from './tiff.ts';

const MAX_BOXES = 200;
/** The UUID of the GeoJP2 box, which holds a one-pixel GeoTIFF whose tags georeference the image. */
const GEO_JP2_UUID = 'b14bf8bd083d4b43a5ae8cd7d5a6ce03';

/** Reads the size and bands from the SIZ marker segment, which starts every JPEG 2000 code stream. */
function codeStreamHeader(read: ReadAt, at: number): ImageHeader {
  const bytes = read(at + 8, 35);
  const width = bytes.readUInt32BE(0) - bytes.readUInt32BE(8);
  const height = bytes.readUInt32BE(4) - bytes.readUInt32BE(12);
  const dataType = (bytes.readUInt8(34) & 0x7f) < 8 ? 'Byte' : 'UInt16';
  return { format: 'jp2', width, height, bands: bytes.readUInt16BE(32), dataType };
}

/** Reads the header of a JPEG 2000 image, which is either a bare code stream or a series of boxes. */
export function jp2Header(read: ReadAt): ImageHeader {
  if (read(0, 1)[0] === 0xff) return codeStreamHeader(read, 0);
  let geoTiffHeader: ImageHeader | undefined;
  for (let at = 0, box = 0; box < MAX_BOXES; box++) {
    const bytes = read(at, 24);
    const has64BitSize = bytes.readUInt32BE(0) === 1;
    const size = has64BitSize ? Number(bytes.readBigUInt64BE(8)) : bytes.readUInt32BE(0);
    const type = bytes.toString('latin1', 4, 8);
    if (type === 'jp2c')
      return {
        ...codeStreamHeader(read, at + (has64BitSize ? 16 : 8)),
        transform: geoTiffHeader?.transform,
        geoKeys: geoTiffHeader?.geoKeys,
      };
    const start = at + 24;
    if (type === 'uuid' && bytes.toString('hex', 8, 24) === GEO_JP2_UUID)
      geoTiffHeader = tiffHeader((offset, length) => read(start + offset, length));
    at += size;
  }
  throw new HeaderError('its JPEG 2000 header gives no size');
}
