// Moving between the five steps and the review.
import { oneTileCommand } from '../commands/one-tile.ts';
import { attempt, InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { lookAtPieces, planOneTile } from '../plan/plan-with-pixels.ts';
import { choicesOf, freshSettings } from './answers.ts';
import { openReview } from './open-review.ts';
import { baseStep } from './screens/base-step.tsx';
import { divisorStep } from './screens/divisor-step.ts';
import { neighbourStep } from './screens/neighbour-step.tsx';
import { orderQuestion } from './screens/order-question.tsx';
import { pixelStep } from './screens/pixel-step.ts';
import { go, type PlanSource, STEP_NAMES, type State, type Step, type StepName } from './state.ts';

const STEPS: Record<StepName, Step> = {
  base: baseStep,
  across: neighbourStep('across'),
  down: neighbourStep('down'),
  divisor: divisorStep,
  pixel: pixelStep,
};

export function openStep(state: State, step: StepName): State {
  const page = STEPS[step].open(state);
  const orderAsked = state.orderAsked && STEP_NAMES.indexOf(step) >= STEP_NAMES.indexOf('divisor');
  return {
    ...state,
    given: state.given.filter((each) => each !== step),
    page,
    task: STEPS[step].task?.(state, page),
    orderAsked,
  };
}

const THE_TILE: PlanSource = {
  command: oneTileCommand,
  plan: (state, watch) => planOneTile(state.folder, choicesOf(state), watch),
  back: (state) => go(state, { to: 'step', step: 'pixel' }),
};

/** On to the first step after `done` that still needs an answer. A bad answer from the command line stops at its step. */
export async function advance(start: State, done: StepName | undefined, watch: Watch): Promise<State> {
  let state = start;
  for (const step of STEP_NAMES.slice(done ? STEP_NAMES.indexOf(done) + 1 : 0)) {
    if (step === 'divisor' && !state.settings.cut) await lookAtPieces(state.folder, [choicesOf(state)], watch);
    const question = step === 'divisor' && orderQuestion(state);
    if (question) return { ...state, page: question };
    if (!state.given.includes(step)) return openStep(state, step);
    const answered = attempt(() => STEPS[step].takeGiven?.(state) ?? state);
    if (answered instanceof InputError) return { ...openStep(state, step), problem: answered.message };
    state = answered;
  }
  try {
    return await openReview(state, THE_TILE, watch);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...openStep(state, 'pixel'), problem: error.message };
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
  const given = STEP_NAMES.filter(
    (step) => STEPS[step].isGiven(state) || (state.command.steps === 'base' && step !== 'base'),
  );
  return advance({ ...state, given }, undefined, watch);
}
