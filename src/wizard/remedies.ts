// Remedies in the wizard's words. A key is named only if the screen that is open has it.

import { type Message, type Wording, withRemedy } from '../common/remedy.ts';
import type { State } from './state.ts';

type Keys = readonly string[];

const FROM_FIRST_SCREEN = 'from the first screen';

function sayTiles(_: string, keys: Keys): string {
  if (keys.includes('t')) return 'If it covers whole tiles, press t to say which.';
  return keys.includes('x') ? countTiles(_, keys) : 'If it covers whole tiles, say which on the review of an update.';
}

function countTiles(_: string, keys: Keys): string {
  if (keys.includes('t')) return 'Press t to say which tiles it covers.';
  return keys.includes('x') ? 'Press x to say how many tiles it covers.' : 'Check how many tiles it covers.';
}

function byKey(key: string, what: string): (value: string, keys: Keys) => string {
  return (_, keys) => (keys.includes(key) ? `Press ${key} to ${what}.` : '');
}

const bringUpToDate = (): string => `Bring everything up to date, ${FROM_FIRST_SCREEN}.`;
const chooseTile = (): string => `Choose the tile ${FROM_FIRST_SCREEN}, to say it there.`;

const WORDING: Wording<Keys> = {
  'say-tiles': sayTiles,
  'say-tiles-or-pixel-size': sayTiles,
  'drop-pixel-size': sayTiles,
  'count-tiles': countTiles,
  'check-tile-count': countTiles,
  'give-divisor': () => 'Go back and type it, to be sure.',
  'give-pixel-size': () => '',
  'give-order': chooseTile,
  'give-layout': () => 'To be sure, go back and type the divisor and the pixel size.',
  'say-one-tile': () => '',
  'give-pattern': () => '',
  'name-base': chooseTile,
  'name-neighbour': () => '',
  'set-crs': byKey('e', 'set one'),
  'use-origin': byKey('o', 'match them'),
  'check-with-origin': () => '',
  'name-picture': () => '',
  'other-layer': () => 'Choose another name for the layer.',
  'larger-pieces': () => 'Choose larger pieces.',
  'other-format': (formats, keys) => (keys.includes('x') ? `Press x to choose ${formats}.` : ''),
  'other-name': () => 'To keep it, go back and give the new one another name.',
  'name-tiles-folder': () => '',
  'find-tiles': () => '',
  'work-there': () => '',
  update: bringUpToDate,
  place: bringUpToDate,
  batch: bringUpToDate,
  check: () => `Check the folder, ${FROM_FIRST_SCREEN}.`,
  undo: () => `Undo the last write, ${FROM_FIRST_SCREEN}.`,
  'force-undo': () => '',
  prune: (_, keys) => (keys.includes(' ') ? 'To remove it, tick its line with Space.' : ''),
  'take-in': (_, keys) => (keys.includes(' ') ? 'Space takes it in.' : ''),
  'see-set-aside': (_, keys) => (keys.includes('enter') ? 'Enter lists them.' : ''),
};

/** The keys that the open screen answers to now. */
export function keysOnScreen(state: State): Keys {
  const { screen, data } = state.page;
  return screen.keys.flatMap(({ keys, when }) => ((when?.(state, data) ?? true) ? keys : []));
}

export function inKeys(message: Message, keys: Keys = []): string {
  return withRemedy(message, WORDING, keys);
}
