// The state that the wizard starts in.

import path from 'node:path';
import type { Settings } from '../choices/choices.ts';
import { canvasCommand } from '../commands/canvas.ts';
import type { WritingCommand } from '../commands/command.ts';
import { Job, RESUMED } from '../commands/job.ts';
import { findCommand } from '../commands/list.ts';
import { undoCommand } from '../commands/undo.ts';
import { updateCommand } from '../commands/update.ts';
import { attempt, unlessError } from '../common/errors.ts';
import { count } from '../common/text.ts';
import { requireTiles, subfoldersWithTiles } from '../disk/scan.ts';
import type { Size } from '../geo/affine.ts';
import { commonestOrigin } from '../plan/segments/origins.ts';
import { sampledPlans } from '../plan/segments/plan-tile.ts';
import { verifyInWizard } from './answers.ts';
import { showCanvasPicker } from './canvas/canvas-picker.tsx';
import { readFileVersions } from './folder-changes.ts';
import { sourceFor } from './review/review.ts';
import { busyScreen } from './screens/busy.tsx';
import { askToChoose } from './screens/prompts.tsx';
import { go, type MenuItem, pageOf, type State } from './state.ts';
import { STEPS } from './steps/list.ts';

/** How many levels of subfolders are searched for tiles, when the folder itself has none. */
const SUBFOLDER_DEPTH = 3;

/** A menu of the subfolders that have tiles, or undefined if none has. */
function offerSubfolders(state: State): State | undefined {
  const { options, where } = state.job;
  const items: MenuItem[] = [];
  for (const name of subfoldersWithTiles(where.dir, SUBFOLDER_DEPTH)) {
    const subfolderOptions = { ...options, dir: path.join(options.dir ?? '.', name) };
    const tiles = unlessError(attempt(() => new Job(subfolderOptions).scanned.tiles.length));
    if (!tiles) continue;
    const choose = ({ size }: State): State => firstState(new Job(subfolderOptions), size);
    items.push({ label: name, detail: count(tiles, 'tile'), choose });
  }
  if (items.length === 0) return undefined;
  const advice = 'There are no tiles here, but there are in these subfolders.';
  return askToChoose(state, { title: 'Folders', question: 'Which folder do you want to work in?', advice, items });
}

/** The command line's settings. If it names no origin, the origin is the one that most of the map already has. */
function firstSettings(job: Job, command: WritingCommand): Settings {
  const settings = { ...job.settings(command), verify: verifyInWizard(command) };
  if (job.options.origin || command === undoCommand) return settings;
  return { ...settings, origin: commonestOrigin(sampledPlans(job.scanned, settings.origin), settings.origin) };
}

function openingRemark({ resumed, options }: Job): string | undefined {
  const remarks = resumed.length > 0 ? [`${RESUMED} ${resumed.join('; ')}`, ...options.notices] : options.notices;
  return remarks.join(' ') || undefined;
}

export function firstState(job: Job, size: Size): State {
  const command = findCommand(job.options.word) as WritingCommand;
  job.resume(command);
  const state: State = {
    job,
    // The versions are read before the folder, so that no change can fall between the two unnoticed.
    fileVersions: readFileVersions(job.where),
    command,
    steps: STEPS,
    size,
    page: pageOf(busyScreen, { line: '' }),
    settings: firstSettings(job, command),
    drafts: {},
    usesNamedTiles: true,
    givenSteps: [],
    remark: openingRemark(job),
    log: [],
    failed: false,
  };
  const picksCanvas = command === canvasCommand && job.options.base === undefined;
  const needsTiles = command.steps || picksCanvas || (command === updateCommand && job.scanned.orphans.length === 0);
  if (needsTiles) {
    const offer = job.scanned.tiles.length === 0 ? offerSubfolders(state) : undefined;
    if (offer) return offer;
    requireTiles(job.scanned);
  }
  if (picksCanvas) return showCanvasPicker(state);
  if (!command.steps) return go(state, { to: 'review', source: sourceFor(command) });
  const isMeantForWalk = command.steps === 'base' || STEPS.some((step) => step.isGiven(state));
  return go(state, { to: isMeantForWalk ? 'walk' : 'home' });
}
