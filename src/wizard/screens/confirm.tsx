// The second yes. It is typed and entered, so that a held `y` cannot give it.
import { count } from '../../common/text.ts';
import { escapeKey, goBack, scrollKey } from '../bindings.ts';
import { Frame, Input, Rows, titled } from '../parts.tsx';
import { currentReview, noteTexts } from '../review.ts';
import { pageRows, wrap, wrapAll } from '../room.ts';
import { go, type Page, type Screen, type State, typedText } from '../state.ts';

interface Data {
  readonly top: number;
  readonly from: Page;
}

function doubtLines(state: State): string[] {
  const { chosen } = currentReview(state);
  return wrapAll(
    noteTexts('Doubt', chosen.doubts, chosen.view === 'tiles').flatMap((text) => [text, '']),
    state.size.width,
  );
}

function room(state: State): number {
  return Math.max(1, pageRows(state.size) + 1 - wrap(currentReview(state).summary, state.size.width).length);
}

export const confirmScreen: Screen<Data> = {
  about: ['Read each doubt. If you are sure, type yes and press Enter. "segments-tui undo" takes a write back.'],
  keys: [
    scrollKey((state) => doubtLines(state).length, room),
    {
      keys: ['enter'],
      label: 'Enter',
      run(state, data) {
        const answer = typedText(state).toLowerCase();
        if (answer === 'n' || answer === 'no') return goBack(state, data);
        if (answer === 'y' || answer === 'yes') return go(state, { to: 'write' });
        return { ...state, problem: 'Type yes and press Enter to write, or press Esc to go back.' };
      },
    },
    escapeKey(goBack),
  ],
  View({ state, data: { top }, dispatch }) {
    const { chosen, summary } = currentReview(state);
    const doubts = doubtLines(state)
      .slice(top, top + room(state))
      .map((text) => ({ text, color: 'magenta' }));
    return (
      <Frame
        state={state}
        title={titled(state, `Accept ${count(chosen.doubts.length, 'doubt')}?`)}
        summary={summary}
        footer={<Input label="To write anyway, type yes and press Enter:" state={state} dispatch={dispatch} />}
      >
        <Rows rows={['', ...doubts]} />
      </Frame>
    );
  },
};
