import { planBatch, tilesWithImages } from '../../plan/batch.ts';
import { carryOut, type Run, resume } from '../carry-out.ts';

export async function batch(run: Run): Promise<number> {
  await resume(run);
  const folder = run.job.open();
  return carryOut(run, await planBatch(folder, tilesWithImages(folder), run.job.settings(), run.watch));
}
