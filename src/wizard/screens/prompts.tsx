// Two small screens that others open over themselves: one to type an answer, and one to choose it.
import { escapeKey, goBack, MENU_KEYS } from '../bindings.ts';
import { type Page, type Screen, type State, show, typedText } from '../state.ts';
import { Frame, Input, Menu, paragraph, Rows, titled } from '../widgets.tsx';

interface Prompt {
  readonly title: string;
  readonly question: string;
  readonly from: Page;
}

interface Typed extends Prompt {
  /** What Enter alone gives. */
  readonly suggestion: string;
  /** `state` has the earlier page back. A further question opens over `here`, so that Esc returns. Throws for a bad answer. */
  answer(state: State, text: string, here: State): State;
}

export interface MenuItem {
  readonly label: string;
  choose(state: State): State;
}

interface Chosen extends Prompt {
  readonly items: readonly MenuItem[];
  readonly index: number;
}

/** The menu's own rows are drawn by its widget, which scrolls beyond this many. */
function menuRows({ size }: State): number {
  return size.height - 7;
}

const typedScreen: Screen<Typed> = {
  about: [],
  keys: [
    {
      keys: ['enter'],
      label: 'Enter',
      hint: (state, { suggestion }) =>
        typedText(state) || !suggestion ? 'accept' : `accept ${suggestion}   or type another`,
      run: (state, data) => data.answer({ ...state, page: data.from }, typedText(state) || data.suggestion, state),
    },
    escapeKey<Typed>(goBack),
  ],
  View: ({ state, data, dispatch }) => (
    <Frame state={state} title={titled(state, data.title)}>
      <Rows rows={['', ...paragraph(data.question, state)]} />
      <Input label={`${data.title}:`} state={state} placeholder={data.suggestion} dispatch={dispatch} />
    </Frame>
  ),
};

const chosenScreen: Screen<Chosen> = {
  about: [],
  keys: [...MENU_KEYS, escapeKey<Chosen>(goBack)],
  highlight: (data, index) => ({ ...data, index }),
  menuLength: ({ items }) => items.length,
  select: (state, data, index) => data.items[index]?.choose({ ...state, page: data.from }) ?? state,
  View: ({ state, data, dispatch }) => (
    <Frame state={state} title={titled(state, data.title)}>
      <Rows rows={['', ...paragraph(data.question, state, { bold: true })]} />
      <Menu
        key={data.title}
        labels={data.items.map(({ label }) => label)}
        index={data.index}
        limit={menuRows(state)}
        jump={state.page.jump}
        dispatch={dispatch}
      />
      <Rows
        rows={
          data.items.length > menuRows(state)
            ? [{ text: `  ${data.index + 1} of ${data.items.length}`, dimColor: true }]
            : []
        }
      />
    </Frame>
  ),
};

export function askToType(
  state: State,
  title: string,
  question: string,
  suggestion: string,
  answer: Typed['answer'],
): State {
  return show(state, typedScreen, { title, question, suggestion, answer, from: state.page }, '');
}

export function askToChoose(
  state: State,
  title: string,
  question: string,
  items: readonly MenuItem[],
  index = 0,
): State {
  return show(state, chosenScreen, { title, question, items, index, from: state.page });
}
