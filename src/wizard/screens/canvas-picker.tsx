// Making a canvas: its tiles on the map, its name and its pixel size, and then the review.

import type { ReactElement } from 'react';
import { USUAL_CANVAS } from '../../choices/choices.ts';
import { canvasCommand } from '../../commands/canvas.ts';
import { parseCanvasName, parsePixelSize } from '../../commands/typed-values.ts';
import { clamp } from '../../common/collections.ts';
import { attempt, InputError, orNothing } from '../../common/errors.ts';
import { count, fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { type PlacedTile, tileHeader } from '../../folder/tile.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { length, minus, type Vec } from '../../geo/affine.ts';
import { sharedGround } from '../../geo/cover.ts';
import { roughly } from '../../geo/decimal.ts';
import { type Grid, gridLabel } from '../../geo/layout.ts';
import { dimensions, measure } from '../../geo/measure.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import { grown, intersection, onWholePixels, pixelsAt, placeWindow, type Window, windowOf } from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import { canvasesIn } from '../../identify/ground/canvases.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { canvasWindow } from '../../plan/canvas/canvas-job.ts';
import { planCanvas } from '../../plan/canvas/plan-canvas.ts';
import { JPEG_MAX_SIDE } from '../../plan/cut/cut-source.ts';
import { blankLines, drawMarks, layOutTiles } from '../../report/tile-map.ts';
import { forWholeFolder } from '../answers.ts';
import { escapeKey, goBack } from '../bindings.ts';
import { LEGEND_WIDTH, MapView, type Mark } from '../map-view.tsx';
import { go, type Page, type PlanSource, type Props, type Screen, type State, show, update } from '../state.ts';
import { Frame, paragraph, Rows, titled } from '../widgets.tsx';
import { askToType } from './prompts.tsx';

interface Data {
  readonly tile: PlacedTile;
  /** Once the first corner is chosen: how many tiles further the opposite one is, each way. */
  readonly reach?: Vec;
  readonly from: Page;
}

const ARROWS: Record<string, Vec> = {
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  up: { x: 0, y: -1 },
  down: { x: 0, y: 1 },
};
const MARKS: readonly Mark[] = [
  { char: '@', label: 'on the canvas', bold: true },
  { char: '.', label: 'other tiles' },
];

function tilesIn({ job }: State): readonly PlacedTile[] {
  return job.scanned.cornersWithImages.tiles;
}

function baseOf(state: State, { tile }: Data): Base {
  return measureBase(state.job.scanned, { ...forWholeFolder(state), base: tile }).base;
}

function spanOf({ reach = { x: 0, y: 0 } }: Data): Grid {
  const tiles = (more: number): number => (more < 0 ? more - 1 : more + 1);
  return { columns: tiles(reach.x), rows: tiles(reach.y) };
}

/** The nearest tile that way, and by preference in the same row or column. North is up. */
function nextTile(state: State, from: PlacedTile, { x, y }: Vec): PlacedTile {
  const steps = tilesIn(state).flatMap((tile) => {
    const { x: east, y: north } = minus(tile.affine.corner, from.affine.corner);
    const [ahead, aside] = [x * east - y * north, Math.abs(y * east + x * north)];
    return ahead > length(from.affine.across) ? { tile, cost: ahead + 3 * aside } : [];
  });
  return steps.sort((a, b) => a.cost - b.cost)[0]?.tile ?? from;
}

/** It grows no further than there are tiles. */
function grownBy(state: State, data: Data, reach: Vec, by: Vec): Vec {
  const { tile, size } = baseOf(state, data);
  const positions = tilesIn(state).map(({ affine }) => relativePosition(tile.affine, affine));
  const along = (axis: keyof Vec, side: number): number => {
    const steps = positions.map((position) => position[axis] / side);
    return clamp(reach[axis] + by[axis], Math.floor(Math.min(...steps) + 0.01), Math.ceil(Math.max(...steps) - 0.01));
  };
  return { x: along('x', size.width), y: along('y', size.height) };
}

function chosenTiles(state: State, data: Data): { base: Base; ground: Window; tiles: PlacedTile[] } {
  const base = baseOf(state, data);
  const ground = canvasWindow(state.job.scanned, base, spanOf(data));
  const isOn = (tile: PlacedTile): boolean =>
    intersection(grown(windowOf(base.tile.affine, tile.affine, tileHeader(tile) ?? base.size), -0.5), ground) !==
    undefined;
  return { base, ground, tiles: data.reach ? tilesIn(state).filter(isOn) : [data.tile] };
}

/** The newest canvas that these tiles would be a new making of. One that was painted on is no longer to be replaced. */
function canvasAt(folder: Folder, { tile }: Base, window: Window): MemoryEntry | undefined {
  const { memory, dir } = folder;
  const chosen = { ...window, ground: placeWindow(tile.affine, window, window, 'exact') };
  const isPainted = (canvas: MemoryEntry): boolean =>
    Boolean(dir.find(canvas.file)) && !memory.isPictureOf(canvas, canvas.file);
  return canvasesIn(folder).find((canvas) => sharedGround(chosen, canvas).isMostOfSmaller && !isPainted(canvas));
}

function askAndReview(state: State, data: Data): State {
  const { page, job } = state;
  const { base, ground, tiles } = chosenTiles(state, data);
  const usual = job.settings(canvasCommand);
  const canvas = usual.canvas ?? USUAL_CANVAS;
  const names = [
    canvas.name,
    ...Array.from({ length: 98 }, (_, i) => `${canvas.name}-${String.fromCharCode(66 + (i % 25))}`),
  ];
  const free = names.find((name) => !job.scanned.dir.find(`${name}.${canvas.format}`)) ?? canvas.name;
  const earlier = usual.canvas?.name === USUAL_CANVAS.name ? canvasAt(job.scanned, base, ground) : undefined;
  const offered = earlier ? stemOf(earlier.file) : free;
  const what = `What is the canvas to be called? Start each export's name with it, as in "${offered} 1942", so that it lands in the right place.`;
  return askToType(state, 'Name', what, offered, (_, typed, here) => {
    const name = parseCanvasName(typed);
    const finest = Math.min(...tiles.map(({ affine }) => length(affine.across)));
    const before = canvasesIn(job.scanned).find(({ file }) => fold(stemOf(file)) === fold(name))?.ground;
    const pixel = usual.pixelSize?.value ?? (before ? length(before.across) : finest);
    const how = `How much ground is one of its pixels to cover? The tiles have ${measure(finest, base.crs?.unit)}; half of that scales them ×2.`;
    return askToType(here, 'Pixel size', how, roughly(pixel, 10), (last, text) => {
      const pixelSize = parsePixelSize(text);
      const { width, height } = pixelsAt(base.tile.affine, ground, pixelSize.value);
      const isForTiff = Math.max(width, height) > JPEG_MAX_SIDE || base.header?.dataType === 'UInt16';
      const format = isForTiff && canvas.format === 'jpg' ? 'tif' : canvas.format;
      const settings = { ...forWholeFolder(last), pixelSize, canvas: { ...canvas, name, format, span: spanOf(data) } };
      const source: PlanSource = {
        command: canvasCommand,
        plan: (now, watch) =>
          planCanvas(job.scanned, { ...now.settings, base: data.tile }, now.settings.canvas ?? canvas, watch),
        back: (now) => ({ ...now, page, settings: state.settings }),
      };
      return go({ ...last, settings }, { to: 'review', source });
    });
  });
}

function View({ state, data }: Props<Data>): ReactElement {
  const { size } = state;
  const map = layOutTiles(tilesIn(state), { width: size.width - LEGEND_WIDTH, height: size.height - 9 });
  const chosen = orNothing(attempt(() => chosenTiles(state, data)));
  const lines = drawMarks(blankLines(map.size), [
    ...[...map.places.values()].map((place): [Window, string] => [place, '.']),
    ...(chosen?.tiles ?? [data.tile]).map(({ name }): [Window | undefined, string] => [map.places.get(name), '@']),
  ]);
  const { columns, rows } = spanOf(data);
  const extent = gridLabel({ columns: Math.abs(columns), rows: Math.abs(rows) });
  const facts =
    data.reach && chosen
      ? `${extent} from ${data.tile.name}: ${count(chosen.tiles.length, 'tile')}, ${dimensions(onWholePixels(chosen.ground))} of their pixels.`
      : data.tile.name;
  const question = data.reach
    ? 'Stretch it to the opposite corner, and press Enter.'
    : 'Move to the tile at one corner of the canvas, and press Enter.';
  return (
    <Frame state={state} title={titled(state, 'Make a canvas')}>
      <Rows rows={['', ...paragraph(question, state, { bold: true }), '']} />
      <MapView lines={lines} marks={MARKS} />
      <Rows rows={['', facts]} />
    </Frame>
  );
}

const screen: Screen<Data> = {
  about: [
    'A canvas is some tiles joined into one picture, to lay old photos on in GIMP. Ground that has no tile is left blank.',
  ],
  keys: [
    {
      keys: Object.keys(ARROWS),
      label: '←↑↓→',
      hint: (_, { reach }) => (reach ? 'stretch' : 'move'),
      help: 'move to a corner, and then stretch the canvas from it.',
      run(state, data, { name }) {
        const by = ARROWS[name] as Vec;
        return update(
          state,
          data,
          data.reach ? { reach: grownBy(state, data, data.reach, by) } : { tile: nextTile(state, data.tile, by) },
        );
      },
    },
    {
      keys: ['enter'],
      label: 'Enter',
      hint: () => 'choose',
      help: 'chooses each corner.',
      run: (state, data) => (data.reach ? askAndReview(state, data) : update(state, data, { reach: { x: 0, y: 0 } })),
    },
    escapeKey((state, data) => (data.reach ? update(state, data, { reach: undefined }) : goBack(state, data))),
  ],
  View,
};

export function showCanvasPicker(state: State): State {
  const [tile] = tilesIn(state).toSorted(
    ({ affine: a }, { affine: b }) => b.corner.y - a.corner.y || a.corner.x - b.corner.x,
  );
  if (!tile) throw new InputError('No tile here has an image to join. Put the downloads beside their world files.');
  return show(state, screen, { tile, from: state.page });
}
