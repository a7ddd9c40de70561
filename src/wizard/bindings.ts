// Lines that many key tables share.
import { clamp } from '../common/collections.ts';
import { position, stride } from './room.ts';
import { type Binding, type Page, quit, type State, update } from './state.ts';

export const SCROLL_KEYS = ['up', 'down', 'pageup', 'pagedown', 'home', 'end'];

export const QUIT_KEY: Binding<unknown> = { keys: ['q'], label: 'q', hint: () => 'quit', help: 'quits.', run: quit };

export const MENU_KEYS: readonly Binding<unknown>[] = [
  { keys: [], label: '↑↓', hint: () => 'move', help: 'move in the list.' },
  { keys: [], label: 'Enter', hint: () => 'choose', help: 'chooses.' },
];

export function escapeKey<D>(run: (state: State, data: D) => State, hint = 'back'): Binding<D> {
  return { keys: ['escape'], label: 'Esc', hint: () => hint, help: 'goes back, and keeps your answers.', run };
}

/** For a page that was opened over another. The first page of all has none to go back to. */
export function goBack(state: State, { from }: { from: Page }): State {
  return from.screen.isNoPlaceToStay ? quit(state) : { ...state, page: from };
}

/** Scrolls `lines` of which `room` fit. */
export function scrollKey<D extends { top: number }>(
  lines: (state: State, data: D) => number,
  room: (state: State) => number,
): Binding<D> {
  return {
    keys: SCROLL_KEYS,
    label: '↑↓',
    help: 'scroll; so do PgUp, PgDn, Home and End.',
    when: (state, data) => lines(state, data) > room(state),
    hint: (state, data) => `scroll (${position(data.top, room(state), lines(state, data))})`,
    run(state, data, key) {
      const top = clamp(data.top + stride(key, room(state)), 0, lines(state, data) - room(state));
      return update<{ top: number }>(state, data, { top });
    },
  };
}
