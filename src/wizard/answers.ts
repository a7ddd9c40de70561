// The answers given so far.
import type { Command } from '../commands/command.ts';
import { FLAG } from '../commands/flags.ts';
import { InputError } from '../common/errors.ts';
import { readTileFacts } from '../folder/tile-facts.ts';
import type { TileSize } from '../folder/tile-size.ts';
import { gridLabel, gridText } from '../geo/layout.ts';
import { type Identified, identify } from '../identify/layers.ts';
import type { Choices, Settings } from '../plan/choices.ts';
import { measureBase, tileSizeFor } from '../plan/measure-base.ts';
import { sourceLabel } from '../report/summary.ts';
import { type Row, titled } from './parts.tsx';
import { STEP_NAMES, type State, type StepName } from './state.ts';

const LABELS: Record<StepName, string> = {
  base: 'Base',
  across: 'Right',
  down: 'Down',
  divisor: 'Divisor',
  pixel: 'Pixel size',
};

export function choicesOf({ settings, base, across, down }: State): Choices {
  if (!base) throw new InputError('Choose a base first.');
  return { ...settings, base, across, down };
}

export function tileSizeOf(state: State): TileSize {
  const { folder, settings } = state;
  return tileSizeFor(folder, readTileFacts(folder.place(choicesOf(state).base)), settings);
}

/** The base's layers, as the answers so far and `change` would have them. */
export function identified(state: State, change: Partial<Settings> = {}): Identified {
  const choices = { ...choicesOf(state), ...change };
  return identify(state.folder, measureBase(state.folder, choices).base, choices);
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

export function stepTitle(state: State, step: StepName): string {
  return titled(state, `Step ${STEP_NAMES.indexOf(step) + 1} of ${STEP_NAMES.length}: ${LABELS[step]}`);
}

/** The answers to the steps before this one. */
export function answerRows({ base, across, down, settings: { grid } }: State, step: StepName): Row[] {
  const answers = [
    base?.name,
    across && sourceLabel({ source: across }),
    down && sourceLabel({ source: down }),
    grid ? `${gridText(grid)} (${gridLabel(grid)})` : 'as the names say',
  ];
  return STEP_NAMES.slice(0, STEP_NAMES.indexOf(step)).map((name, i) => ({
    text: `${LABELS[name].padEnd(8)} ${answers[i] ?? ''}`,
    color: 'green',
  }));
}
