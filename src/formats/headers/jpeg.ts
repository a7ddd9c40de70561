import { HeaderError, type ImageHeader, type ReadAt } from './image-header.ts';

/**
 * The most markers and padding bytes to read: far more than a real header has, but few enough to reject junk quickly.
 */
const MAX_STEPS = 200_000;
/** The markers from 0xc0 to 0xcf that do not start a frame. */
const NON_FRAME_MARKERS = [0xc4, 0xc8, 0xcc];

/**
 * Finds the offset of a JPEG's frame header. It skips from marker to marker, so large metadata costs nothing and an
 * embedded thumbnail is never mistaken for the picture.
 */
function jpegFrameStart(read: ReadAt): number {
  let at = 2;
  for (let step = 0; step < MAX_STEPS; step++) {
    const bytes = read(at, 4);
    const marker = bytes.readUInt8(1);
    if (bytes[0] !== 0xff || marker === 0xff || marker <= 1 || (marker >= 0xd0 && marker <= 0xd8)) {
      at++;
    } else if (marker >= 0xc0 && marker <= 0xcf && !NON_FRAME_MARKERS.includes(marker)) {
      return at;
    } else if (marker === 0xda || marker === 0xd9) {
      break;
    } else {
      at += 2 + bytes.readUInt16BE(2);
    }
  }
  throw new HeaderError('its JPEG header gives no size');
}

export function jpegHeader(read: ReadAt): ImageHeader {
  const frame = read(jpegFrameStart(read), 10);
  return {
    format: 'jpg',
    width: frame.readUInt16BE(7),
    height: frame.readUInt16BE(5),
    // GDAL turns CMYK into RGB.
    bands: Math.min(frame.readUInt8(9), 3),
    dataType: frame.readUInt8(4) > 8 ? 'UInt16' : 'Byte',
    cmyk: frame.readUInt8(9) === 4,
    progressive: (frame.readUInt8(1) & 3) === 2,
  };
}

/**
 * The bytes of memory that libjpeg needs to decode any part of a progressive JPEG: 2 for every sample, with the size
 * rounded up to whole minimum coded units.
 */
export function progressiveBytes(read: ReadAt): number {
  const { width, height } = jpegHeader(read);
  const start = jpegFrameStart(read);
  const components = Array.from({ length: read(start + 9, 1).readUInt8() }, (_, i) => {
    const sampling = read(start + 11 + 3 * i, 1).readUInt8();
    return { across: sampling >> 4, down: sampling & 15 };
  });
  const columns = Math.ceil(width / 8 / Math.max(...components.map(({ across }) => across)));
  const rows = Math.ceil(height / 8 / Math.max(...components.map(({ down }) => down)));
  return components.reduce((sum, { across, down }) => sum + columns * across * rows * down * 64 * 2, 0);
}

/**
 * The offset of the mask that GDAL appended to a JPEG, or undefined if there is none. GDAL stores the compressed mask
 * after the JPEG's end, followed by this offset in four bytes.
 */
export function jpegMaskStart(read: ReadAt, size: number): number | undefined {
  const start = size > 8 ? read(size - 4, 4).readUInt32LE(0) : 0;
  return start >= size / 2 && start < size - 4 && read(start - 2, 2).readUInt16BE(0) === 0xffd9 ? start : undefined;
}
