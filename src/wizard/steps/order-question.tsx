// Asked before the divisor, only where nothing else tells in what order another program's pieces lie.

import { Job } from '../../commands/job.ts';
import { attempt, unlessError } from '../../common/errors.ts';
import { listNames } from '../../common/text.ts';
import { roughly } from '../../geo/decimal.ts';
import { gridLabel, gridOf } from '../../geo/layout.ts';
import { sameScale } from '../../geo/scale.ts';
import type { UnplacedPieces } from '../../identify/arrange.ts';
import { needsExactOptions, optionsFor } from '../../identify/reading-options.ts';
import type { Arrangement } from '../../identify/readings.ts';
import { parsePattern } from '../../names/schemes/pattern.ts';
import { adviceFor } from '../../plan/segments/loose.ts';
import { identifyLayers, withSettings } from '../answers.ts';
import { escapeKey, MENU_KEYS, QUIT_KEY } from '../bindings.ts';
import { go, type MenuItem, type Page, pageOf, type Screen, type State } from '../state.ts';
import { explanationBlock, problemBlock, questionBlock } from '../ui/blocks.ts';
import { drawBoxes } from '../ui/boxes.ts';
import { Frame } from '../ui/frame.tsx';
import { extra, withGap } from '../ui/layout.ts';
import { firstVisible } from '../ui/scrolling.ts';
import { indent, type Line, padEnd, widestLine } from '../ui/text.ts';
import { type Paint, theme } from '../ui/theme.ts';
import { menuBlock } from '../ui/widgets.tsx';

/** A diagram shows at most this many cells each way, from the top left. */
const CELLS_DRAWN = 3;
const GAP_BETWEEN_DIAGRAMS = 3;

/** What each field of a naming pattern counts. */
const FIELD_WORDS: Record<string, string> = {
  col: 'column',
  row: 'row',
  rowup: 'row from the bottom',
  i: 'row by row',
  idown: 'column by column',
};

function letterOf(index: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + index);
}

/** For example `2×2: column, then row, from 0`. */
function describe({ order, layout, scale, overlap, cut }: Arrangement): string {
  const { pattern = '' } = order;
  const fields = [...pattern.matchAll(/\{(?!base)([a-z]+)0?\}/g)].map(([, field = '']) => FIELD_WORDS[field]);
  const firstNumber = pattern.includes('0}') ? 0 : 1;
  const numbering = `${gridLabel(gridOf(layout))}: ${fields.join(', then ')}, from ${firstNumber}`;
  const parts = [fields.length > 0 ? numbering : 'Exactly this tile'];
  if (overlap > 0) parts.push(`sharing ${overlap} pixels`);
  if (cut === 'padded') parts.push('padded');
  if (!sameScale(scale, 1)) parts.push(`scaled ×${roughly(scale, 4)}`);
  return parts.join(', ');
}

/** The top left of the grid, with the numbers from each piece's name in its cell. */
function diagram({ order, layout }: Arrangement, paint: Paint): Line[] {
  const grid = gridOf(layout);
  const numbersAt = (column: number, row: number): string =>
    order.write('', grid, { col: column + 1, row: row + 1 }, 0).slice(1) || 'tile';
  const shown = { columns: Math.min(grid.columns, CELLS_DRAWN), rows: Math.min(grid.rows, CELLS_DRAWN) };
  const inside = { width: numbersAt(grid.columns - 1, grid.rows - 1).length + 2, height: 1 };
  return drawBoxes(shown, inside, (column, row) => [[paint(numbersAt(column, row))]]);
}

/** As many diagrams side by side as fit, including the one for the highlighted answer. */
function diagrams(readings: readonly Arrangement[], cursor: number, width: number): Line[] {
  const drawn = readings.map((reading, index) => {
    const paint = index === cursor ? theme.current : theme.plain;
    return [[paint(letterOf(index))], ...diagram(reading, paint)];
  });
  const eachWidth = widestLine(drawn.flat()) + GAP_BETWEEN_DIAGRAMS;
  const fitting = Math.max(1, Math.floor((width - 2) / eachWidth));
  const first = firstVisible(cursor, drawn.length, fitting);
  const shown = drawn.slice(first, first + fitting);
  const height = Math.max(...shown.map((lines) => lines.length));
  const rows = Array.from({ length: height }, (_, row) =>
    shown.flatMap((lines) => padEnd(lines[row] ?? [], eachWidth)),
  );
  return indent(rows);
}

function goOn(state: State): State {
  return go({ ...state, wasOrderAsked: true }, { to: 'after-step', step: 'down' });
}

function chooseReading(state: State, { tile }: UnplacedPieces, reading: Arrangement): State {
  const { pattern, ...settings } = optionsFor(reading, tile, needsExactOptions(reading));
  const job = pattern ? new Job({ ...state.job.options, pattern: parsePattern(pattern) }) : state.job;
  return goOn(withSettings({ ...state, job }, settings));
}

function menu(unsettled: UnplacedPieces): MenuItem[] {
  const items = unsettled.verdict.readings.map(
    (reading, index): MenuItem => ({
      label: `${letterOf(index)}  ${describe(reading)}`,
      choose: (state) => chooseReading(state, unsettled, reading),
    }),
  );
  return [...items, { label: 'None of these: leave them unplaced', choose: goOn }];
}

const screen: Screen<UnplacedPieces> = {
  about: [
    'Programs number their pieces in different ways, and neither the sizes nor the pixels of these pieces show which way was used. Open one or two of them, and choose the diagram that has them in the right place.',
  ],
  keys: [...MENU_KEYS, escapeKey((state) => go(state, { to: 'step', step: 'down' })), QUIT_KEY],
  menu,
  View({ state, data: { pieces, tile, verdict } }) {
    const files = listNames(pieces.map(({ file }) => file));
    const blocks = [
      questionBlock(state, `How are the pieces of ${tile.name} numbered?`),
      menuBlock(state),
      problemBlock(state),
      withGap(extra(diagrams(verdict.readings, state.page.menu.cursor, state.size.width))),
      withGap(explanationBlock(state, `Nothing shows the order of ${files}.`)),
    ];
    return <Frame state={state} title="Order of the pieces" blocks={blocks} />;
  },
};

/** The question about the order of the base's pieces, or undefined if there is nothing to ask. */
export function orderQuestion(state: State): Page | undefined {
  if (state.wasOrderAsked || state.settings.cut) return undefined;
  const groups = unlessError(attempt(() => identifyLayers(state)))?.unsettled ?? [];
  const unsettled = groups.find((group) => adviceFor(group) && group.pieces.some(({ placed }) => !placed));
  return unsettled && pageOf(screen, unsettled);
}
