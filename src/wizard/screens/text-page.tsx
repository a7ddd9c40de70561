// A page of text that scrolls: a screen's help, or a plan's details.

import { clamp } from '../../common/collections.ts';
import { escapeKey, goBack } from '../bindings.ts';
import { activeBindings, type Binding, type Page, type Screen, type State, show, updateData } from '../state.ts';
import { Frame } from '../ui/frame.tsx';
import { essential, withGap } from '../ui/layout.ts';
import { rangeText, rowsMoved, SCROLL_KEYS } from '../ui/scrolling.ts';
import { type Line, paragraph, sideBySide, spaces } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';

/** Gives the page's lines for a window of this width. */
export type PageText = (width: number) => Line[];

interface Data {
  readonly title: string;
  readonly text: PageText;
  readonly top: number;
  readonly from: Page;
}

/** The title and the keys take a row each, and so do the blank lines beside them. */
function textRows({ size }: State): number {
  return size.height - 4;
}

/** Scrolls text of `lineCount` lines, of which `rows` are in view. */
export function scrollKey<D extends { top: number }>(
  lineCount: (state: State, data: D) => number,
  rows: (state: State) => number,
): Binding<D> {
  const lastTop = (state: State, data: D): number => lineCount(state, data) - rows(state);
  return {
    keys: SCROLL_KEYS,
    label: '↑↓',
    role: 'exit',
    help: 'Scrolls. So do PgUp, PgDn, Home and End.',
    when: (state, data) => lastTop(state, data) > 0,
    hint: (state, data) => rangeText(Math.min(data.top, lastTop(state, data)), rows(state), lineCount(state, data)),
    run(state, data, key) {
      const top = clamp(data.top + rowsMoved(key, state.size), 0, lastTop(state, data));
      return updateData<{ top: number }>(state, data, { top });
    },
  };
}

/** The lines that are in view. The window may have grown since the text was scrolled. */
export function scrolledLines(lines: readonly Line[], top: number, rows: number): Line[] {
  const first = clamp(top, 0, Math.max(0, lines.length - rows));
  return lines.slice(first, first + rows);
}

const screen: Screen<Data> = {
  about: [],
  keys: [
    scrollKey((state, { text }) => text(state.size.width).length, textRows),
    { ...escapeKey(goBack), role: 'answer', keys: ['escape', 'enter', '?', 'd', 'q'] },
  ],
  View({ state, data: { title, text, top } }) {
    const lines = scrolledLines(text(state.size.width), top, textRows(state));
    return <Frame state={state} title={title} blocks={[withGap(essential(lines))]} />;
  },
};

export function showText(state: State, title: string, text: PageText): State {
  return show(state, screen, { title, text, top: 0, from: state.page });
}

/** Joins groups of lines with a blank line between each two. Empty groups are left out. */
export function separated(groups: readonly (readonly Line[])[]): Line[] {
  const blankLine: Line = [];
  return groups
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index === 0 ? lines : [blankLine, ...lines]));
}

const KEYS_EVERYWHERE = [
  ...(process.platform === 'win32' ? [] : [{ label: 'Ctrl+Z', help: 'Suspends the wizard. Type fg to come back.' }]),
  { label: 'Ctrl+C', help: 'Quits at any time.' },
];
const KEY_COLUMN = 8;

/** Opens the help for the open screen: what it is for, and every key that works on it now. */
export function showHelp(state: State): State {
  const { about } = state.page.screen;
  const keys = [...activeBindings(state).filter(({ help }) => help), ...KEYS_EVERYWHERE];
  return showText(state, 'Help', (width) => {
    const keyLines = keys.flatMap(({ label, help = '' }) =>
      sideBySide([[spaces(2), theme.strong(label)]], paragraph(help, width - KEY_COLUMN), KEY_COLUMN),
    );
    return separated([...about.map((text) => paragraph(text, width)), keyLines]);
  });
}
