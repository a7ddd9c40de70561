// A picture that is to be cut: what it holds, and what its pieces will hold.

import type { CutChoices } from '../../choices/choices.ts';
import { EDITOR_ADVICE } from '../../common/editor-advice.ts';
import { InputError } from '../../common/errors.ts';
import { asArgument, quote } from '../../common/shell.ts';
import { byteSize } from '../../common/text.ts';
import type { FileIn } from '../../folder/directory.ts';
import { withoutFalseAlpha } from '../../folder/tile-bands.ts';
import { transparencyInfoOf } from '../../folder/transparency-info.ts';
import { stemOf } from '../../formats/file-types.ts';
import { type Conversion, colourBands, type ImageHeader, WHITE } from '../../formats/headers/image-header.ts';
import type { TransparencyInfo } from '../../formats/transparency-info.ts';
import type { Size } from '../../geo/affine.ts';
import { dimensions } from '../../geo/measure.ts';
import { area } from '../../geo/window.ts';
import { cannotDecode } from '../../raster/decode/decodable.ts';
import type { OutputOptions } from '../../raster/jobs.ts';
import { hasDeepAlpha, hasLinearValues } from '../exports/picture-notes.ts';

/** A picture to cut, with its header and how its transparency is stored. */
export interface CutSource extends FileIn, TransparencyInfo {
  readonly header: ImageHeader;
}

export const JPEG_MAX_SIDE = 65500;
/** One segment is held in memory whole while it is encoded. */
const SEGMENT_MAX_BYTES = 2e9;

/**
 * How the picture's values must be converted when it is cut, or undefined if they need not be. Linear light is always
 * converted. Only the automatic cuts of `update` are reduced to 8 bits, since they are for QGIS, which draws 8 bits.
 */
function conversionOf(picture: FileIn, cut: CutChoices | undefined): Conversion | undefined {
  const header = picture.dir.header(picture.name);
  const isForQgis = cut?.isAutomatic === true;
  const isTooDeepForJpeg = header.dataType === 'UInt16' && cut !== undefined && isJpegCoded(cut);
  const eightBit = isForQgis && (hasDeepAlpha(header) || isTooDeepForJpeg);
  const linear = hasLinearValues(picture);
  return linear || eightBit ? { linear, eightBit } : undefined;
}

/** Describes a picture to cut. `noData` is the tile's value, which is used if the picture has none of its own. */
export function cutSourceOf({ dir, name }: FileIn, noData?: string, cut?: CutChoices): CutSource {
  const header = { ...dir.header(name), conversion: conversionOf({ dir, name }, cut) };
  const transparency = transparencyInfoOf(dir, name, header);
  return { dir, name, header, ...transparency, noData: transparency.noData ?? noData };
}

/** Describes a downloaded tile to cut. A near-infrared band that is tagged as alpha is not treated as transparency. */
export function tileSourceOf(tile: FileIn, noData?: string, cut?: CutChoices): CutSource {
  const source = cutSourceOf(tile, noData, cut);
  return { ...source, header: withoutFalseAlpha(tile, source.header) };
}

export function isJpegCoded({ format, compression }: Pick<CutChoices, 'format' | 'compression'>): boolean {
  return format === 'jpg' || compression === 'jpeg';
}

/** Whether the source is a JPEG whose compressed blocks can be copied unchanged. */
export function isPlainJpeg({ header, masked }: CutSource): boolean {
  return header.format === 'jpg' && !masked && !header.conversion;
}

function decodedType({ dataType, conversion }: ImageHeader): string {
  return dataType === 'Byte' || conversion?.eightBit ? 'Byte' : 'UInt16';
}

/**
 * Why a picture cannot be cut, or undefined if it can. Floating-point and 32-bit values may have any range, so they are
 * accepted only when being converted, where GIMP's range is assumed.
 */
export function cannotCut(header: ImageHeader): ReturnType<typeof cannotDecode> {
  const isScaled = header.conversion && header.dataType !== 'Byte' && header.dataType in WHITE;
  return cannotDecode(isScaled ? { ...header, dataType: 'UInt16' } : header);
}

/** The name of the converted copy that `convertingCommand` makes. */
export function nameOfCopy(name: string): string {
  return `${stemOf(name)}-copy.tif`;
}

/** A gdal_translate command that converts a picture which cannot be cut into a copy that can. */
export function convertingCommand({ name, header }: CutSource): string {
  const [, options = ''] = cannotCut(header) ?? [];
  const files = [name, nameOfCopy(name)].map((file) => quote(asArgument(file)));
  return `gdal_translate ${options}-co COMPRESS=DEFLATE ${files.join(' ')}`;
}

/** Throws if the source cannot be cut into segments of `pixels` in the chosen format. */
export function refuseUnfit(source: CutSource, cut: OutputOptions, pixels: Size): void {
  const { name, header } = source;
  const [cause] = cannotCut(header) ?? [];
  if (cause) throw new InputError(`${name} ${cause}. Convert it, and cut the copy: ${convertingCommand(source)}`);
  if (decodedType(header) === 'UInt16' && isJpegCoded(cut)) {
    throw new InputError(`${name} is 16-bit, which JPEG cannot hold. ${EDITOR_ADVICE.eightBits}`, {
      to: 'other-format',
      with: 'png or tif',
    });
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

/** The bytes that one pixel takes once the picture is decoded. */
export function bytesPerPixel(header: ImageHeader): number {
  const hasFourthBand = header.alpha || header.masked || header.cmyk;
  const bands = colourBands(header) + (hasFourthBand ? 1 : 0);
  return bands * (header.dataType === 'Byte' ? 1 : 2);
}

/** The header that a segment of this source will have once it is made. */
export function headerOfPiece({ header }: CutSource, { format }: OutputOptions, pixels: Size): ImageHeader {
  return { ...pixels, format, bands: colourBands(header), dataType: decodedType(header) };
}
