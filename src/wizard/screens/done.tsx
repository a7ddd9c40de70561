// The last screen, after a write that worked or failed.

import { canvasCommand } from '../../commands/canvas.ts';
import type { WritingCommand } from '../../commands/command.ts';
import { qgisCommand } from '../../commands/qgis.ts';
import { undoCommand } from '../../commands/undo.ts';
import { updateCommand } from '../../commands/update.ts';
import { unique } from '../../common/collections.ts';
import { attempt, type InputError, orNothing } from '../../common/errors.ts';
import { count, some } from '../../common/text.ts';
import { changes } from '../../disk/planned-file.ts';
import { type Note, ruleOf } from '../../notes/notes.ts';
import { type Plan, partsOf } from '../../plan/plan.ts';
import { isRepeatable, quietLine } from '../../plan/update/set-aside.ts';
import { layerChanges } from '../../report/layer-changes.ts';
import { qgisSteps } from '../../report/qgis-step.ts';
import { outcome } from '../../report/summary.ts';
import { MENU_KEYS, QUIT_KEY } from '../bindings.ts';
import { inKeys } from '../remedies.ts';
import { currentReview, noteTexts } from '../review/review.ts';
import { reviewCommand } from '../review/sources.ts';
import { wrapAll } from '../room.ts';
import { go, quit, type Review, type Screen, type State, show } from '../state.ts';
import { Frame, Menu, paragraph, Rows, titled } from '../widgets.tsx';
import { checkFolder } from './faults.tsx';
import type { MenuItem } from './prompts.tsx';

interface Data {
  readonly headline: string;
  readonly failed: boolean;
  readonly details: readonly string[];
  readonly menu: readonly MenuItem[];
}

const FILES_NAMED = 3;

const QUIT: MenuItem = { label: 'Quit', choose: quit };
const RETRY: MenuItem = { label: 'Try again', choose: (state) => go(state, { to: 'write' }) };

function restartItem(label: string): MenuItem {
  return { label, choose: (state) => go(state, { to: 'restart' }) };
}

function commandItem(label: string, command: WritingCommand): MenuItem {
  return { label, choose: (state) => reviewCommand(state, command) };
}

const CHECK: MenuItem = { label: 'Check the whole folder', choose: (state) => checkFolder(state) };

const screen: Screen<Data> = {
  about: [
    'Undo removes what the last write made and restores what it replaced. The command repeats the write without questions.',
  ],
  keys: [...MENU_KEYS, { ...QUIT_KEY, keys: ['q', 'escape'] }],
  menuLength: ({ menu }) => menu.length,
  select: (state, { menu }, index) => menu[index]?.choose(state) ?? state,
  View({ state, data: { headline, failed, details, menu }, dispatch }) {
    const lead = paragraph(headline, state, { color: failed ? 'red' : undefined, bold: true });
    const room = Math.max(0, state.size.height - lead.length - menu.length - 5);
    const body = wrapAll(details, state.size.width).slice(0, room);
    return (
      <Frame state={state} title={titled(state, failed ? 'Not written' : 'Done')}>
        <Rows rows={['', ...lead, ...body, ...(body.at(-1) === '' ? [] : [''])]} />
        <Menu key={headline} labels={menu.map(({ label }) => label)} jump={state.page.jump} dispatch={dispatch} />
      </Frame>
    );
  },
};

function menuAfter({ job, command }: State, wrote: WritingCommand, plan: Plan): MenuItem[] {
  const qgis = [qgisCommand, updateCommand, canvasCommand].includes(wrote)
    ? []
    : [commandItem('Get it ready for QGIS', qgisCommand)];
  const more =
    plan.kind === 'undo'
      ? []
      : [...qgis, CHECK, ...(plan.files.some(changes) ? [commandItem('Undo this write', undoCommand)] : [])];
  const walks = command.steps && job.options.image === undefined;
  const folder = walks ? orNothing(attempt(() => job.open().folder)) : undefined;
  if (!folder) return [QUIT, ...more];
  const waiting = folder.tiles.filter((tile) => folder.waiting(tile) > 0).length;
  return waiting > 0
    ? [restartItem(`Next tile (${waiting} waiting)`), QUIT, ...more]
    : [QUIT, restartItem(wrote.steps ? 'Next tile' : 'Back to the first screen'), ...more];
}

