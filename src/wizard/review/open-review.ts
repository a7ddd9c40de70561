import type { Watch } from '../../common/progress.ts';
import type { Plan } from '../../plan/plan.ts';
import { compare, comparisonsDue } from '../../plan/segments/plan-with-pixels.ts';
import { go, type Page, type PlanSource, type Review, type State, type Task } from '../state.ts';
import { filesReviewPage } from './files-review.tsx';
import { gridReviewPage } from './grid-review.tsx';
import { imagesReviewPage } from './images-review.tsx';
import { currentReview, reviewOf } from './review.ts';
import { tilesReviewPage } from './tiles-review.tsx';
import { updateReviewPage } from './update-review.tsx';

const REVIEWS: Record<Plan['kind'], (state: State, earlier?: unknown) => Page> = {
  grid: gridReviewPage,
  tiles: tilesReviewPage,
  images: imagesReviewPage,
  update: updateReviewPage,
  canvas: filesReviewPage,
  qgis: filesReviewPage,
  undo: filesReviewPage,
};

/** Compares the plan's segments with their cells while the review is being read. */
function comparing({ job }: State, plan: Plan): Task | undefined {
  const looks = plan.tiles.length > 0 ? comparisonsDue(job.scanned, plan) : [];
  if (looks.length === 0) return undefined;
  return { run: (watch) => compare(job.lookout, looks, watch), finish: (state) => go(state, { to: 'refresh' }) };
}

async function planned(
  state: State,
  source: PlanSource,
  ticks: Review['ticks'],
  watch: Watch,
): Promise<State & { review: Review }> {
  const plan = await source.plan(state, watch);
  return { ...state, review: reviewOf(state, source, plan, ticks), task: comparing(state, plan) };
}

export async function openReview(state: State, source: PlanSource, watch: Watch): Promise<State> {
  const next = await planned(state, source, new Map(), watch);
  return { ...next, page: REVIEWS[next.review.plan.kind](next) };
}

/** Plans afresh under whatever screen is open, once more is known. */
export function refresh(state: State, watch: Watch): Promise<State & { review: Review }> {
  const { source, ticks } = currentReview(state);
  return planned(state, source, ticks, watch);
}

/** Plans afresh, with the settings as they are now. The review keeps its place. */
export async function replan(state: State, watch: Watch): Promise<State> {
  const next = await refresh(state, watch);
  const { kind } = next.review.plan;
  return { ...next, page: REVIEWS[kind](next, kind === currentReview(state).plan.kind ? state.page.data : undefined) };
}
