// The review of loose images: where each one lies on the map of tiles.

import type { ReactElement } from 'react';
import { type CutChoices, USUAL_CUT } from '../../choices/choices.ts';
import { cutCommand } from '../../commands/cut.ts';
import { remember } from '../../common/collections.ts';
import { count } from '../../common/text.ts';
import { tileHeader } from '../../folder/tile.ts';
import { intersection, scaleWindow, type Window, wholeOf, windowOf } from '../../geo/window.ts';
import { tilesUnder } from '../../identify/span.ts';
import { planOneTile } from '../../plan/one-tile.ts';
import type { TilePlan } from '../../plan/plan.ts';
import { blankLines, drawMarks, layOutTiles, type TileMap } from '../../report/tile-map.ts';
import { hasRoomForMap, LEGEND_WIDTH, MapView, type Mark } from '../map-view.tsx';
import { listRows, type Scroll, TOP } from '../room.ts';
import { go, type Page, type PlanSource, type Props, pageOf, type Screen, type State } from '../state.ts';
import { Rows } from '../widgets.tsx';
import { askHowToCut } from './cut-options.ts';
import { ABOUT_DOUBTS, detailsKey, FILE_KEYS, IDLE_ENTER, LEAVE_KEYS, PLACING_KEYS, viewKey, YES_KEY } from './keys.ts';
import { listKeys, listRowsOf, placeIn, ReviewFrame } from './list.tsx';
import { currentReview } from './review.ts';
import { askForTiles } from './say-tiles.ts';
import { notesAtCursor, tileList } from './tile-lines.ts';

const MAP_ROWS = 6;
const MARKS: readonly Mark[] = [
  { char: '@', label: 'this image', bold: true },
  { char: '.', label: 'tiles' },
];

function room(state: State): number {
  return Math.max(1, listRows(state.size) - (hasRoomForMap(state) ? MAP_ROWS + 1 : 0));
}

function imageAt(state: State, { cursor }: Scroll): { image?: string; planned?: TilePlan } {
  const { tiles, errors } = currentReview(state).plan;
  const planned = tiles[cursor];
  return { image: planned?.name ?? errors[cursor - tiles.length]?.files[0], planned };
}

const maps = new Map<string, TileMap>();

/** The part of each tile that the image covers is marked in that tile's own characters. */
function mapLines({ job, size }: State, planned: TilePlan | undefined): string[] {
  const folder = job.scanned;
  const { tiles } = folder.allCorners;
  const space = { width: size.width - LEGEND_WIDTH, height: MAP_ROWS };
  const map = remember(maps, `${folder.dir.path} ${tiles.length} ${size.width}`, () => layOutTiles(tiles, space));
  const segment = planned?.layers[0]?.cells[0];
  const covered = (segment ? tilesUnder(folder, segment.affine, segment.pixels, planned.base) : []).map(
    (tile): [Window | undefined, string] => {
      const [place, extent] = [map.places.get(tile.name), tileHeader(tile) ?? planned?.base.size];
      const part =
        segment && extent && intersection(wholeOf(extent), windowOf(tile.affine, segment.affine, segment.pixels));
      if (!place || !extent || !part) return [undefined, ''];
      const { x, y, width, height } = scaleWindow(part, {
        x: place.width / extent.width,
        y: place.height / extent.height,
      });
      const [left, top] = [Math.floor(x), Math.floor(y)];
      return [
        {
          x: place.x + left,
          y: place.y + top,
          width: Math.ceil(x + width - 1e-6) - left,
          height: Math.ceil(y + height - 1e-6) - top,
        },
        '@',
      ];
    },
  );
  return drawMarks(blankLines(map.size), [
    ...[...map.places.values()].map((place): [Window, string] => [place, '.']),
    ...covered,
  ]);
}

function cutImage(state: State, { name, base }: TilePlan): State {
  const { review, page, settings, job } = state;
  const cut: CutChoices = {
    ...USUAL_CUT,
    mosaic: { dir: job.scanned.dir, name },
    span: settings.spans?.get(name)?.grid,
    baseFound: !settings.spans?.has(name),
  };
  const source: PlanSource = {
    command: cutCommand,
    plan: (now, watch) => planOneTile(job.lookout, { ...now.settings, base: base.tile }, watch),
    back: (now) => ({ ...now, review, page, settings }),
  };
  return askHowToCut(state, { ...settings, cut }, (next) => go(next, { to: 'review', source }));
}

const list = tileList(room);

function View({ state, data }: Props<Scroll>): ReactElement {
  const rows = ['', ...listRowsOf(list, state, data), { text: placeIn(list, state, data), dimColor: true }];
  const map = hasRoomForMap(state) ? mapLines(state, imageAt(state, data).planned) : undefined;
  const between = map && {
    view: (
      <>
        <MapView lines={map} marks={MARKS} />
        <Rows rows={['']} />
      </>
    ),
    height: Math.max(map.length, MARKS.length) + 1,
  };
  const title = `Review ${count(list.lines(state, data).length, 'picture')}`;
  return <ReviewFrame state={state} title={title} rows={rows} between={between} notes={notesAtCursor(state, data)} />;
}

const screen: Screen<Scroll> = {
  about: [
    'Each image was looked for on the tiles by its pixels. Those marked [x] will get a world file, and so be placed as they are. A large one draws faster in QGIS if it is cut instead.',
    ABOUT_DOUBTS,
  ],
  keys: [
    { ...YES_KEY, hint: () => 'place' },
    IDLE_ENTER,
    ...listKeys(list),
    {
      keys: ['c'],
      label: 'c',
      when: (state, data) => imageAt(state, data).planned !== undefined,
      hint: () => 'cut it',
      help: 'cuts this image into segments, for each tile that it covers.',
      run: (state, data) => cutImage(state, imageAt(state, data).planned as TilePlan),
    },
    {
      keys: ['t'],
      label: 't',
      when: (state, data) => imageAt(state, data).image !== undefined,
      hint: () => 'say its tiles',
      help: 'asks for this image’s top-left tile, and how many tiles it covers.',
      run: (state, data) => askForTiles(state, imageAt(state, data).image as string, imageAt(state, data).planned),
    },
    viewKey((state, data: Scroll) => imageAt(state, data).planned),
    ...PLACING_KEYS,
    ...FILE_KEYS,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View,
};

export function imagesReviewPage(_: State, earlier?: unknown): Page {
  return pageOf(screen, { ...TOP, ...(earlier as Scroll | undefined) });
}
