// One tile's grid, opened from the review of many.

import { type Plan, planOf } from '../../plan/plan.ts';
import { escapeKey, goBack, QUIT_KEY } from '../bindings.ts';
import { type Page, type Screen, type State, show, update } from '../state.ts';
import { ABOUT_GRID, GRID_KEYS, GRID_START, type GridCursor, GridView, shownTile } from './grid-view.tsx';
import { detailsKey } from './keys.ts';
import { currentReview } from './review.ts';

interface Data extends GridCursor {
  readonly from: Page;
}

function planOfTile(state: State, data: Data): Plan {
  return planOf('grid', state.job.where.dir, [shownTile(state, data)]);
}

const screen: Screen<Data> = {
  about: [ABOUT_GRID],
  keys: [
    {
      keys: ['y'],
      label: 'y',
      run: (state) => ({ ...state, problem: 'Go back to the list with Esc, and press y there.' }),
    },
    ...GRID_KEYS,
    {
      keys: ['enter'],
      label: 'Enter',
      when: (state) => currentReview(state).plan.tiles.length > 1,
      hint: () => 'next tile',
      help: 'shows the next tile’s grid.',
      run: (state, data) =>
        update(state, data, { ...GRID_START, tile: (data.tile + 1) % currentReview(state).plan.tiles.length }),
    },
    detailsKey(planOfTile),
    escapeKey<Data>(goBack, 'back to the list'),
    { ...QUIT_KEY, hint: undefined },
  ],
  View: ({ state, data }) => <GridView state={state} cursor={data} plan={planOfTile(state, data)} />,
};

export function showOneOfMany(state: State, tile: number): State {
  return show(state, screen, { ...GRID_START, tile, from: state.page });
}
