// The last screen, after a write that worked or failed.
import type { Command, WritingCommand } from '../../commands/command.ts';
import { undoCommand } from '../../commands/undo.ts';
import { unique } from '../../common/collections.ts';
import { attempt, type InputError, orNothing } from '../../common/errors.ts';
import { count } from '../../common/text.ts';
import { ruleOf } from '../../plan/notes.ts';
import { changes, type Plan } from '../../plan/plan.ts';
import { outcome } from '../../report/summary.ts';
import { MENU_KEYS, QUIT_KEY } from '../bindings.ts';
import { Frame, Menu, paragraph, Rows, titled } from '../parts.tsx';
import { currentReview, noteTexts, sourceFor } from '../review.ts';
import { wrapAll } from '../room.ts';
import { go, quit, type Screen, type State, show } from '../state.ts';

interface Item {
  readonly label: string;
  choose(state: State): State;
}

interface Data {
  readonly headline: string;
  readonly failed: boolean;
  readonly details: readonly string[];
  readonly menu: readonly Item[];
}

const FILES_NAMED = 3;

const QUIT: Item = { label: 'Quit', choose: quit };
const RETRY: Item = { label: 'Try again', choose: (state) => go(state, { to: 'write' }) };

function restartItem(label: string): Item {
  return { label, choose: (state) => go(state, { to: 'restart' }) };
}

/** Opens a command's review, from which Esc comes back here. */
function commandItem(label: string, command: WritingCommand): Item {
  return {
    label,
    choose: (state) =>
      go(state, { to: 'review', source: sourceFor(command, (later) => ({ ...later, page: state.page })) }),
  };
}

const screen: Screen<Data> = {
  about: [
    'Undo removes what the last write made and restores what it replaced. The command repeats the write without questions.',
  ],
  keys: [...MENU_KEYS, { ...QUIT_KEY, keys: ['q', 'escape'] }],
  select: (state, { menu }, index) => menu[index]?.choose(state) ?? state,
  View({ state, data: { headline, failed, details, menu }, dispatch }) {
    const lead = paragraph(headline, state, { color: failed ? 'red' : 'green', bold: true });
    const room = Math.max(0, state.size.height - lead.length - menu.length - 5);
    const body = wrapAll(details, state.size.width).slice(0, room);
    return (
      <Frame state={state} title={titled(state, failed ? 'Not written' : 'Done')}>
        <Rows rows={['', ...lead, ...body, ...(body.at(-1) === '' ? [] : [''])]} />
        <Menu labels={menu.map(({ label }) => label)} dispatch={dispatch} />
      </Frame>
    );
  },
};

function menuAfter({ job, command }: State, plan: Plan): Item[] {
  const undo = plan.files.some(changes) && !plan.undo ? [commandItem('Undo this write', undoCommand)] : [];
  const walks = command.steps && job.options.image === undefined;
  const folder = walks ? orNothing(attempt(() => job.open())) : undefined;
  if (!folder) return [QUIT, ...undo];
  const waiting = folder.tiles.filter((tile) => folder.waiting(tile) > 0).length;
  return waiting > 0
    ? [restartItem(`Next tile (${waiting} waiting)`), QUIT, ...undo]
    : [QUIT, restartItem('Next tile'), ...undo];
}

function fileNames(plan: Plan): string[] {
  const written = plan.files.filter(changes);
  const first = written.filter(({ kind }) => kind === 'world' || kind === 'vrt');
  const named = unique([...first.slice(0, FILES_NAMED), ...written.slice(0, FILES_NAMED)]).slice(0, FILES_NAMED);
  const more = written.length > named.length ? [`  and ${count(written.length - named.length, 'more file')}`] : [];
  return [...named.map(({ name }) => `  ${name}`), ...more];
}

/** `command` is the one that would repeat the write. */
export function showDone(state: State, command: Command): State {
  const { plan: whole, chosen: plan } = currentReview(state);
  const leftOut = whole.tiles.length - plan.tiles.length;
  const remarks = [
    ...(leftOut > 0 ? [`${count(leftOut, 'tile')} left out.`] : []),
    ...noteTexts('Error', plan.errors, true),
    ...noteTexts(
      'Notice',
      plan.notices.filter((note) => ruleOf(note).lasting),
      false,
    ),
  ];
  const flags = [...(plan.doubts.length > 0 ? ['--force'] : []), '--yes'];
  const lead = plan.view === 'tiles' ? 'To do the same for every tile:' : 'To repeat it:';
  const repeat = plan.undo ? [] : [lead, state.job.commandLine(command, plan, state.settings, flags)];
  const headline = outcome(plan, true);
  const details = [...fileNames(plan), '', ...repeat, '', ...remarks];
  const next = { ...state, failed: plan.errors.length > 0, log: [...state.log, headline, ...remarks, ...repeat] };
  return show(next, screen, { headline, failed: false, details, menu: menuAfter(state, plan) });
}

export function showFailure(state: State, { message }: InputError): State {
  const menu = state.command.steps ? [RETRY, restartItem('Start again'), QUIT] : [RETRY, QUIT];
  const next = { ...state, failed: true, log: [...state.log, `Error: ${message}`] };
  return show(next, screen, { headline: message, failed: true, details: [], menu });
}
