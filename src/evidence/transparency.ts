// Asks the worker which parts of an image are transparent.

import { InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { type Directory, type FileIn, headerOf } from '../folder/directory.ts';
import { transparencyInfoOf } from '../folder/transparency-info.ts';
import { type Window, wholeOf } from '../geo/window.ts';
import type { Transparency } from '../raster/alpha/transparency.ts';
import { isOpaque, type RasterFile } from '../raster/jobs.ts';
import { runWorker } from '../raster/worker/run-worker.ts';

/** The image as the worker is given it, or undefined if it has no kind of transparency or no readable header. */
function fileWithTransparency({ dir, name }: FileIn): RasterFile | undefined {
  const header = headerOf(dir, name);
  if (!header) return undefined;
  const { noData, maskFile, maskStart } = transparencyInfoOf(dir, name, header);
  // The decoder reads floating point and 32 bits only if it is told to convert them.
  const conversion = header.dataType === 'Byte' ? undefined : { linear: false, eightBit: true };
  const file = { dir: dir.path, source: name, header: { ...header, conversion }, noData, maskFile, maskStart };
  return isOpaque(file) ? undefined : file;
}

/** Runs a job without a scratch folder, and again with one if it needs one. Bad input is returned, not thrown. */
async function withScratchIfNeeded<T>(
  dir: Directory,
  run: (scratch?: string) => Promise<T | null>,
): Promise<T | InputError | undefined> {
  try {
    return (await run()) ?? (await dir.withScratch(run)) ?? undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The picture's transparency, the reason why it cannot be decoded, or undefined if the picture is opaque. */
export async function askTransparency(picture: FileIn, watch: Watch): Promise<Transparency | InputError | undefined> {
  const file = fileWithTransparency(picture);
  if (!file) return undefined;
  return withScratchIfNeeded(picture.dir, (scratch) =>
    runWorker('transparency', { file, scratch }, `Reading ${picture.name}`, watch),
  );
}

/** The painted rectangles of an image whose header is readable. One that cannot be decoded counts as painted all over. */
export async function askPaintedArea(image: FileIn, watch: Watch): Promise<readonly Window[]> {
  const whole = [wholeOf(image.dir.header(image.name))];
  const file = fileWithTransparency(image);
  if (!file) return whole;
  const painted = await withScratchIfNeeded(image.dir, (scratch) =>
    runWorker('paintedArea', { file, scratch }, `Reading ${image.name}`, watch),
  );
  return painted === undefined || painted instanceof InputError ? whole : painted;
}
