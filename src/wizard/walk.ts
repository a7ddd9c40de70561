// Moving between the five steps and the review.
import { attempt, InputError, orNothing } from '../common/errors.ts';
import { plain } from '../geo/decimal.ts';
import type { Axis } from '../geo/neighbours.ts';
import { type Base, readBase } from '../plan/base.ts';
import { USUAL_CUT } from '../plan/cut.ts';
import { findLayers } from '../plan/layers.ts';
import { type Choices, planOf, type Settings, type Source, type TilePlan } from '../plan/plan.ts';
import { planTile } from '../plan/plan-tile.ts';
import { Surveyor } from '../plan/steps.ts';
import type { Tile } from '../plan/tile.ts';
import { listRows } from './layout.ts';
import { fieldOf, type Screen, type ScreenOf, STEPS, type State, type StepName } from './state.ts';
import { suggestBase, suggestDivisor, suggestPixelSize } from './suggest.ts';

const START = { cursor: 0, top: 0 };

function choicesOf({ settings, base, across, down }: State): Choices {
  if (!base) throw new InputError('Choose a base first.');
  return { ...settings, base, across, down };
}

function baseOf(state: State): Base {
  const base = readBase(state.folder.place(choicesOf(state).base));
  return { ...base, crs: state.settings.crs ?? base.crs };
}

function sameSource(a: Source | undefined, b: Source): boolean {
  return typeof a === 'object' && typeof b === 'object' ? a.tile.file === b.tile.file : a === b;
}

function baseScreen({ folder, base, settings, size }: State): Screen {
  const { tiles } = folder;
  const waiting = tiles.filter((tile) => folder.waiting(tile) > 0);
  const { best, why } = suggestBase(folder, waiting, settings.cut !== undefined);
  const cursor = Math.max(
    0,
    tiles.findIndex(({ name }) => name === (base ?? best)?.name),
  );
  return {
    name: 'base',
    field: fieldOf(),
    tiles,
    cursor,
    top: cursor - Math.floor(listRows(size) / 2),
    best,
    why,
    waiting,
  };
}

function neighbourScreen(state: State, axis: Axis): Screen {
  const surveyor = new Surveyor(state.folder, baseOf(state));
  const offers = surveyor.offers(axis);
  const answer = state[axis];
  if (answer && !offers.some(({ source }) => sameSource(answer, source))) offers.push(surveyor.measure(axis, answer));
  return {
    name: 'neighbour',
    axis,
    surveyor,
    offers,
    index: Math.max(
      0,
      offers.findIndex(({ source }) => sameSource(answer, source)),
    ),
  };
}

function screenFor(state: State, step: StepName): Screen {
  const { folder, settings } = state;
  if (step === 'base') return baseScreen(state);
  if (step === 'across' || step === 'down') return neighbourScreen(state, step);
  if (step === 'divisor') {
    const suggestion = suggestDivisor(folder, baseOf(state), settings.cut !== undefined);
    const typed =
      settings.divisor === undefined || settings.divisor === suggestion.value ? '' : String(settings.divisor);
    return { name: step, field: fieldOf(typed), suggestion };
  }
  const plan = attempt(() => planTile(folder, { ...choicesOf(state), pixelSize: undefined }));
  const suggestion = plan instanceof InputError ? { text: 'measured', why: 'from the images' } : suggestPixelSize(plan);
  return { name: step, field: fieldOf(settings.pixelSize ? plain(settings.pixelSize.value) : ''), suggestion };
}

export function openStep(state: State, step: StepName): State {
  return {
    ...state,
    batch: undefined,
    given: state.given.filter((each) => each !== step),
    screen: screenFor(state, step),
  };
}

