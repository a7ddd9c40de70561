import { Frame, Rows, titled } from '../parts.tsx';
import type { Screen } from '../state.ts';

export const busyScreen: Screen<{ line: string }> = {
  about: [],
  keys: [{ keys: [], label: 'Ctrl+C', hint: () => 'stops, and leaves the folder as it was' }],
  View: ({ state, data }) => (
    <Frame state={state} title={titled(state, 'Working')} quiet>
      <Rows rows={['', data.line]} />
    </Frame>
  ),
};
