// What steps 4 and 5 share. Each is answered by typing, has a suggestion for Enter, and shows its effect as you type.

import type { ReactElement } from 'react';
import { attempt, InputError } from '../../common/errors.ts';
import { wizardMessage } from '../remedies.ts';
import {
  draftField,
  go,
  type Page,
  type Props,
  pageOf,
  type Screen,
  type State,
  type StepName,
  typedText,
} from '../state.ts';
import { explanationBlock, problemBlock, questionBlock } from '../ui/blocks.ts';
import { type Block, withGap } from '../ui/layout.ts';
import { textWidth } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { fieldBlock } from '../ui/widgets.tsx';
import { answersBefore, previousStepKey, type StepAnswer, StepFrame } from './step-frame.tsx';
import type { Suggestion } from './suggest.ts';

/** In a narrower window, the hint for typing has no room for an example. */
const WIDTH_FOR_EXAMPLE = 68;

export interface TypedStep {
  readonly step: StepName;
  readonly question: string;
  readonly about: string;
  /** Another answer that could be typed, for the hints. */
  readonly example: string;
  /** Takes the answer. `text` is undefined where the suggestion stands. Throws `InputError` for a bad answer. */
  answer(state: State, suggestion: Suggestion, text: string | undefined): State;
  /** Shows what the answer would lead to. `answered` is what `answer` gave. */
  preview(answered: State): Block[];
}

interface Data {
  readonly typedStep: TypedStep;
  readonly suggestion: Suggestion;
  readonly answers: readonly StepAnswer[];
}

/** The column at which the reason for the suggestion starts, beside the field. */
const REASON_COLUMN = 14;

function withAnswer(state: State, { typedStep, suggestion }: Data): State {
  const text = typedText(state);
  // A suggestion may be a word such as "measured", and typing that word is the same as accepting it.
  const isSuggestion = text === '' || (text === suggestion.text && !/^\d/.test(text));
  return typedStep.answer(state, suggestion, isSuggestion ? undefined : text);
}

/** Until Enter is pressed, a bad answer may just be unfinished, so it is explained quietly. */
function previewBlocks(state: State, data: Data): Block[] {
  const blocks = attempt(() => data.typedStep.preview(withAnswer(state, data)));
  if (!(blocks instanceof InputError)) return blocks;
  return state.problem ? [] : [explanationBlock(state, wizardMessage(blocks))];
}

function View({ state, data }: Props<Data>): ReactElement {
  const { typedStep, suggestion, answers } = data;
  const isSuggestionShown = typedText(state) === '';
  const reason = isSuggestionShown ? suggestion.reason : `Clear this to use the suggestion, ${suggestion.text}.`;
  const fitsBeside = REASON_COLUMN + textWidth(reason) <= state.size.width;
  const aside = fitsBeside ? { line: [theme.dim(reason)], column: REASON_COLUMN } : undefined;
  const blocks = [
    questionBlock(state, typedStep.question),
    fieldBlock({ state, placeholder: suggestion.text, aside }),
    problemBlock(state),
    ...previewBlocks(state, data),
    withGap(explanationBlock(state, fitsBeside || !isSuggestionShown ? '' : reason)),
  ];
  return <StepFrame state={state} step={typedStep.step} answers={answers} blocks={blocks} />;
}

function screenFor({ about, example }: TypedStep): Screen<Data> {
  return {
    about: [about],
    keys: [
      {
        keys: ['enter'],
        label: 'Enter',
        hint: 'accept',
        role: 'answer',
        help: 'Accepts what you have typed, or else the suggestion.',
        run: (state, data) => go(withAnswer(state, data), { to: 'after-step', step: data.typedStep.step }),
      },
      {
        keys: [],
        label: 'or type',
        hint: ({ size }) => (size.width >= WIDTH_FOR_EXAMPLE ? `another, such as ${example}` : 'it'),
        when: (state) => typedText(state) === '',
      },
      {
        keys: [],
        label: 'Ctrl+U',
        hint: (state) => (typedText(state) === '' ? undefined : 'clear'),
        help: 'Clears the field, which brings back the suggestion.',
      },
      previousStepKey(({ typedStep }) => typedStep.step),
    ],
    View,
  };
}

/** `earlierAnswer` fills the field if nothing has been typed there yet, as when the command line gave the answer. */
export function typedStepPage(state: State, typedStep: TypedStep, suggestion: Suggestion, earlierAnswer: string): Page {
  const data = { typedStep, suggestion, answers: answersBefore(state, typedStep.step) };
  return pageOf(screenFor(typedStep), data, draftField(state, typedStep.step, earlierAnswer));
}
