import { planBatch, tilesWithImages } from '../../plan/batch.ts';
import { planVrts } from '../../plan/vrt.ts';
import { carryOut, type Run, resume } from '../carry-out.ts';
import { sayNotes } from '../output.ts';

export async function vrt(run: Run): Promise<number> {
  const { job } = run;
  await resume(run);
  const folder = job.open({ orSegments: true });
  const settings = job.settings();
  const footprints = await planBatch(folder, tilesWithImages(folder), settings, run.watch);
  if (job.options.format === 'geojson') {
    run.clear();
    sayNotes('No footprints', [...footprints.errors, ...footprints.notices.filter(({ tile }) => !tile)]);
  }
  return carryOut(run, planVrts(folder, footprints, settings), { footprints });
}
