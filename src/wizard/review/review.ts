// The plan under review, and which part of it `y` would write.

import type { WritingCommand } from '../../commands/command.ts';
import { includedIn, type Plan, planOf, type TilePlan } from '../../plan/plan.ts';
import { withLeftOut } from '../../plan/update/set-aside.ts';
import type { PlanSource, Review, State } from '../state.ts';

/** A tile with a doubt starts unticked, so that it holds back only itself. */
export function isTicked({ job, settings }: State, { name, doubts }: TilePlan): boolean {
  return settings.ticks?.get(name) ?? (doubts.length === 0 || job.options.force === true);
}

function tickedPart(state: State, plan: Plan): Plan {
  if (plan.kind === 'update') return withLeftOut(state.job.scanned, includedIn(plan), state.settings);
  if (plan.kind !== 'tiles' && plan.kind !== 'images') return plan;
  const ticked = plan.tiles.filter((tile) => isTicked(state, tile));
  return { ...planOf(plan.kind, plan.dir, ticked, plan.errors), choices: plan.choices };
}

export function withReview(state: State, source: PlanSource, plan: Plan): State {
  return { ...state, review: { source, plan, chosen: tickedPart(state, plan) } };
}

export function currentReview({ review }: State): Review {
  if (!review) throw new Error('there is no plan under review');
  return review;
}

/** The source of the plan that a command makes when it is typed. */
export function sourceFor(command: WritingCommand, back?: PlanSource['back']): PlanSource {
  return { command, back, plan: ({ job, settings }, watch) => command.plan(job, settings, watch) };
}
