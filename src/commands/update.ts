import { type Part, partsOf } from '../plan/plan.ts';
import { planUpdate } from '../plan/update/plan-update.ts';
import { commandLine } from '../report/command-line.ts';
import type { WritingCommand } from './command.ts';
import { COMMON_FLAGS, FLAG } from './flags.ts';

/** Whether this part of an update removes a layer. */
function removesLayer({ action, included }: Part): boolean {
  return action === 'remove' && included;
}

export const updateCommand: WritingCommand = {
  word: 'update',
  summary: 'do all that is due, from new exports to the file for QGIS',
  description:
    'Places or cuts each new or changed export, places segments that have no world file, and makes the files for QGIS. One undo takes it all back.',
  examples: ['segments-tui update', 'segments-tui update --yes', 'segments-tui update --prune --dry-run'],
  flags: [...COMMON_FLAGS, FLAG.prune, FLAG.crs, FLAG.origin],
  settings: ({ options }) => ({ update: { force: options.force, prune: options.prune, origin: options.origin } }),
  repeat: ({ shell }, plan, settings, flags) =>
    commandLine(shell, 'update', settings, partsOf(plan).some(removesLayer) ? ['--prune', ...flags] : flags),
  plan: (job, settings, watch) => planUpdate(job.open({ orSegments: true }), settings, watch),
};
