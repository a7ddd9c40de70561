import path from 'node:path';
import type { Watch } from '../common/progress.ts';
import { minus } from '../geo/affine.ts';
import { scaleWindow, type Window } from '../geo/window.ts';
import type { CanvasTile } from '../raster/jobs.ts';
import { runWorker } from '../raster/worker/run-worker.ts';

/**
 * The colours that a tile shows in an area of a canvas, at `side` × `side` evenly spaced points, row by row. Each is
 * 0xRRGGBB, or negative where the tile shows nothing.
 */
export async function sampledColours(
  { file, window }: CanvasTile,
  area: Window,
  side: number,
  watch: Watch,
): Promise<readonly number[]> {
  const scale = { x: side / area.width, y: side / area.height };
  const source = {
    file: path.join(file.dir, file.source),
    window: scaleWindow({ ...window, ...minus(window, area) }, scale),
  };
  const request = { size: { width: side, height: side }, tiles: [source], segments: [] };
  return (await runWorker('preview', request, `Reading ${file.source}`, watch)).tiles;
}
