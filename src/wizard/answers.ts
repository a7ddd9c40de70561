// The answers given so far.

import type { Choices, Settings } from '../choices/choices.ts';
import type { Command } from '../commands/command.ts';
import { FLAG } from '../commands/flags.ts';
import { InputError } from '../common/errors.ts';
import { readTileFacts } from '../folder/tile-facts.ts';
import type { TileSize } from '../folder/tile-size.ts';
import { type Identified, identify } from '../identify/layers.ts';
import { measureBase, tileSizeFor } from '../identify/measure-base.ts';
import { go, type State } from './state.ts';
import { type Row, titled } from './widgets.tsx';

export function choicesOf({ settings, base, across, down }: State): Choices {
  if (!base) throw new InputError('Choose a base first.');
  return { ...settings, base, across, down };
}

export function tileSizeOf(state: State): TileSize {
  const {
    lookout: { folder },
    settings,
  } = state;
  return tileSizeFor(folder, readTileFacts(folder.place(choicesOf(state).base)), settings);
}

/** The base's layers, as the answers so far and `change` would have them. */
export function identified(state: State, change: Partial<Settings> = {}): Identified {
  const choices = { ...choicesOf(state), ...change };
  return identify(state.lookout.folder, measureBase(state.lookout.folder, choices).base, choices);
}

export function withSettings(state: State, change: Partial<Settings>): State {
  return { ...state, settings: { ...state.settings, ...change } };
}

export function verifyInWizard({ flags }: Command): Settings['verify'] {
  return flags.includes(FLAG.verify) ? 'later' : undefined;
}

/** The command line's settings, with those changed on a review that hold for any tile. */
export function freshSettings({ job, command, settings: { origin, all, crs } }: State): Settings {
  return { ...job.settings(command), origin, all, crs, verify: verifyInWizard(command) };
}

/** The answers for one tile say nothing of the rest. */
export function forWholeFolder({ settings: { origin, crs, sidecars } }: State): Settings {
  return { origin, crs, sidecars, all: false, keep: false };
}

/** Counted from 0. */
export function placeOfStep({ steps }: State, name: string): number {
  return steps.findIndex((step) => step.name === name);
}

export function stepTitle(state: State, step: string): string {
  const place = placeOfStep(state, step);
  return titled(state, `Step ${place + 1} of ${state.steps.length}: ${state.steps[place]?.label}`);
}

export function backFromStep(state: State, step: string): State {
  return go(state, { to: 'step', step: state.steps[placeOfStep(state, step) - 1]?.name ?? step });
}

/** The answers to the steps before this one. */
export function answerRows(state: State, step: string): Row[] {
  return state.steps
    .slice(0, placeOfStep(state, step))
    .map(({ label, answer }) => ({ text: `${label.padEnd(8)} ${answer?.(state) ?? ''}` }));
}
