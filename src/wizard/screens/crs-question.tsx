import { parseEpsg } from '../../formats/crs.ts';
import { withSettings } from '../answers.ts';
import { escapeKey, goBack } from '../bindings.ts';
import { Frame, Input, paragraph, Rows, titled } from '../parts.tsx';
import { go, type Page, type Screen, typedText } from '../state.ts';

const HINT =
  'For example 3857 (Web Mercator) or 2193 (NZTM). Coordinates are not converted, so give the CRS that the tiles were downloaded in. Leave it empty for none.';

export const crsScreen: Screen<{ from: Page }> = {
  about: [
    'The CRS tells QGIS what the coordinates mean. It is shown where the tile was downloaded, and is a code such as 3857 or 2193. Coordinates are never converted.',
  ],
  keys: [
    {
      keys: ['enter'],
      label: 'Enter',
      hint: () => 'accept',
      help: 'accepts.',
      run(state, data) {
        const text = typedText(state);
        return go(withSettings(goBack(state, data), { crs: text ? parseEpsg(text) : undefined }), { to: 'replan' });
      },
    },
    escapeKey(goBack),
  ],
  View: ({ state, dispatch }) => (
    <Frame state={state} title={titled(state, 'CRS')} quiet>
      <Rows rows={['', { text: 'Which coordinate system are the tiles in?', bold: true }]} />
      <Input label="EPSG code:" state={state} dispatch={dispatch} />
      <Rows rows={[...paragraph(state.problem ?? '', state, { color: 'red' }), ...paragraph(HINT, state)]} />
    </Frame>
  ),
};
