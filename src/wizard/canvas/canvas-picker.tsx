// The map on which the user chooses the tiles for a canvas, by its two corners.

import type { ReactElement } from 'react';
import { attempt, InputError, unlessError } from '../../common/errors.ts';
import { count, listNames } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { Vec } from '../../geo/affine.ts';
import { gridLabel } from '../../geo/layout.ts';
import { dimensions } from '../../geo/measure.ts';
import { onWholePixels } from '../../geo/window.ts';
import { canvasesIn } from '../../identify/placement/canvases.ts';
import { tilesUnder } from '../../identify/span.ts';
import { ARROW_STEPS, escapeKey, goBack } from '../bindings.ts';
import { type Page, type Props, type Screen, type State, show, updateData } from '../state.ts';
import { explanationBlock, problemBlock, questionBlock } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import type { Block } from '../ui/layout.ts';
import { indent } from '../ui/text.ts';
import { SYMBOL, theme } from '../ui/theme.ts';
import { type Mark, TileMap } from '../ui/tile-map.ts';
import { askAboutCanvas } from './canvas-questions.ts';
import {
  nextTile,
  type SelectedArea,
  type Selection,
  selectedArea,
  spanOf,
  stretched,
  tilesWithImages,
} from './selection.ts';

interface Data extends Selection {
  readonly map: TileMap;
  /** The names of the tiles under each canvas that has been made, by the canvas's name. */
  readonly canvases: ReadonlyMap<string, readonly string[]>;
  readonly from: Page;
}

const CORNER: Mark = { symbol: SYMBOL.pointer, paint: theme.current };
const SELECTED: Mark = { symbol: '#', meaning: 'on the new canvas', paint: theme.current };
const ON_A_CANVAS: Mark = { symbol: 'c', meaning: 'on a canvas already', paint: theme.done };

function tilesByCanvas(folder: Folder): Map<string, string[]> {
  const byCanvas = new Map<string, string[]>();
  for (const canvas of canvasesIn(folder)) {
    const name = stemOf(canvas.file);
    if (!canvas.geoTransform || byCanvas.has(name)) continue;
    byCanvas.set(
      name,
      tilesUnder(folder, canvas.geoTransform, canvas).map((tile) => tile.name),
    );
  }
  return byCanvas;
}

function describeSelection(data: Data, area: SelectedArea | undefined): string {
  const { tile, reach, canvases } = data;
  if (!reach || !area) {
    const names = [...canvases].filter(([, tiles]) => tiles.includes(tile.name)).map(([name]) => name);
    return names.length > 0 ? `${tile.name}, which is on ${listNames(names)}` : tile.name;
  }
  const { columns, rows } = spanOf(data);
  const extent = gridLabel({ columns: Math.abs(columns), rows: Math.abs(rows) });
  const pixels = dimensions(onWholePixels(area.window));
  return `${extent} from ${tile.name}: ${count(area.tiles.length, 'tile')}, ${pixels} of their pixels`;
}

function View({ state, data }: Props<Data>): ReactElement {
  const area = unlessError(attempt(() => selectedArea(state, data)));
  const selected = (area?.tiles ?? [data.tile]).map(({ name }) => name);
  const map: Block = {
    rank: 'list',
    hasGap: true,
    leastRows: 3,
    draw: (rows) =>
      indent(
        data.map.draw({ width: state.size.width - 2, height: rows }, [[data.reach ? SELECTED : CORNER, selected]]),
      ),
  };
  const question = data.reach ? 'Where is the opposite corner?' : 'Which tile is at one corner of the canvas?';
  const blocks = [
    questionBlock(state, question),
    explanationBlock(state, describeSelection(data, area), theme.plain),
    problemBlock(state),
    map,
  ];
  return <Frame state={state} title="Make a canvas" blocks={blocks} />;
}

const screen: Screen<Data> = {
  about: [
    'A canvas is some tiles joined into one picture, for you to lay old photos on in GIMP. Any part of it that has no tile is left blank.',
  ],
  keys: [
    {
      keys: Object.keys(ARROW_STEPS),
      label: '←↑↓→',
      hint: (_, { reach }) => (reach ? 'stretch' : 'move'),
      help: 'Moves to the first corner, and then stretches the canvas from it.',
      run(state, data, { name }) {
        const step = ARROW_STEPS[name] as Vec;
        if (data.reach) return updateData(state, data, { reach: stretched(state, data, step) });
        return updateData(state, data, { tile: nextTile(state, data.tile, step) });
      },
    },
    {
      keys: ['enter'],
      label: 'Enter',
      hint: 'choose',
      role: 'answer',
      help: 'Chooses each corner.',
      run: (state, data) =>
        data.reach ? askAboutCanvas(state, data) : updateData(state, data, { reach: { x: 0, y: 0 } }),
    },
    escapeKey((state, data) => (data.reach ? updateData(state, data, { reach: undefined }) : goBack(state, data))),
  ],
  View,
};

export function showCanvasPicker(state: State): State {
  const tiles = tilesWithImages(state);
  const [northWest] = tiles.toSorted(
    ({ affine: a }, { affine: b }) => b.corner.y - a.corner.y || a.corner.x - b.corner.x,
  );
  if (!northWest)
    throw new InputError('No tile here has an image to join. Put the downloads beside their world files.');
  const canvases = tilesByCanvas(state.job.scanned);
  const map = new TileMap(tiles, [[ON_A_CANVAS, [...canvases.values()].flat()]]);
  return show(state, screen, { tile: northWest, map, canvases, from: state.page });
}
