// The plans of the single commands. The plan of `update`, which combines them, is in part.ts.

import type { Choices } from '../choices/choices.ts';
import type { MemoryAddition } from '../disk/add-to-history.ts';
import type { PastWrite } from '../disk/last-write.ts';
import type { PlannedFile, Undoing } from '../disk/planned-file.ts';
import type { QlrLayer } from '../formats/qlr.ts';
import type { UnplacedPieces } from '../identify/arrange.ts';
import type { Notes } from '../notes/notes.ts';
import type { CanvasJob, OverviewJob } from '../raster/jobs.ts';
import type { TilePlan } from './tile-plan.ts';

/** The fields that every kind of plan has. */
export interface PlanBase extends Notes {
  /** The folder that is written to. */
  readonly dir: string;
  readonly files: readonly PlannedFile[];
  readonly tiles: readonly TilePlan[];
  /** Entries to add to the folder's memory, besides those that the tiles carry. */
  readonly remembers?: readonly MemoryAddition[];
}

/** An image that is neither a tile nor a segment. */
export interface LooseImage {
  readonly file: string;
  readonly georeferenced: boolean;
  /** The group of images that it belongs to, if it is named after a tile but its cell could not be worked out. */
  readonly unsettled?: UnplacedPieces;
}

/** Places or cuts images: the five steps, `batch`, `cut` and `place`. */
export interface TilesPlan extends PlanBase {
  /** `grid` is for one tile, `tiles` for several, and `images` for pictures that are each placed whole. */
  readonly kind: 'grid' | 'tiles' | 'images';
  readonly loose: readonly LooseImage[];
  /** The choices that repeat the plan, when they say more than the command's settings do. */
  readonly choices?: Choices;
}

export interface CanvasPlan extends PlanBase {
  readonly kind: 'canvas';
  readonly canvas: CanvasJob;
  readonly choices: Choices;
}

/** The layers in `layers.qlr`, before a write and after it. */
export interface InQgis {
  /** The files that `layers.qlr` opens now. */
  readonly before: readonly string[];
  readonly after: readonly QlrLayer[];
  /** The VRTs that are replaced by one with different bands. */
  readonly rebanded: readonly string[];
}

/** Writes the files for QGIS: the commands `vrt` and `qgis`. */
export interface QgisPlan extends PlanBase {
  readonly kind: 'qgis';
  /** The segments that the files are made from, for `--format geojson`. */
  readonly footprints: TilesPlan;
  readonly overviews: readonly OverviewJob[];
  /** Undefined for `vrt`, which does not write `layers.qlr`. */
  readonly inQgis?: InQgis;
}

export interface UndoPlan extends PlanBase {
  readonly kind: 'undo';
  readonly undo: Undoing;
  /** The write that is taken back, or undefined if none is on record. */
  readonly write?: PastWrite;
}
