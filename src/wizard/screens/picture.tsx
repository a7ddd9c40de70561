// A layer's segments in their places over the dimmed tile, two pixels to a character.
import path from 'node:path';
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { createElement } from 'react';
import { hex } from '../../common/text.ts';
import { pictureFile } from '../../evidence/pictures.ts';
import type { Size } from '../../geo/affine.ts';
import { groundSize, scaleWindow, type Window } from '../../geo/window.ts';
import type { Layer } from '../../identify/cell.ts';
import type { Segment, TilePlan } from '../../plan/plan.ts';
import type { Preview } from '../../raster/preview.ts';
import { runWorker } from '../../raster/run-worker.ts';
import { layerLabel } from '../../report/summary.ts';
import { escapeKey, goBack } from '../bindings.ts';
import { Frame } from '../parts.tsx';
import { later, type Page, type Props, type Screen, type State, show, update } from '../state.ts';

interface Data {
  readonly title: string;
  readonly size: Size;
  readonly preview: Preview;
  readonly tileAlone: boolean;
  readonly from: Page;
}

const DIMMED = 0.35;
/** From dark to light. */
const SHADES = ' .:-=+*#%@';

function channels(rgb: number): number[] {
  return [rgb >> 16, (rgb >> 8) & 255, rgb & 255];
}

function pixelAt({ size, preview, tileAlone }: Data, x: number, y: number): number[] {
  const [segment = -1, tile = -1] = [preview.segments[y * size.width + x], preview.tile[y * size.width + x]];
  if (segment >= 0 && !tileAlone) return channels(segment);
  return channels(Math.max(0, tile)).map((value) => Math.round(value * (tileAlone ? 1 : DIMMED)));
}

function hasColour(): boolean {
  return !process.env.NO_COLOR && process.stdout.hasColors?.(256) === true;
}

function View({ state, data }: Props<Data>): ReactElement {
  const { size, title, tileAlone } = data;
  const colour = (rgb: number[]): string => `#${rgb.map((value) => hex(value, 2)).join('')}`;
  const rows = Array.from({ length: Math.floor(size.height / 2) }, (_, row) => {
    const cells = Array.from({ length: size.width }, (_, x) => {
      const [upper, lower] = [pixelAt(data, x, 2 * row), pixelAt(data, x, 2 * row + 1)];
      if (hasColour()) return createElement(Text, { color: colour(upper), backgroundColor: colour(lower) }, '▀');
      const light = [...upper, ...lower].reduce((sum, value) => sum + value) / (6 * 256);
      return SHADES.charAt(Math.floor(light * SHADES.length));
    });
    return createElement(Text, { wrap: 'truncate' }, ...cells);
  });
  return (
    <Frame state={state} title={`${title}   ${tileAlone ? 'the tile alone' : 'segments over the dimmed tile'}`}>
      {createElement(Box, { flexDirection: 'column' }, ...rows)}
    </Frame>
  );
}

const screen: Screen<Data> = {
  about: ['Flick between the segments and the tile: roads and field edges should stay where they are.'],
  keys: [
    {
      keys: [' ', 'tab'],
      label: 'Space',
      hint: () => 'flick',
      help: 'flicks between the segments and the tile.',
      run: (state, data) => update(state, data, { tileAlone: !data.tileAlone }),
    },
    { ...escapeKey<Data>(goBack), keys: ['escape', 'v', 'enter'] },
  ],
  View,
};

/** For a cut, the picture that the segments will be made from stands in for them. */
function picturesOf(
  { job }: State,
  { cut, picture }: TilePlan,
  layer: Layer<Segment>,
): { file: string; window: Window }[] {
  if (cut && picture) return [{ file: path.join(cut.dir, cut.source), window: picture }];
  return layer.cells.flatMap(({ image, hasImage, window }) =>
    hasImage ? { file: path.join(job.where.dir, image), window } : [],
  );
}

export function showPicture(state: State, tile: TilePlan, layer: Layer<Segment>): State {
  const { base } = tile;
  const ground = groundSize(base.tile.affine, base.size);
  const fit = Math.min(state.size.width / ground.width, (2 * (state.size.height - 2)) / ground.height);
  const size = {
    width: Math.max(1, Math.floor(ground.width * fit)),
    height: Math.max(2, 2 * Math.floor((ground.height * fit) / 2)),
  };
  const scale = { x: size.width / base.size.width, y: size.height / base.size.height };
  const segments = picturesOf(state, tile, layer).map(({ file, window }) => ({
    file,
    window: scaleWindow(window, scale),
  }));
  const request = { size, tile: pictureFile(base.tile.imageDir, base.tile.image)?.file, segments };
  return later(state, async (now, watch) => {
    watch.onProgress?.({ label: 'Drawing', fraction: 0 });
    const preview = await runWorker('preview', request, 'Drawing the picture', watch);
    return show(now, screen, {
      title: `${base.tile.name}, ${layerLabel(layer)}`,
      size,
      preview,
      tileAlone: false,
      from: now.page,
    });
  });
}
