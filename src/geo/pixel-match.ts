import type { Affine } from './affine.ts';

/**
 * The position at which an image's pixels were found to match the tiles.
 *
 * @example A crop that shows the tile's own pixels has `{ affine }`. One from another year has `{ affine, near: 3 }`.
 */
export interface PixelMatch {
  readonly affine: Affine;
  /** An upper bound on the error at the image's worst corner, in tile pixels. Undefined if the match is exact. */
  readonly near?: number;
  /** Whether an approximate match contains the tile's own pixels, though too few of them to make it exact. */
  readonly showsTile?: boolean;
}