/** What cutting would make, for a base that has an image and no segment images. */
function cutOffer(state: State): ScreenOf<'review'>['offer'] {
  const { folder, job } = state;
  if (job.options.command === 'cut' || folder.imagesOf(choicesOf(state).base).length > 0) return undefined;
  const { header } = baseOf(state);
  if (!header) return undefined;
  const cut = { ...USUAL_CUT, format: header.alpha || header.dataType !== 'Byte' ? 'png' : USUAL_CUT.format } as const;
  const made = orNothing(attempt(() => planTile(folder, { ...choicesOf(state), cut })))?.cut;
  return made && { cut, job: made };
}

export function reviewOf(tile: TilePlan): ScreenOf<'review'> {
  return { name: 'review', tile, sheet: 0, cols: START, rows: START };
}

/** Plans afresh. A review that is open already keeps its place. */
export function openReview(state: State): State {
  const { screen, folder, settings } = state;
  const tile = planTile(folder, choicesOf(state));
  const place = screen.name === 'review' && screen.tile.sheets.length === tile.sheets.length ? screen : reviewOf(tile);
  return {
    ...state,
    plan: planOf(settings.cut ? 'cut' : 'write', folder.dir.path, [tile]),
    screen: { ...place, tile, offer: cutOffer(state) },
  };
}

export function answerNeighbour(state: State, axis: Axis, source: Source | undefined): State {
  return { ...state, [axis]: new Surveyor(state.folder, baseOf(state)).settle(axis, source).source };
}

export function answerDivisor(state: State, divisor: number | undefined): State {
  if (!state.settings.cut) findLayers(state.folder, baseOf(state), divisor, false);
  return { ...state, settings: { ...state.settings, divisor } };
}

/** Another base starts from the command line's answers again; the same one keeps the user's. */
export function answerBase(state: State, base: Tile): State {
  const { divisor, pixelSize, cut, keep } = state.job.settings();
  const changed = state.base && state.base.name !== base.name;
  const next = changed
    ? { ...state, across: undefined, down: undefined, settings: { ...state.settings, divisor, pixelSize, cut, keep } }
    : state;
  readBase(state.folder.place(base));
  return { ...next, base };
}

/** Takes a step's answer from the command line. */
function answerGiven(state: State, step: StepName): State {
  const { job, folder, settings } = state;
  if (step === 'base') return answerBase(state, job.tile(folder, job.options.base ?? ''));
  if (step === 'divisor') return answerDivisor(state, settings.divisor);
  return step === 'pixel'
    ? state
    : answerNeighbour(state, step, state.log.length > 0 ? undefined : job.source(folder, step));
}

/** On to the first step after `done` that still needs an answer. A bad answer from the command line stops at its step. */
export function advance(start: State, done?: StepName): State {
  let state = start;
  for (const step of STEPS.slice(done ? STEPS.indexOf(done) + 1 : 0)) {
    if (!state.given.includes(step)) return openStep(state, step);
    const answered = attempt(() => answerGiven(state, step));
    if (answered instanceof InputError) return { ...openStep(state, step), problem: answered.message };
    state = answered;
  }
  const review = attempt(() => openReview(state));
  return review instanceof InputError ? { ...openStep(state, 'pixel'), problem: review.message } : review;
}

/** The command line's settings, with those changed on a review that hold for any tile. */
export function freshSettings({ job, settings: { origin, all, crs } }: State): Settings {
  return { ...job.settings(), origin, all, crs };
}

/** `again` is for the next tile, which the command line's tile names do not speak of. */
export function beginWalk(state: State, again: boolean): State {
  const { command, base, right, left, down, up, counter, pixelsize } = state.job.options;
  const once = (answer: string | undefined): string | undefined => (again ? undefined : answer);
  const answers = {
    base: once(base),
    across: once(right ?? left),
    down: once(down ?? up),
    divisor: counter,
    pixel: pixelsize,
  };
  const given = STEPS.filter((step) => answers[step] !== undefined || (command === 'cut' && step !== 'base'));
  const settings = freshSettings(state);
  return advance({
    ...state,
    settings,
    given,
    base: undefined,
    across: undefined,
    down: undefined,
    plan: undefined,
    undo: undefined,
  });
}
