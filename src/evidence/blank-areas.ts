// Asks the worker which parts of a picture are blank, so that a cut can skip them.

import { InputError } from '../common/errors.ts';
import { partOf, type Watch } from '../common/progress.ts';
import type { Directory, FileIn } from '../folder/directory.ts';
import type { Window } from '../geo/window.ts';
import type { CutJob } from '../raster/jobs.ts';
import { runWorker } from '../raster/worker/run-worker.ts';
import { pictureFile } from './pictures.ts';

/** The names of the pieces of these jobs that would be wholly transparent, or one flat colour. */
export function blankPieces(dir: Directory, jobs: readonly CutJob[], watch: Watch): Promise<string[]> {
  return dir.withScratch(async (scratch) => {
    const names: string[] = [];
    for (const [index, job] of jobs.entries()) {
      const progress = partOf(watch, index, jobs.length);
      names.push(...(await runWorker('blanks', { job, scratch }, `Reading ${job.source}`, progress)));
    }
    return names;
  });
}

/** For each area, given as rectangles of the picture, whether it is blank. Undefined if the picture cannot be decoded. */
export async function areAreasBlank(
  { dir, name }: FileIn,
  areas: readonly Window[][],
  watch: Watch,
): Promise<readonly boolean[] | undefined> {
  const picture = pictureFile(dir, name);
  if (!picture || areas.length === 0) return undefined;
  try {
    return await runWorker('flat', { picture, parts: areas }, `Reading ${name}`, watch);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
