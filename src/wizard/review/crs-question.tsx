// Asks for the CRS, by its EPSG code or by part of its name.

import type { ReactElement } from 'react';
import { InputError } from '../../common/errors.ts';
import { type Crs, crsFromEpsg, crsLabel, parseTypedCrs, registry } from '../../formats/crs/crs.ts';
import { isTooLargeForDegrees } from '../../plan/segments/degrees.ts';
import { withSettings } from '../answers.ts';
import { escapeKey, goBack, moveKey } from '../bindings.ts';
import { draftField, go, type Page, type Props, type Screen, type State, show, typedText, withText } from '../state.ts';
import { explanationBlock, problemBlock, questionBlock } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import { essential, withGap } from '../ui/layout.ts';
import { type Line, shorten, spaces } from '../ui/text.ts';
import { SYMBOL, theme } from '../ui/theme.ts';
import { fieldBlock } from '../ui/widgets.tsx';
import { currentReview } from './review.ts';

interface Data {
  readonly from: Page;
  /** The CRSs whose names match what has been typed. */
  readonly matches: readonly Crs[];
  readonly cursor: number;
}

const ADVICE =
  'For example 3857, 2193 or NZTM. Coordinates are not converted, so give the CRS that the tiles were downloaded in. Leave it empty for none.';
const MOST_MATCHES = 8;

/** An EPSG code, PROJ text and WKT are not searched for, and nor is text too short to be a name. */
function isPartOfName(text: string): boolean {
  return text.length > 2 && !/^(?:epsg\W*)?\d*$|[+[]/i.test(text);
}

function refuseDegreesOffTheGlobe(state: State, crs: Crs): void {
  const tiles = currentReview(state).plan.tiles.map(({ base }) => base.tile);
  const offTheGlobe = tiles.find(({ affine }) => isTooLargeForDegrees(affine, crs));
  if (!offTheGlobe) return;
  throw new InputError(
    `${crsLabel(crs)} is in degrees, but the coordinates in ${offTheGlobe.file} are too large for that. Look up the CRS where you downloaded the tiles.`,
  );
}

function accept(state: State, data: Data): State {
  const text = typedText(state);
  const crs = data.matches[data.cursor] ?? (text ? parseTypedCrs(text) : undefined);
  if (crs) refuseDegreesOffTheGlobe(state, crs);
  return go(withSettings(goBack(state, data), { crs }), { to: 'replan' });
}

function View({ state, data: { matches, cursor } }: Props<Data>): ReactElement {
  const matchLines = matches.map((crs, index): Line => {
    const label = shorten(crsLabel(crs), state.size.width - 2);
    return index === cursor ? [theme.current(`${SYMBOL.pointer} ${label}`)] : [spaces(2), theme.plain(label)];
  });
  const blocks = [
    questionBlock(state, 'Which coordinate system are the tiles in?'),
    fieldBlock({ state, prompt: [theme.dim('  Name or EPSG code:')] }),
    problemBlock(state),
    withGap(matches.length > 0 ? essential(matchLines) : explanationBlock(state, ADVICE)),
  ];
  return <Frame state={state} title="CRS" blocks={blocks} />;
}

const screen: Screen<Data> = {
  about: [
    'The CRS tells QGIS what the coordinates mean. The site that you downloaded the tiles from gives it as a name, or as a code such as 3857 or 2193. Coordinates are never converted.',
  ],
  keys: [
    moveKey((_, { matches }) => matches.length),
    { keys: ['enter'], label: 'Enter', hint: 'accept', role: 'answer', help: 'Accepts the CRS.', run: accept },
    escapeKey(goBack),
  ],
  afterTyping(state, data) {
    const text = typedText(state);
    const matches = isPartOfName(text) ? registry().searchByName(text, MOST_MATCHES).map(crsFromEpsg) : [];
    return { ...data, matches, cursor: 0 };
  },
  View,
};

export function askForCrs(state: State): State {
  const field = draftField(state, 'crs');
  return withText(show(state, screen, { from: state.page, matches: [], cursor: 0 }, field), field.text ?? '');
}
