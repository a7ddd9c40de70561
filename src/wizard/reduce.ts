// The one reducer. It looks a key up in the open screen's table, and leaves reading and writing to `routes.ts`.

import { attempt, InputError } from '../common/errors.ts';
import { inKeys } from './remedies.ts';
import { stride, tooSmall } from './room.ts';
import { showText } from './screens/text-page.tsx';
import { clearText, type State, type WizardAction, withText } from './state.ts';
import type { Key } from './terminal/input-parser.ts';
import { activeKeys } from './widgets.tsx';

const FIELD_LENGTH = 200;

function openHelp(state: State): State {
  const { about, keys } = state.page.screen;
  const lines = keys.flatMap(({ label, help }) => (help ? `${label}  ${help}` : []));
  const paragraphs = [...about.flatMap((text) => [text, '']), ...lines, 'Ctrl+C  leaves at any time.'];
  return showText(state, 'Help', paragraphs);
}

/** Only the keys that a widget handles well reach it: a menu would take digits as choices, a field Ctrl+U as a letter. */
function toWidget(state: State, key: Key): State {
  const { page } = state;
  const { screen, field } = page;
  if (screen.menuLength && ['home', 'end', 'pageup', 'pagedown'].includes(key.name)) {
    const index = stride(key, 1) < 0 ? 0 : screen.menuLength(page.data) - 1;
    const data = screen.highlight?.(page.data, index) ?? page.data;
    return { ...state, page: { ...page, data, jump: { index, edition: (page.jump?.edition ?? 0) + 1 } } };
  }
  if (screen.select) return ['up', 'down', 'enter'].includes(key.name) ? { ...state, widgetKey: key } : state;
  if (!field) return state;
  if (key.name === 'ctrl+u' || key.name === 'ctrl+w') return clearText(state);
  if (key.name === 'backspace' || (key.name === 'text' && field.text.length < FIELD_LENGTH))
    return { ...state, widgetKey: key };
  if (key.name !== 'left' && key.name !== 'right') return state;
  const back = field.back + (key.name === 'left' ? 1 : -1);
  const inside = back >= 0 && back <= field.text.length;
  return inside ? { ...state, page: { ...page, field: { ...field, back } }, widgetKey: key } : state;
}

function press(state: State, key: Key): State {
  if (tooSmall(state.size)) return state;
  const { screen, data } = state.page;
  const name = key.text?.toLowerCase() ?? key.name;
  const binding = activeKeys(state).find(({ keys }) => keys.includes(name));
  if (binding?.run) return binding.run(state, data, key);
  return name === '?' && screen.about.length > 0 ? openHelp(state) : toWidget(state, key);
}

function apply(state: State, action: WizardAction): State {
  const { page } = state;
  const { screen, data } = page;
  if (action.type === 'key') return press(state, action.key);
  if (action.type === 'text') return withText(state, action.text);
  if (action.type === 'select') return screen.select?.(state, data, action.index) ?? state;
  return { ...state, page: { ...page, data: screen.highlight?.(data, action.index) ?? data } };
}

/** A bad choice is explained where it was made, and changes nothing. */
export function reduce(state: State, action: WizardAction): State {
  const next = attempt(() => apply({ ...state, problem: undefined }, action));
  return next instanceof InputError ? { ...state, problem: inKeys(next) } : next;
}
