// What each cell of the review's grid says, whichever style the grid is drawn in.

import { length } from '../../../geo/affine.ts';
import type { Grid, GridPosition } from '../../../geo/layout.ts';
import type { Layer } from '../../../identify/cell.ts';
import { ruleOf } from '../../../notes/notes.ts';
import type { CellState, Segment } from '../../../plan/plan.ts';
import { typicalSegment } from '../../steps/pixel-preview.ts';
import { type Paint, SYMBOL, theme } from '../../ui/theme.ts';
import { roundedCoordinates } from '../../ui/words.ts';

export interface GridCell extends GridPosition {
  /** The origin, rounded for reading. */
  readonly x: string;
  readonly y: string;
  /** The name of the cell's image, or empty if it has none. */
  readonly image: string;
  /** What happens to the cell's world file, with a mark if there is a doubt. */
  readonly label: string;
  /** The label's two parts, for a narrow cell: a word of four letters at most, and the mark. */
  readonly word: string;
  readonly mark: string;
  readonly paintLabel: Paint;
  readonly paintNumber: Paint;
}

export interface GridCells extends Grid {
  /** By row, and then by column. */
  readonly byRow: readonly (readonly GridCell[])[];
  readonly all: readonly GridCell[];
  /** Whether all the cells of a column have one X, and all those of a row one Y. A rotated tile's do not. */
  readonly isAligned: boolean;
}

const LABELS: Record<CellState, readonly [long: string, short: string]> = {
  new: ['new', 'new'],
  unchanged: ['unchanged', 'same'],
  replace: ['replace', 'repl'],
  kept: ['kept', 'kept'],
  'no-image': ['no image', ''],
};

export const UNKNOWN_MARK = '?';

function hasDoubt({ findings }: Segment): boolean {
  return findings.some((finding) => ruleOf(finding).write === 'doubt');
}

function paintsOf(segment: Segment): Pick<GridCell, 'paintLabel' | 'paintNumber'> {
  if (hasDoubt(segment) || segment.state === 'replace') return { paintLabel: theme.doubt, paintNumber: theme.strong };
  if (segment.state === 'new') return { paintLabel: theme.plain, paintNumber: theme.strong };
  if (segment.state === 'unchanged') return { paintLabel: theme.done, paintNumber: theme.plain };
  return { paintLabel: theme.dim, paintNumber: theme.dim };
}

function readCells(layer: Layer<Segment>): GridCells {
  const { cells: segments, grid } = layer;
  const { affine } = typicalSegment(layer);
  const origins = segments.flatMap(({ lines }) => [lines[4], lines[5]]);
  const rounded = roundedCoordinates(origins, Math.min(length(affine.across), length(affine.down)));
  // If no segment resembles the tile, as with an old photo, a mark on every cell would say nothing.
  const marksUnknown = segments.some(({ match }) => match === 'matches');

  const all = segments.map((segment, index): GridCell => {
    const [long, short] = LABELS[segment.state];
    const unknownMark = marksUnknown && segment.match === 'unknown' ? UNKNOWN_MARK : '';
    const mark = hasDoubt(segment) ? SYMBOL.doubt : unknownMark;
    return {
      col: segment.col,
      row: segment.row,
      x: rounded[2 * index] ?? '',
      y: rounded[2 * index + 1] ?? '',
      image: segment.hasImage ? segment.image : '',
      label: `${segment.col},${segment.row} ${long} ${mark}`.trimEnd(),
      word: short,
      mark,
      ...paintsOf(segment),
    };
  });
  const byRow = Array.from({ length: grid.rows }, (_, row) => all.slice(row * grid.columns, (row + 1) * grid.columns));
  const isAligned = all.every(({ col, row, x, y }) => x === byRow[0]?.[col - 1]?.x && y === byRow[row - 1]?.[0]?.y);
  return { columns: grid.columns, rows: grid.rows, byRow, all, isAligned };
}

/** A layer can have many thousands of cells, so they are not read again for each key. */
const cellsByLayer = new WeakMap<Layer<Segment>, GridCells>();

export function gridCellsOf(layer: Layer<Segment>): GridCells {
  const cells = cellsByLayer.get(layer) ?? readCells(layer);
  cellsByLayer.set(layer, cells);
  return cells;
}

export function isAt(cell: GridPosition, cursor: GridPosition): boolean {
  return cell.col === cursor.col && cell.row === cursor.row;
}

/** The greatest length that `textOf` gives for any cell. */
export function longest({ all }: GridCells, textOf: (cell: GridCell) => number): number {
  return all.reduce((most, cell) => Math.max(most, textOf(cell)), 0);
}
