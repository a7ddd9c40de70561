// What `raster/` is asked to make. It crosses to another process, so it is plain data.

import type { CutFormat } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import type { TransparencyInfo } from '../formats/transparency-info.ts';
import type { Size } from '../geo/affine.ts';
import { pixelsAround } from '../geo/pixels-around.ts';
import { area, grown, type Window } from '../geo/window.ts';

export type Resampling = 'nearest' | 'linear' | 'cubic';

export interface CutPiece {
  readonly name: string;
  readonly pixels: Size;
  /** The part of its pixels that the source reaches. The rest is clear. */
  readonly covered: Window;
  /** The part of the source that fills that, in the source's pixels. */
  readonly window: Window;
}

export interface RasterFile extends Omit<TransparencyInfo, 'masked'> {
  readonly dir: string;
  readonly source: string;
  readonly header: ImageHeader;
}

/** How new images are stored. */
export interface OutputOptions {
  readonly format: CutFormat;
  readonly resample: Resampling;
  /** For TIFF. */
  readonly compression?: 'deflate' | 'jpeg';
}

export interface CutJob extends RasterFile, OutputOptions {
  readonly quality: number;
  readonly pieces: readonly CutPiece[];
  /** A JPEG is split without being decoded. */
  readonly lossless: boolean;
  readonly sourceBytes: number;
  /** Another job reads the source to its end, and so finds any damage there. */
  readonly skipsDamageCheck?: boolean;
  /** Its clear pieces have been left out. Finding them read all of the source, and so found any damage. */
  readonly skipsClear?: boolean;
  /** The no-data value that the pieces keep. Otherwise what is clear becomes alpha, or a mask. */
  readonly keptNoData?: number;
}

export function isOpaque({ header, noData, maskFile, maskStart }: RasterFile): boolean {
  return !(header.alpha || header.masked || maskFile || maskStart || noData !== undefined);
}

export function isPartial({ pixels, covered }: CutPiece): boolean {
  return area(covered) < area(pixels);
}

export function isUnscaled({ window, covered }: CutPiece): boolean {
  return (
    window.width === covered.width &&
    window.height === covered.height &&
    Number.isInteger(window.x) &&
    Number.isInteger(window.y)
  );
}

/** In the source's pixels, or the piece's if those are larger: how far past a piece resampling may read. */
const KERNEL_REACH = 5;

/** The box round all of the source that the pieces are made from. */
export function sourceAreaReadBy({ pieces, header }: CutJob): Window | undefined {
  const read = pieces.map(({ window, covered }) =>
    grown(window, KERNEL_REACH * Math.max(1, window.width / covered.width, window.height / covered.height)),
  );
  return pixelsAround(read, header);
}

export interface OverviewJob {
  readonly name: string;
  /** The VRT's. */
  readonly size: Size;
  readonly colours: number;
  readonly is16Bit: boolean;
  readonly alpha: boolean;
  readonly noData?: number;
  readonly sources: readonly { readonly file: RasterFile; readonly window: Window }[];
  readonly fingerprint: string;
}

/** In a canvas with no alpha, ground that no tile has is this level of grey, out of 255. */
export const GAP_GREY = 255;

export interface CanvasTile {
  readonly file: RasterFile;
  /** In the canvas's pixels. */
  readonly window: Window;
}

export interface CanvasJob extends OutputOptions {
  readonly name: string;
  readonly size: Size;
  readonly quality: number;
  /** The later lie over the earlier. */
  readonly tiles: readonly CanvasTile[];
  /** Some of its ground is on no tile. */
  readonly hasGaps: boolean;
  /** The tiles are JPEGs that can be joined without being decoded. */
  readonly lossless: boolean;
}
