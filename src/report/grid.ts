// The ASCII grid for the command line, laid out as the image is: column 1, row 1 at the top left.
//
//     +-1,1 new----------+-2,1 unchanged----+
//     | X 18835200.05    | X 18835680.05    |
//     | Y -5627520.05    | Y -5627520.05    |
//     +------------------+------------------+
import { cellIndex } from '../geo/layout.ts';
import type { Layer } from '../identify/cell.ts';
import { ruleOf } from '../notes/notes.ts';
import type { Segment } from '../plan/plan.ts';
import { STATE_LABEL } from './summary.ts';

/** Four cells of this width fit 80 columns, with their borders. */
const CELL_WIDTH = 18;
const COLUMNS_PER_BAND = 4;
const MATCH_MARKS = { matches: ' =', unknown: ' ?', elsewhere: '', none: '' };

/** The text in a cell's top border, such as `2,1 new`, with a mark for a doubt or for the pixel comparison. */
function labelOf({ col, row, state, findings, match }: Segment): string {
  const hasDoubt = findings.some((finding) => ruleOf(finding).write === 'doubt');
  const mark = hasDoubt ? ' !' : MATCH_MARKS[match ?? 'none'];
  // "would replace" is too long to have a mark after it.
  return `${col},${row} ${mark && state === 'replace' ? 'replace' : STATE_LABEL[state]}${mark}`;
}

interface CellShape {
  /** The width of a cell without its border. */
  readonly width: number;
  /** Whether there is room for "X" and "Y" before the numbers. */
  readonly namesAxes: boolean;
}

/** The cell width that fits the longest coordinate and label among these segments. */
function cellShape(cells: readonly Segment[]): CellShape {
  let longestNumber = 0;
  let longestLabel = 0;
  for (const segment of cells) {
    longestNumber = Math.max(longestNumber, segment.lines[4].length, segment.lines[5].length);
    longestLabel = Math.max(longestLabel, labelOf(segment).length + 1);
  }
  const width = Math.max(CELL_WIDTH, longestNumber, longestLabel);
  return { width, namesAxes: longestNumber + 3 <= width };
}

/** The three lines of one row of cells: the border with their labels, their X values and their Y values. */
function rowLines(cells: readonly Segment[], { width, namesAxes }: CellShape): string[] {
  const labels = cells.map((cell) => `-${labelOf(cell)}`.padEnd(width, '-'));
  const numbers = (axis: string, line: 4 | 5): string[] =>
    cells.map((cell) => `${namesAxes ? ` ${axis} ` : ''}${cell.lines[line]}`.padEnd(width));
  return [`+${labels.join('+')}+`, `|${numbers('X', 4).join('|')}|`, `|${numbers('Y', 5).join('|')}|`];
}

/** The whole grid as text. A wide one is split into bands of four columns, so that no line wraps in a terminal. */
export function wholeGrid({ grid, cells }: Layer<Segment>): string[] {
  const shape = cellShape(cells);
  const lines: string[] = [];
  for (let col = 1; col <= grid.columns; col += COLUMNS_PER_BAND) {
    const columns = Math.min(COLUMNS_PER_BAND, grid.columns - col + 1);
    for (let row = 1; row <= grid.rows; row++) {
      const first = cellIndex(grid, { col, row });
      lines.push(...rowLines(cells.slice(first, first + columns), shape));
    }
    lines.push(`${`+${'-'.repeat(shape.width)}`.repeat(columns)}+`);
  }
  return lines;
}
