// Moving between the five steps and the review.

import { oneTileCommand } from '../commands/one-tile.ts';
import { attempt, InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { planOneTile } from '../plan/one-tile.ts';
import { BASE_HAS_GONE, choicesOf, settingsForNewTile } from './answers.ts';
import { wizardMessage } from './remedies.ts';
import { openReview } from './review/open-review.ts';
import { go, type PlanSource, type State, type Step, type StepName } from './state.ts';
import { stepIndex } from './steps/step-frame.tsx';

export function openStep(state: State, name: StepName): State {
  if (name !== 'base' && !state.base) return { ...openStep(state, 'base'), remark: BASE_HAS_GONE };
  const index = stepIndex(state, name);
  const step = state.steps[index] as Step;
  const page = step.open(state);
  return {
    ...state,
    givenSteps: state.givenSteps.filter((given) => given !== name),
    page,
    task: step.task?.(state, page),
    wasOrderAsked: state.wasOrderAsked && index >= stepIndex(state, 'divisor'),
  };
}

function lastStep({ steps }: State): StepName {
  return (steps.at(-1) as Step).name;
}

const PLAN_FROM_ANSWERS: PlanSource = {
  command: oneTileCommand,
  plan: (state, watch) => planOneTile(state.job.matcher, choicesOf(state), watch),
  back: (state) => go(state, { to: 'step', step: lastStep(state) }),
};

/**
 * Opens the first step after `answered` that still needs an answer, or the review if there is none. A bad answer from
 * the command line stops at its own step.
 */
export async function advance(start: State, answered: StepName | undefined, watch: Watch): Promise<State> {
  if (answered && !start.base) return openStep(start, answered);
  let state = start;
  for (const step of state.steps.slice(answered ? stepIndex(state, answered) + 1 : 0)) {
    const question = await step.questionBefore?.(state, watch);
    if (question) return { ...state, page: question };
    if (!state.givenSteps.includes(step.name)) return openStep(state, step.name);
    const withAnswer = attempt(() => step.takeGiven?.(state) ?? state);
    if (withAnswer instanceof InputError) return { ...openStep(state, step.name), problem: wizardMessage(withAnswer) };
    state = withAnswer;
  }
  try {
    return await openReview(state, PLAN_FROM_ANSWERS, watch);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...openStep(state, lastStep(state)), problem: wizardMessage(error) };
  }
}

/** Starts the five steps afresh. */
export function beginWalk(start: State, watch: Watch): Promise<State> {
  const state = {
    ...start,
    settings: settingsForNewTile(start),
    base: undefined,
    across: undefined,
    down: undefined,
    review: undefined,
    drafts: {},
    wasOrderAsked: false,
  };
  // `cut` asks only for the base, and works out the rest.
  const isSkipped = (step: Step): boolean => state.command.steps === 'base' && step.name !== 'base';
  const givenSteps = state.steps.filter((step) => step.isGiven(state) || isSkipped(step)).map(({ name }) => name);
  return advance({ ...state, givenSteps }, undefined, watch);
}
