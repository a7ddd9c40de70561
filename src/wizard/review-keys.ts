// What keys do on the three reviews (a tile's grid, a batch's tiles, a list of files), and on the pages they open.
import { clamp } from '../common/collections.ts';
import { changes, type Settings, type Sheet } from '../plan/plan.ts';
import { parseEpsg } from '../sidecar/crs.ts';
import type { Key } from './keys.ts';
import { gridRoom, listRows, moveTo, pageRows, stride, wrapAll } from './layout.ts';
import { details, isTicked, noteTexts, selected, shownPlan } from './selection.ts';
import { fieldOf, perform, type ScreenOf, type State } from './state.ts';
import { openReview, openStep, reviewOf } from './walk.ts';

function replan(state: State, change: Partial<Settings>): State {
  const next = { ...state, settings: { ...state.settings, ...change } };
  if (state.plan?.command === 'vrt') return perform(next, 'plan-vrt');
  return state.plan?.command === 'batch' ? perform(next, 'plan-batch') : openReview(next);
}

export function canKeep({ plan, settings }: State): boolean {
  return plan?.command !== 'undo' && (settings.keep || plan?.doubts.some(({ code }) => code === 'replace') === true);
}

export function canSetCrs({ plan, settings }: State): boolean {
  return (
    plan?.command !== 'undo' &&
    settings.sidecars &&
    (settings.crs !== undefined || plan?.notices.some(({ code }) => code === 'no-crs') === true)
  );
}

function openDetails(state: State): State {
  return {
    ...state,
    screen: { name: 'text', title: 'Details', paragraphs: details(shownPlan(state)), top: 0, from: state.screen },
  };
}

function sayYes(state: State): State {
  const plan = selected(state);
  if (plan.doubts.length === 0 || state.job.options.force || !plan.files.some(changes)) return perform(state, 'write');
  return { ...state, screen: { name: 'confirm', field: fieldOf(), top: 0, from: state.screen } };
}

/** The keys that all three reviews share. */
function planKey(state: State, key: Key): State | undefined {
  const { settings, plan, screen } = state;
  const grids = screen.name !== 'files';
  const letter = key.text?.toLowerCase();
  if (key.name === 'enter')
    return { ...state, problem: `Press y to ${plan?.command === 'undo' ? 'undo' : 'write'}. Enter does nothing here.` };
  if (letter === 'y') return sayYes(state);
  if (letter === 'q' || letter === 'n') return perform(state, 'quit');
  if (letter === 'd') return openDetails(state);
  if (letter === 'o' && grids) return replan(state, { origin: settings.origin === 'exact' ? 'legacy' : 'exact' });
  if (letter === 'a' && grids && !settings.cut) return replan(state, { all: !settings.all });
  if (letter === 'k' && canKeep(state)) return replan(state, { keep: !settings.keep });
  if (letter === 'e' && canSetCrs(state)) return { ...state, screen: { name: 'crs', field: fieldOf(), from: screen } };
  return undefined;
}

function moveInGrid(state: State, screen: ScreenOf<'review'>, key: Key): ScreenOf<'review'> | undefined {
  const { sheets } = screen.tile;
  const turn = key.name === 'tab' ? 1 : key.name === 'shift+tab' ? -1 : 0;
  const index = (screen.sheet + turn + sheets.length) % sheets.length;
  const sheet = sheets[index] as Sheet;
  const room = gridRoom(state.size, sheet);
  const jump = key.name === 'home' || key.name === 'end';
  const down = stride(key, room.rows) ?? 0;
  const across = jump ? down : key.name === 'right' ? 1 : key.name === 'left' ? -1 : 0;
  if (!turn && !down && !across) return undefined;
  const { divisor } = sheet.grid;
  const cols = moveTo(screen.cols, screen.cols.cursor + across, divisor, room.cols);
  return { ...screen, sheet: index, cols, rows: moveTo(screen.rows, screen.rows.cursor + down, divisor, room.rows) };
}

