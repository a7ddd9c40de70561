// A picture that is to be cut: what it holds, and what its pieces will hold.

import { InputError } from '../common/errors.ts';
import { asArgument, quote } from '../common/shell.ts';
import { byteSize } from '../common/text.ts';
import { type Clearness, clearnessOf } from '../folder/clearness.ts';
import type { FileIn } from '../folder/directory.ts';
import { stemOf } from '../formats/file-types.ts';
import { colourBands, type ImageHeader } from '../formats/headers/image-header.ts';
import { holdsJpeg, PHOTOMETRIC } from '../formats/headers/tiff-directory.ts';
import type { Size } from '../geo/affine.ts';
import { dimensions } from '../geo/measure.ts';
import { area } from '../geo/window.ts';
import type { CutChoices } from './choices.ts';

export interface CutSource extends FileIn, Clearness {
  readonly header: ImageHeader;
}

const JPEG_MAX_SIDE = 65500;
/** One segment is held in memory whole while it is encoded. */
const SEGMENT_MAX_BYTES = 2e9;
/** TIFF's numbers for none, three kinds of fax, LZW, JPEG, Deflate twice, PackBits, LERC, ZSTD and WebP. */
const COMPRESSIONS_READ = [1, 2, 3, 4, 5, 7, 8, 32946, 32773, 34887, 50000, 50001];
const COMPRESSION_NAMES: Record<number, string> = {
  6: 'old-style JPEG',
  34925: 'LZMA',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};

/** `noData` is a tile's own, which may be in a sidecar beside its world file. */
export function cutSourceOf({ dir, name }: FileIn, noData?: string): CutSource {
  const header = dir.header(name);
  const clearness = clearnessOf(dir, name, header);
  return { dir, name, header, ...clearness, noData: clearness.noData ?? noData };
}

/** Why it cannot be decoded, and the options with which gdal_translate would put that right. */
export function cannotDecode({
  format,
  dataType,
  bands,
  alpha,
  tiff,
}: ImageHeader): [cause: string, options: string] | undefined {
  if (format === 'bmp' || format === 'jp2')
    return [`is ${format === 'bmp' ? 'a BMP' : 'JPEG 2000'}, which cannot be decoded here`, ''];
  if (dataType !== 'Byte' && dataType !== 'UInt16')
    return [`holds ${dataType} values; only 8-bit and 16-bit photos can be cut`, '-ot Byte -scale '];
  if (dataType !== 'Byte' && holdsJpeg({ format, tiff })) return ['is 12-bit JPEG, which cannot be decoded here', ''];
  if (bands === 2 && !alpha) return ['has 2 bands that are not grey with alpha', '-b 1 '];
  if (tiff && tiff.photometric > PHOTOMETRIC.yCbCr) return ['is neither grey, RGB nor CMYK', ''];
  if (!tiff || COMPRESSIONS_READ.includes(tiff.compression)) return undefined;
  return [
    `is compressed with ${COMPRESSION_NAMES[tiff.compression] ?? `method ${tiff.compression}`}, which cannot be decoded here`,
    '',
  ];
}

export function isJpegCoded({ format, compression }: Pick<CutChoices, 'format' | 'compression'>): boolean {
  return format === 'jpg' || compression === 'jpeg';
}

export function refuseUnfit({ name, header }: CutSource, cut: CutChoices, pixels: Size): void {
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

/** The no-data value among the decoded pixels. A colour palette's is an index, and is decoded to alpha instead. */
export function decodedNoData({ noData, header }: Pick<CutSource, 'noData' | 'header'>): number | undefined {
  const value = Number(noData);
  const most = 2 ** (header.bits ?? (header.dataType === 'Byte' ? 8 : 16)) - 1;
  if (!Number.isInteger(value) || value < 0 || value > most || (header.palette && !header.greyPalette))
    return undefined;
  const stretched = header.bits ? Math.round((value * 255) / most) : value;
  return header.tiff?.photometric === PHOTOMETRIC.minIsWhite
    ? (header.dataType === 'Byte' ? 255 : most) - stretched
    : stretched;
}

export function headerOfPiece({ header }: CutSource, { format }: CutChoices, pixels: Size): ImageHeader {
  return { ...pixels, format, bands: colourBands(header), dataType: header.dataType };
}
