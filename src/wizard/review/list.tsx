// What the reviews of tiles, of pictures and of an update share: a list of lines to tick, and the notes on one of them.

import type { ReactElement, ReactNode } from 'react';
import type { Notes } from '../../notes/notes.ts';
import { nameWidth } from '../../report/table.ts';
import { SCROLL_KEYS } from '../bindings.ts';
import { firstShown, moveTo, position, type Scroll, stride } from '../room.ts';
import { type Binding, type State, update } from '../state.ts';
import { bodyRows, Frame, highlighted, type Row, Rows, titled } from '../widgets.tsx';
import { noteRows } from './note-rows.ts';
import { currentReview } from './review.ts';

const MARKS = {
  in: '[x]',
  /** It is due, but has a doubt or was unticked. */
  out: '[ ]',
  /** It is not due, and is done only if it is ticked by itself. */
  optional: '[ ]',
  failed: '[!]',
  /** It stands for several lines. */
  folded: '   ',
} as const;

export interface Line {
  readonly name: string;
  readonly box: keyof typeof MARKS;
  readonly notes: Notes;
  readonly isQuiet?: boolean;
  /** Its name, padded to `width`, and what will happen to it. */
  text(width: number): string;
}

export interface List<D extends Scroll> {
  lines(state: State, data: D): readonly Line[];
  room(state: State): number;
  tick(state: State, names: readonly string[], included: boolean): State;
}

function styleOf({ notes, isQuiet }: Line): Omit<Row, 'text'> {
  if (notes.errors.length > 0) return { color: 'red' };
  return notes.doubts.length > 0 ? { color: 'magenta' } : { dimColor: isQuiet };
}

export function listRowsOf<D extends Scroll>(list: List<D>, state: State, data: D): Row[] {
  const [lines, room] = [list.lines(state, data), list.room(state)];
  const top = firstShown(data, lines.length, room);
  const shown = lines.slice(top, top + room);
  const width = nameWidth(shown.filter(({ box }) => box !== 'folded'));
  return shown.map((line, i) => {
    const here = top + i === data.cursor;
    return {
      text: `${here ? '>' : ' '} ${MARKS[line.box]} ${line.text(width)}`,
      ...highlighted(here),
      ...styleOf(line),
    };
  });
}

/** `1-8 of 20`. Empty if they all fit, unless `always`. */
export function placeIn<D extends Scroll>(list: List<D>, state: State, data: D, always = false): string {
  const [total, room] = [list.lines(state, data).length, list.room(state)];
  return always || total > room ? `  ${position(firstShown(data, total, room), room, total)}` : '';
}

export function listKeys<D extends Scroll>(list: List<D>): Binding<D>[] {
  const lineAt = (state: State, data: D): Line | undefined => list.lines(state, data)[data.cursor];
  const heldBack = (state: State, data: D): string[] =>
    list.lines(state, data).flatMap(({ name, box }) => (box === 'out' ? name : []));
  return [
    {
      keys: SCROLL_KEYS,
      label: '↑↓',
      hint: () => 'move',
      help: 'move; so do PgUp, PgDn, Home and End.',
      run(state, data, key) {
        const room = list.room(state);
        const moved = moveTo(data, data.cursor + stride(key, room), list.lines(state, data).length, room);
        return update<Scroll>(state, data, moved);
      },
    },
    {
      keys: [' '],
      label: 'Space',
      when: (state, data) => ['in', 'out', 'optional'].includes(lineAt(state, data)?.box ?? ''),
      hint: () => 'in/out',
      help: 'leaves one out, or takes it in.',
      run(state, data) {
        const { name, box } = lineAt(state, data) as Line;
        return list.tick(state, [name], box !== 'in');
      },
    },
    {
      keys: ['*'],
      label: '*',
      when: (state, data) => heldBack(state, data).length > 0,
      hint: () => 'all in',
      help: 'takes in all that is due, doubts and all.',
      run: (state, data) => list.tick(state, heldBack(state, data), true),
    },
  ];
}

interface FrameProps {
  readonly state: State;
  readonly title: string;
  readonly rows: readonly (Row | string)[];
  /** What goes between the rows and the notes, and how many lines that takes. */
  readonly between?: { readonly view: ReactNode; readonly height: number };
  readonly notes: Notes;
}

/** The notes get whatever room is left. */
export function ReviewFrame({ state, title, rows, between, notes }: FrameProps): ReactElement {
  const { summary } = currentReview(state);
  const free = bodyRows(state, summary) - rows.length - (between?.height ?? 0);
  return (
    <Frame state={state} title={titled(state, title)} summary={summary} quiet>
      <Rows rows={rows} />
      {between?.view}
      <Rows rows={noteRows(state, notes, free)} />
    </Frame>
  );
}
