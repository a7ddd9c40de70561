import type { ReactElement } from 'react';
import { count } from '../../common/text.ts';
import { outcome } from '../../report/summary.ts';
import { pageRows, wrapAll } from '../layout.ts';
import { doubtLines } from '../review-keys.ts';
import { selected } from '../selection.ts';
import type { Onward } from '../state.ts';
import { Frame, Input, Menu, type Props, paragraph, position, Rows, titled } from './parts.tsx';

function scrollKey(top: number, room: number, lines: number): string | false {
  return lines > room && `↑↓ scroll (${position(top, room, lines)})`;
}

export function TextPage({ state, screen: { title, paragraphs, top } }: Props<'text'>): ReactElement {
  const lines = wrapAll(paragraphs, state.size.width);
  const room = pageRows(state.size) + 3;
  return (
    <Frame state={state} title={titled(state, title)} keys={[scrollKey(top, room, lines.length), 'Esc back']}>
      <Rows rows={['', ...lines.slice(top, top + room)]} />
    </Frame>
  );
}

export function Confirm({ state, screen: { field, top }, dispatch }: Props<'confirm'>): ReactElement {
  const plan = selected(state);
  const lines = doubtLines(state);
  const room = pageRows(state.size);
  const doubts = lines.slice(top, top + room).map((text) => ({ text, color: 'yellow' }));
  return (
    <Frame
      state={state}
      title={titled(state, `Accept ${count(plan.doubts.length, 'doubt')}?`)}
      keys={[scrollKey(top, room, lines.length), 'Esc back', '? help']}
    >
      <Rows rows={['', ...doubts, outcome(plan, false)]} />
      <Input label="To write anyway, type yes and press Enter:" field={field} dispatch={dispatch} />
    </Frame>
  );
}

export function Busy({ state, screen }: Props<'busy'>): ReactElement {
  return (
    <Frame
      state={state}
      title={titled(state, 'Working')}
      keys={['Ctrl+C stops, and leaves the folder as it was']}
      quiet
    >
      <Rows rows={['', screen.line]} />
    </Frame>
  );
}

export function Done({ state, screen, dispatch }: Props<'done'>): ReactElement {
  const { headline, failed, details, menu, waiting } = screen;
  const labels: Record<Onward, string> = {
    next: failed ? 'Start again' : `Next tile${waiting > 0 ? ` (${waiting} waiting)` : ''}`,
    undo: 'Undo this write',
    retry: 'Try again',
    quit: 'Quit',
  };
  const lead = paragraph(headline, state, { color: failed ? 'red' : 'green', bold: true });
  const body = wrapAll(details, state.size.width).slice(
    0,
    Math.max(0, state.size.height - lead.length - menu.length - 5),
  );
  return (
    <Frame
      state={state}
      title={titled(state, failed ? 'Not written' : 'Done')}
      keys={['↑↓ move', 'Enter choose', 'q quit', '? help']}
    >
      <Rows rows={['', ...lead, ...body, ...(body.at(-1) === '' ? [] : [''])]} />
      <Menu labels={menu.map((item) => labels[item])} dispatch={dispatch} />
    </Frame>
  );
}
