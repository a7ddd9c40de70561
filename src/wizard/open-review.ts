import type { Watch } from '../common/progress.ts';
import type { Plan } from '../plan/plan.ts';
import { currentReview, reviewOf } from './review.ts';
import { filesReviewPage } from './screens/files-review.tsx';
import { gridReviewPage } from './screens/grid-review.tsx';
import { tilesReviewPage } from './screens/tiles-review.tsx';
import type { Page, PlanSource, State } from './state.ts';

const REVIEWS: Record<Plan['view'], (state: State, earlier?: unknown) => Page> = {
  grid: gridReviewPage,
  tiles: tilesReviewPage,
  files: filesReviewPage,
};

export async function openReview(state: State, source: PlanSource, watch: Watch): Promise<State> {
  const next = {
    ...state,
    task: undefined,
    review: reviewOf(state, source, await source.plan(state, watch), new Map()),
  };
  return { ...next, page: REVIEWS[next.review.plan.view](next) };
}

/** Plans afresh, with the settings as they are now. The review keeps its place. */
export async function replan(state: State, watch: Watch): Promise<State> {
  const { source, ticks } = currentReview(state);
  const next = { ...state, review: reviewOf(state, source, await source.plan(state, watch), ticks) };
  return { ...next, page: REVIEWS[next.review.plan.view](next, state.page.data) };
}
