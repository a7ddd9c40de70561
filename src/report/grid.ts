// The ASCII grid, laid out as the image is: column 1, row 1 at the top left.
//
//     +>1,1 new----------+-2,1 unchanged----+
//     |>X 18835200.05    | X 18835680.05    |
//     |>Y -5627520.05    | Y -5627520.05    |
//     +------------------+------------------+
import { cellIndex, type GridPosition } from '../geo/layout.ts';
import type { Layer } from '../identify/cell.ts';
import { ruleOf } from '../notes/notes.ts';
import type { CellState, Segment } from '../plan/plan.ts';
import { STATE_LABEL } from './summary.ts';

export interface GridSpan {
  readonly text: string;
  readonly state?: CellState;
  readonly doubt?: boolean;
  readonly cursor?: boolean;
}

/** The cells that are drawn. */
export interface GridPart extends GridPosition {
  readonly cols: number;
  readonly rows: number;
}

export const CELL_LINES = 3;
/** Four of these and their borders fit 80 columns. */
const CELL_WIDTH = 18;
const MATCH_MARKS = { matches: ' =', unknown: ' ?', elsewhere: '', none: '' };

function label({ col, row, state, findings, match }: Segment): { text: string; doubt: boolean } {
  const doubt = findings.some((finding) => ruleOf(finding).write === 'doubt');
  const mark = doubt ? ' !' : MATCH_MARKS[match ?? 'none'];
  // Beside the longest label there is room for a mark only if its first word goes.
  return { text: `${col},${row} ${mark && state === 'replace' ? 'replace' : STATE_LABEL[state]}${mark}`, doubt };
}

/** The width of a cell without its border, and whether that leaves room to mark X and Y. */
export function cellShape({ cells }: Layer<Segment>): { width: number; marked: boolean } {
  let [numbers, labels] = [0, 0];
  for (const segment of cells) {
    numbers = Math.max(numbers, segment.lines[4].length, segment.lines[5].length);
    labels = Math.max(labels, label(segment).text.length + 1);
  }
  const width = Math.max(CELL_WIDTH, numbers, labels);
  return { width, marked: numbers + 3 <= width };
}

export function gridLines(layer: Layer<Segment>, part: GridPart, cursor?: GridPosition): GridSpan[][] {
  const { width, marked } = cellShape(layer);
  const lines: GridSpan[][] = [];
  for (let row = part.row; row < part.row + part.rows; row++) {
    const start = cellIndex(layer.grid, { col: part.col, row });
    const cells = layer.cells.slice(start, start + part.cols);
    const isCursor = (cell: Segment): boolean => cell.col === cursor?.col && cell.row === cursor.row;
    const top = cells.flatMap((cell): GridSpan[] => {
      const { text, doubt } = label(cell);
      const name = { text, state: cell.state, doubt, cursor: isCursor(cell) };
      return [{ text: name.cursor ? '+>' : '+-' }, name, { text: '-'.repeat(width - text.length - 1) }];
    });
    const numbers = (mark: string, index: 4 | 5): GridSpan[] => {
      const texts = cells.map((cell) =>
        `${marked ? `${isCursor(cell) ? '>' : ' '}${mark} ` : ''}${cell.lines[index]}`.padEnd(width),
      );
      return [{ text: `|${texts.join('|')}|` }];
    };
    lines.push([...top, { text: '+' }], numbers('X', 4), numbers('Y', 5));
  }
  lines.push([{ text: `${`+${'-'.repeat(width)}`.repeat(part.cols)}+` }]);
  return lines;
}

/** The whole grid as text. A wide one comes in bands of four columns, so that no line wraps in a terminal. */
export function wholeGrid(layer: Layer<Segment>): string[] {
  const { columns, rows } = layer.grid;
  const lines: string[] = [];
  for (let col = 1; col <= columns; col += 4) {
    const band = gridLines(layer, { col, row: 1, cols: Math.min(4, columns - col + 1), rows });
    lines.push(...band.map((spans) => spans.map(({ text }) => text).join('')));
  }
  return lines;
}
