// The advice that follows a message, in the wizard's words. It names a key only if the open screen has that key.

import { type Message, type Wording, withRemedy } from '../common/remedy.ts';
import { activeBindings, type State } from './state.ts';
import { withBareNumbers } from './ui/words.ts';

type Keys = readonly string[];

function countTiles(_: string, keys: Keys): string {
  if (keys.includes('t')) return 'Press t to say which tiles it covers.';
  return keys.includes('x') ? 'Press x to say how many tiles it covers.' : 'Check how many tiles it covers.';
}

function sayTiles(value: string, keys: Keys): string {
  if (keys.includes('t')) return 'If it covers whole tiles, press t to say which.';
  if (keys.includes('x')) return countTiles(value, keys);
  return 'If it covers whole tiles, you can say which when you update the map.';
}

function ifScreenHas(key: string, advice: string): (value: string, keys: Keys) => string {
  return (_, keys) => (keys.includes(key) ? advice : '');
}

/** For a remedy that only the command line has. */
const noAdvice = (): string => '';
const updateTheMap = (): string => 'Choose "Update the map" on the folder screen.';
const chooseTile = (): string => 'Choose its tile on step 1, and you will be asked.';

const WORDING: Wording<Keys> = {
  'say-tiles': sayTiles,
  'say-tiles-or-pixel-size': sayTiles,
  'drop-pixel-size': sayTiles,
  'count-tiles': countTiles,
  'check-tile-count': countTiles,
  'give-divisor': () => 'Go back and type the divisor, to be sure.',
  'give-pixel-size': noAdvice,
  'give-order': chooseTile,
  'give-layout': () => 'To be sure, go back and type the divisor and the pixel size.',
  'say-one-tile': noAdvice,
  'give-pattern': noAdvice,
  'name-base': chooseTile,
  'name-neighbour': noAdvice,
  'set-crs': ifScreenHas('e', 'Press e to set the CRS.'),
  'use-origin': ifScreenHas('o', 'Press o to match them.'),
  'check-with-origin': noAdvice,
  'name-picture': noAdvice,
  'other-layer': () => 'Choose another name for the layer.',
  'larger-pieces': () => 'Choose larger pieces.',
  'other-format': (formats, keys) => (keys.includes('x') ? `Press x to choose ${formats}.` : ''),
  'other-name': () => 'To keep it, go back and give the new one another name.',
  'name-tiles-folder': noAdvice,
  'find-tiles': noAdvice,
  'work-there': noAdvice,
  update: updateTheMap,
  place: updateTheMap,
  batch: updateTheMap,
  check: () => 'Choose "Check the folder" on the folder screen.',
  undo: () => 'Choose "Undo" on the folder screen.',
  'force-undo': noAdvice,
  prune: ifScreenHas(' ', 'To remove it, tick its row with Space.'),
  'take-in': ifScreenHas(' ', 'Press Space to include it.'),
  'see-set-aside': ifScreenHas('enter', 'Press Enter to list them.'),
};

/** The names of the keys that work on the open screen now. */
export function keysOnScreen(state: State): Keys {
  return activeBindings(state).flatMap(({ keys }) => keys);
}

/** A message followed by its advice. `keys` are those that the advice may name. */
export function wizardMessage(message: Message, keys: Keys = []): string {
  return withBareNumbers(withRemedy(message, WORDING, keys));
}
