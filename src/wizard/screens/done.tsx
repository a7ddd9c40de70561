// The last screen, after a write that worked or failed.

import type { ReactElement } from 'react';
import { canvasCommand } from '../../commands/canvas.ts';
import type { WritingCommand } from '../../commands/command.ts';
import { qgisCommand } from '../../commands/qgis.ts';
import { undoCommand } from '../../commands/undo.ts';
import { updateCommand } from '../../commands/update.ts';
import { attempt, type InputError, unlessError } from '../../common/errors.ts';
import { changes } from '../../disk/planned-file.ts';
import type { Plan } from '../../plan/plan.ts';
import { MENU_KEYS, QUIT_KEY } from '../bindings.ts';
import { withCurrentFolder } from '../folder-changes.ts';
import { wizardMessage } from '../remedies.ts';
import { reviewCommand } from '../review/sources.ts';
import { go, type MenuItem, type Props, quit, type Screen, type State, show } from '../state.ts';
import { doneLines, errorLines, noticeLines, questionBlock } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import { type Block, extra, withGap } from '../ui/layout.ts';
import { type Remark, remarksBlock } from '../ui/remarks.ts';
import { type Line, paragraph, sentencesOf, shorten, spaces, wholeSentences } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { menuBlock } from '../ui/widgets.tsx';
import { checkFolder } from './faults.tsx';
import { separated, showText } from './text-page.tsx';
import { logLines, reportOnWrite, type WriteReport } from './write-report.ts';

interface Data extends WriteReport {
  readonly hasFailed: boolean;
  readonly items: readonly MenuItem[];
}

const QUIT: MenuItem = { label: 'Quit', choose: quit };
const RETRY: MenuItem = { label: 'Try again', choose: (state) => go(state, { to: 'write' }) };
const CHECK: MenuItem = { label: 'Check the folder', choose: (state) => checkFolder(state) };

function restartItem(label: string, to: 'walk' | 'folder'): MenuItem {
  return { label, choose: (state) => go({ ...state, usesNamedTiles: false }, { to }) };
}

function commandItem(label: string, command: WritingCommand): MenuItem {
  return { label, choose: (state) => reviewCommand(state, command) };
}

function headlineLines({ hasFailed }: Data, text: string, width: number): Line[] {
  return hasFailed ? errorLines(text, width) : doneLines(text, width);
}

function remarksOf({ errors, remarks }: Data, width: number): Remark[] {
  const remarkOf = (text: string, draw: typeof errorLines): Remark => ({
    full: draw(text, width),
    short: draw(sentencesOf(text)[0] ?? text, width),
    isUrgent: draw === errorLines,
  });
  return [...errors.map((text) => remarkOf(text, errorLines)), ...remarks.map((text) => remarkOf(text, noticeLines))];
}

function writtenLines({ written }: Data, width: number): Line[] {
  return written.map((name) => [spaces(2), theme.dim(shorten(name, width - 2))]);
}

function repeatLines({ repeat }: Data, width: number): Line[] {
  return repeat ? [...paragraph(repeat.lead, width, theme.dim), ...paragraph(repeat.commandLine, width)] : [];
}

function View({ state, data }: Props<Data>): ReactElement {
  const { width, height } = state.size;
  const headline: Block = {
    rank: 'essential',
    leastRows: 1,
    hasGap: true,
    draw: (rows) => wholeSentences(data.headline, rows, (text) => headlineLines(data, text, width)),
  };
  const blocks = [
    headline,
    extra(writtenLines(data, width)),
    remarksBlock(remarksOf(data, width), height),
    withGap(extra(repeatLines(data, width))),
    questionBlock(state, 'What next?'),
    menuBlock(state),
  ];
  return <Frame state={state} title={data.hasFailed ? 'Not written' : 'Done'} blocks={blocks} />;
}

function showWholeReport(state: State, data: Data): State {
  return showText(state, 'Details', (width) =>
    separated([
      [...headlineLines(data, data.headline, width), ...writtenLines(data, width)],
      ...remarksOf(data, width).map(({ full }) => full),
      repeatLines(data, width),
    ]),
  );
}

const screen: Screen<Data> = {
  about: [
    'Undo removes what the last write made, and restores what it replaced. The command under "To repeat it" does the same write without questions. It is printed again when you quit.',
  ],
  keys: [
    ...MENU_KEYS,
    { keys: ['d'], label: 'd', hint: 'details', help: 'Shows the whole report.', run: showWholeReport },
    { ...QUIT_KEY, keys: ['q', 'escape'], role: 'exit' },
  ],
  menu: ({ items }) => items,
  View,
};

/** What can be done with the files that were just written. */
function followUps(command: WritingCommand, plan: Plan): MenuItem[] {
  if (plan.kind === 'undo') return [CHECK];
  const items: MenuItem[] = [];
  if (![qgisCommand, updateCommand, canvasCommand].includes(command)) {
    items.push(commandItem('Get it ready for QGIS', qgisCommand));
  }
  items.push(CHECK);
  if (plan.files.some(changes)) items.push(commandItem('Undo this write', undoCommand));
  return items;
}

/** Quit comes first, unless another tile is waiting. */
function menuAfter(state: State, command: WritingCommand, plan: Plan): MenuItem[] {
  const others = followUps(command, plan);
  const canGoOn = state.command.steps && state.job.options.image === undefined;
  const folder = canGoOn ? unlessError(attempt(() => withCurrentFolder(state).job.scanned)) : undefined;
  if (!folder) return [QUIT, ...others];
  const waiting = folder.tiles.filter((tile) => folder.waiting(tile) > 0).length;
  if (waiting > 0) return [restartItem(`Next tile (${waiting} waiting)`, 'walk'), QUIT, ...others];
  return [QUIT, command.steps ? restartItem('Next tile', 'walk') : restartItem('See the folder', 'folder'), ...others];
}

/** `command` is the one that would repeat the write, and `written` is the plan as it was carried out. */
export function showDone(state: State, command: WritingCommand, written: Plan): State {
  const report = reportOnWrite(state, command, written);
  const next = { ...state, failed: written.errors.length > 0, log: [...state.log, ...logLines(report)] };
  return show(next, screen, { ...report, hasFailed: false, items: menuAfter(state, command, written) });
}

export function showFailure(state: State, error: InputError): State {
  const headline = wizardMessage(error);
  const items = state.command.steps ? [RETRY, restartItem('Start again', 'walk'), QUIT] : [RETRY, QUIT];
  const next = { ...state, failed: true, log: [...state.log, `Error: ${headline}`] };
  return show(next, screen, { headline, written: [], errors: [], remarks: [], hasFailed: true, items });
}
