// The one reducer. It reads through the folder, and leaves writing and waiting to effects.
import { attempt, InputError } from '../common/errors.ts';
import { helpFor } from './help.ts';
import type { Key } from './keys.ts';
import { tooSmall } from './layout.ts';
import { batchKey, confirmKey, crsKey, filesKey, reviewKey, textKey } from './review-keys.ts';
import { type Action, type Field, type Onward, perform, type Screen, type State } from './state.ts';
import { chooseNeighbour, divisorKey, filtered, listKey, neighbourKey, pixelKey } from './step-keys.ts';

const FIELD_LENGTH = 200;
const ONWARD = { next: 'restart', undo: 'plan-undo', retry: 'write', quit: 'quit' } as const satisfies Record<
  Onward,
  string
>;

/** Nothing if the screen has no use of its own for the key. */
function screenKey(state: State, key: Key): State | undefined {
  const { screen } = state;
  switch (screen.name) {
    case 'base':
    case 'other':
      return listKey(state, screen, key);
    case 'neighbour':
      return neighbourKey(state, screen, key);
    case 'divisor':
      return divisorKey(state, screen, key);
    case 'pixel':
      return pixelKey(state, screen, key);
    case 'review':
      return reviewKey(state, screen, key);
    case 'batch':
      return batchKey(state, screen, key);
    case 'files':
      return filesKey(state, screen, key);
    case 'crs':
      return crsKey(state, screen, key);
    case 'confirm':
      return confirmKey(state, screen, key);
    case 'text':
      return textKey(state, screen, key);
    case 'done':
      return key.text === 'q' || key.name === 'escape' ? perform(state, 'quit') : undefined;
    case 'busy':
      return state;
  }
}

function withField(state: State, screen: Screen & { field: Field }, field: Field): State {
  const next = { ...screen, field };
  return {
    ...state,
    screen:
      (next.name === 'base' || next.name === 'other') && field.text !== screen.field.text
        ? filtered(state, next)
        : next,
  };
}

/** Only the keys that a widget handles well reach it: a menu would take digits as choices, a field Ctrl+U as a letter. */
function widgetKey(state: State, key: Key): State {
  const { screen } = state;
  const pass = (from: State): State => ({ ...from, effect: { type: 'widget', key } });
  if (screen.name === 'neighbour' || screen.name === 'done')
    return ['up', 'down', 'enter'].includes(key.name) ? pass(state) : state;
  if (!('field' in screen)) return state;
  const { field } = screen;
  if (key.name === 'ctrl+u' || key.name === 'ctrl+w')
    return withField(state, screen, { text: '', back: 0, edition: field.edition + 1 });
  if (key.name === 'backspace' || (key.name === 'text' && field.text.length < FIELD_LENGTH)) return pass(state);
  const back = field.back + (key.name === 'left' ? 1 : key.name === 'right' ? -1 : Number.NaN);
  return back >= 0 && back <= field.text.length ? pass(withField(state, screen, { ...field, back })) : state;
}

function step(state: State, action: Action): State {
  const { screen } = state;
  if (action.type === 'key') {
    if (tooSmall(state.size)) return state;
    if (action.key.text !== '?' || screen.name === 'text')
      return screenKey(state, action.key) ?? widgetKey(state, action.key);
    const from = 'field' in screen ? { ...screen, field: { ...screen.field, back: 0 } } : screen;
    return { ...state, screen: { name: 'text', title: 'Help', paragraphs: helpFor(screen), top: 0, from } };
  }
  if (action.type === 'text')
    return 'field' in screen ? withField(state, screen, { ...screen.field, text: action.text }) : state;
  if (screen.name === 'neighbour') {
    return action.type === 'select'
      ? chooseNeighbour(state, screen, action.index)
      : { ...state, screen: { ...screen, index: action.index } };
  }
  const choice = screen.name === 'done' && action.type === 'select' ? screen.menu[action.index] : undefined;
  return choice ? perform(state, ONWARD[choice]) : state;
}

/** A bad choice is explained where it was made, and changes nothing. */
export function reduce(state: State, action: Action): State {
  const next = attempt(() => step({ ...state, problem: undefined, effect: undefined }, action));
  return next instanceof InputError ? { ...state, problem: next.message, effect: undefined } : next;
}
