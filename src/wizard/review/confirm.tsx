// The second yes, for a plan with doubts. It must be typed and entered, so that holding `y` down cannot give it.

import type { ReactElement } from 'react';
import { count } from '../../common/text.ts';
import { escapeKey, goBack } from '../bindings.ts';
import { noteTexts } from '../notes/note-lines.ts';
import { scrolledLines, scrollKey, separated } from '../screens/text-page.tsx';
import { go, type Page, type Props, type Screen, type State, show, typedText } from '../state.ts';
import { doubtLines, problemLines, questionBlock, questionLines } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import { essential, withGap } from '../ui/layout.ts';
import type { Line } from '../ui/text.ts';
import { fieldBlock } from '../ui/widgets.tsx';
import { closingQuestion } from './closing-question.ts';
import { currentReview } from './review.ts';

interface Data {
  readonly top: number;
  readonly from: Page;
}

function doubtTexts(state: State): string[] {
  const { chosen } = currentReview(state);
  return noteTexts(chosen.doubts, chosen.kind === 'tiles');
}

function allDoubtLines(state: State): Line[] {
  return separated(doubtTexts(state).map((text) => doubtLines(text, state.size.width)));
}

function question(state: State): string {
  return closingQuestion(currentReview(state).chosen).replace(/\?$/, ' anyway?');
}

/** The title, the field and the keys take a row each. There are three blank lines, and up to two rows for a problem. */
const ROWS_AROUND_DOUBTS = 8;

function rowsForDoubts(state: State): number {
  return state.size.height - ROWS_AROUND_DOUBTS - questionLines(state, question(state)).length;
}

function answer(state: State, data: Data): State {
  const text = typedText(state).toLowerCase();
  if (text === 'n' || text === 'no') return goBack(state, data);
  if (text === 'y' || text === 'yes') return go(state, { to: 'write' });
  return { ...state, problem: 'Type yes and press Enter to write, or press Esc to go back.' };
}

function View({ state, data: { top } }: Props<Data>): ReactElement {
  const blocks = [
    withGap(essential(scrolledLines(allDoubtLines(state), top, rowsForDoubts(state)))),
    questionBlock(state, question(state)),
    fieldBlock({ state, placeholder: 'type yes' }),
    essential(problemLines(state, state.size.width, 2)),
  ];
  return <Frame state={state} title={`Confirm ${count(doubtTexts(state).length, 'doubt')}`} blocks={blocks} />;
}

const screen: Screen<Data> = {
  about: ['Read each doubt. If you are sure, type yes and press Enter. You can undo the write on the next screen.'],
  keys: [
    scrollKey((state) => allDoubtLines(state).length, rowsForDoubts),
    { keys: ['enter'], label: 'yes Enter', hint: 'write', role: 'answer', run: answer },
    escapeKey(goBack),
  ],
  View,
};

export function askToAcceptDoubts(state: State): State {
  return show(state, screen, { top: 0, from: state.page }, { text: '' });
}
