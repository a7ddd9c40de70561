import type { CutFormat } from '../../formats/file-types.ts';

const USUAL_QUALITY = 90;

/** The highest at which libvips stores a TIFF's colour at half size, as JPEG files do. Above it they are far larger. */
export const TIFF_QUALITY = 89;

export function defaultQuality(format: CutFormat): number {
  return format === 'tif' ? TIFF_QUALITY : USUAL_QUALITY;
}
