// The second yes. It is typed and entered, so that a held `y` cannot give it.
import { count } from '../../common/text.ts';
import { escapeKey, goBack, scrollKey } from '../bindings.ts';
import { pageRows, wrap, wrapAll } from '../room.ts';
import { go, type Page, type Screen, type State, typedText } from '../state.ts';
import { Frame, Input, Rows, titled } from '../widgets.tsx';
import { currentReview, noteTexts } from './review.ts';

interface Data {
  readonly top: number;
  readonly from: Page;
}

/** One that holds for several tiles is shown, and counted, once. */
function doubtsOf(state: State): string[] {
  const { chosen } = currentReview(state);
  return noteTexts('Doubt', chosen.doubts, chosen.kind === 'tiles');
}

function doubtLines(state: State): string[] {
  return wrapAll(
    doubtsOf(state).flatMap((text) => [text, '']),
    state.size.width,
  );
}

function room(state: State): number {
  return Math.max(1, pageRows(state.size) + 1 - wrap(currentReview(state).summary, state.size.width).length);
}

export const confirmScreen: Screen<Data> = {
  about: [
    'Read each doubt. If you are sure, type yes and press Enter. Undo, on the next screen, takes the write back.',
  ],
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
    const { summary } = currentReview(state);
    const doubts = doubtLines(state)
      .slice(top, top + room(state))
      .map((text) => ({ text, color: 'magenta' }));
    return (
      <Frame
        state={state}
        title={titled(state, `Accept ${count(doubtsOf(state).length, 'doubt')}?`)}
        summary={summary}
        footer={<Input label="To write anyway, type yes and press Enter:" state={state} dispatch={dispatch} />}
      >
        <Rows rows={['', ...doubts]} />
      </Frame>
    );
  },
};
