import type Sharp from 'sharp';

/** As GDAL reads it: with no colour profile, and not turned by its EXIF orientation. */
export function openImage(sharp: typeof Sharp, file: string | Buffer): ReturnType<typeof Sharp> {
  // libjpeg only warns of corrupt data, and carries on in grey.
  return sharp(file, { limitInputPixels: false, unlimited: true, ignoreIcc: true, failOn: 'warning' });
}
