// Carries out a plan. This is the only file in plan/ that starts the worker process.

import path from 'node:path';
import { partOf, type Watch } from '../common/progress.ts';
import { type Batch, type WriteOptions, writePlan } from '../disk/write.ts';
import type { OverviewJob } from '../raster/jobs.ts';
import { runWorker } from '../raster/worker/run-worker.ts';
import { runCanvas, runCut } from '../raster/worker/two-cores.ts';
import { cutJobsOf, type FollowUpPlan, type Plan, type UpdatePlan } from './plan.ts';

type Options = Omit<WriteOptions, 'produce' | 'followUp'>;

/** Makes a plan's segment images, canvas and overviews, each at its temporary path in `staged`. */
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

/** Points an overview job at the staged copies of its images, as those are not yet in their final places. */
function fromStaged(job: OverviewJob, staged: ReadonlyMap<string, string>): OverviewJob {
  const sources = job.sources.map(({ file, window }) => {
    const at = staged.get(file.source);
    return { window, file: at ? { ...file, dir: path.dirname(at), source: path.basename(at) } : file };
  });
  return { ...job, sources };
}

function producerOf(plan: Plan, watch: Watch): Batch['produce'] {
  return (staged, scratch) => makeFiles(plan, staged, scratch, watch);
}

/** Writes an update in two batches: the images first, and then the files for QGIS, planned again from those images. */
async function writeWithFollowUp(plan: UpdatePlan, followUpPlan: FollowUpPlan, options: Options): Promise<UpdatePlan> {
  const firstFiles = plan.files.slice(0, plan.files.length - followUpPlan.count);
  let written = plan;
  const followUp = async (staged: ReadonlyMap<string, string>): Promise<Batch> => {
    const forQgis = await followUpPlan.plan(staged, options);
    written = { ...plan, files: [...firstFiles, ...forQgis.files], inQgis: forQgis.inQgis };
    const overviews = forQgis.overviews.map((job) => fromStaged(job, staged));
    return { files: forQgis.files, produce: producerOf({ ...forQgis, overviews }, options) };
  };
  const produce = producerOf({ ...plan, overviews: [] }, options);
  await writePlan({ dir: plan.dir, files: firstFiles }, { ...options, produce, followUp });
  return written;
}

/**
 * Makes a plan's images and writes all its files. Returns the plan as it was really written: an update's files for
 * QGIS are only an estimate until its images have been cut.
 */
export async function makeAndWrite(plan: Plan, options: Options): Promise<Plan> {
  if (plan.kind === 'update' && plan.followUpPlan) return writeWithFollowUp(plan, plan.followUpPlan, options);
  await writePlan(plan, { ...options, produce: producerOf(plan, options) });
  return plan;
}
