// The review of many tiles. The list is the tiles that were planned, then those that could not be.
import type { ReactElement } from 'react';
import { count, grouped } from '../../common/text.ts';
import { crsLine, originLine } from '../../report/summary.ts';
import { nameWidth, tileRow } from '../../report/table.ts';
import { SCROLL_KEYS } from '../bindings.ts';
import { noteRows } from '../note-rows.ts';
import { bodyRows, Frame, highlighted, type Row, Rows, titled } from '../parts.tsx';
import { currentReview, detailsOf, isTicked, reviewOf } from '../review.ts';
import { ABOUT_DOUBTS, detailsKey, FILE_KEYS, LEAVE_KEYS, PLACING_KEYS, YES_KEY } from '../review-keys.ts';
import { firstShown, listRows, moveTo, position, type Scroll, stride, TOP } from '../room.ts';
import { type Page, type Props, pageOf, type Screen, type State, update } from '../state.ts';
import { showOneOfMany } from './one-of-many.tsx';
import { showText } from './text-page.tsx';

function listed(state: State, scroll: Scroll): Row[] {
  const { plan, ticks } = currentReview(state);
  const { tiles, errors } = plan;
  const total = tiles.length + errors.length;
  const room = listRows(state.size);
  const top = firstShown(scroll, total, room);
  const width = nameWidth(tiles.slice(top, top + room));
  return Array.from({ length: Math.min(room, total - top) }, (_, i): Row => {
    const here = top + i === scroll.cursor;
    const tile = tiles[top + i];
    const mark = here ? '>' : ' ';
    if (!tile) {
      const error = errors[top + i - tiles.length];
      return {
        text: `${mark} [!] ${(error?.tile ?? error?.files[0])?.padEnd(width)}  cannot be planned`,
        ...highlighted(here),
        color: 'red',
      };
    }
    const text = `${mark} [${isTicked(state, ticks, tile) ? 'x' : ' '}] ${tileRow(tile, width)}`;
    return { text, ...highlighted(here), ...(tile.doubts.length > 0 && { color: 'yellow' }) };
  });
}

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
    ...listed(state, data),
    { text: `  ${tally.filter(Boolean).join(', ')}`, dimColor: true },
    ...(current && layer ? [crsLine(current), originLine(current, layer)] : []),
  ];
  const notes = {
    errors: current ? [] : errors.slice(data.cursor - tiles.length).slice(0, 1),
    doubts: current?.doubts ?? [],
    notices: [...plan.notices.filter(({ tile }) => !tile), ...(current?.notices ?? [])],
  };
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
    {
      keys: SCROLL_KEYS,
      label: '↑↓',
      hint: () => 'move',
      help: 'move; so do PgUp, PgDn, Home and End.',
      run(state, data, key) {
        const { tiles, errors } = currentReview(state).plan;
        const room = listRows(state.size);
        return update(state, data, moveTo(data, data.cursor + stride(key, room), tiles.length + errors.length, room));
      },
    },
    {
      keys: [' '],
      label: 'Space',
      hint: () => 'in/out',
      help: 'leaves a tile out, or takes it in.',
      run(state, { cursor }) {
        const { source, plan, ticks } = currentReview(state);
        const tile = plan.tiles[cursor];
        if (!tile) return state;
        const changed = new Map(ticks).set(tile.choices.base.name, !isTicked(state, ticks, tile));
        return { ...state, review: reviewOf(state, source, plan, changed) };
      },
    },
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
