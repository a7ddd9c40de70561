// The entries that the reviews' key tables share.

import { DEFAULT_CUT, type Settings } from '../../choices/choices.ts';
import { FLAG, type Flag } from '../../commands/flags.ts';
import { changes } from '../../disk/planned-file.ts';
import type { Layer } from '../../identify/cell.ts';
import { hasKind } from '../../notes/notes.ts';
import type { Plan, Segment, TilePlan } from '../../plan/plan.ts';
import { withSettings } from '../answers.ts';
import { escapeKey, QUIT_KEY } from '../bindings.ts';
import { FOLDER_HAS_CHANGED } from '../folder-changes.ts';
import { showPicture } from '../picture/scenes.ts';
import { type Binding, go, quit, runAsync, type State } from '../state.ts';
import { askToAcceptDoubts } from './confirm.tsx';
import { askForCrs } from './crs-question.tsx';
import { askHowToCut } from './cut-options.ts';
import { showDetails } from './details.ts';
import { currentReview } from './review.ts';

export const ABOUT_DOUBTS =
  'A line marked ! is a doubt: something that may put a picture in the wrong place, or replace a file. To accept a doubt, you type yes after pressing y.';

export function replanWith(state: State, change: Partial<Settings>): State {
  return go(withSettings(state, change), { to: 'replan' });
}

/** Whether the command under review has this option. */
function commandTakes(state: State, flag: Flag): boolean {
  return currentReview(state).source.command.flags.includes(flag);
}

function writeOrConfirm(state: State): State {
  const { chosen } = currentReview(state);
  const needsTypedYes = chosen.doubts.length > 0 && chosen.files.some(changes) && !state.job.options.force;
  if (!needsTypedYes) return go(state, { to: 'write' });
  // The user may have fixed the doubts in a file manager by now.
  return runAsync(state, async (current) => {
    const hasFolderChanged = current.job !== state.job;
    return hasFolderChanged
      ? go({ ...current, remark: FOLDER_HAS_CHANGED }, { to: 'replan' })
      : askToAcceptDoubts(current);
  });
}

/** It has no hint, since the closing question shows it. It waits for any comparison that may still raise a doubt. */
export const YES_KEY: Binding<unknown> = {
  keys: ['y'],
  label: 'y',
  help: 'Says yes. Nothing is changed before that, and Enter never does it.',
  run: (state) => go(state, { to: 'after-task', next: writeOrConfirm }),
};

/** Enter answers every step, so on a review it says which key to press instead. */
export const IDLE_ENTER: Binding<unknown> = {
  keys: ['enter'],
  label: 'Enter',
  run(state) {
    const verb = currentReview(state).plan.kind === 'undo' ? 'undo' : 'write';
    return { ...state, remark: `Press y to ${verb}. Enter does nothing here.` };
  },
};

export const PLACING_KEYS: readonly Binding<unknown>[] = [
  {
    keys: ['o'],
    label: 'o',
    help: 'Switches the origin. Exact is where GDAL puts a segment. Legacy is a pixel or two off, to match maps that were made with the old spreadsheet.',
    run: (state) => replanWith(state, { origin: state.settings.origin === 'exact' ? 'legacy' : 'exact' }),
  },
  {
    keys: ['a'],
    label: 'a',
    when: (state) => !state.settings.cut && commandTakes(state, FLAG.all),
    hint: ({ settings }) => (settings.all ? 'only images' : undefined),
    help: 'Also writes world files for the cells that have no image yet, or stops doing so.',
    run: (state) => replanWith(state, { all: !state.settings.all }),
  },
];

export const KEEP_KEY: Binding<unknown> = {
  keys: ['k'],
  label: 'k',
  when: (state) =>
    commandTakes(state, FLAG.keep) && (state.settings.keep || hasKind(currentReview(state).plan.doubts, 'replace')),
  hint: ({ settings }) => (settings.keep ? 'replace' : 'keep existing'),
  help: 'Keeps existing files instead of replacing them, or the other way round.',
  run: (state) => replanWith(state, { keep: !state.settings.keep }),
};

/** It has no hint, since the note about the CRS names it. */
export const CRS_KEY: Binding<unknown> = {
  keys: ['e'],
  label: 'e',
  when(state) {
    const { sidecars, crs } = state.settings;
    const { doubts, notices } = currentReview(state).plan;
    const isAskedFor = [...doubts, ...notices].some(({ remedy }) => remedy?.to === 'set-crs');
    return commandTakes(state, FLAG.crs) && sidecars && (crs !== undefined || isAskedFor);
  },
  help: 'Sets the CRS, which tells QGIS what the coordinates mean.',
  run: askForCrs,
};

export function detailsKey<D>(
  planOf: (state: State, data: D) => Plan = (state) => currentReview(state).plan,
): Binding<D> {
  return {
    keys: ['d'],
    label: 'd',
    hint: 'details',
    role: 'exit',
    help: 'Shows every doubt, notice and file in full.',
    run: (state, data) => showDetails(state, planOf(state, data)),
  };
}

/** Esc has no hint, since the closing question shows it. */
export const LEAVE_KEYS: readonly Binding<unknown>[] = [
  { ...escapeKey((state) => (currentReview(state).source.back ?? quit)(state)), hint: undefined },
  {
    ...QUIT_KEY,
    keys: ['q', 'n'],
    hint: (state) => (currentReview(state).source.back ? 'quit' : undefined),
    help: 'Quits without writing. So does n.',
  },
];

/** Opens the menu of cutting options over a review, which is then planned again. */
export function openCutOptions(state: State): State {
  const settings = { ...state.settings, cut: state.settings.cut ?? DEFAULT_CUT };
  return askHowToCut(state, settings, (next) => go(next, { to: 'replan' }));
}

export const CUT_OPTIONS_KEY: Binding<unknown> = {
  keys: ['x'],
  label: 'x',
  when: ({ settings }) => settings.cut !== undefined,
  hint: 'cut options',
  help: 'Chooses the picture, layer, divisor, format and more for the cut.',
  run: openCutOptions,
};

/** `tileAt` gives the plan of the row that the cursor is on, if it has one. */
export function pictureKey<D>(tileAt: (state: State, data: D) => TilePlan | undefined): Binding<D> {
  return {
    keys: ['v'],
    label: 'v',
    when: (state, data) => tileAt(state, data) !== undefined,
    hint: 'picture',
    help: 'Shows the picture in its place over the tiles.',
    run(state, data) {
      const tile = tileAt(state, data) as TilePlan;
      return showPicture(state, tile, tile.layers[0] as Layer<Segment>);
    },
  };
}
