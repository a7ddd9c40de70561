// Makes a plan and opens the review that suits its kind.

import type { Settings } from '../../choices/choices.ts';
import type { Watch } from '../../common/progress.ts';
import type { Plan } from '../../plan/plan.ts';
import { compare, comparisonsDue } from '../../plan/segments/plan-with-pixels.ts';
import { go, type Page, type PlanSource, type State, type Task } from '../state.ts';
import { filesReviewPage } from './files-review.tsx';
import { gridReviewPage } from './grid/grid-review.tsx';
import { imagesReviewPage } from './images-review.tsx';
import { currentReview, withReview } from './review.ts';
import { tilesReviewPage } from './tiles-review.tsx';
import { updateReviewPage } from './update/update-review.tsx';

/** Each takes the page that was open before, so that a review which is planned again can keep its cursor. */
const REVIEW_PAGES: Record<Plan['kind'], (state: State, previous?: Page) => Page> = {
  grid: gridReviewPage,
  tiles: tilesReviewPage,
  images: imagesReviewPage,
  update: updateReviewPage,
  canvas: filesReviewPage,
  qgis: filesReviewPage,
  undo: filesReviewPage,
};

/** The task that compares the plan's segments with their tile while the review is read. Undefined if none is due. */
function comparisonTask({ job }: State, plan: Plan): Task | undefined {
  const comparisons = plan.tiles.length > 0 ? comparisonsDue(job.scanned, plan) : [];
  if (comparisons.length === 0) return undefined;
  return { run: (watch) => compare(job.matcher, comparisons, watch), finish: (state) => go(state, { to: 'refresh' }) };
}

async function withNewPlan(state: State, source: PlanSource, watch: Watch): Promise<State> {
  const plan = await source.plan(state, watch);
  return { ...withReview(state, source, plan), task: comparisonTask(state, plan) };
}

function withReviewPage(state: State, previous?: Page): State {
  return { ...state, page: REVIEW_PAGES[currentReview(state).plan.kind](state, previous) };
}

/** A new review starts with no row ticked by hand, and an update can ask where an export lies. */
function settingsForNewReview(settings: Settings): Settings {
  return { ...settings, ticks: undefined, update: settings.update && { ...settings.update, interactive: true } };
}

export async function openReview(state: State, source: PlanSource, watch: Watch): Promise<State> {
  return withReviewPage(await withNewPlan({ ...state, settings: settingsForNewReview(state.settings) }, source, watch));
}

/** Makes the plan again, and leaves whichever screen is open. */
export function refresh(state: State, watch: Watch): Promise<State> {
  return withNewPlan(state, currentReview(state).source, watch);
}

/** Makes the plan again with the settings as they are now, and opens its review. */
export async function replan(state: State, watch: Watch): Promise<State> {
  return withReviewPage(await refresh(state, watch), state.page);
}
