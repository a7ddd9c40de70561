// The blocks of text that most screens have.

import type { State } from '../state.ts';
import { type Block, essential, important } from './layout.ts';
import { type Line, paragraph, wholeSentences } from './text.ts';
import { type Paint, SYMBOL, theme } from './theme.ts';

export function questionLines({ size }: State, question: string): Line[] {
  return paragraph(question, size.width, theme.strong, theme.current(SYMBOL.question));
}

/** The one question that a screen asks. */
export function questionBlock(state: State, question: string): Block {
  return { ...essential(questionLines(state, question)), hasGap: true };
}

/** Secondary text, such as the reason for a suggestion. */
export function explanationBlock({ size }: State, text: string, paint: Paint = theme.dim): Block {
  return important(paragraph(text, size.width, paint));
}

export function doneLines(text: string, width: number): Line[] {
  return paragraph(text, width, theme.plain, theme.done(SYMBOL.done));
}

export function noticeLines(text: string, width: number): Line[] {
  return paragraph(text, width, theme.plain, theme.dim(SYMBOL.notice));
}

export function doubtLines(text: string, width: number): Line[] {
  return paragraph(text, width, theme.doubt, theme.doubt(SYMBOL.doubt));
}

export function errorLines(text: string, width: number): Line[] {
  return paragraph(text, width, theme.error, theme.error(SYMBOL.error));
}

/** Why the last key did not work, in at most `rows` rows. Empty if it did work. */
export function problemLines({ problem }: State, width: number, rows: number): Line[] {
  return problem && rows > 0 ? wholeSentences(problem, rows, (text) => errorLines(text, width)) : [];
}

/** Why the last key did not work. Each screen puts this block under the field or the row that caused it. */
export function problemBlock(state: State): Block {
  return {
    rank: 'essential',
    leastRows: state.problem ? 1 : 0,
    draw: (rows) => problemLines(state, state.size.width, rows),
  };
}
