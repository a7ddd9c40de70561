import { partOf, type Watch } from '../common/progress.ts';
import { runWorker } from '../raster/run-worker.ts';
import { cutJobsOf, type Plan } from './plan.ts';

/** Makes the files of a plan that are pictures, each at its path in `staged`. */
export async function makeFiles(
  plan: Plan,
  staged: ReadonlyMap<string, string>,
  scratch: string,
  watch: Watch,
): Promise<void> {
  const jobs = cutJobsOf(plan.tiles);
  for (const [index, job] of jobs.entries()) {
    const paths = job.pieces.map(({ name }) => staged.get(name) as string);
    await runWorker('cut', { job, staged: paths, scratch }, `Cutting ${job.source}`, partOf(watch, index, jobs.length));
  }
  const { overviews = [] } = plan;
  for (const [index, job] of overviews.entries()) {
    await runWorker(
      'overviews',
      { job, staged: staged.get(job.name) as string },
      `Making ${job.name}`,
      partOf(watch, index, overviews.length),
    );
  }
}
