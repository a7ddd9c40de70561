// Which part of a scene is in view, and the decoding of its pixels.

import { clamp } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import { referenceTile } from '../../evidence/pictures.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PlacedTile } from '../../folder/tile.ts';
import { length, minus, type Size, type Vec } from '../../geo/affine.ts';
import { area, grown, intersection, scaleWindow, type Window, wholeOf, windowOf } from '../../geo/window.ts';
import type { Preview, PreviewSource } from '../../raster/preview.ts';
import { runWorker } from '../../raster/worker/run-worker.ts';

/** Some pictures in their places over the tiles. Its windows are in the pixels of `tile`. */
export interface Scene {
  readonly title: string;
  readonly tile: PlacedTile;
  /** What is in view at first. The view cannot be moved off it. */
  readonly extent: Window;
  readonly sources: readonly PreviewSource[];
}

export interface Viewport {
  /** In screen pixels, of which each character holds two. */
  readonly size: Size;
  /** How many of the tile's pixels one screen pixel spans, across. */
  readonly scale: number;
  /** In the tile's pixels. */
  readonly centre: Vec;
}

/** The decoded pixels of a viewport. */
export interface Rendering extends Viewport {
  readonly preview: Preview;
}

/** A rendering is this many screens wide and high, so that a few moves need no decoding. */
const SCREENS_RENDERED = 3;

/** The scale in each direction. They differ if the tile's pixels are not square. */
export function scalesOf({ tile: { affine } }: Scene, scale: number): Vec {
  return { x: scale, y: (scale * length(affine.across)) / length(affine.down) };
}

/** The viewport that shows the scene's whole extent. */
export function wholeView(scene: Scene, size: Size): Viewport {
  const { x, y, width, height } = scene.extent;
  const scale = Math.max(width / size.width, height / scalesOf(scene, size.height).y);
  return { size, scale, centre: { x: x + width / 2, y: y + height / 2 } };
}

/** The nearest viewport that is centred on the scene, and neither finer than the tile nor coarser than the whole view. */
export function keptInScene(scene: Scene, { size, scale, centre }: Viewport): Viewport {
  const { x, y, width, height } = scene.extent;
  const coarsest = wholeView(scene, size).scale;
  return {
    size,
    scale: clamp(scale, Math.min(1, coarsest), coarsest),
    centre: { x: clamp(centre.x, x, x + width), y: clamp(centre.y, y, y + height) },
  };
}

/** The position of the viewport's first pixel in a rendering that has the same scale. */
export function cornerIn(rendering: Rendering, scene: Scene, { size, scale, centre }: Viewport): Vec {
  const scales = scalesOf(scene, scale);
  return {
    x: Math.round((rendering.size.width - size.width) / 2 + (centre.x - rendering.centre.x) / scales.x),
    y: Math.round((rendering.size.height - size.height) / 2 + (centre.y - rendering.centre.y) / scales.y),
  };
}

export function covers(rendering: Rendering, scene: Scene, viewport: Viewport): boolean {
  if (viewport.scale !== rendering.scale) return false;
  const inView = { ...cornerIn(rendering, scene, viewport), ...viewport.size };
  return area(intersection(inView, wholeOf(rendering.size))) === area(viewport.size);
}

export async function render(folder: Folder, scene: Scene, viewport: Viewport, watch: Watch): Promise<Rendering> {
  const size = { width: SCREENS_RENDERED * viewport.size.width, height: SCREENS_RENDERED * viewport.size.height };
  const { x, y } = scalesOf(scene, viewport.scale);
  const corner = minus(viewport.centre, { x: (x * size.width) / 2, y: (y * size.height) / 2 });
  const toScreen = (window: Window): Window =>
    scaleWindow({ ...window, ...minus(window, corner) }, { x: 1 / x, y: 1 / y });
  const onScreen = (sources: readonly PreviewSource[]): PreviewSource[] =>
    sources
      .map(({ file, window }) => ({ file, window: toScreen(window) }))
      .filter(({ window }) => intersection(window, wholeOf(size)));
  const tiles = folder.cornersWithImages.tiles
    .flatMap((tile) => referenceTile(tile) ?? [])
    .map((tile) => ({ file: tile.file, window: windowOf(scene.tile.affine, tile.affine, tile.size) }))
    .filter(({ window }) => intersection(grown(window, -1), scene.extent));
  watch.onProgress?.({ label: 'Drawing', fraction: 0 });
  const job = { size, tiles: onScreen(tiles), segments: onScreen(scene.sources) };
  return { ...viewport, size, preview: await runWorker('preview', job, 'Drawing the picture', watch) };
}
