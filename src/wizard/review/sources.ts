// The reviews that can be opened from more than one screen.

import { type Settings, USUAL_CUT } from '../../choices/choices.ts';
import type { WritingCommand } from '../../commands/command.ts';
import { cutCommand } from '../../commands/cut.ts';
import { placeCommand } from '../../commands/place.ts';
import { planCutOfPicture } from '../../plan/cut/plan-cut.ts';
import { planPlacing } from '../../plan/exports/plan-place.ts';
import { forWholeFolder } from '../answers.ts';
import { go, type PlanSource, type State } from '../state.ts';
import { sourceFor } from './review.ts';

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
  const plan: PlanSource['plan'] = ({ job, settings }, watch) => {
    const cut = { ...USUAL_CUT, ...settings.cut, mosaic: { dir: job.scanned.dir, name } };
    return planCutOfPicture(job.open(), settings, cut, undefined, watch);
  };
  return { command: cutCommand, back, plan };
}