/** The layers that were written, or where there are none, the files. */
function namesWritten(plan: Plan): string[] {
  const { added, reshaped, repainted } = layerChanges(plan);
  const layers = [...added, ...reshaped, ...repainted].map(({ name }) => name);
  const others = layers.length > FILES_NAMED ? [`and ${count(layers.length - FILES_NAMED, 'more layer')}`] : [];
  if (layers.length > 0) return [...layers.slice(0, FILES_NAMED), ...others].map((name) => `  ${name}`);
  const written = plan.files.filter(changes);
  const first = written.filter(
    ({ kind }) => plan.kind !== 'canvas' && (kind === 'vrt' || (kind === 'world' && plan.kind !== 'update')),
  );
  const named = unique([...first.slice(0, FILES_NAMED), ...written.slice(0, FILES_NAMED)]).slice(0, FILES_NAMED);
  const more = written.length > named.length ? [`  and ${count(written.length - named.length, 'more file')}`] : [];
  return [...named.map(({ name }) => `  ${name}`), ...more];
}

function leftOutRemarks({ plan, chosen }: Review): string[] {
  const parts = partsOf(plan).flatMap(({ name, action, included }) => (included || action === 'none' ? [] : name));
  if (plan.kind === 'update') return parts.length > 0 ? [`${some(parts)} left out.`] : [];
  const tiles = plan.tiles.length - chosen.tiles.length;
  return tiles > 0 ? [`${count(tiles, plan.kind === 'images' ? 'picture' : 'tile')} left out.`] : [];
}

/** What is said of a line that was left out does not hold. */
function noticesOnWritten(written: Plan): Note[] {
  const unwritten = partsOf(written).flatMap(({ action, included, plan }) =>
    included || action === 'none' ? [] : plan.notices,
  );
  return written.notices.filter((note) => !unwritten.includes(note));
}

/** None where the command line cannot say all that was chosen on the review. */
function repeatLines(state: State, command: WritingCommand): string[] {
  const { plan, chosen } = currentReview(state);
  const flags = [...(chosen.doubts.length > 0 ? ['--force'] : []), '--yes'];
  const isForAll = chosen.kind === 'tiles' && !chosen.choices;
  const isExact =
    plan.kind === 'update'
      ? isRepeatable(plan, state.settings)
      : isForAll || plan.kind === 'images' || plan.tiles.length === chosen.tiles.length;
  if (chosen.kind === 'undo' || !isExact) return [];
  const lead = isForAll ? 'To do the same for every tile:' : 'To repeat it:';
  return [lead, state.job.commandLine(command, chosen, state.settings, flags)];
}

/** `command` is the one that would repeat the write. */
export function showDone(state: State, command: WritingCommand): State {
  const { chosen: plan } = currentReview(state);
  const remarks = [
    ...leftOutRemarks(currentReview(state)),
    ...qgisSteps(plan),
    ...noteTexts('Error', plan.errors, true),
    ...noteTexts(
      'Notice',
      [...noticesOnWritten(plan).filter((note) => ruleOf(note).lasting), ...quietLine(plan.notices)],
      false,
    ),
  ];
  const repeat = repeatLines(state, command);
  const headline = outcome(plan, true);
  const details = [...namesWritten(plan), '', ...(remarks.length > 0 ? [...remarks, ''] : []), ...repeat];
  const next = { ...state, failed: plan.errors.length > 0, log: [...state.log, headline, ...remarks, ...repeat] };
  return show(next, screen, { headline, failed: false, details, menu: menuAfter(state, command, plan) });
}

export function showFailure(state: State, error: InputError): State {
  const message = inKeys(error);
  const menu = state.command.steps ? [RETRY, restartItem('Start again'), QUIT] : [RETRY, QUIT];
  const next = { ...state, failed: true, log: [...state.log, `Error: ${message}`] };
  return show(next, screen, { headline: message, failed: true, details: [], menu });
}
