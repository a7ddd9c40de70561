import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { partOf, type Watch } from '../common/progress.ts';
import { explained } from '../disk/os-error.ts';
import type { CutJob } from '../plan/cut-job.ts';
import { cutJobsOf, type Plan } from '../plan/plan.ts';
import { runWorker } from './run-worker.ts';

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

/** This is part of planning, which must leave the folder alone, so its scratch file goes with the system's own. */
export async function blankPieces(jobs: readonly CutJob[], watch: Watch): Promise<string[]> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-tui-'));
  const names: string[] = [];
  try {
    for (const [index, job] of jobs.entries()) {
      names.push(
        ...(await runWorker('blanks', { job, scratch }, `Reading ${job.source}`, partOf(watch, index, jobs.length))),
      );
    }
    return names;
  } catch (error) {
    throw explained(error, `Cannot look for blank segments in ${scratch}`);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
