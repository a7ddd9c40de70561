// One layer of one tile as a grid of origins, and the keys that move about in it.

import type { ReactElement } from 'react';
import { clamp } from '../../../common/collections.ts';
import { crsLabel } from '../../../formats/crs/crs.ts';
import { length } from '../../../geo/affine.ts';
import { cellIndex, type GridPosition, gridLabel } from '../../../geo/layout.ts';
import type { Layer } from '../../../identify/cell.ts';
import type { Segment, TilePlan } from '../../../plan/plan.ts';
import { sourceLabel } from '../../../report/summary.ts';
import { ARROW_STEPS } from '../../bindings.ts';
import { showPicture } from '../../picture/scenes.ts';
import { type Binding, type State, updateData } from '../../state.ts';
import { typicalSegment } from '../../steps/pixel-preview.ts';
import type { Key } from '../../terminal/input-parser.ts';
import { problemBlock } from '../../ui/blocks.ts';
import { Frame } from '../../ui/frame.tsx';
import { type Block, extra, important } from '../../ui/layout.ts';
import { type Remark, remarksBlock } from '../../ui/remarks.ts';
import { rowsMoved, SCROLL_KEYS } from '../../ui/scrolling.ts';
import { firstThatFits, type Line, leftAndRight, lineWidth, shorten, spaces, wrap } from '../../ui/text.ts';
import { theme } from '../../ui/theme.ts';
import { distance } from '../../ui/words.ts';
import { currentReview } from '../review.ts';
import { drawGrid, LEAST_GRID_ROWS } from './draw-grid.ts';

/** `col` and `row` count from 1. */
export interface GridCursor extends GridPosition {
  /** The index of the tile in the plan, and of the layer in that tile. */
  readonly tile: number;
  readonly layer: number;
}

export const GRID_START: GridCursor = { tile: 0, layer: 0, col: 1, row: 1 };

export const ABOUT_GRID =
  'Each cell shows its column and row, and its origin: the X and Y of the centre of its top-left pixel, rounded for reading. The lines under the grid give the current cell’s world file exactly. A dim cell gets no file. A cell marked ! has a doubt, and one marked ? could not be recognised in the tile.';

export function shownTile(state: State, cursor: GridCursor): TilePlan {
  return currentReview(state).plan.tiles[cursor.tile] as TilePlan;
}

export function shownLayer(state: State, cursor: GridCursor): Layer<Segment> {
  return shownTile(state, cursor).layers[cursor.layer] as Layer<Segment>;
}

/** The nearest cursor to `wanted` that is on a cell of the plan under review. */
export function cursorWithinPlan(state: State, wanted: GridCursor): GridCursor {
  const tile = clamp(wanted.tile, 0, currentReview(state).plan.tiles.length - 1);
  const layer = clamp(wanted.layer, 0, shownTile(state, { ...wanted, tile }).layers.length - 1);
  const { grid } = shownLayer(state, { ...wanted, tile, layer });
  return { tile, layer, col: clamp(wanted.col, 1, grid.columns), row: clamp(wanted.row, 1, grid.rows) };
}

const LINES_PER_ROW = 3;

/** Home and End go to the first and the last cell. */
function stepFor(key: Key, { size }: State): { x: number; y: number } {
  const lines = rowsMoved(key, size);
  return ARROW_STEPS[key.name] ?? { x: Number.isFinite(lines) ? 0 : lines, y: Math.round(lines / LINES_PER_ROW) };
}

function moveTo(state: State, cursor: GridCursor, change: Partial<GridCursor>): State {
  return updateData(state, cursor, cursorWithinPlan(state, { ...cursor, ...change }));
}

export const GRID_KEYS: readonly Binding<GridCursor>[] = [
  {
    keys: [...SCROLL_KEYS, 'left', 'right'],
    label: '←↑↓→',
    hint: 'move',
    help: 'Moves from cell to cell. So do PgUp, PgDn, Home and End.',
    run(state, cursor, key) {
      const { x, y } = stepFor(key, state);
      return moveTo(state, cursor, { col: cursor.col + x, row: cursor.row + y });
    },
  },
  {
    keys: ['tab', 'shift+tab'],
    label: 'Tab',
    when: (state, cursor) => shownTile(state, cursor).layers.length > 1,
    hint: 'layer',
    help: 'Shows the next layer. Shift+Tab shows the one before.',
    run(state, cursor, key) {
      const layers = shownTile(state, cursor).layers.length;
      return moveTo(state, cursor, { layer: (cursor.layer + (key.name === 'tab' ? 1 : layers - 1)) % layers });
    },
  },
];

