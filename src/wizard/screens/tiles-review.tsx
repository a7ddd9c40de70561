// The review of many tiles.
import type { ReactElement } from 'react';
import { count, grouped } from '../../common/text.ts';
import { comparedLines, crsLine, cutLine, originLine } from '../../report/summary.ts';
import { noteRows } from '../note-rows.ts';
import { bodyRows, Frame, Rows, titled } from '../parts.tsx';
import { notesAtCursor, partKeys, partRows } from '../parts-list.ts';
import { currentReview, detailsOf } from '../review.ts';
import {
  ABOUT_DOUBTS,
  CUT_OPTIONS_KEY,
  detailsKey,
  FILE_KEYS,
  LEAVE_KEYS,
  PLACING_KEYS,
  replanWith,
  YES_KEY,
} from '../review-keys.ts';
import { firstShown, listRows, position, type Scroll, TOP } from '../room.ts';
import { type Page, type Props, pageOf, type Screen, type State } from '../state.ts';
import { showOneOfMany } from './one-of-many.tsx';
import { showText } from './text-page.tsx';

function View({ state, data }: Props<Scroll>): ReactElement {
  const { plan, chosen, summary } = currentReview(state);
  const { tiles, errors } = plan;
  const total = tiles.length + errors.length;
  const room = listRows(state.size);
  const current = tiles[data.cursor];
  const layer = current?.layers[0];
  const doubtful = tiles.filter(({ doubts }) => doubts.length > 0).length;
  const tally = [
    `${position(firstShown(data, total, room), room, total)}: ${grouped(chosen.tiles.length)} to write`,
    tiles.length > chosen.tiles.length && `${grouped(tiles.length - chosen.tiles.length)} left out`,
    doubtful > 0 && `${grouped(doubtful)} with doubts`,
    errors.length > 0 && `${grouped(errors.length)} not planned`,
  ];
  const rows = [
    ...partRows(state, data, room),
    { text: `  ${tally.filter(Boolean).join(', ')}`, dimColor: true },
    ...(state.task
      ? [{ text: 'Comparing the segments with their tiles… y waits for that, and s skips it.', bold: true }]
      : comparedLines({ tiles: current ? [current] : [] })),
    ...(current?.cut ? [`This tile gets ${cutLine(current.cut)}.`] : []),
    ...(current && layer ? [crsLine(current), originLine(current, layer)] : []),
  ];
  const notes = notesAtCursor(plan, data);
  return (
    <Frame state={state} title={titled(state, `Review ${count(total, 'tile')}`)} summary={summary} quiet>
      <Rows rows={[...rows, ...noteRows(state, notes, bodyRows(state, summary) - rows.length)]} />
    </Frame>
  );
}

const screen: Screen<Scroll> = {
  about: ['Tiles marked [x] will be written. One with a doubt starts left out.', ABOUT_DOUBTS],
  keys: [
    YES_KEY,
    ...partKeys(({ size }) => listRows(size)),
    {
      keys: ['enter'],
      label: 'Enter',
      hint: () => 'grid',
      help: 'opens the tile’s grid.',
      run(state, { cursor }) {
        const { plan } = currentReview(state);
        return plan.tiles[cursor] ? showOneOfMany(state, cursor) : showText(state, 'Details', detailsOf(plan));
      },
    },
    {
      keys: ['s'],
      label: 's',
      when: ({ task }) => task !== undefined,
      hint: () => 'skip comparing',
      help: 'skips comparing the segments with their tiles.',
      run: (state) => replanWith(state, { verify: undefined }),
    },
    CUT_OPTIONS_KEY,
    ...PLACING_KEYS,
    ...FILE_KEYS,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View,
};

export function tilesReviewPage(_: State, earlier?: unknown): Page {
  return pageOf(screen, { ...TOP, ...(earlier as Scroll | undefined) });
}
