import type { TileFacts } from '../folder/tile-facts.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import type { Size } from '../geo/affine.ts';
import type { Grid, GridPosition } from '../geo/layout.ts';
import type { Window } from '../geo/window.ts';
import type { Finding } from '../notes/notes.ts';

export type Match = 'matches' | 'elsewhere' | 'unknown';

export interface Cell extends GridPosition {
  readonly window: Window;
  /** The size in pixels of an image that fills the window. Not always whole. */
  readonly pixels: Size;
  /** Its name, whether or not it exists. */
  readonly image: string;
  readonly hasImage: boolean;
  readonly header?: ImageHeader;
  /** Whether it gets files. */
  readonly wanted: boolean;
  /** Another program named and placed it, so it gets only what GDAL would miss. */
  readonly handsOff?: boolean;
  /** It is named for the whole tile but is smaller, and so may be a thumbnail that was never meant for the map. */
  readonly mayBeThumbnail?: boolean;
  /** Once its pixels have been compared with the tile's. */
  readonly match?: Match;
  readonly findings: readonly Finding[];
}

/** One era of one tile: every cell of its grid, row by row. */
export interface Layer<C extends Cell = Cell> {
  readonly name: string;
  readonly grid: Grid;
  /** How it was identified, for the review. */
  readonly how: string;
  readonly cells: readonly C[];
}

/** A tile, with its size in its own pixels. */
export interface Base extends TileFacts {
  readonly size: Size;
}

export const NO_FINDINGS: readonly Finding[] = [];
