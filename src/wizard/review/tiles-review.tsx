// The review of many tiles.
import type { ReactElement } from 'react';
import { count, grouped } from '../../common/text.ts';
import { comparedLines, crsLine, cutLine, originLine } from '../../report/summary.ts';
import { listRows, type Scroll, TOP } from '../room.ts';
import { showText } from '../screens/text-page.tsx';
import { type Page, type Props, pageOf, type Screen, type State } from '../state.ts';
import {
  ABOUT_DOUBTS,
  CUT_OPTIONS_KEY,
  detailsKey,
  FILE_KEYS,
  LEAVE_KEYS,
  PLACING_KEYS,
  replanWith,
  YES_KEY,
} from './keys.ts';
import { listKeys, listRowsOf, placeIn, ReviewFrame } from './list.tsx';
import { showOneOfMany } from './one-of-many.tsx';
import { currentReview, detailsOf } from './review.ts';
import { notesAtCursor, tileList } from './tile-lines.ts';

const list = tileList(({ size }) => listRows(size));

function View({ state, data }: Props<Scroll>): ReactElement {
  const { plan, chosen } = currentReview(state);
  const { tiles, errors } = plan;
  const current = tiles[data.cursor];
  const doubtful = tiles.filter(({ doubts }) => doubts.length > 0).length;
  const tally = [
    `${placeIn(list, state, data, true)}: ${grouped(chosen.tiles.length)} to write`,
    tiles.length > chosen.tiles.length && `${grouped(tiles.length - chosen.tiles.length)} left out`,
    doubtful > 0 && `${grouped(doubtful)} with doubts`,
    errors.length > 0 && `${grouped(errors.length)} not planned`,
  ];
  const rows = [
    ...listRowsOf(list, state, data),
    { text: tally.filter(Boolean).join(', '), dimColor: true },
    ...(state.task
      ? [{ text: 'Comparing the segments with their tiles… y waits for that, and s skips it.', bold: true }]
      : comparedLines({ tiles: current ? [current] : [] })),
    ...(current?.cut ? [`This tile gets ${cutLine(current.cut)}.`] : []),
    ...(current ? [crsLine(current), originLine(current)] : []),
  ];
  const title = `Review ${count(tiles.length + errors.length, 'tile')}`;
  return <ReviewFrame state={state} title={title} rows={rows} notes={notesAtCursor(state, data)} />;
}

const screen: Screen<Scroll> = {
  about: ['Tiles marked [x] will be written. One with a doubt starts left out.', ABOUT_DOUBTS],
  keys: [
    YES_KEY,
    ...listKeys(list),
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
