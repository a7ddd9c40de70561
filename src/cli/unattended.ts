// Runs a command without the wizard, so that no question is asked.

import type { Settings } from '../choices/choices.ts';
import type { Command, WritingCommand } from '../commands/command.ts';
import { FLAG } from '../commands/flags.ts';
import { Job, RESUMED } from '../commands/job.ts';
import type { Options } from '../commands/options.ts';
import type { Watch } from '../common/progress.ts';
import { count, listNames } from '../common/text.ts';
import { changes } from '../disk/planned-file.ts';
import { hasKind } from '../notes/notes.ts';
import { holdsBackByPart, includedIn, type Plan } from '../plan/plan.ts';
import { onlyTiles } from '../plan/segments/plan-batch.ts';
import { withoutDamaged } from '../plan/update/plan-update.ts';
import { withOneSetAsideNotice } from '../plan/update/set-aside.ts';
import { EXIT } from './exit.ts';
import type { Host } from './host.ts';
import { Printer } from './print.ts';
import { withRemediesWorded } from './remedies.ts';

/** The sentence that tells the user how to get past the plan's doubts. */
function adviceOnDoubts({ doubts, kind }: Plan, command: Command): string {
  const mayKeep = hasKind(doubts, 'replace') && command.flags.includes(FLAG.keep);
  const keep = mayKeep ? ', or --keep to leave existing files as they are' : '';
  const rename = kind === 'canvas' && hasKind(doubts, 'replace') ? ', or give the canvas another --name' : '';
  return `Add --force to accept ${doubts.length === 1 ? 'the doubt' : 'the doubts'}${keep}${rename}.`;
}

/** A copy of the plan in which each note's remedy is appended to its message. */
function withWordedNotes<P extends Plan>(plan: P, command: Command): P {
  const { errors, doubts, notices } = plan;
  return {
    ...plan,
    errors: withRemediesWorded(errors, command),
    doubts: withRemediesWorded(doubts, command),
    notices: withRemediesWorded(notices, command),
    ...(plan.kind === 'qgis' && { footprints: withWordedNotes(plan.footprints, command) }),
  };
}

/** Names or counts what was held back because of doubts. */
function describeHeldBack(plan: Plan, accepted: Plan): string {
  if (plan.kind === 'update')
    return listNames(plan.parts.filter((part) => part.plan.doubts.length > 0).map(({ name }) => name));
  return count(plan.tiles.length - accepted.tiles.length, plan.kind === 'images' ? 'image' : 'tile');
}

/** The part of a plan that may be written. Where doubts are refused, tiles and images that have one are left out. */
function acceptedPart(plan: Plan, doubtsRefused: boolean): Plan {
  if (plan.kind === 'update') return includedIn(plan);
  return doubtsRefused && holdsBackByPart(plan) ? onlyTiles(plan, ({ doubts }) => doubts.length === 0) : plan;
}

function isWriting({ yes, dryRun }: Options): boolean {
  return Boolean(yes && !dryRun);
}

/** Plans a command, writes the plan if the options allow it, prints the result, and returns the exit code. */
async function planAndWrite(
  command: WritingCommand,
  job: Job,
  settings: Settings,
  print: Printer,
  watch: Watch,
): Promise<number> {
  const { yes, dryRun, force, quiet } = job.options;
  const writing = isWriting(job.options);
  const plan = withWordedNotes(await command.plan(job, settings, watch), command);

  const tileByTile = holdsBackByPart(plan);
  const refused = writing && !force && plan.doubts.length > 0;
  let accepted = acceptedPart(plan, refused);
  const goesAhead = writing && (tileByTile || !refused);
  try {
    if (goesAhead) accepted = await job.write(command, accepted, settings, watch);
  } catch (error) {
    // If an export turned out to be damaged while it was being cut, plan again without it.
    const retrySettings = withoutDamaged(settings, plan, error);
    if (!retrySettings) throw error;
    return planAndWrite(command, job, retrySettings, print, watch);
  }

  await print.plan(command, plan, accepted, goesAhead && accepted.files.some(changes));
  if (!quiet) print.notes('Notice', withRemediesWorded(withOneSetAsideNotice(plan.notices), command), tileByTile);
  if (!quiet || !force) print.notes(writing && force ? 'Doubt accepted' : 'Doubt', plan.doubts, tileByTile);
  print.notes('Error', plan.errors, tileByTile);
  if (refused)
    print.say(
      `${tileByTile ? `${describeHeldBack(plan, accepted)} held back` : 'Nothing was written'}. ${adviceOnDoubts(plan, command)}`,
    );
  const isUpToDate = plan.kind === 'update' && plan.parts.every(({ action }) => action === 'none');
  if (!yes && !dryRun && !isUpToDate) {
    print.say('Nothing was written. Add --yes to write, or --dry-run to only print the plan.');
    return EXIT.usage;
  }
  return refused || plan.errors.length > 0 ? EXIT.failed : EXIT.done;
}

export async function runUnattended(host: Host, command: Command, options: Options): Promise<number> {
  const print = new Printer(host, options);
  const job = new Job(options);
  const watch: Watch = { signal: host.catchInterrupts(), onProgress: (progress) => print.progress(progress) };
  if (!options.quiet) for (const notice of options.notices) print.say(`Notice: ${notice}`);
  try {
    if ('plan' in command) {
      if (isWriting(options)) job.resume(command);
      if (!options.quiet) for (const line of job.resumed) print.say(`Notice: ${RESUMED} ${line}`);
      return await planAndWrite(command, job, job.settings(command), print, watch);
    }
    const report = await command.report(job, job.settings(command), watch);
    await print.report({
      ...report,
      faults: withRemediesWorded(report.faults, command),
      notices: withRemediesWorded(report.notices, command),
    });
    return report.faults.length > 0 ? EXIT.failed : EXIT.done;
  } finally {
    print.progress();
  }
}
