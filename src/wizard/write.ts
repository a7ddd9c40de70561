// Writes the plan under review, once the user has said yes.

import type { WritingCommand } from '../commands/command.ts';
import { cutCommand } from '../commands/cut.ts';
import { oneTileCommand } from '../commands/one-tile.ts';
import { InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { changes } from '../disk/planned-file.ts';
import type { Plan } from '../plan/plan.ts';
import { withoutDamaged } from '../plan/update/plan-update.ts';
import { FOLDER_HAS_CHANGED, withCurrentFolder } from './folder-changes.ts';
import { wizardMessage } from './remedies.ts';
import { refresh, replan } from './review/open-review.ts';
import { currentReview } from './review/review.ts';
import { showDone, showFailure } from './screens/done.tsx';
import type { State } from './state.ts';

/** All that the user agreed to: each file that changes, where each segment goes, and the doubts. */
function agreedPart({ files, tiles, doubts }: Plan): string {
  const worldFiles = tiles.flatMap(({ layers }) => layers.flatMap(({ cells }) => cells.map(({ lines }) => lines)));
  return JSON.stringify([
    files.filter(changes).map(({ name, action }) => [name, action]),
    worldFiles,
    tiles.map(({ base }) => base.crs?.definition),
    doubts.map(({ message }) => message),
  ]);
}

/** Makes the plan again, and waits for the comparison of its segments with their tile. */
async function replanInFull(state: State, watch: Watch): Promise<State> {
  const replanned = await replan(state, watch);
  if (!replanned.task) return replanned;
  await replanned.task.run(watch);
  return refresh(replanned, watch);
}

/** The command that would repeat the write. The review of one tile can be switched to cutting, and back. */
function commandFor(state: State): WritingCommand {
  const { command } = currentReview(state).source;
  if (!command.steps) return command;
  return state.settings.cut ? cutCommand : oneTileCommand;
}

async function writeChosen(state: State, watch: Watch): Promise<State> {
  const { chosen } = currentReview(state);
  const command = commandFor(state);
  try {
    return showDone(state, command, await state.job.write(command, chosen, state.settings, watch));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // An export that turns out to be damaged holds back only itself, so the review opens again without it.
    const settings = withoutDamaged(state.settings, chosen, error);
    if (!settings) return showFailure(state, error);
    return { ...(await replan({ ...state, settings }, watch)), problem: wizardMessage(error) };
  }
}

/** If the folder has changed since the review in a way that changes the plan, the review opens again instead. */
export async function write(reviewed: State, watch: Watch): Promise<State> {
  const current = withCurrentFolder(reviewed);
  if (current === reviewed) return writeChosen(reviewed, watch);
  const state = await replanInFull(current, watch);
  const isSamePlan = agreedPart(currentReview(state).chosen) === agreedPart(currentReview(reviewed).chosen);
  return isSamePlan ? writeChosen(state, watch) : { ...state, remark: FOLDER_HAS_CHANGED };
}
