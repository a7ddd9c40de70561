// Which segments of a cut would be wholly clear.

import type { Watch } from '../../common/progress.ts';
import type { Directory } from '../../folder/directory.ts';
import { type CutJob, isOpaque } from '../../raster/jobs.ts';
import { runWorker } from '../../raster/worker/run-worker.ts';

/** The wizard plans again at every tick, and a large picture takes seconds to read. */
const answers = new Map<string, readonly boolean[]>();
const MOST_ANSWERS = 100;

async function ask(dir: Directory, job: CutJob, watch: Watch): Promise<readonly boolean[]> {
  const run = (scratch?: string): Promise<boolean[] | null> =>
    runWorker('clear', { job, scratch }, `Reading ${job.source}`, watch);
  return (await run()) ?? (await dir.withScratch(run)) ?? [];
}

/** `dir` is the folder that the job's picture is in. */
export async function clearPiecesOf(dir: Directory, job: CutJob, watch: Watch): Promise<string[]> {
  if (isOpaque(job)) return [];
  const key = JSON.stringify([dir.identity(job.source), job]);
  const isClear = answers.get(key) ?? (await ask(dir, job, watch));
  if (answers.size >= MOST_ANSWERS) answers.clear();
  answers.set(key, isClear);
  return job.pieces.flatMap(({ name }, i) => (isClear[i] ? name : []));
}
