// A table that scrolls to keep its cursor in view.

import type { State } from '../state.ts';
import { problemLines } from './blocks.ts';
import { firstVisible, rangeText } from './scrolling.ts';
import { type Column, drawTable, type TableRow } from './table.ts';
import { type Line, spaces } from './text.ts';
import { theme } from './theme.ts';

export interface ScrollingList {
  readonly columns: readonly Column[];
  readonly count: number;
  readonly cursor: number;
  /** Only the rows that are in view are asked for. */
  rowAt(index: number, isCurrent: boolean): TableRow['cells'];
}

/** A list that scrolls shows at least this many items, even if that costs a line of some other text. */
const FEWEST_ITEMS = 3;

/** The fewest rows that a list can be drawn in: its heading, a few items, their range, and any problem. */
export function leastListRows({ problem }: State, count: number): number {
  return 1 + Math.min(count, FEWEST_ITEMS + 1) + (problem ? 1 : 0);
}

/** The list's heading and its items, in at most `rows` rows. A problem is shown under the row that caused it. */
export function drawList(state: State, list: ScrollingList, width: number, rows: number): Line[] {
  const { columns, count, cursor } = list;
  const problem = problemLines(state, width, Math.max(1, rows - 1 - Math.min(count, 2)));
  const room = rows - 1 - problem.length;
  const scrolls = count > room;
  const shown = scrolls ? Math.max(1, room - 1) : count;
  const top = firstVisible(cursor, count, shown);
  const tableRows = Array.from({ length: shown }, (_, row) => {
    const isCurrent = top + row === cursor;
    return { cells: list.rowAt(top + row, isCurrent), isCurrent };
  });
  const { heading, lines } = drawTable(columns, tableRows, width);
  const range = scrolls ? [[spaces(2), theme.dim(rangeText(top, shown, count))]] : [];
  return [heading, ...lines.toSpliced(cursor - top + 1, 0, ...problem), ...range];
}
