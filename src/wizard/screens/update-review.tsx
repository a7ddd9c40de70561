// The review of an update: a line for each export and layer, saying what will happen and why.

import type { ReactElement } from 'react';
import type { UpdateChoices } from '../../choices/choices.ts';
import type { Note } from '../../notes/notes.ts';
import type { Part } from '../../plan/plan.ts';
import { crsLine } from '../../report/summary.ts';
import { nameWidth, partRow } from '../../report/table.ts';
import { SCROLL_KEYS } from '../bindings.ts';
import { noteRows } from '../note-rows.ts';
import type { Row } from '../parts.tsx';
import { bodyRows, Frame, highlighted, paragraph, Rows, titled } from '../parts.tsx';
import { currentReview, detailsOf } from '../review.ts';
import { ABOUT_DOUBTS, detailsKey, FILE_KEYS, LEAVE_KEYS, replanWith, viewKey, YES_KEY } from '../review-keys.ts';
import type { Scroll } from '../room.ts';
import { firstShown, listRows, moveTo, position, shorten, stride, TOP } from '../room.ts';
import { askForTiles } from '../say-tiles.ts';
import type { Page, Props, Screen, State } from '../state.ts';
import { pageOf, update } from '../state.ts';
import { showOneOfMany } from './one-of-many.tsx';
import { showText } from './text-page.tsx';

function partsOf(state: State): readonly Part[] {
  return currentReview(state).plan.parts ?? [];
}

function partAt(state: State, { cursor }: Scroll): Part | undefined {
  return partsOf(state)[cursor];
}

/** Its one picture, if it is an export that is not in slices. */
function exportAt(state: State, data: Scroll): string | undefined {
  const [file, other] = partAt(state, data)?.exports?.files ?? [];
  return other === undefined ? file : undefined;
}

function room({ size }: State): number {
  return Math.max(1, listRows(size) - 3);
}

function choose(state: State, change: UpdateChoices): State {
  return replanWith(state, { update: { ...state.settings.update, ...change } });
}

function tick(state: State, parts: readonly Part[], included: boolean): State {
  const ticks = new Map(state.settings.update?.ticks);
  for (const { name } of parts) ticks.set(name, included);
  return choose(state, { ticks });
}

function isHeldBack({ included, action }: Part): boolean {
  return !included && action !== 'none';
}

function rowOf(part: Part, width: number, here: boolean): Row {
  const mark = part.action === 'none' ? '!' : ' x'[Number(part.included)];
  const colour = part.plan.errors.length > 0 ? { color: 'red' } : part.plan.doubts.length > 0 && { color: 'magenta' };
  return {
    text: `${here ? '>' : ' '} [${mark}] ${partRow({ ...part, name: shorten(part.name, width) }, width)}`,
    ...highlighted(here),
    ...colour,
  };
}

function View({ state, data }: Props<Scroll>): ReactElement {
  const { plan, summary } = currentReview(state);
  const parts = partsOf(state);
  const top = firstShown(data, parts.length, room(state));
  const shown = parts.slice(top, top + room(state));
  const width = Math.min(nameWidth(shown), Math.floor(state.size.width / 3));
  const current = partAt(state, data);
  const [tile] = current?.plan.tiles ?? [];
  const rows = [
    '',
    ...(parts.length === 0
      ? ['Everything is up to date.']
      : shown.map((part, i) => rowOf(part, width, top + i === data.cursor))),
    { text: parts.length > shown.length ? `  ${position(top, shown.length, parts.length)}` : '', dimColor: true },
    ...(current?.ground ? paragraph(current.ground, state) : []),
    ...(tile ? [crsLine(tile)] : []),
  ];
  const ofParts = new Set(parts.flatMap(({ plan: { errors, notices } }) => [...errors, ...notices]));
  const withRest = (kind: 'errors' | 'notices'): Note[] => [
    ...(current?.plan[kind] ?? []),
    ...plan[kind].filter((note) => !ofParts.has(note)),
  ];
  const notes = { errors: withRest('errors'), doubts: current?.plan.doubts ?? [], notices: withRest('notices') };
  return (
    <Frame state={state} title={titled(state, 'Bring everything up to date')} summary={summary} quiet>
      <Rows rows={[...rows, ...noteRows(state, notes, bodyRows(state, summary) - rows.length)]} />
    </Frame>
  );
}

const screen: Screen<Scroll> = {
  about: [
    'An export is a picture that you made from the tiles: a crop, a canvas, or its slices. A small one is placed whole. A large one is cut into segments, which QGIS draws faster.',
    'Lines marked [x] will be written, and one undo takes them all back. One with a doubt starts left out.',
    ABOUT_DOUBTS,
  ],
  keys: [
    YES_KEY,
    {
      keys: SCROLL_KEYS,
      label: '↑↓',
      hint: () => 'move',
      help: 'move; so do PgUp, PgDn, Home and End.',
      run: (state, data, key) =>
        update(state, data, moveTo(data, data.cursor + stride(key, room(state)), partsOf(state).length, room(state))),
    },
    {
      keys: [' '],
      label: 'Space',
      when: (state, data) => (partAt(state, data)?.action ?? 'none') !== 'none',
      hint: () => 'in/out',
      help: 'leaves one out, or takes it in.',
      run: (state, { cursor }) =>
        tick(state, partsOf(state).slice(cursor, cursor + 1), !partsOf(state)[cursor]?.included),
    },
    {
      keys: ['*'],
      label: '*',
      when: (state) => partsOf(state).some(isHeldBack),
      hint: () => 'all in',
      help: 'takes them all in, doubts and all.',
      run: (state) => tick(state, partsOf(state), true),
    },
    {
      keys: ['enter'],
      label: 'Enter',
      hint: (state, data) => Boolean(partAt(state, data)?.plan.tiles.length) && 'grid',
      help: 'shows the grid of origins.',
      run(state, data) {
        const { plan } = currentReview(state);
        const [tile] = partAt(state, data)?.plan.tiles ?? [];
        return tile ? showOneOfMany(state, plan.tiles.indexOf(tile)) : showText(state, 'Details', detailsOf(plan));
      },
    },
    {
      keys: ['p'],
      label: 'p',
      when: (state, data) =>
        exportAt(state, data) !== undefined &&
        partAt(state, data)?.exports?.state === 'new' &&
        partAt(state, data)?.action !== 'none',
      hint: (state, data) => (partAt(state, data)?.action === 'cut' ? 'place it whole' : 'cut it'),
      help: 'places a new export whole instead of cutting it, or the other way about.',
      run(state, data) {
        const [swapped, file] = [new Set(state.settings.update?.swapped), exportAt(state, data) as string];
        if (!swapped.delete(file)) swapped.add(file);
        return choose(state, { swapped });
      },
    },
    {
      keys: ['t'],
      label: 't',
      when: (state, data) => exportAt(state, data) !== undefined,
      hint: () => 'say its tiles',
      help: 'asks for this export’s top-left tile, and how many tiles it covers.',
      run: (state, data) => askForTiles(state, exportAt(state, data) as string, partAt(state, data)?.plan.tiles[0]),
    },
    viewKey((state, data: Scroll) => partAt(state, data)?.plan.tiles[0]),
    ...FILE_KEYS,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View,
};

export function updateReviewPage(_: State, earlier?: unknown): Page {
  return pageOf(screen, { ...TOP, ...(earlier as Scroll | undefined) });
}
