import type { Choices } from '../choices/choices.ts';
import type { Watch } from '../common/progress.ts';
import type { Lookout } from '../evidence/lookout.ts';
import { planCut } from './cut/plan-cut.ts';
import type { TilesPlan } from './plan.ts';
import { planSegmentsOf } from './segments/plan-with-pixels.ts';

/** The plan for one tile: it cuts new segments if the choices say so, and otherwise places those that exist. */
export function planOneTile(lookout: Lookout, choices: Choices, watch: Watch): Promise<TilesPlan> {
  return choices.cut ? planCut(lookout, choices, choices.cut, watch) : planSegmentsOf(lookout, choices, watch);
}
