// What the user has chosen, by options or in the wizard.

import type { FileIn } from '../folder/directory.ts';
import type { Tile } from '../folder/tile.ts';
import type { SizeSource } from '../folder/tile-size.ts';
import type { Crs } from '../formats/crs/crs.ts';
import type { Size } from '../geo/affine.ts';
import type { Grid } from '../geo/layout.ts';
import type { Unit } from '../geo/measure.ts';
import type { Origin } from '../geo/window.ts';
import type { Coding } from '../raster/jobs.ts';

export interface PixelSize {
  readonly value: number;
  /** Only if one was typed. */
  readonly unit?: Unit;
}

export interface CutChoices extends Coding {
  /** A finished mosaic; else the base's own image is scaled. */
  readonly mosaic?: FileIn;
  readonly layer?: string;

  /** Giving one rules out a lossless split. */
  readonly quality?: number;

  /** The tiles that the mosaic covers, from the base at its top left. */
  readonly span?: Grid;
  /** Pieces of this many pixels, in place of a divisor. */
  readonly size?: Size;
  readonly skipBlank?: boolean;
}

/** Whole tiles, from one at the top left. */
export interface Span {
  readonly base: Tile;
  readonly grid: Grid;
}

/** The choices that hold for any tile. What is left out is worked out. */
export interface Settings {
  readonly grid?: Grid;
  /** The pixels that neighbouring pieces share. */
  readonly overlap?: number;
  readonly pixelSize?: PixelSize;
  readonly origin: Origin;
  readonly all: boolean;
  readonly keep: boolean;
  /** Leaves alone whatever `check` would not report as a fault. */
  readonly faultsOnly?: boolean;
  readonly sidecars: boolean;
  readonly crs?: Crs;
  /** Compares segments with their cells: before the plan is shown, or `later`, while it is being read. */
  readonly verify?: 'now' | 'later';
  /** For `place`: the images that are said to cover whole tiles. */
  readonly spans?: ReadonlyMap<string, Span>;
  readonly cut?: CutChoices;
}

export interface Choices extends Settings {
  readonly base: Tile;
  readonly across?: SizeSource;
  readonly down?: SizeSource;
}

export const USUAL_CUT = { format: 'jpg', resample: 'cubic' } as const satisfies CutChoices;
