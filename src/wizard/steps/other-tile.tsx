// "Another tile" on steps 2 and 3: every tile, with where it lies from the base.

import type { ReactElement } from 'react';
import { InputError } from '../../common/errors.ts';
import type { PlacedTile, Tile } from '../../folder/tile.ts';
import type { SizeSource, TileSize } from '../../folder/tile-size.ts';
import { type Axis, relativePosition, SIDES, sideOf } from '../../geo/neighbours.ts';
import { escapeKey, moveKey } from '../bindings.ts';
import { go, type Props, type Screen, type State, show, typedText } from '../state.ts';
import { questionBlock } from '../ui/blocks.ts';
import type { Block } from '../ui/layout.ts';
import { drawList, leastListRows } from '../ui/list.ts';
import type { Cell } from '../ui/table.ts';
import { theme } from '../ui/theme.ts';
import { withBareNumbers } from '../ui/words.ts';
import { type StepAnswer, StepFrame } from './step-frame.tsx';
import { type Filtered, filterTiles } from './tile-filter.ts';
import { bestMatchIndex, CLEAR_FILTER_KEY, filterBlock, nameCell, noMatchLines, tileAt } from './tile-list.ts';

/** What step 2 or 3 is asking about. */
export interface SizeQuestion {
  readonly axis: Axis;
  readonly tileSize: TileSize;
  readonly answers: readonly StepAnswer[];
}

interface Data extends SizeQuestion {
  readonly filtered: Filtered;
  readonly cursor: number;
}

export const ABOUT_NEIGHBOURS = [
  'A world file says where a tile starts, but not how large it is. The distance to the next tile gives its size, and so does its own image.',
  'Neighbours are found from their coordinates, never from their names. The tile to the left or above serves as well as the one to the right or below.',
];

/** Whether a tile is in the base's row, for its width, or in its column, for its height. */
export function canGiveSize({ base }: TileSize, axis: Axis, tile: PlacedTile): boolean {
  const side = sideOf(relativePosition(base.tile.affine, tile.affine));
  return SIDES[axis].some((each) => each === side);
}

/** Takes `source` as the answer for an axis, or the best one if it is undefined. Throws if it cannot give the size. */
export function withSource(state: State, tileSize: TileSize, axis: Axis, source: SizeSource | undefined): State {
  return { ...state, [axis]: tileSize.settle(axis, source).source };
}

export function chooseSource(state: State, tileSize: TileSize, axis: Axis, source: SizeSource): State {
  return go(withSource(state, tileSize, axis, source), { to: 'after-step', step: axis });
}

function isUsable({ job }: State, { tileSize, axis }: SizeQuestion, tile: Tile): boolean {
  const placed = job.scanned.tryPlace(tile);
  return !(placed instanceof InputError) && canGiveSize(tileSize, axis, placed);
}

/** The filtered tiles, with those that can give the size first. */
function listFor(state: State, question: SizeQuestion, text: string): Pick<Data, 'filtered' | 'cursor'> {
  const { tiles, words } = filterTiles(state.job.scanned, text);
  const usable = new Set(tiles.filter((tile) => isUsable(state, question, tile)));
  const filtered = { words, tiles: [...usable, ...tiles.filter((tile) => !usable.has(tile))] };
  return { filtered, cursor: bestMatchIndex(filtered) };
}

function positionText({ job }: State, { tileSize }: Data, tile: Tile): string {
  const placed = job.scanned.tryPlace(tile);
  if (placed instanceof InputError) return 'unreadable';
  return tile.name === tileSize.base.tile.name ? 'the base' : withBareNumbers(`${tileSize.whereIs(placed)} the base`);
}

function listBlock(state: State, data: Data): Block {
  const { filtered, cursor } = data;
  const count = filtered.tiles.length;
  const rowAt = (index: number, isCurrent: boolean): Cell[] => {
    const tile = tileAt(filtered, index);
    const paint = isUsable(state, data, tile) ? theme.plain : theme.dim;
    return [
      nameCell(tile, filtered, isCurrent ? theme.current : paint),
      { text: positionText(state, data, tile), paint },
    ];
  };
  const columns = [{ heading: 'Tile' }, { heading: 'Position', isOptional: true }];
  return {
    rank: 'list',
    hasGap: true,
    leastRows: leastListRows(state, count),
    draw: (rows) =>
      count === 0
        ? noMatchLines(state, rows)
        : drawList(state, { columns, count, cursor, rowAt }, state.size.width, rows),
  };
}

function View({ state, data }: Props<Data>): ReactElement {
  const question = `Which tile is ${data.axis === 'across' ? 'beside' : 'below or above'} the base?`;
  const blocks = [questionBlock(state, question), filterBlock(state, data.filtered), listBlock(state, data)];
  return <StepFrame state={state} step={data.axis} answers={data.answers} blocks={blocks} />;
}

const screen: Screen<Data> = {
  about: ABOUT_NEIGHBOURS,
  keys: [
    moveKey((_, { filtered }) => filtered.tiles.length),
    {
      keys: ['enter'],
      label: 'Enter',
      hint: 'choose',
      role: 'answer',
      help: 'Chooses the tile.',
      run(state, { axis, tileSize, filtered, cursor }) {
        const tile = tileAt(filtered, cursor);
        return chooseSource(state, tileSize, axis, { from: tileSize.sideFor(axis, tile), tile });
      },
    },
    CLEAR_FILTER_KEY,
    {
      ...escapeKey<Data>((state, { axis }) => go(state, { to: 'step', step: axis })),
      when: ({ page }) => !page.field?.text,
    },
  ],
  afterTyping: (state, data) => ({ ...data, ...listFor(state, data, typedText(state)) }),
  View,
};

export function showOtherTiles(state: State, question: SizeQuestion): State {
  return show(state, screen, { ...question, ...listFor(state, question, '') }, { text: '' });
}
