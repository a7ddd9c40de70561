// The reviews that can be opened from more than one screen.

import type { Settings } from '../choices/choices.ts';
import { USUAL_CUT } from '../choices/choices.ts';
import type { WritingCommand } from '../commands/command.ts';
import { cutCommand } from '../commands/cut.ts';
import { placeCommand } from '../commands/place.ts';
import { InputError } from '../common/errors.ts';
import { tileUnderPicture } from '../plan/picture-ground.ts';
import { planPlacing } from '../plan/plan-place.ts';
import { planOneTile } from '../plan/plan-with-pixels.ts';
import { forWholeFolder } from './answers.ts';
import { sourceFor } from './review.ts';
import type { PlanSource, State } from './state.ts';
import { go } from './state.ts';

/** Opens a review of the whole folder, from which Esc comes back to this screen. */
export function reviewFromHere(
  state: State,
  source: (back: PlanSource['back']) => PlanSource,
  more: Partial<Settings> = {},
): State {
  const back = (now: State): State => ({ ...now, page: state.page, settings: state.settings });
  return go({ ...state, settings: { ...forWholeFolder(state), ...more } }, { to: 'review', source: source(back) });
}

export function reviewCommand(state: State, command: WritingCommand): State {
  return reviewFromHere(state, (back) => sourceFor(command, back), command.settings?.(state.job));
}

export function placingSource(files: readonly string[], back: PlanSource['back']): PlanSource {
  return {
    command: placeCommand,
    back,
    plan: ({ job, settings }, watch) => planPlacing(job.open(), files, settings, undefined, watch),
  };
}

/** Its settings have the choices for a cut. */
export function cuttingSource(name: string, back: PlanSource['back']): PlanSource {
  const plan: PlanSource['plan'] = async ({ job, settings }, watch) => {
    const lookout = job.open();
    const mosaic = { dir: lookout.folder.dir, name };
    const base = await tileUnderPicture(lookout, mosaic, watch);
    if (!base)
      throw new InputError(
        `${name} was not found on the tiles. Choose to place it, and there press t to say which tiles it covers.`,
      );
    return planOneTile(
      lookout,
      { ...settings, base, cut: { ...USUAL_CUT, ...settings.cut, mosaic, baseFound: true } },
      watch,
    );
  };
  return { command: cutCommand, back, plan };
}
