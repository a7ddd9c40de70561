// Segments or an export in their places over the dimmed tiles, two pixels to a character, to zoom into and move about in.

import path from 'node:path';
import { Box, Text } from 'ink';
import { createElement, type ReactElement } from 'react';
import { clamp } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { hex } from '../../common/text.ts';
import { groundTile } from '../../evidence/pictures.ts';
import type { PlacedTile } from '../../folder/tile.ts';
import { type Affine, length, minus, type Size, type Vec } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { area, grown, intersection, scaleWindow, type Window, wholeOf, windowOf } from '../../geo/window.ts';
import type { Layer } from '../../identify/cell.ts';
import { tilesUnder } from '../../identify/span.ts';
import type { Segment, TilePlan } from '../../plan/plan.ts';
import type { Preview, PreviewSource } from '../../raster/preview.ts';
import { runWorker } from '../../raster/worker/run-worker.ts';
import { layerLabel } from '../../report/summary.ts';
import { escapeKey, goBack } from '../bindings.ts';
import { shorten } from '../room.ts';
import { later, type Page, type Props, type Screen, type State, show, update } from '../state.ts';
import { Frame } from '../widgets.tsx';

/** Its windows are in the pixels of `tile`. */
interface Scene {
  readonly title: string;
  readonly tile: PlacedTile;
  /** What is in view at first. */
  readonly home: Window;
  readonly sources: readonly PreviewSource[];
}

interface View {
  /** In the tile's pixels, across, for each of the screen's. */
  readonly step: number;
  readonly middle: Vec;
}

interface Data extends View {
  readonly scene: Scene;
  readonly size: Size;
  /** What has been drawn, which reaches past the screen so that a few moves need no decoding. */
  readonly drawn: View & { readonly size: Size; readonly preview: Preview };
  readonly tilesAlone: boolean;
  readonly from: Page;
}

const DIMMED = 0.35;
/** From dark to light. */
const SHADES = ' .:-=+*#%@';
const SCREENS_DRAWN = 3;
const MOVES: Record<string, Vec> = {
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  up: { x: 0, y: -1 },
  down: { x: 0, y: 1 },
};

/** A tile's pixels may be oblong. */
function stepsOf({ tile: { affine } }: Scene, step: number): Vec {
  return { x: step, y: (step * length(affine.across)) / length(affine.down) };
}

function widestStep(scene: Scene, size: Size): number {
  return Math.max(scene.home.width / size.width, scene.home.height / stepsOf(scene, size.height).y);
}

/** Where the screen's first pixel is in what has been drawn. */
function cornerIn({
  scene,
  size,
  drawn,
  middle,
  step,
}: Pick<Data, 'scene' | 'size' | 'drawn' | 'middle' | 'step'>): Vec {
  const { x, y } = stepsOf(scene, step);
  return {
    x: Math.round((drawn.size.width - size.width) / 2 + (middle.x - drawn.middle.x) / x),
    y: Math.round((drawn.size.height - size.height) / 2 + (middle.y - drawn.middle.y) / y),
  };
}

async function drawAround(
  { job }: State,
  scene: Scene,
  view: View,
  screen: Size,
  watch: Watch,
): Promise<Data['drawn']> {
  const size = { width: SCREENS_DRAWN * screen.width, height: SCREENS_DRAWN * screen.height };
  const { x, y } = stepsOf(scene, view.step);
  const corner = { x: view.middle.x - (x * size.width) / 2, y: view.middle.y - (y * size.height) / 2 };
  const inView = (sources: readonly PreviewSource[]): PreviewSource[] =>
    sources
      .map(({ file, window }) => ({
        file,
        window: scaleWindow({ ...window, ...minus(window, corner) }, { x: 1 / x, y: 1 / y }),
      }))
      .filter(({ window }) => intersection(window, wholeOf(size)));
  const tiles = job.scanned.cornersWithImages.tiles
    .flatMap((tile) => groundTile(tile) ?? [])
    .map(({ file, affine, size: own }) => ({ file, window: windowOf(scene.tile.affine, affine, own) }))
    .filter(({ window }) => intersection(grown(window, -1), scene.home));
  watch.onProgress?.({ label: 'Drawing', fraction: 0 });
  const preview = await runWorker(
    'preview',
    { size, tiles: inView(tiles), segments: inView(scene.sources) },
    'Drawing the picture',
    watch,
  );
  return { ...view, size, preview };
}

function look(state: State, data: Data, wanted: Partial<View>): State {
  const { scene, size, drawn } = data;
  const { home } = scene;
  const widest = widestStep(scene, size);
  const step = clamp(wanted.step ?? data.step, Math.min(1, widest), widest);
  const { x, y } = wanted.middle ?? data.middle;
  const middle = { x: clamp(x, home.x, home.x + home.width), y: clamp(y, home.y, home.y + home.height) };
  const shown = { ...cornerIn({ ...data, step, middle }), ...size };
  if (step === drawn.step && area(intersection(shown, wholeOf(drawn.size))) === area(size))
    return update(state, data, { step, middle });
  return later(state, async (now, watch) =>
    update(now, data, { step, middle, drawn: await drawAround(now, scene, { step, middle }, size, watch) }),
  );
}

