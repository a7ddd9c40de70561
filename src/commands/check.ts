import { UsageError } from '../common/errors.ts';
import { findFaults } from '../plan/faults.ts';
import { planOne } from '../plan/plan-tile.ts';
import { planBatch, tilesWithImages } from '../plan/plan-tiles.ts';
import { commandLine } from '../report/command-line.ts';
import type { ReportingCommand } from './command.ts';
import { PLANNING_FLAGS, TILE_FLAGS } from './flags.ts';

export const checkCommand: ReportingCommand = {
  word: 'check',
  summary: 'report what is missing or wrong; writes nothing',
  description:
    'Reports segments that QGIS would draw in the wrong place or not at all, and how to mend them. It writes nothing.',
  examples: ['segments-tui check', 'segments-tui check -b 92XJ7-92MKF', 'segments-tui check --format csv'],
  flags: [...TILE_FLAGS, ...PLANNING_FLAGS],
  validate({ base, right, left, down, up }) {
    if (base === undefined && (right ?? left ?? down ?? up) !== undefined) {
      throw new UsageError('A neighbour needs a base: add -b NAME.');
    }
  },
  async report(job, settings, watch) {
    const { base } = job.options;
    const folder = job.open({ orSegments: true });
    const plan =
      base === undefined
        ? await planBatch(folder, tilesWithImages(folder), settings, watch)
        : planOne(folder, job.choices(folder, base, settings));
    return findFaults(folder, plan, settings, (choices, flags) => commandLine(job.shell, undefined, choices, flags));
  },
};
