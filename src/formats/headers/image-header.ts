import type { Affine, Size } from '../../geo/affine.ts';
import type { ImageFormat } from '../file-types.ts';

/** By number, as the GeoTIFF standard lists them. A key with several numbers has them as text, with commas between. */
export type GeoKeys = Readonly<Record<number, number | string>>;

/** How a TIFF's pixels are stored, in its tags' own numbers. */
export interface TiffStorage {
  readonly compression: number;
  readonly photometric: number;
  readonly samples: number;
  readonly bits: number;
  /** Whether the bands are stored one after another, rather than interleaved by pixel. */
  readonly planar: boolean;
  /** The index of the alpha band, counted from 0. */
  readonly alphaBand?: number;
  /** The colours have been multiplied by alpha. */
  readonly premultiplied?: boolean;
  /** Whether it is a grey picture although it has three or more bands besides alpha. */
  readonly greyWithExtraBands?: boolean;
}

/** What is done to a picture's values as it is decoded. */
export interface Conversion {
  /** Whether the values are linear light, and are converted to sRGB. */
  readonly linear: boolean;
  /** Whether the values have more than 8 bits, and are reduced to 8. */
  readonly eightBit: boolean;
}

/** The value of white, for each type that GIMP exports. */
export const WHITE: Readonly<Record<string, number>> = {
  Byte: 0xff,
  UInt16: 0xffff,
  UInt32: 0xffffffff,
  Float32: 1,
  Float64: 1,
};

export interface ImageHeader extends Size {
  /** The format according to the file's contents, whatever its extension. */
  readonly format: ImageFormat;
  readonly bands: number;
  /** GDAL's name for the sample type: `Byte`, `UInt16`, … */
  readonly dataType: string;
  readonly alpha?: boolean;
  readonly palette?: boolean;
  readonly progressive?: boolean;
  /** The geotransform in a GeoTIFF's own tags. */
  readonly transform?: Affine;
  readonly geoKeys?: GeoKeys;
  readonly noData?: string;
  /** The bits per sample, if there are fewer than 8. */
  readonly bits?: number;
  /** Its palette is only GDAL's way of showing shades of grey. */
  readonly greyPalette?: boolean;
  /** Whether the file itself has a mask or a colour key that makes some pixels transparent. */
  readonly masked?: boolean;
  readonly cmyk?: boolean;
  readonly tiff?: TiffStorage;
  /**
   * The conversion to apply when decoding. Header readers never set it: it is added for a picture to be cut or joined.
   */
  readonly conversion?: Conversion;
}

/** Bytes from anywhere in a file, good until the next call. Throws if the file ends before `offset + length`. */
export type ReadAt = (offset: number, length: number) => Buffer;

export class HeaderError extends Error {}

export const EMPTY = 'it is empty';

/** 1 or 3, as it is drawn: a palette gives colours, and alpha and any further bands do not count. */
export function colourBands({ bands, alpha, palette, greyPalette, tiff }: ImageHeader): number {
  if (palette) return greyPalette ? 1 : 3;
  if (tiff?.greyWithExtraBands) return 1;
  return bands - Number(Boolean(alpha)) >= 3 ? 3 : 1;
}

/** How many of an image's bands are neither colour nor alpha, such as near-infrared or a saved selection. */
export function extraBands(header: ImageHeader): number {
  if (header.cmyk) return 0;
  const storedColours = header.palette ? 1 : colourBands(header);
  const hasAlphaBand = header.alpha && (header.tiff || !header.palette);
  return (header.tiff?.samples ?? header.bands) - storedColours - (hasAlphaBand ? 1 : 0);
}
