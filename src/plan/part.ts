// The plan of `update`: a list of parts, each of which can be left out.

import type { Watch } from '../common/progress.ts';
import type { OverviewJob } from '../raster/jobs.ts';
import type { InQgis, PlanBase, QgisPlan, TilesPlan } from './plan-kinds.ts';

/** One line of an update: an export, a layer of segments, or the files for QGIS. */
export interface Part {
  readonly name: string;
  readonly action: 'place' | 'cut' | 'remove' | 'segments' | 'qgis' | 'none';
  /** Why nothing is due for it, where that is no fault. Ticking one that is left out, or gone, gives it an action. */
  readonly idle?: 'left-out' | 'not-found' | 'gone';
  /** It was left out on an earlier review, and has been taken in. */
  readonly wasLeftOut?: boolean;
  /** Set for an export. */
  readonly exports?: { readonly files: readonly string[]; readonly state: ExportState; readonly renamedFrom?: string };
  /** What will happen, and why. */
  readonly what: string;
  /** How its ground is known. */
  readonly ground?: string;
  readonly plan: TilesPlan | QgisPlan;
  readonly included: boolean;
}

export type ExportState = 'new' | 'changed' | 'placed' | 'cut' | 'canvas' | 'gone';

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
