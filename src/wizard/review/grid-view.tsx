// One layer of one tile as a grid, with what is to be said about it.

import { Box, Text } from 'ink';
import { createElement, type ReactElement } from 'react';
import { count } from '../../common/text.ts';
import { extensionOf } from '../../formats/file-types.ts';
import { cellIndex, type GridPosition, gridLabel, gridText } from '../../geo/layout.ts';
import type { Layer } from '../../identify/cell.ts';
import type { CellState, Plan, Segment, TilePlan } from '../../plan/plan.ts';
import { type GridSpan, gridLines } from '../../report/grid.ts';
import {
  crsLine,
  cutLine,
  identifiedLine,
  layerLabel,
  matchLine,
  originLine,
  outcome,
  pixelLabel,
  sourceLabel,
} from '../../report/summary.ts';
import { SCROLL_KEYS } from '../bindings.ts';
import { firstShown, gridRoom, moveTo, type Scroll, shorten, stride, TOP } from '../room.ts';
import { showPicture } from '../screens/picture.tsx';
import { type Binding, type State, update } from '../state.ts';
import { bodyRows, Frame, paragraph, Rows } from '../widgets.tsx';
import { noteRows } from './note-rows.ts';
import { currentReview } from './review.ts';

export interface GridCursor {
  /** Which of the plan's tiles, and which of its layers. */
  readonly tile: number;
  readonly layer: number;
  /** Counted from 0. */
  readonly cols: Scroll;
  readonly rows: Scroll;
}

export const GRID_START: GridCursor = { tile: 0, layer: 0, cols: TOP, rows: TOP };

export function shownTile(state: State, cursor: GridCursor): TilePlan {
  return currentReview(state).plan.tiles[cursor.tile] as TilePlan;
}

function shownLayer(state: State, cursor: GridCursor): Layer<Segment> {
  return shownTile(state, cursor).layers[cursor.layer] as Layer<Segment>;
}

function moved(state: State, cursor: GridCursor, across: number, down: number): State {
  const layer = shownLayer(state, cursor);
  const room = gridRoom(state.size, layer);
  return update(state, cursor, {
    cols: moveTo(cursor.cols, cursor.cols.cursor + across, layer.grid.columns, room.cols),
    rows: moveTo(cursor.rows, cursor.rows.cursor + down, layer.grid.rows, room.rows),
  });
}

export const GRID_KEYS: readonly Binding<GridCursor>[] = [
  {
    keys: [...SCROLL_KEYS, 'left', 'right'],
    label: '←↑↓→',
    hint: () => 'move',
    help: 'move; so do PgUp, PgDn, Home and End.',
    run(state, cursor, key) {
      const down = stride(key, gridRoom(state.size, shownLayer(state, cursor)).rows);
      const across = Number.isFinite(down) ? Number(key.name === 'right') - Number(key.name === 'left') : down;
      return moved(state, cursor, across, down);
    },
  },
  {
    keys: ['v'],
    label: 'v',
    when: (state, cursor) => shownLayer(state, cursor).cells.some(({ hasImage }) => hasImage),
    hint: () => 'view',
    help: 'shows the segments in their places over the tile.',
    run: (state, cursor) => showPicture(state, shownTile(state, cursor), shownLayer(state, cursor)),
  },
  {
    keys: ['tab', 'shift+tab'],
    label: 'Tab',
    when: (state, cursor) => shownTile(state, cursor).layers.length > 1,
    hint: () => 'layer',
    help: 'shows the next layer, and Shift+Tab the one before.',
    run(state, cursor, key) {
      const layers = shownTile(state, cursor).layers.length;
      return moved(state, { ...cursor, layer: (cursor.layer + (key.name === 'tab' ? 1 : layers - 1)) % layers }, 0, 0);
    },
  },
];

const COLOURS: Record<CellState, string | undefined> = {
  new: undefined,
  unchanged: 'gray',
  replace: 'magenta',
  kept: 'gray',
  'no-image': 'gray',
};

function gridLine(spans: readonly GridSpan[]): ReactElement {
  const parts = spans.map(({ text, state, doubt, cursor }) =>
    state ? createElement(Text, { color: doubt ? 'magenta' : COLOURS[state], inverse: cursor }, text) : text,
  );
  return createElement(Text, { wrap: 'truncate' }, ...parts);
}

