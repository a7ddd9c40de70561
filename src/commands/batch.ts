import { UsageError } from '../common/errors.ts';
import { planCutOfAll } from '../plan/cut/plan-cut.ts';
import { planAllTiles } from '../plan/segments/plan-with-pixels.ts';
import type { WritingCommand } from './command.ts';
import { CUT_FLAG, CUT_METHOD_FLAGS, cutChoices, validateCutOptions } from './cut-flags.ts';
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
    'segments-tui batch --cut --layer 2024',
  ],
  flags: [...PLANNING_FLAGS, FLAG.verify, FLAG.all, FLAG.keep, FLAG.faultsOnly, CUT_FLAG.cut, ...CUT_METHOD_FLAGS],
  validate(options) {
    const { cut, layer, size, skipBlank, imageFormat, compression, quality, resample } = options;
    if (!cut && (layer ?? size ?? skipBlank ?? imageFormat ?? compression ?? quality ?? resample) !== undefined) {
      throw new UsageError('batch takes the options for cutting only with --cut. Add --cut, or leave them out.');
    }
    validateCutOptions(options);
  },
  settings: (job) => (job.options.cut ? { cut: cutChoices(job) } : {}),
  plan(job, settings, watch) {
    const matcher = job.open();
    return settings.cut
      ? planCutOfAll(matcher.folder, settings, settings.cut, watch)
      : planAllTiles(matcher, settings, watch);
  },
};
