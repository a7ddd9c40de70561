// GDAL keeps a JPEG's mask after its end, deflated, followed by the length of the JPEG itself. The mask has a bit for
// each pixel, lowest bit first, and rows do not start on a new byte.
import zlib from 'node:zlib';
import type { Size } from '../../geo/affine.ts';

const MAX_COMMENT_BYTES = 0xffff;

/**
 * The length in bytes of an unpacked mask. GDAL 3.6 refuses a shorter one, although the bits need less room.
 *
 * @example 100×80 pixels fill 1,000 bytes, and GDAL wants 80 × 13 = 1,040.
 */
export function maskLength({ width, height }: Size): number {
  return height * Math.ceil(width / 8);
}

/**
 * Unpacks a mask, or returns undefined if it is damaged. `packed` is what follows the JPEG, without the last four
 * bytes.
 */
export function unpackMask(packed: Buffer, size: Size): Buffer | undefined {
  try {
    const bits = zlib.inflateSync(packed, { maxOutputLength: maskLength(size) });
    return 8 * bits.length >= size.width * size.height ? bits : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Pads a JPEG with comment segments to at least `bytes` long. GDAL looks for a mask only if the mask is the smaller
 * part of the file, which it may not be when the picture is very plain.
 */
function padWithComments(jpeg: Buffer, bytes: number): Buffer {
  const comments: Buffer[] = [];
  for (let missingBytes = bytes - jpeg.length; missingBytes > 0; missingBytes -= MAX_COMMENT_BYTES) {
    const comment = Buffer.alloc(2 + Math.min(MAX_COMMENT_BYTES, missingBytes + 2));
    comment.writeUInt16BE(0xfffe);
    comment.writeUInt16BE(comment.length - 2, 2);
    comments.push(comment);
  }
  return Buffer.concat([jpeg.subarray(0, 2), ...comments, jpeg.subarray(2)]);
}

/** Appends a transparency mask, of one bit per pixel, to a JPEG in the way that GDAL does. */
export function withJpegMask(jpeg: Buffer, bits: Uint8Array, size: Size): Buffer {
  const packed = zlib.deflateSync(Buffer.concat([bits], maskLength(size)));
  const picture = padWithComments(jpeg, packed.length + 4);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(picture.length);
  return Buffer.concat([picture, packed, length]);
}
