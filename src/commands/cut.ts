import type { Settings } from '../choices/choices.ts';
import { UsageError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { planCutOfPicture } from '../plan/cut/plan-cut.ts';
import { NotFoundError } from '../plan/exports/find-placement.ts';
import { planOneTile } from '../plan/one-tile.ts';
import type { TilesPlan } from '../plan/plan.ts';
import type { WritingCommand } from './command.ts';
import { CUT_FLAG, CUT_METHOD_FLAGS, cutChoices, validateCutOptions } from './cut-flags.ts';
import { FLAG, PLANNING_FLAGS, TILE_FLAGS } from './flags.ts';
import type { Job } from './job.ts';
import { namedTile } from './one-tile.ts';

/** Plans the cut on the tile that `-b` names. With `--image` and no `-b`, the picture is searched for on the tiles. */
async function planWith(job: Job, settings: Settings, watch: Watch): Promise<TilesPlan> {
  const { cut } = settings;
  if (!cut?.mosaic || job.options.base !== undefined)
    return planOneTile(
      job.open(),
      namedTile(job, settings, ', or run "segments-tui batch --cut" for every tile'),
      watch,
    );
  try {
    return await planCutOfPicture(job.open(), settings, { ...cut, mosaic: cut.mosaic }, undefined, watch);
  } catch (error) {
    // The user can solve this by naming a base tile, so it counts as a usage error.
    throw error instanceof NotFoundError ? new UsageError(error.message, error.remedy) : error;
  }
}

export const cutCommand: WritingCommand = {
  word: 'cut',
  summary: 'make the segment images too',
  description:
    "Scales a tile's image and cuts it into segments, or divides a finished mosaic or canvas, and writes their world files.",
  examples: [
    'segments-tui cut',
    'segments-tui cut -b 92XJ7-92MKF -c 5 -p 0.1',
    'segments-tui cut -b 92XJ7-92MKF --size 4096 --overlap 16',
    'segments-tui cut -b 92XJ7-92MKF --image K1977.jpg --span 3x2',
  ],
  flags: [...TILE_FLAGS, CUT_FLAG.image, ...CUT_METHOD_FLAGS, FLAG.span, ...PLANNING_FLAGS, FLAG.all, FLAG.keep],
  steps: 'base',
  validate: validateCutOptions,
  settings: (job) => ({ cut: cutChoices(job) }),
  async plan(job, settings, watch) {
    const plan = await planWith(job, settings, watch);
    // If this run has just finished the same cut after an interruption, its images are kept and not cut again.
    const wasResumed = job.resumed.includes(job.commandLine(cutCommand, plan, settings));
    return wasResumed ? planWith(job, { ...settings, keep: true }, watch) : plan;
  },
};
