// The reviews that can be opened from more than one screen.

import { DEFAULT_CUT, type Settings } from '../../choices/choices.ts';
import type { WritingCommand } from '../../commands/command.ts';
import { cutCommand } from '../../commands/cut.ts';
import { placeCommand } from '../../commands/place.ts';
import { planCutOfPicture } from '../../plan/cut/plan-cut.ts';
import { planPlacing } from '../../plan/exports/plan-place.ts';
import { settingsForFolder } from '../answers.ts';
import { go, type PlanSource, type State } from '../state.ts';
import { sourceFor } from './review.ts';

/** Opens a review with its own settings. Esc returns to the open screen, unless the source has a way back of its own. */
export function reviewFromHere(state: State, source: PlanSource, settings: Settings): State {
  const { page, review, settings: earlierSettings } = state;
  const back = (later: State): State => {
    const restored = { ...later, page, review, settings: earlierSettings, task: undefined };
    return source.back?.(restored) ?? restored;
  };
  return go({ ...state, settings }, { to: 'review', source: { ...source, back } });
}

/** Opens the review of a command, as if it had been typed for the whole folder. */
export function reviewCommand(state: State, command: WritingCommand, back?: PlanSource['back']): State {
  const settings = { ...settingsForFolder(state), ...command.settings?.(state.job) };
  return reviewFromHere(state, sourceFor(command, back), settings);
}

/** Plans to place one picture whole. */
export function placingSource(file: string): PlanSource {
  return {
    command: placeCommand,
    plan: ({ job, settings }, watch) => planPlacing(job.open(), [file], settings, undefined, watch),
  };
}

/** Plans to cut one picture into segments, with the choices in `settings.cut`. */
export function cuttingSource(file: string): PlanSource {
  return {
    command: cutCommand,
    plan({ job, settings }, watch) {
      const cut = { ...DEFAULT_CUT, ...settings.cut, mosaic: { dir: job.scanned.dir, name: file } };
      return planCutOfPicture(job.open(), settings, cut, undefined, watch);
    },
  };
}
