// The answers that have been given so far, and what follows from them.

import type { Choices, Settings } from '../choices/choices.ts';
import type { Command } from '../commands/command.ts';
import { FLAG } from '../commands/flags.ts';
import { InputError } from '../common/errors.ts';
import { readTileFacts } from '../folder/tile-facts.ts';
import type { TileSize } from '../folder/tile-size.ts';
import type { Base } from '../identify/cell.ts';
import { type Identified, identify } from '../identify/layers.ts';
import { measureBase, tileSizeFor } from '../identify/measure-base.ts';
import type { State } from './state.ts';

export const BASE_HAS_GONE = 'The tile that you chose is no longer in the folder.';

export function choicesOf({ settings, base, across, down }: State): Choices {
  if (!base) throw new InputError(`${BASE_HAS_GONE} Go back, and choose another.`);
  return { ...settings, base, across, down };
}

/** What can be told of the base's size from its image and its neighbours. */
export function tileSizeOf(state: State): TileSize {
  const folder = state.job.scanned;
  return tileSizeFor(folder, readTileFacts(folder.place(choicesOf(state).base)), state.settings);
}

/** The base with its size, once steps 2 and 3 have been answered. */
export function measuredBase(state: State): Base {
  return measureBase(state.job.scanned, choicesOf(state)).base;
}

/** The base's layers of segments, given the answers so far and `change`. */
export function identifyLayers(state: State, change: Partial<Settings> = {}): Identified {
  const folder = state.job.scanned;
  const choices = { ...choicesOf(state), ...change };
  return identify(folder, measureBase(folder, choices).base, choices);
}

export function withSettings(state: State, change: Partial<Settings>): State {
  return { ...state, settings: { ...state.settings, ...change } };
}

/** The wizard compares segments with their tile in the background, for any command that can compare them. */
export function verifyInWizard({ flags }: Command): Settings['verify'] {
  return flags.includes(FLAG.verify) ? 'later' : undefined;
}

/** The settings to start a tile with: the command line's, and those chosen on a review that hold for every tile. */
export function settingsForNewTile({ job, command, settings: { origin, all, crs } }: State): Settings {
  return { ...job.settings(command), origin, all, crs, verify: verifyInWizard(command) };
}

/** The settings for work on the whole folder, which leave out the answers that were given for one tile. */
export function settingsForFolder({ settings: { origin, crs, sidecars } }: State): Settings {
  return { origin, crs, sidecars, all: false, keep: false };
}
