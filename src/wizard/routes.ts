// The slow and lasting things that a key can lead to.
import { cutCommand } from '../commands/cut.ts';
import { oneTileCommand } from '../commands/one-tile.ts';
import { InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { withoutDamaged } from '../plan/update/plan-update.ts';
import { openReview, refresh, replan } from './review/open-review.ts';
import { currentReview } from './review/review.ts';
import { showDone, showFailure } from './screens/done.tsx';
import type { Route, State } from './state.ts';
import { advance, beginWalk, openStep } from './walk.ts';

async function write(state: State, watch: Watch): Promise<State> {
  const { source, chosen } = currentReview(state);
  // The one-tile review may have been switched to cutting, or away from it.
  const walked = state.settings.cut ? cutCommand : oneTileCommand;
  const command = source.command.steps ? walked : source.command;
  try {
    await state.job.write(command, chosen, state.settings, watch);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const settings = withoutDamaged(state.settings, chosen, error);
    if (!settings) return showFailure(state, error);
    return { ...(await replan({ ...state, settings }, watch)), problem: error.message };
  }
  return showDone(state, command);
}

export async function follow(state: State, route: Exclude<Route, { to: 'after-task' }>, watch: Watch): Promise<State> {
  switch (route.to) {
    case 'start':
      return beginWalk(state, watch);
    case 'step':
      return openStep(state, route.step);
    case 'after-step':
      return advance(state, route.step, watch);
    case 'review':
      return openReview(state, route.source, watch);
    case 'replan':
      return replan(state, watch);
    case 'refresh':
      return refresh(state, watch);
    case 'work':
      return route.run(state, watch);
    case 'write':
      return write(state, watch);
    case 'restart':
      return beginWalk({ ...state, lookout: state.job.open(), isFirstTile: false }, watch);
    case 'quit':
      return state;
  }
}
