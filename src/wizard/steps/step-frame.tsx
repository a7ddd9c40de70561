// What the five steps share: their title, the answers so far, and the way back.

import type { ReactElement } from 'react';
import { escapeKey } from '../bindings.ts';
import { type Answer, type Binding, go, type State, type StepName } from '../state.ts';
import { Frame } from '../ui/frame.tsx';
import { type Block, important, withGap } from '../ui/layout.ts';
import { firstThatFits, type Line, padEnd, shorten, spaces, textWidth } from '../ui/text.ts';
import { SYMBOL, theme } from '../ui/theme.ts';

/** Counted from 0. */
export function stepIndex({ steps }: State, name: StepName): number {
  return steps.findIndex((step) => step.name === name);
}

/** Esc on a step opens the step before it. */
export function previousStepKey<D>(stepOf: (data: D) => StepName): Binding<D> {
  return escapeKey((state, data) => {
    const previous = state.steps[stepIndex(state, stepOf(data)) - 1];
    return go(state, { to: 'step', step: previous?.name ?? 'base' });
  });
}

export interface StepAnswer extends Answer {
  readonly label: string;
}

/** The answers to the steps before this one. */
export function answersBefore(state: State, step: StepName): StepAnswer[] {
  const earlier = state.steps.slice(0, stepIndex(state, step));
  return earlier.map(({ label, answer }) => ({ label, value: '', ...answer?.(state) }));
}

const LABEL_COLUMN = 11;

function answerLines(answers: readonly StepAnswer[], width: number): Line[] {
  const valueWidth = Math.max(0, ...answers.map(({ value }) => textWidth(value)));
  return answers.map(({ label, value, effect = '' }) => {
    const tickedLabel = padEnd([theme.done(SYMBOL.done), theme.dim(` ${label}`)], LABEL_COLUMN);
    const bare = [...tickedLabel, theme.plain(shorten(value, width - LABEL_COLUMN))];
    const withEffect = [...padEnd(bare, LABEL_COLUMN + valueWidth), spaces(3), theme.dim(effect)];
    return firstThatFits([withEffect, bare], width);
  });
}

interface StepFrameProps {
  readonly state: State;
  readonly step: StepName;
  readonly answers: readonly StepAnswer[];
  readonly blocks: readonly Block[];
}

/** A step's screen: its number, the answers so far, and then its own blocks. */
export function StepFrame({ state, step, answers, blocks }: StepFrameProps): ReactElement {
  const number = `Step ${stepIndex(state, step) + 1} of ${state.steps.length}`;
  const title = state.command.steps === 'base' ? 'Cut a tile' : number;
  const answersBlock = withGap(important(answerLines(answers, state.size.width)));
  return <Frame state={state} title={title} blocks={[answersBlock, ...blocks]} />;
}
