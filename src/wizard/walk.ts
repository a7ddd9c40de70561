// Moving between the five steps and the review.

import { oneTileCommand } from '../commands/one-tile.ts';
import { attempt, InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { planOneTile } from '../plan/one-tile.ts';
import { choicesOf, freshSettings, placeOfStep } from './answers.ts';
import { inKeys } from './remedies.ts';
import { openReview } from './review/open-review.ts';
import { go, type PlanSource, type State, type Step } from './state.ts';

export function openStep(state: State, name: string): State {
  const place = placeOfStep(state, name);
  const step = state.steps[place] as Step;
  const page = step.open(state);
  const orderAsked = state.orderAsked && place >= placeOfStep(state, 'divisor');
  return {
    ...state,
    given: state.given.filter((each) => each !== name),
    page,
    task: step.task?.(state, page),
    orderAsked,
  };
}

function lastStep({ steps }: State): string {
  return (steps.at(-1) as Step).name;
}

const THE_TILE: PlanSource = {
  command: oneTileCommand,
  plan: (state, watch) => planOneTile(state.lookout, choicesOf(state), watch),
  back: (state) => go(state, { to: 'step', step: lastStep(state) }),
};

/** On to the first step after `done` that still needs an answer. A bad answer from the command line stops at its step. */
export async function advance(start: State, done: string | undefined, watch: Watch): Promise<State> {
  let state = start;
  for (const step of state.steps.slice(done ? placeOfStep(state, done) + 1 : 0)) {
    const question = await step.before?.(state, watch);
    if (question) return { ...state, page: question };
    if (!state.given.includes(step.name)) return openStep(state, step.name);
    const answered = attempt(() => step.takeGiven?.(state) ?? state);
    if (answered instanceof InputError) return { ...openStep(state, step.name), problem: inKeys(answered) };
    state = answered;
  }
  try {
    return await openReview(state, THE_TILE, watch);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...openStep(state, lastStep(state)), problem: inKeys(error) };
  }
}

export function beginWalk(start: State, watch: Watch): Promise<State> {
  const state = {
    ...start,
    settings: freshSettings(start),
    base: undefined,
    across: undefined,
    down: undefined,
    review: undefined,
    orderAsked: false,
  };
  const given = state.steps
    .filter((step) => step.isGiven(state) || (state.command.steps === 'base' && step.name !== 'base'))
    .map(({ name }) => name);
  return advance({ ...state, given }, undefined, watch);
}
