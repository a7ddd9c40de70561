import fs from 'node:fs';
import type Sharp from 'sharp';
import { HEIGHT_IN_FRAME, jpegFrameStart } from '../formats/headers/jpeg.ts';

/** As GDAL reads it: with no colour profile, and not turned by its EXIF orientation. */
export function openImage(sharp: typeof Sharp, file: string | Buffer): ReturnType<typeof Sharp> {
  // libjpeg only warns of corrupt data, and carries on in grey.
  return sharp(file, { limitInputPixels: false, unlimited: true, ignoreIcc: true, failOn: 'warning' });
}

/**
 * The top of a progressive JPEG, of which libjpeg would otherwise decode the whole first. Told that the image is only so
 * high, it skips the rest of each scan, with a warning.
 */
export function openTop(sharp: typeof Sharp, file: string, rows: number): ReturnType<typeof Sharp> {
  const bytes = fs.readFileSync(file);
  bytes.writeUInt16BE(rows, jpegFrameStart((at, length) => bytes.subarray(at, at + length)) + HEIGHT_IN_FRAME);
  return sharp(bytes, { limitInputPixels: false, unlimited: true, ignoreIcc: true, failOn: 'none' });
}
