// The lines that the reviews' key tables share.

import { type Settings, USUAL_CUT } from '../../choices/choices.ts';
import { FLAG, type Flag } from '../../commands/flags.ts';
import { changes } from '../../disk/planned-file.ts';
import type { Layer } from '../../identify/cell.ts';
import { hasKind } from '../../notes/notes.ts';
import type { Plan, Segment, TilePlan } from '../../plan/plan.ts';
import { withSettings } from '../answers.ts';
import { escapeKey, QUIT_KEY } from '../bindings.ts';
import { showPicture } from '../screens/picture.tsx';
import { showText } from '../screens/text-page.tsx';
import { type Binding, go, quit, type State, show } from '../state.ts';
import { confirmScreen } from './confirm.tsx';
import { crsScreen } from './crs-question.tsx';
import { askHowToCut } from './cut-options.ts';
import { currentReview, detailsOf } from './review.ts';

export const ABOUT_DOUBTS =
  'A doubt is something that may put a segment in the wrong place, or replace a file. It takes a second, typed yes.';

export function replanWith(state: State, change: Partial<Settings>): State {
  return go(withSettings(state, change), { to: 'replan' });
}

function verb(state: State): string {
  return currentReview(state).plan.kind === 'undo' ? 'undo' : 'write';
}

/** Does the command under review take this option? */
function takes(state: State, flag: Flag): boolean {
  return currentReview(state).source.command.flags.includes(flag);
}

export const YES_KEY: Binding<unknown> = {
  keys: ['y'],
  label: 'y',
  hint: (state) => (currentReview(state).plan.files.some(changes) ? verb(state) : 'finish'),
  help: 'goes ahead. Nothing is changed before that, and Enter never does it.',
  run: (state) => go(state, { to: 'after-task', next: goAhead }),
};

function goAhead(state: State): State {
  const { chosen } = currentReview(state);
  const sure = chosen.doubts.length === 0 || state.job.options.force || !chosen.files.some(changes);
  return sure ? go(state, { to: 'write' }) : show(state, confirmScreen, { top: 0, from: state.page }, '');
}

export const IDLE_ENTER: Binding<unknown> = {
  keys: ['enter'],
  label: 'Enter',
  run: (state) => ({ ...state, problem: `Press y to ${verb(state)}. Enter does nothing here.` }),
};

export const PLACING_KEYS: readonly Binding<unknown>[] = [
  {
    keys: ['o'],
    label: 'o',
    hint: ({ settings }) => `${settings.origin === 'exact' ? 'legacy' : 'exact'} origin`,
    help: 'switches the origin. Exact is where GDAL puts a segment. Legacy is a pixel or two off, to match maps that were made with the old spreadsheet.',
    run: (state) => replanWith(state, { origin: state.settings.origin === 'exact' ? 'legacy' : 'exact' }),
  },
  {
    keys: ['a'],
    label: 'a',
    when: (state) => !state.settings.cut && takes(state, FLAG.all),
    hint: ({ settings }) => (settings.all ? 'only images' : 'all cells'),
    help: 'also writes for cells that have no image yet.',
    run: (state) => replanWith(state, { all: !state.settings.all }),
  },
];

export const FILE_KEYS: readonly Binding<unknown>[] = [
  {
    keys: ['k'],
    label: 'k',
    when: (state) =>
      takes(state, FLAG.keep) && (state.settings.keep || hasKind(currentReview(state).plan.doubts, 'replace')),
    hint: ({ settings }) => (settings.keep ? 'replace' : 'keep existing'),
    help: 'keeps existing files instead of replacing them.',
    run: (state) => replanWith(state, { keep: !state.settings.keep }),
  },
  {
    keys: ['e'],
    label: 'e',
    when(state) {
      const { sidecars, crs } = state.settings;
      const { doubts, notices } = currentReview(state).plan;
      return (
        takes(state, FLAG.crs) &&
        sidecars &&
        (crs !== undefined || [...doubts, ...notices].some(({ remedy }) => remedy?.to === 'set-crs'))
      );
    },
    hint: () => 'set CRS',
    help: 'sets the CRS, where none is known.',
    run: (state) => show(state, crsScreen, { from: state.page }, ''),
  },
];

export function detailsKey<D>(
  planIn: (state: State, data: D) => Plan = (state) => currentReview(state).plan,
): Binding<D> {
  return {
    keys: ['d'],
    label: 'd',
    hint: () => 'details',
    help: 'shows every doubt, notice and file in full.',
    run: (state, data) => showText(state, 'Details', detailsOf(planIn(state, data))),
  };
}

export const LEAVE_KEYS: readonly Binding<unknown>[] = [
  {
    ...escapeKey((state) => (currentReview(state).source.back ?? quit)(state)),
    hint: (state) => (currentReview(state).source.back ? 'back' : 'quit'),
  },
  {
    ...QUIT_KEY,
    keys: ['q', 'n'],
    hint: (state) => currentReview(state).source.back !== undefined && 'quit',
    help: 'quits without writing; so does n.',
  },
];

/** Opens the menu of cutting options over a review. */
export function cutOptionsKey<D>(
  key: string,
  when: NonNullable<Binding<D>['when']>,
  hint?: Binding<D>['hint'],
): Binding<D> {
  return {
    keys: [key],
    label: key,
    when,
    hint,
    help: key === 'x' ? 'chooses the picture, layer, divisor, format and more for the cut.' : undefined,
    run: (state) =>
      askHowToCut(state, { ...state.settings, cut: state.settings.cut ?? USUAL_CUT }, (next) =>
        go(next, { to: 'replan' }),
      ),
  };
}

export const CUT_OPTIONS_KEY = cutOptionsKey(
  'x',
  ({ settings }) => settings.cut !== undefined,
  () => 'cut options',
);

export function viewKey<D>(tileAt: (state: State, data: D) => TilePlan | undefined): Binding<D> {
  return {
    keys: ['v'],
    label: 'v',
    when: (state, data) => tileAt(state, data) !== undefined,
    hint: () => 'view',
    help: 'shows it in its place over the tiles.',
    run(state, data) {
      const tile = tileAt(state, data) as TilePlan;
      return showPicture(state, tile, tile.layers[0] as Layer<Segment>);
    },
  };
}
