import { Box, Text } from 'ink';
import { createElement, type ReactElement } from 'react';
import { count } from '../../common/text.ts';
import { extensionOf } from '../../plan/formats.ts';
import { cellIndex } from '../../plan/layers.ts';
import type { State as CellState, Segment, Sheet } from '../../plan/plan.ts';
import { gridLines, type Span } from '../../report/grid.ts';
import { crsLine, cutLine, layerLabel, originLine, outcome, pixelLabel, sourceLabel } from '../../report/summary.ts';
import { gridRoom, shorten, windowTop } from '../layout.ts';
import { canKeep, canSetCrs } from '../review-keys.ts';
import { shownPlan } from '../selection.ts';
import type { State } from '../state.ts';
import { noteRows } from './notes.ts';
import { Frame, type Props, paragraph, Rows } from './parts.tsx';

const COLOURS: Record<CellState, string> = {
  new: 'green',
  unchanged: 'blue',
  replace: 'yellow',
  kept: 'blue',
  'no-image': 'gray',
};

function gridLine(spans: readonly Span[]): ReactElement {
  const parts = spans.map(({ text, state, doubt, cursor }) =>
    state ? createElement(Text, { color: doubt ? 'yellow' : COLOURS[state], inverse: cursor }, text) : text,
  );
  return createElement(Text, { wrap: 'truncate' }, ...parts);
}

function cellRows({ image, hasImage, worldFile, lines }: Segment, width: number): string[] {
  const both = `${worldFile} for ${image}`;
  const names = !hasImage
    ? `${worldFile} (no image)`
    : both.length <= width
      ? both
      : `${worldFile} for the .${extensionOf(image)}`;
  const six = `Lines: ${lines.join('  ')}`;
  return [
    shorten(names, width),
    ...(six.length <= width ? [six] : [lines.slice(0, 4).join(' '), lines.slice(4).join(' ')]),
  ];
}

/** The keys that change the plan, on any review. */
export function optionKeys(state: State): (string | false)[] {
  const { origin, all, keep, cut } = state.settings;
  return [
    `o ${origin === 'exact' ? 'legacy' : 'exact'} origin`,
    !cut && (all ? 'a only images' : 'a all cells'),
    canKeep(state) && (keep ? 'k replace' : 'k keep existing'),
    canSetCrs(state) && 'e set CRS',
  ];
}

export function Review({ state, screen }: Props<'review'>): ReactElement {
  const { tile, offer, from } = screen;
  const { size } = state;
  const sheet = tile.sheets[screen.sheet] as Sheet;
  const { divisor } = sheet.grid;
  const room = gridRoom(size, sheet);
  const cell = sheet.segments[cellIndex(divisor, screen.cols.cursor + 1, screen.rows.cursor + 1)] as Segment;
  const [col, row] = [windowTop(screen.cols, divisor, room.cols) + 1, windowTop(screen.rows, divisor, room.rows) + 1];
  const lines = gridLines(sheet, { col, row, cols: room.cols, rows: room.rows }, cell);
  if (room.cols < divisor || room.rows < divisor) {
    const where = `+- columns ${col}-${col + room.cols - 1}, rows ${row}-${row + room.rows - 1} of ${divisor} `;
    lines[lines.length - 1] = [{ text: where + (lines.at(-1)?.[0]?.text.slice(where.length) ?? '') }];
  }

  const several = tile.sheets.length > 1;
  const grid = `${divisor}×${divisor} at ${pixelLabel(sheet, tile.crs?.unit)}   ${layerLabel(sheet)}${several ? ` (${screen.sheet + 1} of ${tile.sheets.length})` : ''}`;
  const title = `Review ${shorten(tile.choices.base.name, Math.max(16, size.width - grid.length - 10))}   ${grid}`;
  const half = Math.floor((size.width - 14) / 2);
  const answers = `Right ${shorten(sourceLabel(tile.across), half)}   Down ${shorten(sourceLabel(tile.down), half)}`;
  const totals = `${outcome(shownPlan(state), false)}${tile.doubts.length > 0 ? ` ${count(tile.doubts.length, 'doubt')}.` : ''}`;
  const crs = crsLine(tile);
  const cutting = tile.cut ? `Cuts ${cutLine(tile.cut)}.` : offer && `Press c to cut them too: ${cutLine(offer.job)}.`;
  const facts = [
    ...cellRows(cell, size.width),
    ...(totals.length + crs.length < size.width
      ? [{ text: `${totals} ${crs}`, bold: true }]
      : [{ text: totals, bold: true }, crs]),
    originLine(tile, sheet),
  ];
  const notes = noteRows(
    state,
    tile,
    Math.max(1, room.noteLines - (facts.length - 4)),
    cutting ? paragraph(cutting, state, { color: 'cyan' }) : undefined,
  );
  const moving = ['←↑↓→ move', several && 'Tab layer'];
  const keys = from
    ? [...moving, 'd details', 'Esc back to the list', '? help']
    : [
        'y write',
        ...moving,
        ...optionKeys(state),
        offer && (tile.cut ? "c don't cut" : 'c cut'),
        'd details',
        'Esc back',
        'q quit',
        '? help',
      ];
  return (
    <Frame state={state} title={title} keys={keys} quiet>
      <Rows rows={[{ text: answers, color: 'green' }]} />
      {createElement(Box, { flexDirection: 'column' }, ...lines.map(gridLine))}
      <Rows rows={[...facts, ...notes]} />
    </Frame>
  );
}
