import type { Affine, Size } from '../../geo/affine.ts';

/** One position that the evidence supports for a picture, as it is offered to the user. */
export interface Candidate {
  /** Identifies the candidate in the user's answer. It is the same for all the slices of one export. */
  readonly id: string;
  /** A few words for a list, such as the canvas's name. */
  readonly label: string;
  /** Why the picture may lie here, in one short sentence. */
  readonly reason: string;
  /** The picture's size divided by that of the canvas or export that the label names. */
  readonly scale: number;
  readonly geoTransform: Affine;
  /** The picture's size in pixels. */
  readonly size: Size;
}

/** Asks the user which of several positions an export has. */
export interface PositionQuestion {
  /** Two or more, the likeliest first. */
  readonly candidates: readonly Candidate[];
  /** The id of the candidate that the user has chosen, or undefined until then. */
  readonly answer?: string;
}
