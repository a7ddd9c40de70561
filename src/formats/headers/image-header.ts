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
  /** Band after band, not pixel after pixel. */
  readonly planar: boolean;
  /** Counted from 0. */
  readonly alphaBand?: number;
  /** The colours have been multiplied by alpha. */
  readonly premultiplied?: boolean;
  /** Whether it is a grey picture although it has three or more bands besides alpha. */
  readonly greyWithExtraBands?: boolean;
}

/** What is done to a picture's values as it is decoded. */
export interface Conversion {
  /** They are linear light, and become sRGB. */
  readonly linear: boolean;
  /** They have more than 8 bits, and are brought down to that. */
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
  /** What the bytes are, whatever the file is called. */
  readonly format: ImageFormat;
  readonly bands: number;
  /** GDAL's name for it: `Byte`, `UInt16`, … */
  readonly dataType: string;
  readonly alpha?: boolean;
  readonly palette?: boolean;
  readonly progressive?: boolean;
  /** From a GeoTIFF's own tags. */
  readonly transform?: Affine;
  readonly geoKeys?: GeoKeys;
  readonly noData?: string;
  /** Set where a sample has fewer than 8. */
  readonly bits?: number;
  /** Its palette is only GDAL's way of showing shades of grey. */
  readonly greyPalette?: boolean;
  /** Some of it is clear by a mask, or a colour key, in the file itself. */
  readonly masked?: boolean;
  readonly cmyk?: boolean;
  readonly tiff?: TiffStorage;
  /** No reader sets this. It is added for a picture that is to be cut or joined. */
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
