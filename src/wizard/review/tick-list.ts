// The list of rows to tick that the reviews of many tiles, of pictures and of an update all have.

import type { Notes } from '../../notes/notes.ts';
import { moveKey } from '../bindings.ts';
import type { Binding, State } from '../state.ts';
import type { Block } from '../ui/layout.ts';
import { drawList, leastListRows } from '../ui/list.ts';
import type { Cell, Column } from '../ui/table.ts';
import { type Paint, theme } from '../ui/theme.ts';

const BOXES = {
  ticked: '[x]',
  /** The row is due, but has a doubt or was unticked. */
  unticked: '[ ]',
  /** The row is not due, so `*` does not tick it. */
  optional: '[ ]',
  /** The row waits for the user to choose a position. */
  question: '[?]',
  failed: '[!]',
  /** The row stands for several others. */
  folded: '   ',
} as const;

export interface TickRow {
  /** The key for the row in `Settings.ticks`. */
  readonly name: string;
  /** What the row is called on the screen, if that is not its name. */
  readonly label?: string;
  readonly box: keyof typeof BOXES;
  readonly notes: Notes;
  /** The cells after the name. They are asked for only when the row is in view. */
  cells(): readonly Cell[];
}

export interface ListCursor {
  readonly cursor: number;
}

export interface TickList<D extends ListCursor> {
  /** The first column has the boxes and the names. */
  readonly columns: readonly [Column, ...Column[]];
  rows(state: State, data: D): readonly TickRow[];
  /** Opens the review again once `state.settings.ticks` has changed. */
  afterTicking(state: State, data: D): State;
}

function paintOf({ box, notes }: TickRow): Paint {
  if (notes.errors.length > 0) return theme.error;
  if (box === 'question' || notes.doubts.length > 0) return theme.doubt;
  return box === 'ticked' ? theme.plain : theme.dim;
}

export function tickListBlock<D extends ListCursor>(list: TickList<D>, state: State, data: D): Block {
  const rows = list.rows(state, data);
  if (rows.length === 0) return { rank: 'list', draw: () => [] };
  const [first, ...others] = list.columns;
  const columns = [{ ...first, heading: `${BOXES.folded} ${first.heading}` }, ...others];
  const rowAt = (index: number, isCurrent: boolean): Cell[] => {
    const row = rows[index] as TickRow;
    const name = {
      text: `${BOXES[row.box]} ${row.label ?? row.name}`,
      paint: isCurrent ? theme.current : paintOf(row),
    };
    return [name, ...row.cells().map((cell) => ({ paint: paintOf(row), ...cell }))];
  };
  return {
    rank: 'list',
    hasGap: true,
    leastRows: leastListRows(state, rows.length),
    draw: (room) =>
      drawList(state, { columns, count: rows.length, cursor: data.cursor, rowAt }, state.size.width, room),
  };
}

export function tickListKeys<D extends ListCursor>(list: TickList<D>): Binding<D>[] {
  const currentRow = (state: State, data: D): TickRow | undefined => list.rows(state, data)[data.cursor];
  const untickedRows = (state: State, data: D): TickRow[] =>
    list.rows(state, data).filter(({ box }) => box === 'unticked');
  const tick = (state: State, data: D, rows: readonly TickRow[]): State => {
    const ticks = new Map(state.settings.ticks);
    for (const { name, box } of rows) ticks.set(name, box !== 'ticked');
    return list.afterTicking({ ...state, settings: { ...state.settings, ticks } }, data);
  };
  return [
    moveKey((state, data) => list.rows(state, data).length),
    {
      keys: [' '],
      label: 'Space',
      when: (state, data) => ['ticked', 'unticked', 'optional'].includes(currentRow(state, data)?.box ?? ''),
      hint: (state, data) => (currentRow(state, data)?.box === 'ticked' ? 'untick' : 'tick'),
      help: 'Ticks the row, or unticks it.',
      run: (state, data) => tick(state, data, [currentRow(state, data) as TickRow]),
    },
    {
      keys: ['*'],
      label: '*',
      when: (state, data) => untickedRows(state, data).length > 0,
      hint: (state, data) => (untickedRows(state, data).length > 1 ? 'tick all' : undefined),
      help: 'Ticks every row that is due, even those with doubts.',
      run: (state, data) => tick(state, data, untickedRows(state, data)),
    },
  ];
}
