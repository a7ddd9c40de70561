// Descriptions of the images that `raster/` is asked to make. They are sent to a worker process, so they are plain
// data.

import type { CutFormat } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import type { TransparencyInfo } from '../formats/transparency-info.ts';
import type { Size } from '../geo/affine.ts';
import { pixelsAround } from '../geo/pixels-around.ts';
import { area, grown, type Window } from '../geo/window.ts';

export type Resampling = 'nearest' | 'linear' | 'cubic';

/** One output image of a cut, which is usually a segment. */
export interface CutPiece {
  readonly name: string;
  readonly pixels: Size;
  /** The part of the piece that the source covers, in the piece's pixels. The rest is transparent. */
  readonly covered: Window;
  /** The part of the source that fills `covered`, in the source's pixels. */
  readonly window: Window;
}

/** An image file to read, with what is known of its transparency. `source` is its name in the folder `dir`. */
export interface RasterFile extends Omit<TransparencyInfo, 'masked'> {
  readonly dir: string;
  readonly source: string;
  readonly header: ImageHeader;
}

/** How new images are stored. */
export interface OutputOptions {
  readonly format: CutFormat;
  readonly resample: Resampling;
  /** The compression of a TIFF. */
  readonly compression?: 'deflate' | 'jpeg';
}

export interface CutJob extends RasterFile, OutputOptions {
  readonly quality: number;
  readonly pieces: readonly CutPiece[];
  /** Whether the source is a JPEG that is to be split without being decoded. */
  readonly lossless: boolean;
  readonly sourceBytes: number;
  /** True if this job may stop reading early, because another job reads the source to its end and finds any damage. */
  readonly skipsDamageCheck?: boolean;
  /**
   * True if the transparent pieces have been left out. Finding them read the whole source, so it is known to be
   * undamaged.
   */
  readonly skipsTransparent?: boolean;
  /** The no-data value that the pieces keep. Without it, transparency is stored as alpha or as a mask. */
  readonly keptNoData?: number;
}

/** Whether the file has no kind of transparency: no alpha band, no mask and no no-data value. */
export function isOpaque({ header, noData, maskFile, maskStart }: RasterFile): boolean {
  return !(header.alpha || header.masked || maskFile || maskStart || noData !== undefined);
}

/** Whether the source covers only part of the piece. */
export function isPartial({ pixels, covered }: CutPiece): boolean {
  return area(covered) < area(pixels);
}

/** Whether the piece is a plain copy of whole source pixels, and so needs no resampling. */
export function isUnscaled({ window, covered }: CutPiece): boolean {
  return (
    window.width === covered.width &&
    window.height === covered.height &&
    Number.isInteger(window.x) &&
    Number.isInteger(window.y)
  );
}

/** How far beyond a piece resampling may read, in the source's pixels or in the piece's, whichever are larger. */
const KERNEL_REACH = 5;

/** The bounding box of all the source pixels that are read to make the job's pieces, or undefined if there are none. */
export function sourceAreaReadBy({ pieces, header }: CutJob): Window | undefined {
  const read = pieces.map(({ window, covered }) =>
    grown(window, KERNEL_REACH * Math.max(1, window.width / covered.width, window.height / covered.height)),
  );
  return pixelsAround(read, header);
}

/** A request for the overviews (reduced-size copies) of a VRT. */
export interface OverviewJob {
  readonly name: string;
  /** The full size of the VRT. */
  readonly size: Size;
  readonly colours: number;
  readonly is16Bit: boolean;
  readonly alpha: boolean;
  readonly noData?: number;
  readonly sources: readonly { readonly file: RasterFile; readonly window: Window }[];
  readonly fingerprint: string;
}

/** The grey level, out of 255, that fills the areas between tiles in a canvas that has no alpha band. */
export const GAP_GREY = 255;

export interface CanvasTile {
  readonly file: RasterFile;
  /** Where the tile lies, in the canvas's pixels. */
  readonly window: Window;
}

export interface CanvasJob extends OutputOptions {
  readonly name: string;
  readonly size: Size;
  readonly quality: number;
  /** The tiles in drawing order: later ones cover earlier ones. */
  readonly tiles: readonly CanvasTile[];
  /** Whether part of the canvas is not covered by any tile. */
  readonly hasGaps: boolean;
  /** Whether the tiles are JPEGs that can be joined without being decoded. */
  readonly lossless: boolean;
}
