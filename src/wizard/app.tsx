import { Text } from 'ink';
import type { ReactElement } from 'react';
import { SMALLEST, tooSmall } from './layout.ts';
import { Batch, Files } from './screens/lists.tsx';
import { Neighbour } from './screens/neighbour.tsx';
import { Busy, Confirm, Done, TextPage } from './screens/pages.tsx';
import { CrsQuestion, NumberQuestion } from './screens/questions.tsx';
import { Review } from './screens/review.tsx';
import { TilePicker } from './screens/tile-picker.tsx';
import type { Dispatch, State } from './state.ts';

export function App(props: { state: State; dispatch: Dispatch }): ReactElement {
  const { screen, size } = props.state;
  if (tooSmall(size))
    return <Text>{`Make the window at least ${SMALLEST.width}×${SMALLEST.height}. Ctrl+C quits.`}</Text>;
  switch (screen.name) {
    case 'base':
    case 'other':
      return <TilePicker key={screen.name} {...props} screen={screen} />;
    case 'neighbour':
      return <Neighbour key={screen.axis} {...props} screen={screen} />;
    case 'divisor':
    case 'pixel':
      return <NumberQuestion key={screen.name} {...props} screen={screen} />;
    case 'review':
      return <Review {...props} screen={screen} />;
    case 'batch':
      return <Batch {...props} screen={screen} />;
    case 'files':
      return <Files {...props} screen={screen} />;
    case 'crs':
      return <CrsQuestion {...props} screen={screen} />;
    case 'confirm':
      return <Confirm {...props} screen={screen} />;
    case 'text':
      return <TextPage {...props} screen={screen} />;
    case 'busy':
      return <Busy {...props} screen={screen} />;
    case 'done':
      return <Done {...props} screen={screen} />;
  }
}
