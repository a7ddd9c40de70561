// What the user has chosen, by options or in the wizard.

import type { FileIn } from '../folder/directory.ts';
import type { Tile } from '../folder/tile.ts';
import type { SizeSource } from '../folder/tile-size.ts';
import type { Crs } from '../formats/crs/crs.ts';
import type { Size } from '../geo/affine.ts';
import type { Grid } from '../geo/layout.ts';
import type { Unit } from '../geo/measure.ts';
import type { Origin } from '../geo/window.ts';
import type { AlphaMap } from '../raster/alpha/alpha-map.ts';
import type { OutputOptions } from '../raster/jobs.ts';

export interface PixelSize {
  readonly value: number;
  /** Only if one was typed. */
  readonly unit?: Unit;
}

export interface CutChoices extends OutputOptions {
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
  /** `update` chose this cut rather than the user, so its segments are converted to what QGIS draws correctly. */
  readonly isAutomatic?: boolean;
  /** The mosaic's alpha band. If it is given, no segment is made that would be wholly transparent. */
  readonly alphaMap?: AlphaMap;
  /** The grid for each tile that the layer has been cut on before, by the tile's name. */
  readonly earlierGrids?: ReadonlyMap<string, Grid>;
  /** The base was not named, but is a tile that the mosaic was found on. */
  readonly baseFound?: boolean;
  /** For a tile whose other layers give no divisor. */
  readonly usualGrid?: Grid;
}

export const USUAL_CUT = { format: 'jpg', resample: 'cubic' } as const satisfies CutChoices;

/** Whole tiles, from one at the top left. */
export interface Span {
  readonly base: Tile;
  readonly grid: Grid;
}

export interface CanvasChoices extends OutputOptions {
  /** Without its extension. */
  readonly name: string;
  /** Tiles to the right of the base and below it, counting the base. A negative number goes left, or up. */
  readonly span: Grid;
  /** Giving one rules out a lossless join. */
  readonly quality?: number;
}

export const USUAL_CANVAS = {
  ...USUAL_CUT,
  name: 'Canvas',
  span: { columns: 1, rows: 1 },
} as const satisfies CanvasChoices;

export interface UpdateChoices {
  /** The user can be asked, so an export that fits several positions waits for an answer. */
  readonly interactive?: boolean;
  /** The id of the candidate position that the user chose for an export, by the name of its part. */
  readonly answers?: ReadonlyMap<string, string>;
  /** Whether what has a doubt goes ahead. */
  readonly force?: boolean;
  /** Whether the layers of exports that have gone are removed. */
  readonly prune?: boolean;
  /** The exports that have turned out to be damaged while being cut, each with its message. */
  readonly damaged?: ReadonlyMap<string, string>;
  /** The new exports that are to be placed rather than cut, or the other way about. */
  readonly swapped?: ReadonlySet<string>;
  /** If one was named. Otherwise what is done again keeps the one that it had. */
  readonly origin?: Origin;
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
  /** The rows of a review that the user has ticked or unticked, by the name of their tile, picture or part. */
  readonly ticks?: ReadonlyMap<string, boolean>;
  readonly cut?: CutChoices;
  readonly update?: UpdateChoices;
  readonly canvas?: CanvasChoices;
}

export interface Choices extends Settings {
  readonly base: Tile;
  readonly across?: SizeSource;
  readonly down?: SizeSource;
}