function colourAt({ drawn: { size, preview }, tilesAlone }: Data, x: number, y: number): number[] {
  const [over = -1, tile = -1] = [preview.segments[y * size.width + x], preview.tiles[y * size.width + x]];
  const shows = over >= 0 && !tilesAlone;
  const rgb = shows ? over : Math.max(0, tile);
  return [rgb >> 16, (rgb >> 8) & 255, rgb & 255].map((value) =>
    Math.round(value * (shows || tilesAlone ? 1 : DIMMED)),
  );
}

function characterOf(upper: number[], lower: number[]): ReactElement | string {
  const colour = (rgb: number[]): string => `#${rgb.map((value) => hex(value, 2)).join('')}`;
  const hasColour = !process.env.NO_COLOR && process.stdout.hasColors?.(256) === true;
  if (hasColour) return createElement(Text, { color: colour(upper), backgroundColor: colour(lower) }, '▀');
  const light = [...upper, ...lower].reduce((sum, value) => sum + value) / (6 * 256);
  return SHADES.charAt(Math.floor(light * SHADES.length));
}

function Picture({ state, data }: Props<Data>): ReactElement {
  const { size, scene, tilesAlone, step } = data;
  const { x, y } = cornerIn(data);
  const rows = Array.from({ length: size.height / 2 }, (_, row) => {
    const cells = Array.from({ length: size.width }, (_, i) =>
      characterOf(colourAt(data, x + i, y + 2 * row), colourAt(data, x + i, y + 2 * row + 1)),
    );
    return createElement(Text, { wrap: 'truncate' }, ...cells);
  });
  const zoom = step <= 1 ? "the tile's own pixels" : `1:${roughly(step, 2)}`;
  return (
    <Frame
      state={state}
      title={`${scene.title}   ${tilesAlone ? 'the tiles alone' : 'over the dimmed tiles'}   ${zoom}`}
    >
      {createElement(Box, { flexDirection: 'column' }, ...rows)}
    </Frame>
  );
}

const screen: Screen<Data> = {
  about: ['Flick between the picture and the tiles: roads and field edges should stay where they are.'],
  keys: [
    {
      keys: [' ', 'tab'],
      label: 'Space',
      hint: () => 'flick',
      help: 'flicks between the picture and the tiles.',
      run: (state, data) => update(state, data, { tilesAlone: !data.tilesAlone }),
    },
    {
      keys: ['+', '=', '-', '_'],
      label: '+ -',
      hint: () => 'zoom',
      help: "zoom in, down to the tile's own pixels, and out.",
      run: (state, data, { text }) => look(state, data, { step: data.step * ('+='.includes(text ?? '') ? 1 / 3 : 3) }),
    },
    {
      keys: Object.keys(MOVES),
      label: '←↑↓→',
      hint: () => 'move',
      help: 'move about.',
      run(state, data, { name }) {
        const { x = 0, y = 0 } = MOVES[name] ?? {};
        const { middle, size } = data;
        const by = stepsOf(data.scene, data.step / 4);
        return look(state, data, {
          middle: { x: middle.x + x * by.x * size.width, y: middle.y + y * by.y * size.height },
        });
      },
    },
    { ...escapeKey<Data>(goBack), keys: ['escape', 'v', 'enter'] },
  ],
  View: Picture,
};

function showScene(state: State, scene: Scene): State {
  const size = { width: state.size.width, height: 2 * (state.size.height - 2) };
  const { x, y, width, height } = scene.home;
  const view = { step: widestStep(scene, size), middle: { x: x + width / 2, y: y + height / 2 } };
  return later(state, async (now, watch) =>
    show(now, screen, {
      ...view,
      scene,
      size,
      drawn: await drawAround(now, scene, view, size, watch),
      tilesAlone: false,
      from: now.page,
    }),
  );
}

export function showExport(state: State, file: string, affine: Affine): State {
  const folder = state.job.scanned;
  const header = folder.dir.header(file);
  const [tile] = tilesUnder(folder, affine, header);
  if (!tile) throw new InputError(`${file} lies on no tile that is here.`);
  const home = windowOf(tile.affine, affine, header);
  return showScene(state, {
    title: shorten(file, 30),
    tile,
    home,
    sources: [{ file: path.join(folder.dir.path, file), window: home }],
  });
}

/** For a cut, the picture that the segments will be made from stands in for them. */
export function showPicture(state: State, { base, cut, picture, deed }: TilePlan, layer: Layer<Segment>): State {
  if (deed?.ground) return showExport(state, deed.file, deed.ground);
  const sources =
    cut && picture
      ? [{ file: path.join(cut.dir, cut.source), window: picture }]
      : layer.cells.flatMap(({ image, hasImage, window }) =>
          hasImage ? { file: path.join(state.job.where.dir, image), window } : [],
        );
  return showScene(state, {
    title: `${base.tile.name}, ${layerLabel(layer)}`,
    tile: base.tile,
    home: wholeOf(base.size),
    sources,
  });
}
