import type { Choices, Settings } from '../choices/choices.ts';
import { UsageError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import type { Origin } from '../geo/window.ts';
import { exportFaults } from '../plan/check/export-faults.ts';
import { type CheckReport, type Fix, findFaults } from '../plan/check/faults.ts';
import { checkQgisFiles, degreeFaults, mixedCrsFaults } from '../plan/check/layer-faults.ts';
import { withUpdateFixes } from '../plan/check/update-fix.ts';
import { planOneTile } from '../plan/one-tile.ts';
import type { TilesPlan } from '../plan/plan.ts';
import { planAllTiles } from '../plan/segments/plan-with-pixels.ts';
import { commandLine } from '../report/command-line.ts';
import type { ReportingCommand } from './command.ts';
import { FLAG, PLANNING_FLAGS, TILE_FLAGS } from './flags.ts';
import type { Job } from './job.ts';

/** `origin` is that of the mends. */
async function reportOn(job: Job, settings: Settings, origin: Origin, watch: Watch): Promise<CheckReport> {
  const { base } = job.options;
  const matcher = job.open({ orSegments: true });
  const planWith = (these: Settings): Promise<TilesPlan> =>
    base === undefined
      ? planAllTiles(matcher, these, watch)
      : planOneTile(matcher, job.choices(matcher.folder, base, these), watch);
  const plan = await planWith(settings);
  const fixing = origin === settings.origin ? plan : await planWith({ ...settings, origin });
  const { folder } = matcher;

  const fixes = new Map<string, Fix>();
  const fix = (word: string | undefined, given: Settings | Choices, words: readonly string[]): string => {
    const choices = { ...given, origin };
    const line = commandLine(job.shell, word, choices, words);
    fixes.set(line, { word, choices, words });
    return line;
  };
  const report = findFaults(folder, plan, fixing, settings, (choices, flags) => fix(undefined, choices, flags));
  const ofQgis =
    base === undefined
      ? checkQgisFiles(folder, plan, settings, (word, flags) => fix(word, settings, flags))
      : undefined;
  const plain = { origin, crs: settings.crs, all: false, keep: false, sidecars: true };
  const ofExports = await exportFaults(matcher, plan, settings, (word, words) => fix(word, plain, words), watch);
  const faults = [
    ...(await withUpdateFixes(matcher, ofExports.faults, plain, (flags) => fix('update', plain, flags), watch)),
    ...report.faults,
    ...mixedCrsFaults(plan),
    ...degreeFaults(plan),
    ...(ofQgis?.faults ?? []),
  ];
  return { ...report, fixes, faults, notices: [...ofExports.notices, ...report.notices, ...(ofQgis?.notices ?? [])] };
}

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
    const report = await reportOn(job, settings, settings.origin, watch);
    // All the mends have one origin. While anything else is to be mended, that is the one which the map has.
    const fixesMore = report.faults.some(({ kind, fix }) => fix && kind !== 'other-origin');
    return report.mapOrigin && fixesMore ? reportOn(job, settings, report.mapOrigin, watch) : report;
  },
};
