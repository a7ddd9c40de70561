// Two small screens that others open over themselves: one to type an answer, and one to choose it from a menu.

import { escapeKey, goBack, MENU_KEYS } from '../bindings.ts';
import { draftField, type MenuItem, type Page, type Screen, type State, show, typedText } from '../state.ts';
import { explanationBlock, problemBlock, questionBlock } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import { withGap } from '../ui/layout.ts';
import { fieldBlock, menuBlock } from '../ui/widgets.tsx';

interface Prompt {
  readonly title: string;
  readonly question: string;
  /** Secondary text under the answer. */
  readonly advice?: string;
}

export interface TypedPrompt extends Prompt {
  /** The answer that Enter gives when nothing is typed. */
  readonly suggestion?: string;
  /**
   * Takes the answer, and throws `InputError` for a bad one. In `state` the earlier page is open again. A follow-up
   * question should be opened over `atPrompt` instead, so that Esc returns to this one.
   */
  answer(state: State, text: string, atPrompt: State): State;
}

export interface MenuPrompt extends Prompt {
  /** Each item's `choose` is given a state in which the earlier page is open again. */
  readonly items: readonly MenuItem[];
  readonly cursor?: number;
}

type Opened<P> = P & { readonly from: Page };

const typedScreen: Screen<Opened<TypedPrompt>> = {
  about: [],
  keys: [
    {
      keys: ['enter'],
      label: 'Enter',
      hint: 'accept',
      role: 'answer',
      run: (state, { answer, from, suggestion = '' }) =>
        answer({ ...state, page: from }, typedText(state) || suggestion, state),
    },
    escapeKey(goBack),
  ],
  View: ({ state, data: { title, question, suggestion, advice = '' } }) => (
    <Frame
      state={state}
      title={title}
      blocks={[
        questionBlock(state, question),
        fieldBlock({ state, placeholder: suggestion }),
        problemBlock(state),
        withGap(explanationBlock(state, advice)),
      ]}
    />
  ),
};

const menuScreen: Screen<Opened<MenuPrompt>> = {
  about: [],
  keys: [...MENU_KEYS, escapeKey(goBack)],
  menu: ({ items, from }) =>
    items.map((item) => ({ ...item, choose: (state) => item.choose({ ...state, page: from }) })),
  View: ({ state, data: { title, question, advice = '' } }) => (
    <Frame
      state={state}
      title={title}
      blocks={[
        questionBlock(state, question),
        menuBlock(state),
        problemBlock(state),
        withGap(explanationBlock(state, advice)),
      ]}
    />
  ),
};

export function askToType(state: State, prompt: TypedPrompt): State {
  return show(state, typedScreen, { ...prompt, from: state.page }, draftField(state, prompt.question));
}

export function askToChoose(state: State, prompt: MenuPrompt): State {
  return show(state, menuScreen, { ...prompt, from: state.page }, { menuCursor: prompt.cursor });
}
