import type { Affine } from './affine.ts';

/**
 * A sighting is where an image's pixels have shown it to lie.
 *
 * @example A crop that shows the tile's own pixels has `{ affine }`. One from another year has `{ affine, near: 3 }`.
 */
export interface Sighting {
  readonly affine: Affine;
  /** The tile's own pixels show in it. If not, this is how far out it may be, in the tile's pixels. */
  readonly near?: number;
}
