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
  /** The unit, if the user typed one. */
  readonly unit?: Unit;
}

export interface CutChoices extends OutputOptions {
  /** The finished mosaic to cut. Without one, the base tile's own image is scaled and cut. */
  readonly mosaic?: FileIn;
  readonly layer?: string;

  /** The JPEG quality. Setting it rules out a lossless split. */
  readonly quality?: number;

  /** The tiles that the mosaic covers, from the base at its top left. */
  readonly span?: Grid;
  /** The size of each piece in pixels, used instead of a divisor. */
  readonly size?: Size;
  readonly skipBlank?: boolean;
  /** `update` chose this cut rather than the user, so its segments are converted to what QGIS draws correctly. */
  readonly isAutomatic?: boolean;
  /** The mosaic's alpha band. If it is given, no segment is made that would be wholly transparent. */
  readonly alphaMap?: AlphaMap;
  /** The grid for each tile that the layer has been cut on before, by the tile's name. */
  readonly earlierGrids?: ReadonlyMap<string, Grid>;
  /** True if the user named no base, and the base is a tile that the mosaic was found on. */
  readonly baseFound?: boolean;
  /** The grid to use for a tile whose other layers give no divisor. */
  readonly usualGrid?: Grid;
}

/** The defaults for a cut. */
export const DEFAULT_CUT = { format: 'jpg', resample: 'cubic' } as const satisfies CutChoices;

/** A block of whole tiles, with `base` at its top left. */
export interface Span {
  readonly base: Tile;
  readonly grid: Grid;
}

export interface CanvasChoices extends OutputOptions {
  /** The canvas's file name, without its extension. */
  readonly name: string;
  /** Tiles to the right of the base and below it, counting the base. A negative number goes left, or up. */
  readonly span: Grid;
  /** The JPEG quality. Setting it rules out a lossless join. */
  readonly quality?: number;
}

/** The defaults for a canvas. */
export const DEFAULT_CANVAS = {
  ...DEFAULT_CUT,
  name: 'Canvas',
  span: { columns: 1, rows: 1 },
} as const satisfies CanvasChoices;

export interface UpdateChoices {
  /** True if the user can be asked, so that an export that fits several positions waits for an answer. */
  readonly interactive?: boolean;
  /** The id of the candidate position that the user chose for an export, by the name of its part. */
  readonly answers?: ReadonlyMap<string, string>;
  /** Whether parts that have a doubt are written anyway. */
  readonly force?: boolean;
  /** Whether the layers of exports that have gone are removed. */
  readonly prune?: boolean;
  /** The exports that have turned out to be damaged while being cut, each with its message. */
  readonly damaged?: ReadonlyMap<string, string>;
  /** The new exports that are to be placed rather than cut, or cut rather than placed. */
  readonly swapped?: ReadonlySet<string>;
  /** The origin, if the user named one. Otherwise an export that is redone keeps its earlier origin. */
  readonly origin?: Origin;
}

/** The choices that apply to every tile. Values that are left out are worked out from the folder. */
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
  /** For `place`: the images that the user says cover whole tiles, by file name. */
  readonly spans?: ReadonlyMap<string, Span>;
  /** The rows of a review that the user has ticked or unticked, by the name of their tile, picture or part. */
  readonly ticks?: ReadonlyMap<string, boolean>;
  readonly cut?: CutChoices;
  readonly update?: UpdateChoices;
  readonly canvas?: CanvasChoices;
}

/** The settings for one base tile, with the sources of its width and height if the user chose them. */
export interface Choices extends Settings {
  readonly base: Tile;
  readonly across?: SizeSource;
  readonly down?: SizeSource;
}
