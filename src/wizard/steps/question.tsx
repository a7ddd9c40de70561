// A step that is answered by typing, with a suggestion for Enter.

import type { ReactElement } from 'react';
import { answerRows, backFromStep, stepTitle } from '../answers.ts';
import { escapeKey } from '../bindings.ts';
import { type Binding, go, type Page, type Props, pageOf, type State, typedText } from '../state.ts';
import { Frame, Input, paragraph, Rows } from '../widgets.tsx';
import type { Suggestion } from './suggest.ts';

export interface TypedStep {
  readonly step: string;
  readonly text: string;
  readonly label: string;
  readonly about: string;
  /** `text` is missing where the suggestion stands. Throws for a bad answer. */
  answer(state: State, suggestion: Suggestion, text?: string): State;
}

interface Data {
  readonly question: TypedStep;
  readonly suggestion: Suggestion;
}

const KEYS: readonly Binding<Data>[] = [
  {
    keys: ['enter'],
    label: 'Enter',
    hint: (state, { suggestion }) => (typedText(state) ? 'accept' : `accept ${suggestion.text}   or type another`),
    help: 'accepts what you have typed, or else the suggestion.',
    run(state, { question, suggestion }) {
      const text = typedText(state);
      // A suggestion may be a word, such as "measured".
      const stands = text === '' || (text === suggestion.text && !/^\d/.test(text));
      return go(question.answer(state, suggestion, stands ? undefined : text), {
        to: 'after-step',
        step: question.step,
      });
    },
  },
  {
    keys: [],
    label: 'Ctrl+U',
    hint: (state) => typedText(state) !== '' && 'clear',
    help: 'clears, which brings back the suggestion.',
  },
  escapeKey((state, { question }) => backFromStep(state, question.step)),
];

function View({ state, data: { question, suggestion }, dispatch }: Props<Data>): ReactElement {
  const { step, text, label } = question;
  return (
    <Frame state={state} title={stepTitle(state, step)} quiet>
      <Rows rows={[...answerRows(state, step), '', { text, bold: true }]} />
      <Input label={label} state={state} placeholder={suggestion.text} dispatch={dispatch} />
      <Rows
        rows={[
          ...paragraph(state.problem ?? '', state, { color: 'red' }),
          ...paragraph(`Suggested: ${suggestion.text}, ${suggestion.why}.`, state),
        ]}
      />
    </Frame>
  );
}

export function questionPage(question: TypedStep, suggestion: Suggestion, typed: string): Page {
  return pageOf({ about: [question.about], keys: KEYS, View }, { question, suggestion }, typed);
}
