import { clamp } from '../../common/collections.ts';
import { type Crs, crsFromEpsg, crsLabel, parseTypedCrs, registry } from '../../formats/crs/crs.ts';
import { withSettings } from '../answers.ts';
import { escapeKey, goBack } from '../bindings.ts';
import { stride } from '../room.ts';
import { go, type Page, type Screen, typedText, update } from '../state.ts';
import { Frame, highlighted, Input, paragraph, Rows, titled } from '../widgets.tsx';

interface Data {
  readonly from: Page;
  /** The CRSs whose names fit what has been typed. */
  readonly found?: readonly Crs[];
  readonly cursor?: number;
}

const HINT =
  'For example 3857, 2193 or NZTM. Coordinates are not converted, so give the CRS that the tiles were downloaded in. Leave it empty for none.';
const MOST_FOUND = 8;

export const crsScreen: Screen<Data> = {
  about: [
    'The CRS tells QGIS what the coordinates mean. It is shown where the tile was downloaded, by a name or by a code such as 3857 or 2193. Coordinates are never converted.',
  ],
  keys: [
    {
      keys: ['up', 'down'],
      label: '↑↓',
      when: (_, { found = [] }) => found.length > 1,
      hint: () => 'move',
      help: 'move among those whose names fit.',
      run: (state, data, key) =>
        update(state, data, { cursor: clamp((data.cursor ?? 0) + stride(key, 1), 0, (data.found?.length ?? 1) - 1) }),
    },
    {
      keys: ['enter'],
      label: 'Enter',
      hint: () => 'accept',
      help: 'accepts.',
      run(state, data) {
        const text = typedText(state);
        const crs = data.found?.[data.cursor ?? 0] ?? (text ? parseTypedCrs(text) : undefined);
        return go(withSettings(goBack(state, data), { crs }), { to: 'replan' });
      },
    },
    escapeKey<Data>(goBack),
  ],
  typed(state, data) {
    const text = typedText(state);
    const isName = text.length > 2 && !/^(?:epsg\W*)?\d*$|[+[]/i.test(text);
    return { ...data, found: isName ? registry().searchByName(text, MOST_FOUND).map(crsFromEpsg) : [], cursor: 0 };
  },
  View({ state, data: { found = [], cursor }, dispatch }) {
    const rows = found.map((crs, i) => ({
      text: `${i === cursor ? '>' : ' '} ${crsLabel(crs)}`,
      ...highlighted(i === cursor),
    }));
    return (
      <Frame state={state} title={titled(state, 'CRS')} quiet>
        <Rows rows={['', { text: 'Which coordinate system are the tiles in?', bold: true }]} />
        <Input label="Name or EPSG code:" state={state} dispatch={dispatch} />
        <Rows
          rows={[
            ...paragraph(state.problem ?? '', state, { color: 'red' }),
            ...(rows.length > 0 ? rows : paragraph(HINT, state)),
          ]}
        />
      </Frame>
    );
  },
};
