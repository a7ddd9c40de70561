// One tile's grid, opened from a review of many tiles or exports.

import type { ReactElement } from 'react';
import { type Plan, planOf } from '../../../plan/plan.ts';
import { escapeKey, goBack, QUIT_KEY } from '../../bindings.ts';
import { type Page, type Props, type Screen, type State, show, updateData } from '../../state.ts';
import { detailsKey } from '../keys.ts';
import { currentReview } from '../review.ts';
import {
  ABOUT_GRID,
  GRID_KEYS,
  GRID_PICTURE_KEY,
  GRID_START,
  type GridCursor,
  GridView,
  shownLayer,
  shownTile,
} from './grid-view.tsx';
import { tileRemarks } from './tile-remarks.ts';

interface Data extends GridCursor {
  readonly from: Page;
}

function planOfTile(state: State, data: Data): Plan {
  return planOf('grid', state.job.where.dir, [shownTile(state, data)]);
}

function View({ state, data }: Props<Data>): ReactElement {
  const remarks = tileRemarks(state, planOfTile(state, data), shownTile(state, data), shownLayer(state, data));
  return <GridView state={state} cursor={data} remarks={remarks} />;
}

const screen: Screen<Data> = {
  about: [ABOUT_GRID],
  keys: [
    {
      keys: ['y'],
      label: 'y',
      run: (state) => ({ ...state, remark: 'Go back to the list with Esc, and press y there.' }),
    },
    { ...escapeKey<Data>(goBack, 'back to the list'), role: 'answer', help: 'Goes back to the list.' },
    {
      keys: ['enter'],
      label: 'Enter',
      when: (state) => currentReview(state).plan.tiles.length > 1,
      hint: 'next tile',
      help: 'Shows the next tile’s grid.',
      run: (state, data) =>
        updateData(state, data, { ...GRID_START, tile: (data.tile + 1) % currentReview(state).plan.tiles.length }),
    },
    ...GRID_KEYS,
    GRID_PICTURE_KEY,
    detailsKey(planOfTile),
    { ...QUIT_KEY, hint: undefined },
  ],
  View,
};

export function showOneOfMany(state: State, tile: number): State {
  return show(state, screen, { ...GRID_START, tile, from: state.page });
}
