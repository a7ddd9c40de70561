// Asked before the divisor, only where nothing else tells in what order another program's pieces lie.
import { Job } from '../../commands/job.ts';
import { clamp } from '../../common/collections.ts';
import { attempt, orNothing } from '../../common/errors.ts';
import { some } from '../../common/text.ts';
import { roughly } from '../../geo/decimal.ts';
import { gridLabel, gridOf } from '../../geo/layout.ts';
import { sameScale } from '../../geo/scale.ts';
import type { Unsettled } from '../../identify/arrange.ts';
import { needsExactOptions, optionsFor } from '../../identify/reading-options.ts';
import type { Reading } from '../../identify/readings.ts';
import { parsePattern } from '../../names/schemes/pattern.ts';
import { adviceFor } from '../../plan/segments/loose.ts';
import { identified, withSettings } from '../answers.ts';
import { escapeKey, MENU_KEYS, QUIT_KEY } from '../bindings.ts';
import { go, type Page, pageOf, type Screen, type State } from '../state.ts';
import { Frame, Menu, paragraph, Rows, titled } from '../widgets.tsx';

interface Data {
  readonly unsettled: Unsettled;
  readonly readings: readonly Reading[];
  readonly index: number;
}

/** A diagram shows this many cells each way, from the top left. */
const CELLS_DRAWN = 3;

function label({ order, layout, scale, overlap, cut }: Reading): string {
  const numbering = order.pattern
    ?.match(/\{(?!base)\w+\}/g)
    ?.map((field) => NUMBER_WORDS[field.replace(/[{}0]/g, '')])
    .join(', then ');
  const from = order.pattern?.includes('0}') ? 0 : 1;
  const extras = [
    overlap > 0 && `sharing ${overlap} pixels`,
    cut === 'padded' && 'padded',
    !sameScale(scale, 1) && `scaled ×${roughly(scale, 4)}`,
  ];
  const grid = numbering ? `${gridLabel(gridOf(layout))}: ${numbering}, from ${from}` : 'Exactly this tile';
  return [grid, ...extras].filter(Boolean).join(', ');
}

const NUMBER_WORDS: Record<string, string> = {
  col: 'column',
  row: 'row',
  rowup: 'row from the bottom',
  i: 'row by row',
  idown: 'column by column',
};

/** The top left of the grid, with the numbers from each piece's name in its cell. */
function diagram({ order, layout }: Reading): string[] {
  const grid = gridOf(layout);
  const text = (col: number, row: number): string => order.write('', grid, { col, row }, 0).slice(1) || 'tile';
  const upTo = (count: number): number[] => Array.from({ length: Math.min(count, CELLS_DRAWN) }, (_, i) => i + 1);
  const rows = upTo(grid.rows).map((row) => upTo(grid.columns).map((col) => text(col, row)));
  const width = Math.max(...rows.flat().map((cell) => cell.length));
  const more = grid.columns > CELLS_DRAWN ? '…' : '';
  const edge = `${`+${'-'.repeat(width)}`.repeat(rows[0]?.length ?? 0)}+`;
  return [
    edge,
    ...rows.map((cells) => `|${cells.map((cell) => cell.padEnd(width)).join('|')}|${more}`),
    grid.rows > CELLS_DRAWN ? ' …' : edge,
  ];
}

/** As many diagrams side by side as fit, among them the highlighted one's. */
function diagrams({ readings, index }: Data, width: number): string[] {
  const drawn = readings.map((reading, i) => [
    `${i === index ? '>' : ' '}${String.fromCharCode(65 + i)}`,
    ...diagram(reading),
  ]);
  const each = Math.max(...drawn.flat().map((line) => line.length)) + 2;
  const room = Math.max(1, Math.floor(width / each));
  const shown = drawn.slice(clamp(index - room + 1, 0, Math.max(0, drawn.length - room))).slice(0, room);
  const height = Math.max(...shown.map((lines) => lines.length));
  return Array.from({ length: height }, (_, row) => shown.map((lines) => (lines[row] ?? '').padEnd(each)).join(''));
}

const screen: Screen<Data> = {
  about: [
    'Programs number their pieces in different ways, and neither the sizes nor the pixels of these show which. Open one or two of the pieces, and choose the diagram that has them in the right place.',
  ],
  keys: [...MENU_KEYS, escapeKey((state) => go(state, { to: 'step', step: 'down' })), QUIT_KEY],
  highlight: (data, index) => ({ ...data, index }),
  select(state, { unsettled, readings }, index) {
    const reading = readings[index];
    if (!reading) return go({ ...state, orderAsked: true }, { to: 'after-step', step: 'down' });
    const { pattern, ...settings } = optionsFor(reading, unsettled.tile, needsExactOptions(reading));
    const job = pattern ? new Job({ ...state.job.options, pattern: parsePattern(pattern) }) : state.job;
    return go(withSettings({ ...state, job, lookout: job.open(), orderAsked: true }, settings), {
      to: 'after-step',
      step: 'down',
    });
  },
  View({ state, data, dispatch }) {
    const { unsettled, readings, index } = data;
    const labels = readings.map((reading, i) => `${String.fromCharCode(65 + i)}  ${label(reading)}`);
    const files = some(unsettled.pieces.map(({ file }) => file));
    return (
      <Frame state={state} title={titled(state, 'Order of the pieces')}>
        <Rows rows={['', ...paragraph(`How is ${files} laid out on ${unsettled.tile.name}?`, state, { bold: true })]} />
        <Menu labels={[...labels, 'None of these: leave them unplaced']} index={index} dispatch={dispatch} />
        <Rows rows={['', ...diagrams(data, state.size.width)]} />
      </Frame>
    );
  },
};

/** Nothing if there is nothing to ask. */
export function orderQuestion(state: State): Page | undefined {
  if (state.orderAsked || state.settings.cut) return undefined;
  const open = orNothing(attempt(() => identified(state)))?.unsettled ?? [];
  const unsettled = open.find((group) => adviceFor(group) && group.pieces.some(({ placed }) => !placed));
  return unsettled && pageOf(screen, { unsettled, readings: unsettled.verdict.readings, index: 0 });
}
