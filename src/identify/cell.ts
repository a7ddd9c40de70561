import type { TileFacts } from '../folder/tile-facts.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import type { Size } from '../geo/affine.ts';
import type { Grid, GridPosition } from '../geo/layout.ts';
import type { Window } from '../geo/window.ts';
import type { Finding } from '../notes/notes.ts';

/** Whether an image's pixels show its own cell, show another area, or could not be matched. */
export type Match = 'matches' | 'elsewhere' | 'unknown';

/** One cell of a tile's grid, with the segment image that covers it or would cover it. */
export interface Cell extends GridPosition {
  /** The part of the tile that the cell covers, in tile pixels. */
  readonly window: Window;
  /** The size in pixels of an image that fills the window. It may be fractional. */
  readonly pixels: Size;
  /** The file name of the cell's image, whether or not that file exists. */
  readonly image: string;
  readonly hasImage: boolean;
  readonly header?: ImageHeader;
  /** Whether a world file and sidecars are to be written for the cell. */
  readonly wanted: boolean;
  /** True if another program named and georeferenced the image. It then gets only the files that GDAL would lack. */
  readonly isExternallyPlaced?: boolean;
  /**
   * True if the image is named after the whole tile but is smaller, so it may be a thumbnail and not meant for the
   * map.
   */
  readonly mayBeThumbnail?: boolean;
  /** The result of comparing the image's pixels with the tile's, or undefined if they were not compared. */
  readonly match?: Match;
  readonly findings: readonly Finding[];
}

/** One layer of one tile, such as the photos of one year. It has every cell of its grid, row by row. */
export interface Layer<C extends Cell = Cell> {
  readonly name: string;
  readonly grid: Grid;
  /** How the layer's images were identified, as text for the review. */
  readonly how: string;
  readonly cells: readonly C[];
}

/** The base tile, which segments are positioned from, with its size in its own pixels. */
export interface Base extends TileFacts {
  readonly size: Size;
}

export const NO_FINDINGS: readonly Finding[] = [];
