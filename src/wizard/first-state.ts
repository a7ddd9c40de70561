// What the wizard opens on.

import path from 'node:path';
import { canvasCommand } from '../commands/canvas.ts';
import type { WritingCommand } from '../commands/command.ts';
import { Job, RESUMED } from '../commands/job.ts';
import { commandCalled } from '../commands/list.ts';
import { undoCommand } from '../commands/undo.ts';
import { updateCommand } from '../commands/update.ts';
import { attempt, orNothing } from '../common/errors.ts';
import { count } from '../common/text.ts';
import { DiskDirectory } from '../disk/disk-directory.ts';
import { requireTiles, subfoldersWithTiles } from '../disk/scan.ts';
import { Lookout } from '../evidence/lookout.ts';
import { readFolder } from '../folder/folder.ts';
import type { Size } from '../geo/affine.ts';
import { commonestOrigin } from '../plan/segments/origins.ts';
import { sampledPlans } from '../plan/segments/plan-tile.ts';
import { verifyInWizard } from './answers.ts';
import { sourceFor } from './review/review.ts';
import { busyScreen } from './screens/busy.tsx';
import { showCanvasPicker } from './screens/canvas-picker.tsx';
import { askToChoose, type MenuItem } from './screens/prompts.tsx';
import { go, pageOf, type State } from './state.ts';
import { STEPS } from './steps/list.ts';

const FOLDERS_DEEP = 3;

/** Nothing if there are none. */
function offerFoldersBelow(state: State): State | undefined {
  const { options, where } = state.job;
  const items = subfoldersWithTiles(where.dir, FOLDERS_DEEP).flatMap((name): MenuItem[] => {
    const job = new Job({ ...options, dir: path.join(options.dir ?? '.', name) });
    const tiles = orNothing(attempt(() => job.scanned.tiles.length));
    return tiles ? [{ label: `${name}   ${count(tiles, 'tile')}`, choose: ({ size }) => firstState(job, size) }] : [];
  });
  return items.length > 0
    ? askToChoose(state, 'Folders', 'There are no tiles here. Which folder do you want to work in?', items)
    : undefined;
}

export function firstState(job: Job, size: Size): State {
  const command = commandCalled(job.options.word) as WritingCommand;
  job.resume(command);
  const settings = job.settings(command);
  const lookout = command === undoCommand ? new Lookout(readFolder(new DiskDirectory(job.where.dir, []))) : job.lookout;
  const { folder } = lookout;
  const state: State = {
    job,
    command,
    lookout,
    steps: STEPS,
    size,
    page: pageOf(busyScreen, { line: '' }),
    settings: {
      ...settings,
      verify: verifyInWizard(command),
      origin: job.options.origin ?? commonestOrigin(sampledPlans(folder, settings.origin), settings.origin),
    },
    isFirstTile: true,
    given: [],
    problem: job.resumed.length > 0 ? `${RESUMED} ${job.resumed.join('; ')}` : undefined,
    log: [],
    failed: false,
  };
  const picksTiles = command === canvasCommand && job.options.base === undefined;
  if (command.steps || picksTiles || (command === updateCommand && folder.strays.length === 0)) {
    const offer = folder.tiles.length === 0 ? offerFoldersBelow(state) : undefined;
    if (offer) return offer;
    requireTiles(folder);
  }
  if (picksTiles) return showCanvasPicker(state);
  return go(state, command.steps ? { to: 'start' } : { to: 'review', source: sourceFor(command) });
}
