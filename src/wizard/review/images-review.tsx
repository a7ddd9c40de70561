// The review of pictures that are each to be placed whole.

import type { ReactElement } from 'react';
import { type CutChoices, DEFAULT_CUT } from '../../choices/choices.ts';
import { cutCommand } from '../../commands/cut.ts';
import { count } from '../../common/text.ts';
import { tilesUnder } from '../../identify/span.ts';
import { planOneTile } from '../../plan/one-tile.ts';
import type { TilePlan } from '../../plan/plan.ts';
import { destinationLabel } from '../../report/destination.ts';
import { STATE_LABEL } from '../../report/summary.ts';
import { currentTile } from '../folder-changes.ts';
import { noteRemarks } from '../notes/note-lines.ts';
import { dataIfOpen, type Page, type PlanSource, type Props, pageOf, type Screen, type State } from '../state.ts';
import { explanationBlock } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import { withGap } from '../ui/layout.ts';
import { remarksBlock } from '../ui/remarks.ts';
import { capitalised, withBareNumbers } from '../ui/words.ts';
import { askForTiles } from './ask-for-tiles.ts';
import { closingBlock } from './closing-question.ts';
import { coverageMapBlock } from './coverage-map.ts';
import { askHowToCut } from './cut-options.ts';
import {
  ABOUT_DOUBTS,
  CRS_KEY,
  detailsKey,
  IDLE_ENTER,
  KEEP_KEY,
  LEAVE_KEYS,
  PLACING_KEYS,
  pictureKey,
  YES_KEY,
} from './keys.ts';
import { currentReview } from './review.ts';
import { reviewFromHere } from './sources.ts';
import { type ListCursor, tickListBlock, tickListKeys } from './tick-list.ts';
import { keptCursor, notesAtCursor, tileTickList, withDoubtCount } from './tile-rows.ts';

function planAt(state: State, { cursor }: ListCursor): TilePlan | undefined {
  return currentReview(state).plan.tiles[cursor];
}

/** The name of the picture that the cursor is on, whether or not it was found. */
function fileAt(state: State, { cursor }: ListCursor): string | undefined {
  const { tiles, errors } = currentReview(state).plan;
  return tiles[cursor]?.name ?? errors[cursor - tiles.length]?.files[0];
}

function coveredTiles({ job }: State, planned: TilePlan | undefined): string[] {
  const segment = planned?.layers[0]?.cells[0];
  if (!planned || !segment) return [];
  return tilesUnder(job.scanned, segment.affine, segment.pixels, planned.base).map(({ name }) => name);
}

const list = tileTickList(
  [{ heading: 'Picture' }, { heading: 'Goes on' }, { heading: 'World file' }],
  (state, planned) => [
    { text: destinationLabel({ scale: 1, tiles: coveredTiles(state, planned) }) },
    { text: withDoubtCount(STATE_LABEL[planned.layers[0]?.cells[0]?.state ?? 'new'], planned) },
  ],
);

function askToCut(state: State, { name, base }: TilePlan): State {
  const { settings, job } = state;
  const span = settings.spans?.get(name);
  const cut: CutChoices = {
    ...DEFAULT_CUT,
    mosaic: { dir: job.scanned.dir, name },
    span: span?.grid,
    baseFound: !span,
  };
  const source: PlanSource = {
    command: cutCommand,
    plan: (now, watch) => planOneTile(now.job.matcher, { ...now.settings, base: currentTile(now, base.tile) }, watch),
  };
  return askHowToCut(state, { ...settings, cut }, (next) =>
    reviewFromHere({ ...next, settings }, source, next.settings),
  );
}

function View({ state, data }: Props<ListCursor>): ReactElement {
  const planned = planAt(state, data);
  const how = planned?.layers[0]?.how;
  const blocks = [
    tickListBlock(list, state, data),
    withGap(explanationBlock(state, how ? `${capitalised(withBareNumbers(how))}.` : '')),
    remarksBlock(noteRemarks(state, notesAtCursor(state, data)), state.size.height),
    coverageMapBlock(state, coveredTiles(state, planned)),
  ];
  const title = `Review ${count(list.rows(state, data).length, 'picture')}`;
  return <Frame state={state} title={title} blocks={blocks} closing={closingBlock(state)} />;
}

const screen: Screen<ListCursor> = {
  about: [
    'Each picture was looked for on the tiles. Those that are marked [x] will get a world file, which places them as they are. A large picture draws faster in QGIS if it is cut instead.',
    ABOUT_DOUBTS,
  ],
  keys: [
    YES_KEY,
    IDLE_ENTER,
    ...tickListKeys(list),
    KEEP_KEY,
    pictureKey(planAt),
    {
      keys: ['t'],
      label: 't',
      when: (state, data) => fileAt(state, data) !== undefined,
      hint: 'name its tiles',
      help: 'Asks for the picture’s top-left tile, and how many tiles it covers.',
      run: (state, data) => askForTiles(state, fileAt(state, data) as string, planAt(state, data)),
    },
    {
      keys: ['c'],
      label: 'c',
      when: (state, data) => planAt(state, data) !== undefined,
      hint: 'cut it',
      help: 'Cuts the picture into segments, for each tile that it covers.',
      run: (state, data) => askToCut(state, planAt(state, data) as TilePlan),
    },
    ...PLACING_KEYS,
    CRS_KEY,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View,
};

export function imagesReviewPage(state: State, previous?: Page): Page {
  return pageOf(screen, keptCursor(state, dataIfOpen(previous, screen)));
}
