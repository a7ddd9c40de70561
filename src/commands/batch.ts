import { planBatch, tilesWithImages } from '../plan/plan-tiles.ts';
import type { WritingCommand } from './command.ts';
import { FLAG, PLANNING_FLAGS } from './flags.ts';

export const batchCommand: WritingCommand = {
  word: 'batch',
  summary: 'every tile that has segment images, in one plan',
  description:
    'Writes the world files for every tile that has segment images. A tile with a doubt is held back, and the others go ahead.',
  examples: [
    'segments-tui batch',
    'segments-tui batch --tiles ../downloads --yes',
    'segments-tui batch --dry-run --format csv',
  ],
  flags: [...PLANNING_FLAGS, FLAG.all, FLAG.keep, FLAG.faultsOnly],
  plan(job, settings, watch) {
    const folder = job.open();
    return planBatch(folder, tilesWithImages(folder), settings, watch);
  },
};
