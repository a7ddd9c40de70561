import type { Affine, Size } from '../../geo/affine.ts';
import type { ImageFormat } from '../file-types.ts';

/** GeoTIFF key values, keyed by their numbers in the standard. Several numbers are held as comma-separated text. */
export type GeoKeys = Readonly<Record<number, number | string>>;

/** How a TIFF's pixels are stored. The numbers are the raw values of the TIFF tags. */
export interface TiffStorage {
  readonly compression: number;
  readonly photometric: number;
  /** The number of samples (bands) stored for each pixel. */
  readonly samples: number;
  /** The number of bits in each sample. */
  readonly bits: number;
  /** Whether the bands are stored one after another, rather than interleaved by pixel. */
  readonly planar: boolean;
  /** The index of the alpha band, counted from 0. */
  readonly alphaBand?: number;
  /** Whether the colours have been multiplied by alpha. */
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

/** The sample value of white, for each data type that GIMP exports. */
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
  /** Whether the image has an alpha band, or a palette with transparent entries. */
  readonly alpha?: boolean;
  readonly palette?: boolean;
  readonly progressive?: boolean;
  /** The geotransform in a GeoTIFF's own tags. */
  readonly transform?: Affine;
  readonly geoKeys?: GeoKeys;
  /** The value that marks a pixel as having no data, as the file spells it. */
  readonly noData?: string;
  /** The bits per sample, if there are fewer than 8. */
  readonly bits?: number;
  /** Whether the palette is only GDAL's way of showing a grey image, such as a 1-bit TIFF. */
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

/**
 * Reads bytes from anywhere in a file. The buffer is valid only until the next call. Throws if the file ends before
 * `offset + length`.
 */
export type ReadAt = (offset: number, length: number) => Buffer;

/** An image's header cannot be read. The message is a clause that gives the reason. */
export class HeaderError extends Error {}

/** The reason that is given for a file with no bytes. */
export const EMPTY = 'it is empty';

/**
 * How many colour bands the image is drawn with: 1 for grey or 3 for colour. A palette counts as colour unless it is
 * grey. Alpha and any further bands do not count.
 */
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
