import type { CutFormat } from '../../formats/file-types.ts';

const DEFAULT_QUALITY = 90;

/**
 * The highest JPEG quality at which libvips subsamples a TIFF's colour, as JPEG files do. Above it, files are far
 * larger.
 */
export const TIFF_QUALITY = 89;

export function defaultQuality(format: CutFormat): number {
  return format === 'tif' ? TIFF_QUALITY : DEFAULT_QUALITY;
}
