// Columns of text under a dim heading, fitted to a width.

import { type Line, padEnd, padStart, shorten, spaces, textWidth } from './text.ts';
import { type Paint, SYMBOL, theme } from './theme.ts';

export interface Column {
  readonly heading: string;
  readonly alignsRight?: boolean;
  /** Optional columns are dropped, all together, before any text is shortened below `SHORTEST_CELL`. */
  readonly isOptional?: boolean;
}

export interface Cell {
  readonly text: string;
  readonly paint?: Paint;
  /** Whether the cell is the only one in its row, and runs across the columns. */
  readonly spansRow?: boolean;
  /** Styles the text once it has been shortened to fit, in place of `paint`. */
  decorate?(text: string): Line;
}

export interface TableRow {
  readonly cells: readonly Cell[];
  readonly isCurrent?: boolean;
}

const GAP = 3;
const MARGIN = 2;
const SHORTEST_CELL = 24;

function totalWidth(widths: readonly number[]): number {
  return widths.filter((width) => width > 0).reduce((sum, width) => sum + width + GAP, MARGIN - GAP);
}

/** Narrows the widest columns until the table fits, but none to less than `floor`. */
function narrowed(widths: readonly number[], room: number, floor: number): number[] {
  let limit = Math.max(...widths);
  const limited = (): number[] => widths.map((width) => Math.min(width, limit));
  while (limit > floor && totalWidth(limited()) > room) limit--;
  return limited();
}

/** The width of each column. It is 0 for a column that is dropped, or that has nothing in it. */
function columnWidths(columns: readonly Column[], rows: readonly TableRow[], room: number): number[] {
  const natural = columns.map(({ heading }, index) => {
    const cellWidths = rows.map(({ cells }) => (cells[index]?.spansRow ? 0 : textWidth(cells[index]?.text ?? '')));
    const widest = Math.max(0, ...cellWidths);
    return widest === 0 ? 0 : Math.max(widest, heading.length);
  });
  const withAll = narrowed(natural, room, SHORTEST_CELL);
  if (totalWidth(withAll) <= room) return withAll;
  const required = natural.map((width, index) => (columns[index]?.isOptional ? 0 : width));
  return narrowed(required, room, 4);
}

export interface Table {
  readonly heading: Line;
  readonly lines: readonly Line[];
}

export function drawTable(columns: readonly Column[], rows: readonly TableRow[], room: number): Table {
  const widths = columnWidths(columns, rows, room);
  const drawRow = ({ cells, isCurrent }: TableRow): Line => {
    const margin = isCurrent ? theme.current(`${SYMBOL.pointer} `) : spaces(MARGIN);
    const [first] = cells;
    if (first?.spansRow) return [margin, (first.paint ?? theme.plain)(shorten(first.text, room - MARGIN))];
    const drawnCells: Line[] = [];
    for (const [index, width] of widths.entries()) {
      if (width === 0) continue;
      const { text = '', paint = theme.plain, decorate } = cells[index] ?? {};
      const fitted = shorten(text, width);
      const line = decorate?.(fitted) ?? [paint(fitted)];
      drawnCells.push(columns[index]?.alignsRight ? padStart(line, width) : padEnd(line, width));
    }
    return drawnCells.flatMap((line, index) => [index === 0 ? margin : spaces(GAP), ...line]);
  };
  const heading = drawRow({ cells: columns.map((column) => ({ text: column.heading, paint: theme.dim })) });
  return { heading, lines: rows.map(drawRow) };
}
