import { UsageError } from '../common/errors.ts';
import { findFaults } from '../plan/faults.ts';
import { checkQgisFiles, degreeFaults, mixedCrsFaults } from '../plan/layer-faults.ts';
import { planAllTiles, planOneTile } from '../plan/plan-with-pixels.ts';
import { commandLine } from '../report/command-line.ts';
import type { ReportingCommand } from './command.ts';
import { FLAG, PLANNING_FLAGS, TILE_FLAGS } from './flags.ts';

export const checkCommand: ReportingCommand = {
  word: 'check',
  summary: 'report what is missing or wrong; writes nothing',
  description:
    'Reports segments that QGIS would draw in the wrong place or not at all, and how to mend them. It writes nothing.',
  examples: ['segments-tui check', 'segments-tui check -b 92XJ7-92MKF', 'segments-tui check --verify'],
  flags: [...TILE_FLAGS, ...PLANNING_FLAGS, FLAG.verify],
  validate({ base, right, left, down, up }) {
    if (base === undefined && (right ?? left ?? down ?? up) !== undefined) {
      throw new UsageError('A neighbour needs a base: add -b NAME.');
    }
  },
  async report(job, settings, watch) {
    const { base } = job.options;
    const lookout = job.open({ orSegments: true });
    const plan =
      base === undefined
        ? await planAllTiles(lookout, settings, watch)
        : await planOneTile(lookout, job.choices(lookout.folder, base, settings), watch);
    const { folder } = lookout;
    const report = findFaults(folder, plan, settings, (choices, flags) =>
      commandLine(job.shell, undefined, choices, flags),
    );
    const ofQgis =
      base === undefined
        ? checkQgisFiles(folder, plan, settings, (word, flags) => commandLine(job.shell, word, settings, flags))
        : { faults: [], notices: [] };
    const faults = [...report.faults, ...mixedCrsFaults(plan), ...degreeFaults(plan), ...ofQgis.faults];
    return { ...report, faults, notices: [...report.notices, ...ofQgis.notices] };
  },
};
