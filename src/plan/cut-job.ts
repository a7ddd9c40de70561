// What `raster/` is asked to make, and whether it can be made.
import { InputError } from '../common/errors.ts';
import { byteSize } from '../common/text.ts';
import type { Directory } from '../folder/directory.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import type { Size } from '../geo/affine.ts';
import { dimensions } from '../geo/measure.ts';
import type { Window } from '../geo/window.ts';
import type { CutChoices } from './choices.ts';

export interface CutPiece {
  readonly name: string;
  /** In the source's pixels. */
  readonly window: Window;
  readonly pixels: Size;
}

export interface CutJob extends Pick<CutChoices, 'format' | 'quality' | 'resample'> {
  readonly dir: string;
  readonly source: string;
  readonly header: ImageHeader;
  readonly noData?: number;
  readonly pieces: readonly CutPiece[];
}

const JPEG_MAX_SIDE = 65500;
/** One segment is held in memory whole while it is encoded. */
const SEGMENT_MAX_BYTES = 2e9;

export function refuseUnfit(source: string, header: ImageHeader, { format }: CutChoices, pixels: Size): void {
  if (header.dataType !== 'Byte' && header.dataType !== 'UInt16') {
    throw new InputError(
      `${source} holds ${header.dataType} values; only 8-bit and 16-bit photos can be cut. Use gdal_retile.`,
    );
  }
  if (header.bands - (header.alpha ? 1 : 0) > 3 || (header.bands === 2 && !header.alpha)) {
    throw new InputError(
      `${source} has ${header.bands} bands that are not grey or RGB with alpha. Export it as RGB, or use gdal_retile.`,
    );
  }
  if (header.dataType === 'UInt16' && format === 'jpg') {
    throw new InputError(`${source} is 16-bit, which JPEG cannot hold. Cut it with --image-format png or tif.`);
  }
  if (Math.min(pixels.width, pixels.height) < 1) {
    throw new InputError(`Segments of ${source} would be under a pixel across. Use a smaller divisor or pixel size.`);
  }
  const bytes =
    pixels.width * pixels.height * (header.palette ? 4 : header.bands) * (header.dataType === 'Byte' ? 1 : 2);
  if (bytes > SEGMENT_MAX_BYTES || (format === 'jpg' && Math.max(pixels.width, pixels.height) > JPEG_MAX_SIDE)) {
    const limit = `${byteSize(SEGMENT_MAX_BYTES)} of pixels, and ${JPEG_MAX_SIDE} a side for JPEG`;
    throw new InputError(
      `Each segment of ${source} would be ${dimensions(pixels)} pixels; the limit is ${limit}. Use a larger divisor or pixel size.`,
    );
  }
}

/** The estimate is rough, so a cut that passes may still fill the disk, and is then taken back. */
export function requireRoom(dir: Directory, job: CutJob): void {
  const { width, height, bands, palette, dataType } = job.header;
  const scratch = width * height * (palette ? 4 : bands) * (dataType === 'Byte' ? 1 : 2);
  const [needed, free] = [scratch + roughBytes(job), dir.freeBytes()];
  if (job.pieces.length === 0 || needed <= free) return;
  throw new InputError(
    `Cutting ${job.source} needs about ${byteSize(needed)} (${byteSize(scratch)} of it only while it runs), but ` +
      `${dir.path} has ${byteSize(free)} free. Free some space, use a larger pixel size, or work on another disk.`,
  );
}

/** A rough size on disk, from photos of farmland. An enlarged photo has less detail in each pixel, so it packs smaller. */
export function roughBytes({ header, format, quality, pieces }: CutJob): number {
  const perSample = format === 'jpg' ? 0.14 * 2 ** ((quality - 90) / 18) : format === 'png' ? 0.7 : 0.9;
  const perPixel = perSample * (header.palette ? 3 : header.bands) * (header.dataType === 'Byte' ? 1 : 2);
  return pieces.reduce((sum, { window, pixels }) => {
    const scale = Math.max(1, pixels.width / window.width);
    return sum + (pixels.width * pixels.height * perPixel) / scale ** (format === 'jpg' ? 0.8 : 0.4);
  }, 0);
}
