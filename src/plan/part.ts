// The plan of `update`: a list of parts, each of which can be left out.

import type { Watch } from '../common/progress.ts';
import type { PositionQuestion } from '../identify/placement/candidate.ts';
import type { OverviewJob } from '../raster/jobs.ts';
import type { InQgis, PlanBase, QgisPlan, TilesPlan } from './plan-kinds.ts';

/** One line of an update: an export, a layer of segments, or the files for QGIS. */
export interface Part {
  readonly name: string;
  readonly action: 'place' | 'cut' | 'remove' | 'segments' | 'qgis' | 'none';
  /** Why the part has no action, if that is not a fault. Ticking a left-out or gone part gives it an action. */
  readonly idle?: 'left-out' | 'not-found' | 'gone';
  /** True if the user left the export out in an earlier review, and has now included it. */
  readonly wasLeftOut?: boolean;
  /** The exported files and their state, if this part is an export. */
  readonly exports?: { readonly files: readonly string[]; readonly state: ExportState; readonly renamedFrom?: string };
  /** What will happen, and why. */
  readonly what: string;
  /** The tiles that an export covers, its pixel size, and how its position is known, in sentences. */
  readonly placementText?: string;
  readonly destination?: Destination;
  /** Set if the export no longer covers some area that its layer shows now. */
  readonly loss?: GroundLoss;
  /** Set if several positions fit the export. Until it is answered, `plan` is for the likeliest, if there is one. */
  readonly question?: PositionQuestion;
  readonly plan: TilesPlan | QgisPlan;
  readonly included: boolean;
}

export type ExportState = 'new' | 'changed' | 'placed' | 'cut' | 'canvas' | 'gone';

/** Why an export that has not changed still needs an update. */
export type Repair = 'misdrawn' | 'missing-segments';

/** Where an export goes on the map. */
export interface Destination {
  /** The name of the canvas that it lies on, with no extension. Undefined if it lies on none. */
  readonly canvas?: string;
  /** How many of its pixels span one pixel of that canvas, or else of the tiles. */
  readonly scale: number;
  /** The names of the tiles that it covers. */
  readonly tiles: readonly string[];
}

/** The painted area that leaves the map when an export replaces an earlier picture. */
export interface GroundLoss {
  /** The share of the earlier painted area that is left bare, from 0 to 1. */
  readonly share: number;
  /** The tiles that lose some paint. */
  readonly tiles: readonly string[];
  /** The tiles that lose nearly all of their paint. */
  readonly emptiedTiles: readonly string[];
  /** True if the earlier picture is still on the map as segments, so that holding the export back would keep it. */
  readonly canBeKept: boolean;
  /** True if the export's canvas has been made again since the earlier picture went on the map. */
  readonly isCanvasRemade: boolean;
}

/** The files for QGIS depend on images that are still to be cut, so they are planned again once those exist. */
export interface FollowUpPlan {
  /** How many files at the end of the update's `files` are only an estimate, to be replaced by those of `plan`. */
  readonly count: number;
  /** `staged` gives the temporary path of each file that has been made so far, by its final name. */
  plan(staged: ReadonlyMap<string, string>, watch: Watch): Promise<QgisPlan>;
}

/** `files` holds the files of the included parts only. `tiles` and the notes are those of all parts. */
export interface UpdatePlan extends PlanBase {
  readonly kind: 'update';
  readonly parts: readonly Part[];
  readonly overviews: readonly OverviewJob[];
  readonly inQgis?: InQgis;
  readonly followUpPlan?: FollowUpPlan;
}
