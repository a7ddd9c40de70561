// A picture that is to be cut: what it holds, and what its pieces will hold.

import type { CutChoices } from '../choices/choices.ts';
import { InputError } from '../common/errors.ts';
import { asArgument, quote } from '../common/shell.ts';
import { byteSize } from '../common/text.ts';
import { clearnessOf } from '../folder/clearness.ts';
import type { FileIn } from '../folder/directory.ts';
import type { Clearness } from '../formats/clearness.ts';
import { stemOf } from '../formats/file-types.ts';
import { colourBands, type ImageHeader } from '../formats/headers/image-header.ts';
import type { Size } from '../geo/affine.ts';
import { dimensions } from '../geo/measure.ts';
import { area } from '../geo/window.ts';
import { cannotDecode } from '../raster/decodable.ts';
import type { Coding } from '../raster/jobs.ts';

export interface CutSource extends FileIn, Clearness {
  readonly header: ImageHeader;
}

export const JPEG_MAX_SIDE = 65500;
/** One segment is held in memory whole while it is encoded. */
const SEGMENT_MAX_BYTES = 2e9;
/** `noData` is a tile's own, which may be in a sidecar beside its world file. */
export function cutSourceOf({ dir, name }: FileIn, noData?: string): CutSource {
  const header = dir.header(name);
  const clearness = clearnessOf(dir, name, header);
  return { dir, name, header, ...clearness, noData: clearness.noData ?? noData };
}

export function isJpegCoded({ format, compression }: Pick<CutChoices, 'format' | 'compression'>): boolean {
  return format === 'jpg' || compression === 'jpeg';
}

export function refuseUnfit({ name, header }: CutSource, cut: Coding, pixels: Size): void {
  const [cause, options] = cannotDecode(header) ?? [];
  if (cause) {
    throw new InputError(
      `${name} ${cause}. Convert it, and cut the copy: gdal_translate ${options}-co COMPRESS=DEFLATE ${quote(asArgument(name))} ${quote(asArgument(`${stemOf(name)}-copy.tif`))}`,
    );
  }
  if (header.dataType === 'UInt16' && isJpegCoded(cut)) {
    throw new InputError(`${name} is 16-bit, which JPEG cannot hold. Cut it with --image-format png or tif.`);
  }
  if (Math.min(pixels.width, pixels.height) < 1) {
    throw new InputError(`Segments of ${name} would be under a pixel across. Use a smaller divisor or pixel size.`);
  }
  if (
    area(pixels) * bytesPerPixel(header) > SEGMENT_MAX_BYTES ||
    (cut.format === 'jpg' && Math.max(pixels.width, pixels.height) > JPEG_MAX_SIDE)
  ) {
    const limit = `${byteSize(SEGMENT_MAX_BYTES)} of pixels, and ${JPEG_MAX_SIDE} a side for JPEG`;
    throw new InputError(
      `Each segment of ${name} would be ${dimensions(pixels)} pixels; the limit is ${limit}. Use a larger divisor or pixel size.`,
    );
  }
}

/** Once it is decoded. */
export function bytesPerPixel(header: ImageHeader): number {
  return (
    (colourBands(header) + Number(Boolean(header.alpha || header.masked || header.cmyk))) *
    (header.dataType === 'Byte' ? 1 : 2)
  );
}

export function headerOfPiece({ header }: CutSource, { format }: Coding, pixels: Size): ImageHeader {
  return { ...pixels, format, bands: colourBands(header), dataType: header.dataType };
}
