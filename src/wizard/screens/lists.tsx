// The reviews that are lists: a batch's tiles, and the files of an undo or of VRTs.
import type { ReactElement } from 'react';
import { count, grouped } from '../../common/text.ts';
import { changes } from '../../plan/plan.ts';
import { crsLine, originLine, outcome } from '../../report/summary.ts';
import { fileLines, nameWidth, tileRow } from '../../report/table.ts';
import { listRows, windowTop } from '../layout.ts';
import { canKeep, canSetCrs } from '../review-keys.ts';
import { isTicked, selected, shownPlan } from '../selection.ts';
import { noteRows } from './notes.ts';
import { chosen, Frame, type Props, position, type Row, Rows, titled } from './parts.tsx';
import { optionKeys } from './review.tsx';

export function Batch({ state, screen }: Props<'batch'>): ReactElement {
  const plan = shownPlan(state);
  const { tiles, errors } = plan;
  const total = tiles.length + errors.length;
  const room = listRows(state.size);
  const top = windowTop(screen, total, room);
  const width = nameWidth(tiles.slice(top, top + room));
  const rows = Array.from({ length: Math.min(room, total - top) }, (_, i): Row => {
    const here = top + i === screen.cursor;
    const tile = tiles[top + i];
    const mark = here ? '>' : ' ';
    if (!tile)
      return {
        text: `${mark} [!] ${errors[top + i - tiles.length]?.tile?.padEnd(width)}  cannot be planned`,
        ...chosen(here),
        color: 'red',
      };
    const text = `${mark} [${isTicked(state, tile) ? 'x' : ' '}] ${tileRow(tile, width)}`;
    return { text, ...chosen(here), ...(tile.doubts.length > 0 && { color: 'yellow' }) };
  });

  const picked = selected(state);
  const current = tiles[screen.cursor];
  const sheet = current?.sheets[0];
  const doubtful = tiles.filter(({ doubts }) => doubts.length > 0).length;
  const tally = [
    `${position(top, room, total)}: ${grouped(picked.tiles.length)} to write`,
    tiles.length > picked.tiles.length && `${grouped(tiles.length - picked.tiles.length)} left out`,
    doubtful > 0 && `${grouped(doubtful)} with doubts`,
    errors.length > 0 && `${grouped(errors.length)} not planned`,
  ];
  const facts = [
    { text: `  ${tally.filter(Boolean).join(', ')}`, dimColor: true },
    { text: outcome(picked, false), bold: true },
    ...(current && sheet ? [crsLine(current), originLine(current, sheet)] : []),
  ];
  const notes = {
    errors: current ? [] : errors.slice(screen.cursor - tiles.length).slice(0, 1),
    doubts: current?.doubts ?? [],
    notices: [...plan.notices.filter(({ tile }) => !tile), ...(current?.notices ?? [])],
  };
  const keys = [
    'y write',
    '↑↓ move',
    'Space in/out',
    'Enter grid',
    ...optionKeys(state),
    'd details',
    'Esc back',
    '? help',
  ];
  return (
    <Frame state={state} title={titled(state, `Review ${count(total, 'tile')}`)} keys={keys} quiet>
      <Rows rows={[...rows, ...facts, ...noteRows(state, notes, state.size.height - rows.length - facts.length - 3)]} />
    </Frame>
  );
}

export function Files({ state, screen }: Props<'files'>): ReactElement {
  const plan = shownPlan(state);
  const room = listRows(state.size);
  const undo = plan.command === 'undo';
  const rows = fileLines({ ...plan, files: plan.files.slice(screen.top, screen.top + room) }).map(
    (line) => `  ${line}`,
  );
  const long = plan.files.length > room;
  const facts = [
    { text: long ? `  ${position(screen.top, room, plan.files.length)}` : '', dimColor: true },
    { text: outcome(plan, false), bold: true },
  ];
  const keys = [
    plan.files.some(changes) ? `y ${undo ? 'undo' : 'write'}` : 'y finish',
    long && '↑↓ scroll',
    canKeep(state) && (state.settings.keep ? 'k replace' : 'k keep existing'),
    canSetCrs(state) && 'e set CRS',
    'd details',
    screen.from ? 'Esc back' : 'Esc quit',
    '? help',
  ];
  return (
    <Frame state={state} title={titled(state, undo ? 'Review the undo' : 'Review the VRTs')} keys={keys} quiet>
      <Rows rows={['', ...rows, ...facts, ...noteRows(state, plan, state.size.height - rows.length - 6)]} />
    </Frame>
  );
}
