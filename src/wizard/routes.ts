// Follows a route: everything that a key can lead to which reads or writes files.

import type { Watch } from '../common/progress.ts';
import { openFolderScreen } from './folder/folder-screen.tsx';
import { opensOnFolderScreen } from './folder/opening-rule.ts';
import { withCurrentFolder } from './folder-changes.ts';
import { openReview, refresh, replan } from './review/open-review.ts';
import type { Route, State } from './state.ts';
import { advance, beginWalk, openStep } from './walk.ts';
import { write } from './write.ts';

export async function follow(start: State, route: Exclude<Route, { to: 'after-task' }>, watch: Watch): Promise<State> {
  if (route.to === 'quit') return start;
  // A refresh takes in what a background task has found, which a new reading of the folder would not know.
  if (route.to === 'refresh') return refresh(start, watch);
  if (route.to === 'write') return write(start, watch);

  // Before the first screen, the folder has only just been read.
  const state = start.page.screen.isTransient ? start : withCurrentFolder(start);
  switch (route.to) {
    case 'home':
      return opensOnFolderScreen(state) ? openFolderScreen(state) : beginWalk(state, watch);
    case 'walk':
      return beginWalk(state, watch);
    case 'folder':
      return openFolderScreen(state);
    case 'step':
      return openStep(state, route.step);
    case 'after-step':
      return advance(state, route.step, watch);
    case 'review':
      return openReview(state, route.source, watch);
    case 'replan':
      return replan(state, watch);
    case 'work':
      return route.run(state, watch);
  }
}
