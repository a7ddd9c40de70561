// The one reducer. It looks a key up in the open screen's table, and leaves reading and writing to `routes.ts`.

import { attempt, InputError } from '../common/errors.ts';
import { wizardMessage } from './remedies.ts';
import { showHelp } from './screens/text-page.tsx';
import { isTooSmall } from './screens/too-small.tsx';
import { activeBindings, clearText, type Field, menuOf, type State, type WizardAction, withText } from './state.ts';
import type { Key } from './terminal/input-parser.ts';
import { movedCursor, SCROLL_KEYS } from './ui/scrolling.ts';

/** Long enough for a pasted path. */
const LONGEST_TEXT = 1000;

/** The menu widget is given only these keys, since it would take a digit as a choice. */
const MENU_WIDGET_KEYS = ['up', 'down', 'enter'];

function pressInMenu(state: State, key: Key): State {
  if (MENU_WIDGET_KEYS.includes(key.name)) return { ...state, widgetKey: key };
  if (!SCROLL_KEYS.includes(key.name)) return state;
  const { page } = state;
  const cursor = movedCursor(page.menu.cursor, menuOf(state).length, key, state.size);
  return { ...state, page: { ...page, menu: { cursor, edition: page.menu.edition + 1 } } };
}

/** The text widget is given only the keys that it handles well. It would take Ctrl+U as a letter, for example. */
function pressInField(state: State, field: Field, key: Key): State {
  if (key.name === 'ctrl+u' || key.name === 'ctrl+w') return clearText(state);
  if (key.name === 'backspace' || (key.name === 'text' && field.text.length < LONGEST_TEXT))
    return { ...state, widgetKey: key };
  if (key.name !== 'left' && key.name !== 'right') return state;
  const afterCursor = field.afterCursor + (key.name === 'left' ? 1 : -1);
  if (afterCursor < 0 || afterCursor > field.text.length) return state;
  return { ...state, page: { ...state.page, field: { ...field, afterCursor } }, widgetKey: key };
}

/** Whether the key is a character that the open screen would put in its text field. */
export function isTypedIntoField(state: State, { text }: Key): boolean {
  if (text === undefined || text === '?' || !state.page.field) return false;
  return !activeBindings(state).some(({ keys }) => keys.includes(text.toLowerCase()));
}

function press(state: State, key: Key): State {
  if (isTooSmall(state.size)) return state;
  const { screen, data, field } = state.page;
  // Several characters come as one key after a paste, and may spell the name of a key such as `enter`.
  if (field && [...(key.text ?? '')].length > 1) return pressInField(state, field, key);
  const name = key.text?.toLowerCase() ?? key.name;
  const binding = activeBindings(state).find(({ keys }) => keys.includes(name));
  if (binding?.run) return binding.run(state, data, key);
  if (name === '?' && screen.about.length > 0) return showHelp(state);
  if (screen.menu) return pressInMenu(state, key);
  return field ? pressInField(state, field, key) : state;
}

function apply(state: State, action: WizardAction): State {
  const { page } = state;
  if (action.type === 'key') return press(state, action.key);
  if (action.type === 'text') return withText(state, action.text);
  if (action.type === 'select') return menuOf(state)[action.index]?.choose(state) ?? state;
  return { ...state, page: { ...page, menu: { ...page.menu, cursor: action.index } } };
}

/** A bad choice is explained where it was made, and changes nothing. */
export function reduce(previous: State, action: WizardAction): State {
  const state = { ...previous, problem: undefined, remark: undefined };
  const next = attempt(() => apply(state, action));
  return next instanceof InputError ? { ...state, problem: wizardMessage(next) } : next;
}
