// Help, or a plan's details.
import { escapeKey, goBack, scrollKey } from '../bindings.ts';
import { wrapAll } from '../room.ts';
import { type Page, type Screen, type State, show } from '../state.ts';
import { Frame, Rows, titled } from '../widgets.tsx';

interface Data {
  readonly title: string;
  readonly paragraphs: readonly string[];
  readonly top: number;
  readonly from: Page;
}

function room({ size }: State): number {
  return size.height - 4;
}

const screen: Screen<Data> = {
  about: [],
  keys: [
    scrollKey((state, { paragraphs }) => wrapAll(paragraphs, state.size.width).length, room),
    { ...escapeKey(goBack), keys: ['escape', 'enter', '?', 'd', 'q'] },
  ],
  View: ({ state, data: { title, paragraphs, top } }) => (
    <Frame state={state} title={titled(state, title)}>
      <Rows rows={['', ...wrapAll(paragraphs, state.size.width).slice(top, top + room(state))]} />
    </Frame>
  ),
};

export function showText(state: State, title: string, paragraphs: readonly string[]): State {
  const { page } = state;
  // The field is made anew on the way back, with its cursor at the end.
  return show(state, screen, {
    title,
    paragraphs,
    top: 0,
    from: { ...page, field: page.field && { ...page.field, back: 0 } },
  });
}
