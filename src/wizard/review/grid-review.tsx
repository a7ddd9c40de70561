// The review of one tile.

import { type CutChoices, USUAL_CUT } from '../../choices/choices.ts';
import { attempt, orNothing } from '../../common/errors.ts';
import { planOwnCut } from '../../plan/cut/plan-cut.ts';
import type { CutJob } from '../../raster/jobs.ts';
import { cutLine } from '../../report/summary.ts';
import { type Page, pageOf, type Screen, type State } from '../state.ts';
import { ABOUT_GRID, GRID_KEYS, GRID_START, type GridCursor, GridView, shownTile } from './grid-view.tsx';
import {
  ABOUT_DOUBTS,
  CUT_OPTIONS_KEY,
  cutOptionsKey,
  detailsKey,
  FILE_KEYS,
  IDLE_ENTER,
  LEAVE_KEYS,
  PLACING_KEYS,
  replanWith,
  YES_KEY,
} from './keys.ts';
import { currentReview } from './review.ts';

interface Data extends GridCursor {
  /** What cutting would make, for a base that has an image and no segment images. */
  readonly offer?: { readonly cut: CutChoices; readonly job: CutJob };
}

function cutOffer(state: State): Data['offer'] {
  const {
    lookout: { folder },
    command,
  } = state;
  const {
    choices,
    base: { header },
  } = shownTile(state, GRID_START);
  if (command.steps !== 'all' || !header || folder.imagesOf(choices.base).length > 0) return undefined;
  const cut = { ...USUAL_CUT, format: header.alpha || header.dataType !== 'Byte' ? 'png' : USUAL_CUT.format } as const;
  const job = orNothing(attempt(() => planOwnCut(folder, choices, cut)))?.cut;
  return job && { cut, job };
}

const screen: Screen<Data> = {
  about: [ABOUT_GRID, ABOUT_DOUBTS],
  keys: [
    YES_KEY,
    IDLE_ENTER,
    ...GRID_KEYS,
    ...PLACING_KEYS,
    ...FILE_KEYS,
    {
      keys: ['c'],
      label: 'c',
      when: (_, { offer }) => offer !== undefined,
      hint: ({ settings }) => (settings.cut ? "don't cut" : 'cut'),
      help: 'cuts the segment images too, from the base’s image or from another picture.',
      run: (state, { offer }) => replanWith(state, { cut: state.settings.cut ? undefined : offer?.cut }),
    },
    cutOptionsKey<Data>('c', ({ command, settings }, { offer }) => !offer && !settings.cut && command.steps === 'all'),
    {
      keys: ['c'],
      label: 'c',
      when: ({ command, settings }, { offer }) => !offer && settings.cut !== undefined && command.steps === 'all',
      hint: () => "don't cut",
      run: (state) => replanWith(state, { cut: undefined }),
    },
    CUT_OPTIONS_KEY,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View: ({ state, data }) => (
    <GridView
      state={state}
      cursor={data}
      plan={currentReview(state).plan}
      offer={data.offer && `Press c to cut them too: ${cutLine(data.offer.job)}.`}
    />
  ),
};

export function gridReviewPage(state: State, earlier?: unknown): Page {
  const cursor = (earlier as Data | undefined) ?? GRID_START;
  const grid = shownTile(state, GRID_START).layers[cursor.layer]?.grid;
  const stillThere = grid && cursor.cols.cursor < grid.columns && cursor.rows.cursor < grid.rows;
  return pageOf(screen, { ...(stillThere ? cursor : GRID_START), offer: cutOffer(state) });
}
