import type { Size } from '../geo/affine.ts';
import type { Window } from '../geo/window.ts';

/** A small grey copy of a picture. The folder's memory keeps one, because the next export overwrites the picture. */
export interface Thumbnail extends Size {
  /** The part of the picture that it shows, in the picture's pixels. Blank and transparent margins are left out. */
  readonly window: Window;
  /** One byte for each pixel, row by row, in base64. */
  readonly grey: string;
}

/** The longest side that a thumbnail may have, in pixels. */
export const MAX_THUMBNAIL_SIDE = 384;
