import type { ReactElement } from 'react';
import type { PlacedTile, Tile } from '../../folder/tile.ts';
import type { SizeSource, TileSize } from '../../folder/tile-size.ts';
import type { Axis } from '../../geo/neighbours.ts';
import { answerRows, stepTitle } from '../answers.ts';
import { escapeKey } from '../bindings.ts';
import { go, type Props, type Screen, type State } from '../state.ts';
import {
  CLEAR_FILTER_KEY,
  Filter,
  filterTiles,
  moveKey,
  type TileList,
  tileAtCursor,
  tileRows,
} from '../tile-list.tsx';
import { Frame, Rows } from '../widgets.tsx';

interface Data extends TileList {
  readonly axis: Axis;
  readonly tileSize: TileSize;
}

export const ABOUT_NEIGHBOURS = [
  'A world file says where a tile starts, but not how large it is. The step to the next tile gives that, and so does the size of the tile’s own image.',
  'Neighbours are found from their coordinates, never from their names. The tile to the left or above serves as well as the one to the right or below.',
];

export function answerNeighbour(state: State, tileSize: TileSize, axis: Axis, source: SizeSource | undefined): State {
  return { ...state, [axis]: tileSize.settle(axis, source).source };
}

function View({ state, data, dispatch }: Props<Data>): ReactElement {
  const { axis, tileSize } = data;
  const describe = ({ name }: Tile, placed: PlacedTile): string =>
    name === tileSize.base.tile.name ? 'the base' : `${tileSize.whereIs(placed)} the base`;
  return (
    <Frame state={state} title={stepTitle(state, axis)}>
      <Rows
        rows={[
          ...answerRows(state, axis),
          { text: `Which tile is ${axis === 'across' ? 'beside' : 'below or above'} the base?`, bold: true },
        ]}
      />
      <Filter state={state} dispatch={dispatch} />
      <Rows rows={['', ...tileRows(state, data, 'Lies', describe)]} />
    </Frame>
  );
}

export const otherTileScreen: Screen<Data> = {
  about: ABOUT_NEIGHBOURS,
  keys: [
    moveKey(),
    {
      keys: ['enter'],
      label: 'Enter',
      hint: () => 'choose',
      help: 'chooses.',
      run(state, data) {
        const { axis, tileSize } = data;
        const tile = tileAtCursor(state, data);
        const source = { from: tileSize.sideFor(axis, tile), tile };
        return go(answerNeighbour(state, tileSize, axis, source), { to: 'after-step', step: axis });
      },
    },
    CLEAR_FILTER_KEY,
    {
      ...escapeKey<Data>((state, { axis }) => go(state, { to: 'step', step: axis })),
      when: ({ page }) => !page.field?.text,
    },
  ],
  typed: (state, data) => ({ ...data, ...filterTiles(state) }),
  View,
};
