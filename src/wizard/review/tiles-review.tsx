// The review of many tiles.

import type { ReactElement } from 'react';
import { count, grouped } from '../../common/text.ts';
import { cutLine, stateTally } from '../../report/summary.ts';
import { noteRemarks } from '../notes/note-lines.ts';
import { dataIfOpen, type Page, type Props, pageOf, type Screen, type State } from '../state.ts';
import { explanationBlock, noticeLines } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import { type Remark, remarksBlock } from '../ui/remarks.ts';
import { paragraph } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { closingBlock } from './closing-question.ts';
import { showDetails } from './details.ts';
import { showOneOfMany } from './grid/one-of-many.tsx';
import { comparisonRemarks } from './grid/tile-remarks.ts';
import {
  ABOUT_DOUBTS,
  CRS_KEY,
  CUT_OPTIONS_KEY,
  detailsKey,
  KEEP_KEY,
  LEAVE_KEYS,
  PLACING_KEYS,
  replanWith,
  YES_KEY,
} from './keys.ts';
import { currentReview } from './review.ts';
import { type ListCursor, tickListBlock, tickListKeys } from './tick-list.ts';
import { keptCursor, notesAtCursor, tileTickList, withDoubtCount } from './tile-rows.ts';

/** A tile with more layers than this gives their number instead of their names. */
const LAYERS_NAMED = 2;

const list = tileTickList(
  [{ heading: 'Tile' }, { heading: 'Layers', isOptional: true }, { heading: 'World files' }],
  (_, tile) => {
    const names = tile.layers.map(({ name }) => name || 'no name');
    const layers = names.length > LAYERS_NAMED ? count(names.length, 'layer') : names.join(', ');
    return [{ text: layers }, { text: withDoubtCount(stateTally(tile), tile) }];
  },
);

/** For example `2 left out, 1 with doubts`. Empty if every tile is ticked and has no doubt. */
function tally(state: State): string {
  const { plan, chosen } = currentReview(state);
  const counts: [number, string][] = [
    [plan.tiles.length - chosen.tiles.length, 'left out'],
    [plan.tiles.filter(({ doubts }) => doubts.length > 0).length, 'with doubts'],
    [plan.errors.length, 'not planned'],
  ];
  return counts
    .filter(([tiles]) => tiles > 0)
    .map(([tiles, what]) => `${grouped(tiles)} ${what}`)
    .join(', ');
}

function remarksAt(state: State, data: ListCursor): Remark[] {
  const tile = currentReview(state).plan.tiles[data.cursor];
  const remarks = noteRemarks(state, notesAtCursor(state, data));
  if (tile?.cut) remarks.push({ full: noticeLines(`Cuts ${cutLine(tile.cut)}.`, state.size.width), isOptional: true });
  const comparison = tile ? comparisonRemarks(state, tile) : [];
  if (!tile || comparison.length === 0) return remarks;
  // Without the tile's name, the result would read as a total for all the rows.
  const heading = paragraph(`On ${tile.name}:`, state.size.width, theme.dim);
  return [...remarks, ...comparison.map(({ full }) => ({ full: [...heading, ...full], isOptional: true }))];
}

function View({ state, data }: Props<ListCursor>): ReactElement {
  const { tiles, errors } = currentReview(state).plan;
  const blocks = [
    tickListBlock(list, state, data),
    explanationBlock(state, tally(state)),
    remarksBlock(remarksAt(state, data), state.size.height),
  ];
  const title = `Review ${count(tiles.length + errors.length, 'tile')}`;
  return <Frame state={state} title={title} blocks={blocks} closing={closingBlock(state)} />;
}

const screen: Screen<ListCursor> = {
  about: ['The tiles that are marked [x] will be written. A tile with a doubt starts unticked.', ABOUT_DOUBTS],
  keys: [
    YES_KEY,
    ...tickListKeys(list),
    {
      keys: ['s'],
      label: 's',
      when: ({ task }) => task !== undefined,
      hint: 'skip comparing',
      help: 'Skips the comparison of the segments with their tiles, which y would wait for.',
      run: (state) => replanWith(state, { verify: undefined }),
    },
    KEEP_KEY,
    {
      keys: ['enter'],
      label: 'Enter',
      hint: 'grid',
      help: 'Opens the tile’s grid.',
      run(state, { cursor }) {
        const { plan } = currentReview(state);
        return plan.tiles[cursor] ? showOneOfMany(state, cursor) : showDetails(state, plan);
      },
    },
    CUT_OPTIONS_KEY,
    ...PLACING_KEYS,
    CRS_KEY,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View,
};

export function tilesReviewPage(state: State, previous?: Page): Page {
  return pageOf(screen, keptCursor(state, dataIfOpen(previous, screen)));
}
