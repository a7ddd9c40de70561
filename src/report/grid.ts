// The ASCII grid, laid out as the image is: column 1, row 1 at the top left.
//
//     +>1,1 new----------+-2,1 unchanged----+
//     |>X 18835200.05    | X 18835680.05    |
//     |>Y -5627520.05    | Y -5627520.05    |
//     +------------------+------------------+
import { WEIGHT } from '../plan/findings.ts';
import type { Segment, Sheet, State } from '../plan/plan.ts';
import { STATE_LABEL } from './summary.ts';

export interface Span {
  readonly text: string;
  readonly state?: State;
  readonly doubt?: boolean;
  readonly cursor?: boolean;
}

/** Counted from 1. */
export interface Window {
  readonly col: number;
  readonly row: number;
  readonly cols: number;
  readonly rows: number;
}

export const CELL_LINES = 3;
/** Four of these and their borders fit 80 columns. */
const CELL_WIDTH = 18;

function label({ col, row, state, findings }: Segment): { text: string; doubt: boolean } {
  const doubt = findings.some(({ code }) => WEIGHT[code].write === 'doubt');
  return { text: `${col},${row} ${STATE_LABEL[state]}${doubt && state !== 'replace' ? ' !' : ''}`, doubt };
}

/** The width of a cell without its border, and whether that leaves room to mark X and Y. */
export function cellShape({ segments }: Sheet): { width: number; marked: boolean } {
  let [numbers, labels] = [0, 0];
  for (const segment of segments) {
    numbers = Math.max(numbers, segment.lines[4].length, segment.lines[5].length);
    labels = Math.max(labels, label(segment).text.length + 1);
  }
  const width = Math.max(CELL_WIDTH, numbers, labels);
  return { width, marked: numbers + 3 <= width };
}

export function gridLines(sheet: Sheet, window: Window, cursor?: Pick<Segment, 'col' | 'row'>): Span[][] {
  const { width, marked } = cellShape(sheet);
  const lines: Span[][] = [];
  for (let row = window.row; row < window.row + window.rows; row++) {
    const start = (row - 1) * sheet.grid.divisor + window.col - 1;
    const cells = sheet.segments.slice(start, start + window.cols);
    const isCursor = (cell: Segment): boolean => cell.col === cursor?.col && cell.row === cursor.row;
    const top = cells.flatMap((cell): Span[] => {
      const { text, doubt } = label(cell);
      const name = { text, state: cell.state, doubt, cursor: isCursor(cell) };
      return [{ text: name.cursor ? '+>' : '+-' }, name, { text: '-'.repeat(width - text.length - 1) }];
    });
    const numbers = (mark: string, index: 4 | 5): Span[] => {
      const texts = cells.map((cell) =>
        `${marked ? `${isCursor(cell) ? '>' : ' '}${mark} ` : ''}${cell.lines[index]}`.padEnd(width),
      );
      return [{ text: `|${texts.join('|')}|` }];
    };
    lines.push([...top, { text: '+' }], numbers('X', 4), numbers('Y', 5));
  }
  lines.push([{ text: `${`+${'-'.repeat(width)}`.repeat(window.cols)}+` }]);
  return lines;
}

/** The whole grid as text. A wide one comes in bands of four columns, so that no line wraps in a terminal. */
export function gridText(sheet: Sheet): string[] {
  const { divisor } = sheet.grid;
  const lines: string[] = [];
  for (let col = 1; col <= divisor; col += 4) {
    const band = gridLines(sheet, { col, row: 1, cols: Math.min(4, divisor - col + 1), rows: divisor });
    lines.push(...band.map((spans) => spans.map(({ text }) => text).join('')));
  }
  return lines;
}
