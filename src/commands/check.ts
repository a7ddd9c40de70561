import type { Choices, Settings } from '../choices/choices.ts';
import { UsageError } from '../common/errors.ts';
import { exportFaults } from '../plan/exports/export-faults.ts';
import type { Mend } from '../plan/faults.ts';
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
    const mends = new Map<string, Mend>();
    const fix = (word: string | undefined, choices: Settings | Choices, words: readonly string[]): string => {
      const line = commandLine(job.shell, word, choices, words);
      mends.set(line, { word, choices, words });
      return line;
    };
    const report = findFaults(folder, plan, settings, (choices, flags) => fix(undefined, choices, flags));
    const ofQgis =
      base === undefined
        ? checkQgisFiles(folder, plan, settings, (word, flags) => fix(word, settings, flags))
        : { faults: [], notices: [] };
    const plain = { origin: settings.origin, crs: settings.crs, all: false, keep: false, sidecars: true };
    const ofExports = await exportFaults(lookout, plan, settings, (word, words) => fix(word, plain, words), watch);
    const faults = [
      ...ofExports.faults,
      ...report.faults,
      ...mixedCrsFaults(plan),
      ...degreeFaults(plan),
      ...ofQgis.faults,
    ];
    return { ...report, mends, faults, notices: [...ofExports.notices, ...report.notices, ...ofQgis.notices] };
  },
};
