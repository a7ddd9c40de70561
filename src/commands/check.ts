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

/** Runs every check on the folder, or on the tile that `-b` names. `origin` is the one that the fixes will use. */
async function reportOn(job: Job, settings: Settings, origin: Origin, watch: Watch): Promise<CheckReport> {
  const { base } = job.options;
  const matcher = job.open({ orSegments: true });
  const planWith = (planSettings: Settings): Promise<TilesPlan> =>
    base === undefined
      ? planAllTiles(matcher, planSettings, watch)
      : planOneTile(matcher, job.choices(matcher.folder, base, planSettings), watch);
  const plan = await planWith(settings);
  const planForFixes = origin === settings.origin ? plan : await planWith({ ...settings, origin });
  const { folder } = matcher;

  const fixes = new Map<string, Fix>();
  // Records a fix, so that the wizard can run it, and returns its command line.
  const addFix = (word: string | undefined, given: Settings | Choices, words: readonly string[]): string => {
    const choices = { ...given, origin };
    const line = commandLine(job.shell, word, choices, words);
    fixes.set(line, { word, choices, words });
    return line;
  };
  const report = findFaults(folder, plan, planForFixes, settings, (choices, flags) =>
    addFix(undefined, choices, flags),
  );
  const qgisReport =
    base === undefined
      ? checkQgisFiles(folder, plan, settings, (word, flags) => addFix(word, settings, flags))
      : undefined;
  const defaults = { origin, crs: settings.crs, all: false, keep: false, sidecars: true };
  const exportReport = await exportFaults(
    matcher,
    plan,
    settings,
    (word, words) => addFix(word, defaults, words),
    watch,
  );
  const updateFix = (flags: readonly string[]): string => addFix('update', defaults, flags);
  const faults = [
    ...(await withUpdateFixes(matcher, exportReport.faults, defaults, updateFix, watch)),
    ...report.faults,
    ...mixedCrsFaults(plan),
    ...degreeFaults(plan),
    ...(qgisReport?.faults ?? []),
  ];
  const notices = [...exportReport.notices, ...report.notices, ...(qgisReport?.notices ?? [])];
  return { ...report, fixes, faults, notices };
}

export const checkCommand: ReportingCommand = {
  word: 'check',
  summary: 'report what is missing or wrong; writes nothing',
  description:
    'Reports segments that QGIS would draw in the wrong place or not at all, and how to fix them. It writes nothing.',
  examples: ['segments-tui check', 'segments-tui check -b 92XJ7-92MKF', 'segments-tui check --verify'],
  flags: [...TILE_FLAGS, ...PLANNING_FLAGS, FLAG.verify],
  validate({ base, right, left, down, up }) {
    if (base === undefined && (right ?? left ?? down ?? up) !== undefined) {
      throw new UsageError('A neighbour needs a base: add -b NAME.');
    }
  },
  async report(job, settings, watch) {
    const report = await reportOn(job, settings, settings.origin, watch);
    // All fixes use one origin. If anything besides the origin needs fixing, they use the origin that the map has.
    const hasOtherFixes = report.faults.some(({ kind, fix }) => fix && kind !== 'other-origin');
    return report.mapOrigin && hasOtherFixes ? reportOn(job, settings, report.mapOrigin, watch) : report;
  },
};
