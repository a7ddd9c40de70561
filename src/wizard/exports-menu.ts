// What the first screen offers besides its tiles: the exports, a check and undo.

import { USUAL_CUT } from '../choices/choices.ts';
import { undoCommand } from '../commands/undo.ts';
import { updateCommand } from '../commands/update.ts';
import type { ExportState } from '../plan/plan.ts';
import type { PictureRecord } from '../plan/survey/picture-record.ts';
import { surveyFiles } from '../plan/survey/read-records.ts';
import { nameWidth } from '../report/table.ts';
import { cuttingSource, placingSource, reviewCommand, reviewFromHere } from './review/sources.ts';
import { shorten } from './room.ts';
import { checkFolder } from './screens/faults.tsx';
import { showExport } from './screens/picture.tsx';
import { askToChoose, type MenuItem } from './screens/prompts.tsx';
import type { State } from './state.ts';
import { tallyOf } from './whats-due.ts';

const STATE_WORDS: Record<ExportState, string> = {
  new: 'new',
  changed: 'changed',
  placed: 'placed',
  cut: 'cut',
  canvas: 'a canvas, as it was made',
  gone: 'deleted',
};

function askAboutExport(state: State, { file, state: its }: Pick<PictureRecord, 'file' | 'state'>): State {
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

function showExports(state: State, exports: readonly PictureRecord[], index = 0): State {
  const width = Math.min(50, nameWidth(exports.map(({ file }) => ({ name: file }))));
  const items = exports.map(
    (status, i): MenuItem => ({
      label: `${shorten(status.file, width).padEnd(width)}  ${STATE_WORDS[status.state]}${status.repair === 'missing-segments' ? ', but some segments have gone' : ''}`,
      choose: (next) => askAboutExport(showExports(next, exports, i), status),
    }),
  );
  return askToChoose(state, 'Exports', 'These are the pictures that are neither tiles nor segments.', items, index);
}

export function showFolderMenu(state: State, index = 0): State {
  const exports = surveyFiles(state.job.scanned).pictures.filter(({ state }) => state !== 'gone');
  const actions: [string, MenuItem['choose']][] = [
    ['Check the folder', (next) => checkFolder(next)],
    ['Undo the last write', (next) => reviewCommand(next, undoCommand)],
  ];
  if (exports.length > 0)
    actions.unshift([`See the exports: ${tallyOf(exports)}`, (next) => showExports(next, exports)]);
  // Esc from each comes back to this menu.
  const items = actions.map(([label, act], i): MenuItem => ({ label, choose: (next) => act(showFolderMenu(next, i)) }));
  return askToChoose(state, 'This folder', 'What do you want to do?', items, index);
}
