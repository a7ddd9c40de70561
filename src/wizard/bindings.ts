// The entries that many screens' key tables share.

import { type Binding, type Page, quit, type State, updateData } from './state.ts';
import { movedCursor, SCROLL_KEYS } from './ui/scrolling.ts';

export const QUIT_KEY: Binding<unknown> = { keys: ['q'], label: 'q', hint: 'quit', help: 'Quits.', run: quit };

const MOVE_HELP = 'Moves the cursor. So do PgUp, PgDn, Home and End.';

/** The menu widget handles these keys itself. They are listed for their hints. */
export const MENU_KEYS: readonly Binding<unknown>[] = [
  { keys: [], label: '↑↓', hint: 'move', help: MOVE_HELP },
  { keys: [], label: 'Enter', hint: 'choose', role: 'answer', help: 'Chooses the line that the cursor is on.' },
];

export function escapeKey<D>(run: (state: State, data: D) => State, hint = 'back'): Binding<D> {
  return { keys: ['escape'], label: 'Esc', hint, role: 'exit', help: 'Goes back, and keeps what you typed.', run };
}

/** Returns to the page that the open one was opened over. If there is none to return to, it quits. */
export function goBack(state: State, { from }: { from: Page }): State {
  if (from.screen.isTransient) return quit(state);
  // The text widget is mounted again, which puts its cursor at the end.
  return { ...state, page: { ...from, field: from.field && { ...from.field, afterCursor: 0 } } };
}

/** Moves the cursor of a list that has `countOf` items. */
export function moveKey<D extends { cursor: number }>(countOf: (state: State, data: D) => number): Binding<D> {
  return {
    keys: SCROLL_KEYS,
    label: '↑↓',
    hint: (state, data) => (countOf(state, data) > 1 ? 'move' : undefined),
    help: MOVE_HELP,
    run(state, data, key) {
      const cursor = movedCursor(data.cursor, countOf(state, data), key, state.size);
      return updateData<{ cursor: number }>(state, data, { cursor });
    },
  };
}

/** The step that each arrow key makes on the screen, where y runs down. */
export const ARROW_STEPS: Readonly<Record<string, { x: number; y: number }>> = {
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  up: { x: 0, y: -1 },
  down: { x: 0, y: 1 },
};