export function reviewKey(state: State, screen: ScreenOf<'review'>, key: Key): State | undefined {
  const moved = moveInGrid(state, screen, key);
  const letter = key.text?.toLowerCase();
  if (moved) return { ...state, screen: moved };
  if (screen.from) {
    if (letter === 'y') return { ...state, problem: 'Go back to the list with Esc, and press y there.' };
    return key.name === 'escape'
      ? { ...state, screen: screen.from }
      : letter === 'd' || letter === 'q'
        ? planKey(state, key)
        : undefined;
  }
  if (key.name === 'escape') return openStep(state, 'pixel');
  if (letter === 'c' && screen.offer) return replan(state, { cut: state.settings.cut ? undefined : screen.offer.cut });
  return planKey(state, key);
}

/** The list is the tiles that were planned, then those that could not be. */
export function batchKey(state: State, screen: ScreenOf<'batch'>, key: Key): State | undefined {
  const { plan, batch, job } = state;
  if (!plan || !batch) return undefined;
  const room = listRows(state.size);
  const by = stride(key, room);
  if (by)
    return {
      ...state,
      screen: { ...screen, ...moveTo(screen, screen.cursor + by, plan.tiles.length + plan.errors.length, room) },
    };
  if (key.name === 'escape') return job.options.command === 'batch' ? perform(state, 'quit') : openStep(state, 'base');
  const tile = plan.tiles[screen.cursor];
  if (key.name === 'enter')
    return tile ? { ...state, screen: { ...reviewOf(tile), from: screen } } : openDetails(state);
  if (key.text !== ' ' || !tile) return planKey(state, key);
  return {
    ...state,
    batch: { ...batch, ticks: new Map(batch.ticks).set(tile.choices.base.name, !isTicked(state, tile)) },
  };
}

function scrolled<S extends { top: number }>(screen: S, key: Key, count: number, room: number): S | undefined {
  const by = stride(key, room);
  return by === undefined ? undefined : { ...screen, top: clamp(screen.top + by, 0, Math.max(0, count - room)) };
}

export function filesKey(state: State, screen: ScreenOf<'files'>, key: Key): State | undefined {
  const moved = scrolled(screen, key, state.plan?.files.length ?? 0, listRows(state.size));
  if (moved) return { ...state, screen: moved };
  if (key.name === 'escape') return screen.from ? { ...state, screen: screen.from } : perform(state, 'quit');
  return planKey(state, key);
}

export function crsKey(state: State, screen: ScreenOf<'crs'>, key: Key): State | undefined {
  const back = { ...state, screen: screen.from };
  if (key.name === 'escape') return back;
  if (key.name !== 'enter') return undefined;
  return replan(back, { crs: screen.field.text.trim() ? parseEpsg(screen.field.text) : undefined });
}

export function doubtLines(state: State): string[] {
  const { doubts, command } = selected(state);
  return wrapAll(
    noteTexts('Doubt', doubts, command === 'batch').flatMap((text) => [text, '']),
    state.size.width,
  );
}

/** The second yes is typed and entered, so that a held `y` cannot give it. */
export function confirmKey(state: State, screen: ScreenOf<'confirm'>, key: Key): State | undefined {
  const moved = scrolled(screen, key, doubtLines(state).length, pageRows(state.size));
  if (moved) return { ...state, screen: moved };
  const answer = key.name === 'enter' ? screen.field.text.trim().toLowerCase() : undefined;
  if (key.name === 'escape' || answer === 'n' || answer === 'no') return { ...state, screen: screen.from };
  if (answer === 'y' || answer === 'yes') return perform(state, 'write');
  return answer === undefined
    ? undefined
    : { ...state, problem: 'Type yes and press Enter to write, or press Esc to go back.' };
}

export function textKey(state: State, screen: ScreenOf<'text'>, key: Key): State {
  const moved = scrolled(screen, key, wrapAll(screen.paragraphs, state.size.width).length, pageRows(state.size) + 3);
  const closes = key.name === 'escape' || key.name === 'enter' || ['?', 'd', 'q'].includes(key.text ?? '');
  return { ...state, screen: moved ?? (closes ? screen.from : screen) };
}
