// Draws a scene in the terminal, two pixels to a character, with keys to zoom and move.

import type { ReactElement } from 'react';
import { hex } from '../../common/text.ts';
import type { Size } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { ARROW_STEPS, escapeKey, goBack } from '../bindings.ts';
import { type Page, type Props, runAsync, type Screen, type State, show, updateData } from '../state.ts';
import { Frame } from '../ui/frame.tsx';
import { type Line, leftAndRight, shorten } from '../ui/text.ts';
import { pixelPair, type Span, theme } from '../ui/theme.ts';
import {
  cornerIn,
  covers,
  keptInScene,
  type Rendering,
  render,
  type Scene,
  scalesOf,
  type Viewport,
  wholeView,
} from './viewport.ts';

interface Data {
  readonly scene: Scene;
  readonly viewport: Viewport;
  readonly rendering: Rendering;
  readonly showsTilesAlone: boolean;
  readonly from: Page;
}

/** The brightness of the tiles around the picture. */
const DIMMED = 0.35;
/** From dark to light, for a terminal with no colours. */
const SHADES = ' .:-=+*#%@';
const ZOOM_FACTOR = 3;
/** An arrow key moves the view by this share of the screen. */
const MOVE_SHARE = 1 / 4;

/** The title and the keys take a row each. */
function screenPixels({ size }: State): Size {
  return { width: size.width, height: 2 * (size.height - 2) };
}

function changeView(state: State, data: Data, change: Partial<Viewport>): State {
  const { scene, rendering } = data;
  const viewport = keptInScene(scene, { ...data.viewport, ...change, size: screenPixels(state) });
  if (covers(rendering, scene, viewport)) return updateData(state, data, { viewport });
  return runAsync(state, async (current, watch) =>
    updateData(current, data, { viewport, rendering: await render(current.job.scanned, scene, viewport, watch) }),
  );
}

function move(state: State, data: Data, arrow: string): State {
  const { x = 0, y = 0 } = ARROW_STEPS[arrow] ?? {};
  const { centre, size, scale } = data.viewport;
  const step = scalesOf(data.scene, scale * MOVE_SHARE);
  return changeView(state, data, {
    centre: { x: centre.x + x * step.x * size.width, y: centre.y + y * step.y * size.height },
  });
}

/** The red, green and blue of one pixel of the rendering. In the preview, a negative value means no picture. */
function colourAt({ rendering: { size, preview }, showsTilesAlone }: Data, x: number, y: number): number[] {
  const picture = preview.segments[y * size.width + x] ?? -1;
  const tile = Math.max(0, preview.tiles[y * size.width + x] ?? 0);
  const showsPicture = picture >= 0 && !showsTilesAlone;
  const rgb = showsPicture ? picture : tile;
  const brightness = showsPicture || showsTilesAlone ? 1 : DIMMED;
  return [rgb >> 16, (rgb >> 8) & 255, rgb & 255].map((value) => Math.round(value * brightness));
}

function inColour(upper: readonly number[], lower: readonly number[]): Span {
  const asHex = (rgb: readonly number[]): string => `#${rgb.map((value) => hex(value, 2)).join('')}`;
  return pixelPair(asHex(upper), asHex(lower));
}

function inShades(upper: readonly number[], lower: readonly number[]): Span {
  const lightness = [...upper, ...lower].reduce((sum, value) => sum + value) / (6 * 256);
  return theme.plain(SHADES.charAt(Math.floor(lightness * SHADES.length)));
}

/** If the window has shrunk since the picture was drawn, the picture is clipped until the next key. */
function pictureLines(state: State, data: Data, rows: number): Line[] {
  const { size } = data.viewport;
  const corner = cornerIn(data.rendering, data.scene, data.viewport);
  const hasColour = !process.env.NO_COLOR && process.stdout.hasColors?.(256) === true;
  const draw = hasColour ? inColour : inShades;
  return Array.from({ length: Math.min(rows, size.height / 2) }, (_, row) =>
    Array.from({ length: Math.min(size.width, state.size.width) }, (_, column) => {
      const x = corner.x + column;
      const y = corner.y + 2 * row;
      return draw(colourAt(data, x, y), colourAt(data, x, y + 1));
    }),
  );
}

function View({ state, data }: Props<Data>): ReactElement {
  const { width } = state.size;
  const { scale } = data.viewport;
  const zoom = scale <= 1 ? 'the tile’s own pixels' : `1:${roughly(scale, 2)}`;
  const shown = `${data.showsTilesAlone ? 'the tiles alone' : 'over the dimmed tiles'}, ${zoom}`;
  const name = data.showsTilesAlone ? theme.dim : theme.strong;
  const title = leftAndRight([name(shorten(data.scene.title, width))], [theme.dim(shown)], width);
  return (
    <Frame
      state={state}
      title={title}
      blocks={[{ rank: 'essential', draw: (rows) => pictureLines(state, data, rows) }]}
    />
  );
}

const screen: Screen<Data> = {
  about: ['Flick between the picture and the tiles. Roads and field edges should stay where they are.'],
  keys: [
    {
      keys: [' ', 'tab'],
      label: 'Space',
      hint: 'flick',
      role: 'answer',
      help: 'Flicks between the picture and the tiles.',
      run: (state, data) => updateData(state, data, { showsTilesAlone: !data.showsTilesAlone }),
    },
    {
      keys: ['+', '=', '-', '_'],
      label: '+ -',
      hint: 'zoom',
      help: 'Zooms in, as far as the tile’s own pixels, or out.',
      run(state, data, { text }) {
        const zoomsIn = text === '+' || text === '=';
        return changeView(state, data, { scale: data.viewport.scale * (zoomsIn ? 1 / ZOOM_FACTOR : ZOOM_FACTOR) });
      },
    },
    {
      keys: Object.keys(ARROW_STEPS),
      label: '←↑↓→',
      hint: 'move',
      help: 'Moves the view.',
      run: (state, data, { name }) => move(state, data, name),
    },
    { ...escapeKey<Data>(goBack), keys: ['escape', 'v', 'enter'] },
  ],
  View,
};

export function showScene(state: State, scene: Scene): State {
  const viewport = wholeView(scene, screenPixels(state));
  return runAsync(state, async (current, watch) => {
    const rendering = await render(current.job.scanned, scene, viewport, watch);
    return show(current, screen, { scene, viewport, rendering, showsTilesAlone: false, from: current.page });
  });
}
