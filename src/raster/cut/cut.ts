import fs from 'node:fs';
import path from 'node:path';
import type Sharp from 'sharp';
import { InputError } from '../../common/errors.ts';
import { retryPastHarmlessWarnings } from '../decode/open-image.ts';
import type { CutJob } from '../jobs.ts';
import { splitProgressive } from '../jpeg/recode.ts';
import { splitJpeg } from '../jpeg/split.ts';
import { cutImages } from './cut-images.ts';

/**
 * Writes the pieces of a cut to the paths in `staged`. A JPEG is split without loss if the job asks for that and the
 * file allows it. Otherwise the source is decoded, and it counts as damaged only if that fails too.
 */
export async function cut(
  loadSharp: () => typeof Sharp,
  job: CutJob,
  staged: readonly string[],
  scratch: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const file = path.join(job.dir, job.source);
  let damage: InputError | undefined;
  if (job.lossless) {
    const pieces = job.pieces.map(({ window }, i) => ({ window, file: staged[i] as string }));
    try {
      return await (job.header.progressive
        ? splitProgressive(file, pieces, onProgress, job.skipsDamageCheck)
        : splitJpeg(file, pieces, onProgress));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      damage = error;
    }
  }
  await retryPastHarmlessWarnings(file, () => {
    for (const piece of staged) fs.rmSync(piece, { force: true });
    return cutImages(loadSharp(), job, staged, scratch, onProgress);
  }).catch((error) => Promise.reject(damage && error instanceof InputError ? damage : error));
}
