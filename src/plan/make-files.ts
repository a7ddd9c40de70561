import path from 'node:path';
import { partOf, type Watch } from '../common/progress.ts';
import type { PlannedFile } from '../disk/planned-file.ts';
import type { Batch, WriteOptions } from '../disk/write.ts';
import type { OverviewJob } from '../raster/jobs.ts';
import { runWorker } from '../raster/worker/run-worker.ts';
import { runCanvas, runCut } from '../raster/worker/two-cores.ts';
import { cutJobsOf, type Plan } from './plan.ts';

/** Makes the files of a plan that are pictures, each at its path in `staged`. */
async function makeFiles(
  plan: Plan,
  staged: ReadonlyMap<string, string>,
  scratch: string,
  watch: Watch,
): Promise<void> {
  const jobs = cutJobsOf(plan.tiles);
  for (const [index, job] of jobs.entries()) await runCut(job, staged, scratch, partOf(watch, index, jobs.length));
  if (plan.kind === 'canvas') await runCanvas(plan.canvas, staged.get(plan.canvas.name) as string, scratch, watch);
  const overviews = plan.kind === 'qgis' || plan.kind === 'update' ? plan.overviews : [];
  for (const [index, job] of overviews.entries()) {
    await runWorker(
      'overviews',
      { job, staged: staged.get(job.name) as string },
      `Making ${job.name}`,
      partOf(watch, index, overviews.length),
    );
  }
}

/** Overviews are made before the images that they show are in place. */
function fromStaged(job: OverviewJob, staged: ReadonlyMap<string, string>): OverviewJob {
  const sources = job.sources.map(({ file, window }) => {
    const at = staged.get(file.source);
    return { window, file: at ? { ...file, dir: path.dirname(at), source: path.basename(at) } : file };
  });
  return { ...job, sources };
}

/** A plan as the writer takes it: its first files, how to make the pictures among them, and whatever follows. */
export function batchesOf(
  plan: Plan,
  watch: Watch,
): Pick<WriteOptions, 'produce' | 'followUp'> & { first: readonly PlannedFile[] } {
  const producing =
    (part: Plan): Batch['produce'] =>
    (staged, scratch) =>
      makeFiles(part, staged, scratch, watch);
  if (plan.kind !== 'update' || !plan.followUpPlan) return { first: plan.files, produce: producing(plan) };
  const { followUpPlan, files } = plan;
  return {
    first: files.slice(0, files.length - followUpPlan.count),
    produce: producing({ ...plan, overviews: [] }),
    async followUp(staged) {
      const next = await followUpPlan.plan(staged, watch);
      const overviews = next.overviews.map((job) => fromStaged(job, staged));
      return { files: next.files, produce: producing({ ...next, overviews }) };
    },
  };
}
