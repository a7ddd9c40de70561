import type { Choices } from '../choices/choices.ts';
import type { Watch } from '../common/progress.ts';
import type { PixelMatcher } from '../evidence/pixel-matcher.ts';
import { planCut } from './cut/plan-cut.ts';
import type { TilesPlan } from './plan.ts';
import { planSegmentsOf } from './segments/plan-with-pixels.ts';

/** The plan for one tile: it cuts new segments if the choices say so, and otherwise places those that exist. */
export function planOneTile(matcher: PixelMatcher, choices: Choices, watch: Watch): Promise<TilesPlan> {
  return choices.cut ? planCut(matcher, choices, choices.cut, watch) : planSegmentsOf(matcher, choices, watch);
}
