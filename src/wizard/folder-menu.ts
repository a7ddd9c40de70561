// What the first screen offers besides its tiles: the exports, a new canvas, a check and undo.

import { USUAL_CUT } from '../choices/choices.ts';
import { undoCommand } from '../commands/undo.ts';
import { updateCommand } from '../commands/update.ts';
import { groupBy } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { grouped } from '../common/text.ts';
import type { Lookout } from '../evidence/lookout.ts';
import { groundTiles } from '../evidence/pictures.ts';
import type { ExportStatus } from '../plan/exports/export-states.ts';
import { exportsIn, isDue } from '../plan/exports/export-states.ts';
import { recallGround } from '../plan/exports/find-ground.ts';
import type { ExportState } from '../plan/plan.ts';
import { nameWidth } from '../report/table.ts';
import { shorten } from './room.ts';
import { showCanvasPicker } from './screens/canvas-picker.tsx';
import { checkFolder } from './screens/faults.tsx';
import { showExport } from './screens/picture.tsx';
import type { MenuItem } from './screens/prompts.tsx';
import { askToChoose } from './screens/prompts.tsx';
import { cuttingSource, placingSource, reviewCommand, reviewFromHere } from './sources.ts';
import type { State } from './state.ts';

const STATE_WORDS: Record<ExportState, string> = {
  new: 'new',
  changed: 'changed',
  placed: 'placed',
  cut: 'cut',
  canvas: 'a canvas, as it was made',
  gone: 'deleted',
};

/** Those that are due, less the pictures that have been looked for in vain. */
export function exportsDue(lookout: Lookout): ExportStatus[] {
  const { folder } = lookout;
  const due = exportsIn(folder).filter(isDue);
  const tiles = due.some(({ state }) => state === 'new') ? groundTiles(folder) : [];
  const isHopeless = ({ file: name, state }: ExportStatus): boolean =>
    state === 'new' &&
    recallGround(lookout, { dir: folder.dir, name, said: { position: 'test' } }, tiles) instanceof InputError;
  return due.filter((status) => !isHopeless(status));
}

/** `2 new, 1 changed`. */
export function tallyOf(exports: readonly ExportStatus[]): string {
  return [...groupBy(exports, ({ state }) => state)]
    .map(([state, same]) => `${grouped(same.length)} ${state}`)
    .join(', ');
}

function askAboutExport(state: State, { file, state: its }: ExportStatus): State {
  const { memory } = state.job.scanned;
  const { deeds = [], canvas } = memory.of(file) ?? {};
  const ground = its === 'new' || its === 'changed' ? undefined : (deeds[0] ?? canvas)?.ground;
  const again = (next: State): State => askAboutExport(next, { file, state: its });
  const items: (MenuItem | false | undefined)[] = [
    ground && { label: 'View it over the tiles', choose: (next) => showExport(again(next), file, ground) },
    !ground && { label: 'Bring everything up to date', choose: (next) => reviewCommand(again(next), updateCommand) },
    its !== 'canvas' && {
      label: 'Place it whole',
      choose: (next) => reviewFromHere(again(next), (back) => placingSource([file], back)),
    },
    its !== 'canvas' && {
      label: 'Cut it into segments',
      choose: (next) =>
        reviewFromHere(again(next), (back) => cuttingSource(file, back), {
          cut: { ...USUAL_CUT, mosaic: { dir: next.job.scanned.dir, name: file }, baseFound: true },
        }),
    },
  ];
  return askToChoose(
    state,
    'Export',
    `${file} is ${STATE_WORDS[its]}.`,
    items.flatMap((item) => item || []),
  );
}

function showExports(state: State, exports: readonly ExportStatus[], index = 0): State {
  const width = Math.min(50, nameWidth(exports.map(({ file }) => ({ name: file }))));
  const items = exports.map(
    (status, i): MenuItem => ({
      label: `${shorten(status.file, width).padEnd(width)}  ${STATE_WORDS[status.state]}${status.lacksSegments ? ', but some segments have gone' : ''}`,
      choose: (next) => askAboutExport(showExports(next, exports, i), status),
    }),
  );
  return askToChoose(state, 'Exports', 'These are the pictures that are neither tiles nor segments.', items, index);
}

export function showFolderMenu(state: State, index = 0): State {
  const exports = exportsIn(state.job.scanned);
  const actions: [string, MenuItem['choose']][] = [
    ['Make a canvas, to open in GIMP', showCanvasPicker],
    ['Check the folder', (next) => checkFolder(next)],
    ['Undo the last write', (next) => reviewCommand(next, undoCommand)],
  ];
  if (exports.length > 0)
    actions.splice(1, 0, [`See the exports: ${tallyOf(exports)}`, (next) => showExports(next, exports)]);
  // Esc from each comes back to this menu.
  const items = actions.map(([label, act], i): MenuItem => ({ label, choose: (next) => act(showFolderMenu(next, i)) }));
  return askToChoose(state, 'This folder', 'What do you want to do?', items, index);
}
