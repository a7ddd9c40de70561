import type { Screen } from '../state.ts';
import { Frame, Rows, titled } from '../widgets.tsx';

export const busyScreen: Screen<{ line: string }> = {
  about: [],
  isNoPlaceToStay: true,
  keys: [
    { keys: [], label: 'Esc', hint: () => 'stops, and leaves the folder as it was' },
    { keys: [], label: 'Ctrl+C', hint: () => 'quits too' },
  ],
  View: ({ state, data }) => (
    <Frame state={state} title={titled(state, 'Working')} quiet>
      <Rows rows={['', data.line]} />
    </Frame>
  ),
};
