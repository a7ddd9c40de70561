import type { Affine } from './affine.ts';

/**
 * A sighting is where an image's pixels have shown it to lie.
 *
 * @example A crop that shows the tile's own pixels has `{ affine }`. One from another year has `{ affine, near: 3 }`.
 */
export interface PixelMatch {
  readonly affine: Affine;
  /** Unless it is exact: a distance, in the tile's pixels, that its worst corner is not out by. */
  readonly near?: number;
  /** It is only near although the tile's own pixels show, since they show in too little of it. */
  readonly showsTile?: boolean;
}
