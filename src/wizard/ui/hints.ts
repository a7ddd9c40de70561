// The line of keys at the bottom of a screen.

import { activeBindings, type State } from '../state.ts';
import { type Line, lineWidth, spaces } from './text.ts';
import { theme } from './theme.ts';

interface Hint {
  readonly key: string;
  readonly action: string;
  readonly role?: 'answer' | 'exit';
}

const MOST_HINTS = 6;

function hintsOf(state: State): Hint[] {
  const { screen, data } = state.page;
  const hints: Hint[] = [];
  for (const { label, hint, role } of activeBindings(state)) {
    const action = typeof hint === 'function' ? hint(state, data) : hint;
    if (action) hints.push({ key: label, action, role });
  }
  if (screen.about.length > 0) hints.push({ key: '?', action: 'help', role: 'exit' });
  return hints;
}

export function drawHints(hints: readonly Hint[]): Line {
  return hints.flatMap(({ key, action, role }, index) => {
    const spans =
      role === 'answer' ? [theme.current(key), theme.plain(` ${action}`)] : [theme.plain(key), theme.dim(` ${action}`)];
    return [spaces(index === 0 ? 2 : 3), ...spans];
  });
}

/** At most six hints, on one line. Hints with no role are dropped first, from the end of the screen's key table. */
export function hintLine(state: State): Line {
  const hints = hintsOf(state);
  while (hints.length > MOST_HINTS || lineWidth(drawHints(hints)) > state.size.width) {
    const leastNeeded = hints.findLastIndex(({ role }) => !role);
    if (leastNeeded < 0) break;
    hints.splice(leastNeeded, 1);
  }
  return drawHints(hints);
}
