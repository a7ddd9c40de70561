// The screen that is shown during slow work.

import type { Screen } from '../state.ts';
import { Frame } from '../ui/frame.tsx';
import { essential, withGap } from '../ui/layout.ts';
import { type Line, paragraph } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';

/** The progress bar in a line such as `Cutting [####------] 40%, about 4 s left`. */
const WITH_BAR = /^(?<label>.*) \[(?<filled>#*)(?<empty>-*)\] (?<rest>.*)$/;

function progressLines(text: string, width: number): Line[] {
  const { label = text, filled = '', empty = '', rest } = WITH_BAR.exec(text)?.groups ?? {};
  const heading = paragraph(label, width, theme.strong);
  if (rest === undefined) return heading;
  const bar = [theme.dim('  ['), theme.current(filled), theme.dim(`${empty}]`)];
  return [...heading, bar, ...paragraph(rest, width, theme.dim)];
}

export const busyScreen: Screen<{ line: string }> = {
  about: [],
  isTransient: true,
  keys: [
    { keys: [], label: 'Esc', hint: 'stop, and change nothing', role: 'exit' },
    { keys: [], label: 'Ctrl+C', hint: 'quit' },
  ],
  View: ({ state, data }) => (
    <Frame state={state} title="Working" blocks={[withGap(essential(progressLines(data.line, state.size.width)))]} />
  ),
};
