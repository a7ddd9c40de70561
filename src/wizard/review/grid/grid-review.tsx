// The review of one tile, which ends the five steps.

import type { ReactElement } from 'react';
import { type CutChoices, DEFAULT_CUT } from '../../../choices/choices.ts';
import { attempt, unlessError } from '../../../common/errors.ts';
import { planOwnCut } from '../../../plan/cut/plan-cut.ts';
import type { Plan } from '../../../plan/plan.ts';
import type { CutJob } from '../../../raster/jobs.ts';
import { cutLine } from '../../../report/summary.ts';
import { type Binding, dataIfOpen, type Page, type Props, pageOf, type Screen, type State } from '../../state.ts';
import { noticeLines } from '../../ui/blocks.ts';
import type { Remark } from '../../ui/remarks.ts';
import { closingBlock } from '../closing-question.ts';
import {
  ABOUT_DOUBTS,
  CRS_KEY,
  CUT_OPTIONS_KEY,
  detailsKey,
  IDLE_ENTER,
  KEEP_KEY,
  LEAVE_KEYS,
  openCutOptions,
  PLACING_KEYS,
  replanWith,
  YES_KEY,
} from '../keys.ts';
import { currentReview } from '../review.ts';
import {
  ABOUT_GRID,
  cursorWithinPlan,
  GRID_KEYS,
  GRID_PICTURE_KEY,
  GRID_START,
  type GridCursor,
  GridView,
  shownLayer,
  shownTile,
} from './grid-view.tsx';
import { originRemarks, tileRemarks, withNoticesOfTile } from './tile-remarks.ts';

/** What cutting would make, for a tile that has an image and no segment images yet. */
interface CutOffer {
  readonly cut: CutChoices;
  readonly job: CutJob;
}

interface Data extends GridCursor {
  readonly offer?: CutOffer;
}

/** The five steps can switch between placing segments and cutting them. The `cut` command always cuts. */
function canSwitchToCutting({ command }: State): boolean {
  return command.steps === 'all';
}

function cutOffer(state: State): CutOffer | undefined {
  const folder = state.job.scanned;
  const { choices, base } = shownTile(state, GRID_START);
  if (!canSwitchToCutting(state) || !base.header || folder.imagesOf(choices.base).length > 0) return undefined;
  const needsPng = base.header.alpha || base.header.dataType !== 'Byte';
  const cut: CutChoices = { ...DEFAULT_CUT, format: needsPng ? 'png' : DEFAULT_CUT.format };
  const job = unlessError(attempt(() => planOwnCut(folder, choices, cut)))?.cut;
  return job && { cut, job };
}

const CUT_KEY: Binding<Data> = {
  keys: ['c'],
  label: 'c',
  when: canSwitchToCutting,
  hint: ({ settings }, { offer }) => (settings.cut ? 'do not cut' : offer && 'cut'),
  help: 'Cuts the segment images too, from the tile’s image or from another picture. Press it again not to.',
  run(state, { offer }) {
    if (state.settings.cut) return replanWith(state, { cut: undefined });
    return offer ? replanWith(state, { cut: offer.cut }) : openCutOptions(state);
  },
};

function shownPlan(state: State): Plan {
  return withNoticesOfTile(state.job.scanned, currentReview(state).plan);
}

function offerRemarks({ settings, size }: State, { offer }: Data): Remark[] {
  if (!offer || settings.cut) return [];
  const full = noticeLines(`Press c to cut the images too: ${cutLine(offer.job)}.`, size.width);
  return [{ full, short: noticeLines('Press c to cut the images too.', size.width), isOptional: true }];
}

function View({ state, data }: Props<Data>): ReactElement {
  const cursor = cursorWithinPlan(state, data);
  const [tile, layer] = [shownTile(state, cursor), shownLayer(state, cursor)];
  const remarks = [
    ...tileRemarks(state, shownPlan(state), tile, layer),
    ...offerRemarks(state, data),
    ...originRemarks(state, tile, layer),
  ];
  return <GridView state={state} cursor={cursor} remarks={remarks} closing={closingBlock(state)} />;
}

const screen: Screen<Data> = {
  about: [ABOUT_GRID, ABOUT_DOUBTS],
  keys: [
    YES_KEY,
    IDLE_ENTER,
    ...GRID_KEYS,
    KEEP_KEY,
    CUT_KEY,
    CUT_OPTIONS_KEY,
    GRID_PICTURE_KEY,
    ...PLACING_KEYS,
    CRS_KEY,
    detailsKey(shownPlan),
    ...LEAVE_KEYS,
  ],
  View,
};

export function gridReviewPage(state: State, previous?: Page): Page {
  const cursor = dataIfOpen(previous, screen) ?? GRID_START;
  return pageOf(screen, { ...cursorWithinPlan(state, cursor), offer: cutOffer(state) });
}
