import type { Affine, Size } from '../../geo/affine.ts';
import type { ImageFormat } from '../file-types.ts';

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
  readonly epsg?: number;
  readonly noData?: string;
}

/** Bytes from anywhere in a file, good until the next call. Throws if the file ends before `offset + length`. */
export type ReadAt = (offset: number, length: number) => Buffer;

export class HeaderError extends Error {}

export const EMPTY = 'it is empty';