export const GRID_PICTURE_KEY: Binding<GridCursor> = {
  keys: ['v'],
  label: 'v',
  when: (state, cursor) => shownLayer(state, cursor).cells.some(({ hasImage }) => hasImage),
  hint: 'picture',
  help: 'Shows the segments in their places over the tile.',
  run: (state, cursor) => showPicture(state, shownTile(state, cursor), shownLayer(state, cursor)),
};

/** A tile's name is shortened to no less than this. */
const SHORTEST_NAME = 12;

function titleOf(state: State, cursor: GridCursor): Line {
  const { width } = state.size;
  const [tile, layer] = [shownTile(state, cursor), shownLayer(state, cursor)];
  const pixel = distance(length(typicalSegment(layer).affine.across), tile.base.crs?.unit);
  const grid = `${gridLabel(layer.grid)} at ${pixel}${tile.choices.origin === 'legacy' ? ', legacy' : ''}`;
  const name = shorten(tile.choices.base.name, Math.max(SHORTEST_NAME, width - grid.length - 10));
  const left = [theme.dim('Review '), theme.strong(name), spaces(3), theme.plain(grid)];
  const which = tile.layers.length > 1 ? `${cursor.layer + 1} of ${tile.layers.length}` : '';
  const layerName = layer.name === '' && !which ? '' : layer.name || 'with no name';
  const forms = [
    [theme.dim(layerName && 'layer '), theme.plain(layerName), theme.dim(which && `, ${which}`)],
    [theme.plain(layerName), theme.dim(which && `, ${which}`)],
    [theme.dim(which)],
  ];
  return leftAndRight(left, firstThatFits(forms, width - lineWidth(left) - 2), width);
}

/** The answers to steps 2 and 3, and the CRS. Empty if they do not fit on one line. */
function sourceLines({ size }: State, { across, down, base, choices }: TilePlan): Line[] {
  const left = [theme.dim(`Right ${sourceLabel(across)}   Down ${sourceLabel(down)}`)];
  const label = choices.sidecars && base.crs ? crsLabel(base.crs) : '';
  const [, name = label, code = ''] = /^(.*) \((.*)\)$/.exec(label) ?? [];
  const forms = [label, name, code].map((text) => [theme.dim(text)]);
  const crs = firstThatFits(forms, size.width - lineWidth(left) - 2);
  return lineWidth(left) <= size.width ? [leftAndRight(left, crs, size.width)] : [];
}

/** The name and the exact contents of the cell's world file. */
function fileBlock({ size: { width } }: State, { worldFile, lines, wanted }: Segment): Block {
  const [paintName, paintNumbers] = wanted ? [theme.current, theme.plain] : [theme.dim, theme.dim];
  const aside = wanted ? '' : '   not written: the cell has no image';
  const name = [paintName(shorten(worldFile, width))];
  const heading = firstThatFits([[...name, theme.dim(aside)], name], width);
  const spaced = `  ${lines.join('   ')}`;
  const contents = spaced.length <= width ? [spaced] : wrap(lines.join(' '), width - 2).map((line) => `  ${line}`);
  return important([heading, ...contents.map((line) => [paintNumbers(line)])]);
}

interface GridViewProps {
  readonly state: State;
  readonly cursor: GridCursor;
  readonly remarks: readonly Remark[];
  readonly closing?: Block;
}

export function GridView({ state, cursor: wanted, remarks, closing }: GridViewProps): ReactElement {
  const { width, height } = state.size;
  const cursor = cursorWithinPlan(state, wanted);
  const layer = shownLayer(state, cursor);
  const blocks: Block[] = [
    extra(sourceLines(state, shownTile(state, cursor))),
    { rank: 'list', leastRows: LEAST_GRID_ROWS, draw: (rows) => drawGrid(layer, { width, height: rows }, cursor) },
    fileBlock(state, layer.cells[cellIndex(layer.grid, cursor)] as Segment),
    remarksBlock(remarks, height),
    problemBlock(state),
  ];
  return <Frame state={state} title={titleOf(state, cursor)} blocks={blocks} closing={closing} />;
}