function cellRows({ image, hasImage, worldFile, lines }: Segment, width: number): string[] {
  const both = `${worldFile} for ${image}`;
  const withImage = both.length <= width ? both : `${worldFile} for the .${extensionOf(image)}`;
  const names = hasImage ? withImage : `${worldFile} (no image)`;
  const six = `Lines: ${lines.join('  ')}`;
  return [
    shorten(names, width),
    ...(six.length <= width ? [six] : [lines.slice(0, 4).join(' '), lines.slice(4).join(' ')]),
  ];
}

function drawnGrid(
  layer: Layer<Segment>,
  cursor: GridCursor,
  room: { cols: number; rows: number },
  at: GridPosition,
): GridSpan[][] {
  const { grid } = layer;
  const [col, row] = [
    firstShown(cursor.cols, grid.columns, room.cols) + 1,
    firstShown(cursor.rows, grid.rows, room.rows) + 1,
  ];
  const lines = gridLines(layer, { col, row, cols: room.cols, rows: room.rows }, at);
  if (room.cols === grid.columns && room.rows === grid.rows) return lines;
  const where = `+- columns ${col}-${col + room.cols - 1}, rows ${row}-${row + room.rows - 1} of ${gridText(grid)} `;
  return lines.with(-1, [{ text: where + (lines.at(-1)?.[0]?.text.slice(where.length) ?? '') }]);
}

/** `offer` is a line that comes before the notices. */
export function GridView({
  state,
  cursor,
  plan,
  offer,
}: {
  state: State;
  cursor: GridCursor;
  /** The plan of this tile alone. */
  plan: Plan;
  offer?: string;
}): ReactElement {
  const { size } = state;
  const [tile, layer] = [shownTile(state, cursor), shownLayer(state, cursor)];
  const room = gridRoom(size, layer);
  const cell = layer.cells[
    cellIndex(layer.grid, { col: cursor.cols.cursor + 1, row: cursor.rows.cursor + 1 })
  ] as Segment;

  const which = tile.layers.length > 1 ? ` (${cursor.layer + 1} of ${tile.layers.length})` : '';
  const grid = `${gridLabel(layer.grid)} at ${pixelLabel(layer, tile.base.crs?.unit)}   ${layerLabel(layer)}${which}`;
  const title = `Review ${shorten(tile.choices.base.name, Math.max(16, size.width - grid.length - 10))}   ${grid}`;
  const half = Math.floor((size.width - 14) / 2);
  const answers = `Right ${shorten(sourceLabel(tile.across), half)}   Down ${shorten(sourceLabel(tile.down), half)}`;
  const totals = `${outcome(plan, false)}${plan.doubts.length > 0 ? ` ${count(plan.doubts.length, 'doubt')}.` : ''}`;
  const lines = drawnGrid(layer, cursor, room, cell);
  const head = joinIfRoom(answers, identifiedLine(layer), size.width);
  const tail = joinIfRoom(totals, crsLine(tile), size.width);
  const facts = [
    ...cellRows(cell, size.width),
    ...head.slice(1),
    ...tail.slice(1),
    originLine(tile, currentReview(state).plan.kind === 'grid' ? layer : undefined),
  ];
  const lead = tile.cut
    ? `Cuts ${cutLine(tile.cut)}.`
    : (offer ?? (state.task ? 'Comparing the segments with the tile…' : matchLine(layer)));
  const free = bodyRows(state, tail[0]) - 1 - lines.length;
  // Doubts and problems come before the last of the facts.
  const wanted = Math.min(2, plan.doubts.length + Number(Boolean(state.problem)));
  const shown = facts.slice(0, Math.max(1, free - wanted));
  const notes = noteRows(
    state,
    plan,
    Math.max(0, free - shown.length),
    lead ? paragraph(lead, state, { bold: true }) : undefined,
  );
  return (
    <Frame state={state} title={title} summary={tail[0]} quiet>
      <Rows rows={[head[0]]} />
      {createElement(Box, { flexDirection: 'column' }, ...lines.map(gridLine))}
      <Rows rows={[...shown, ...notes]} />
    </Frame>
  );
}

function joinIfRoom(first: string, second: string, width: number): [string, ...string[]] {
  return first.length + second.length + 3 <= width ? [`${first}   ${second}`] : [first, second];
}

export const ABOUT_GRID =
  'Each cell shows its column and row, and the X and Y that will be written: the centre of its top-left pixel. A cell marked ! has a doubt. Once the pixels have been compared, = marks a segment that shows its own cell’s ground, and ? one of which that cannot be told.';
