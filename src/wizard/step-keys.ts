// What keys do on the five steps.
import { fold } from '../common/text.ts';
import type { Tile } from '../plan/tile.ts';
import { parseDivisor, parsePixelSize } from '../plan/values.ts';
import type { Key } from './keys.ts';
import { listRows, moveTo, stride } from './layout.ts';
import { fieldOf, perform, type ScreenOf, type State } from './state.ts';
import { advance, answerBase, answerDivisor, answerNeighbour, freshSettings, openStep } from './walk.ts';

type ListScreen = ScreenOf<'base'> | ScreenOf<'other'>;

/** The row for all waiting tiles stands above the first tile. */
export const ALL_WAITING = -1;

const foldedNames = new WeakMap<readonly Tile[], string[]>();

export function offersAll({ job }: State, screen: ListScreen): boolean {
  return (
    screen.name === 'base' && screen.waiting.length > 1 && screen.field.text === '' && job.options.command !== 'cut'
  );
}

/** The list as its filter leaves it, with the cursor on an exact match if there is one. */
export function filtered({ folder }: State, screen: ListScreen): ListScreen {
  const names = foldedNames.get(folder.tiles) ?? folder.tiles.map(({ file }) => fold(file));
  foldedNames.set(folder.tiles, names);
  const wanted = fold(screen.field.text.trim());
  const tiles = folder.tiles.filter((_, i) => names[i]?.includes(wanted));
  const best = screen.name === 'base' && wanted === '' ? screen.best : undefined;
  const cursor = tiles.findIndex(
    (tile) => tile === best || (tile.name.length === wanted.length && fold(tile.name) === wanted),
  );
  return { ...screen, tiles, cursor: Math.max(0, cursor), top: 0 };
}

function startBatch(state: State, tiles: readonly Tile[]): State {
  return perform({ ...state, settings: freshSettings(state), batch: { tiles, ticks: new Map() } }, 'plan-batch');
}

export function listKey(state: State, screen: ListScreen, key: Key): State | undefined {
  const room = listRows(state.size);
  const all = offersAll(state, screen);
  const by = stride(key, room);
  if (by)
    return {
      ...state,
      screen: { ...screen, ...moveTo(screen, screen.cursor + by, screen.tiles.length, room, all ? ALL_WAITING : 0) },
    };
  if (key.name === 'escape') {
    if (screen.field.text)
      return {
        ...state,
        screen: filtered(state, { ...screen, field: { ...fieldOf(), edition: screen.field.edition + 1 } }),
      };
    return screen.name === 'base' ? perform(state, 'quit') : openStep(state, screen.axis);
  }
  const wantsAll = key.name === 'tab' || (key.name === 'enter' && screen.cursor === ALL_WAITING);
  if (all && wantsAll && screen.name === 'base') return startBatch(state, screen.waiting);
  if (key.name !== 'enter') return undefined;
  const tile = screen.tiles[screen.cursor];
  if (!tile) return { ...state, problem: `No tile's name contains "${screen.field.text}". Esc clears the filter.` };
  if (screen.name === 'base') return advance(answerBase(state, tile), 'base');
  const { axis, surveyor } = screen;
  return advance(answerNeighbour(state, axis, { side: surveyor.sideFor(axis, tile), tile }), axis);
}

/** The menu's last item is "another tile". */
export function chooseNeighbour(state: State, { axis, surveyor, offers }: ScreenOf<'neighbour'>, index: number): State {
  const source = offers[index]?.source;
  if (source) return advance(answerNeighbour(state, axis, source), axis);
  return {
    ...state,
    screen: { name: 'other', axis, surveyor, field: fieldOf(), tiles: state.folder.tiles, cursor: 0, top: 0 },
  };
}

export function neighbourKey(state: State, { axis }: ScreenOf<'neighbour'>, key: Key): State | undefined {
  if (key.text === 'q') return perform(state, 'quit');
  return key.name === 'escape' ? openStep(state, axis === 'across' ? 'base' : 'across') : undefined;
}

/** Nothing if the suggestion stands. */
function typed({ field, suggestion }: ScreenOf<'divisor' | 'pixel'>): string | undefined {
  const text = field.text.trim();
  return text === '' || (text === suggestion.text && Number.isNaN(Number(text))) ? undefined : text;
}

export function divisorKey(state: State, screen: ScreenOf<'divisor'>, key: Key): State | undefined {
  if (key.name === 'escape') return openStep(state, 'down');
  if (key.name !== 'enter') return undefined;
  const text = typed(screen);
  return advance(answerDivisor(state, text === undefined ? screen.suggestion.value : parseDivisor(text)), 'divisor');
}

export function pixelKey(state: State, screen: ScreenOf<'pixel'>, key: Key): State | undefined {
  if (key.name === 'escape') return openStep(state, 'divisor');
  if (key.name !== 'enter') return undefined;
  const text = typed(screen);
  return advance(
    { ...state, settings: { ...state.settings, pixelSize: text === undefined ? undefined : parsePixelSize(text) } },
    'pixel',
  );
}
