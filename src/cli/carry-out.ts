// What every writing command does with its plan when nobody is there to ask.
import type { Watch } from '../common/progress.ts';
import { count } from '../common/text.ts';
import type { Undo } from '../disk/undo.ts';
import { EXIT, say } from '../job/exit.ts';
import { type Job, RESUMED } from '../job/job.ts';
import { onlyTiles } from '../plan/batch.ts';
import { changes, type Plan } from '../plan/plan.ts';
import { printPlan, sayNotes } from './output.ts';

export interface Run {
  readonly job: Job;
  readonly watch: Watch;
  /** Takes the progress bar off the screen. */
  clear(): void;
}

/** Comes before the scan, and only in a run that may write. */
export async function resume({ job }: Run): Promise<string[]> {
  const { yes, dryRun, quiet } = job.options;
  const commands = yes && !dryRun ? await job.resume() : [];
  if (!quiet) for (const command of commands) say(`Notice: ${RESUMED} ${command}`);
  return commands;
}

function waysOn({ doubts }: Plan): string {
  const keep = doubts.some(({ code }) => code === 'replace') ? ', or --keep to leave existing files as they are' : '';
  return `Add --force to accept ${doubts.length === 1 ? 'the doubt' : 'the doubts'}${keep}.`;
}

export async function carryOut(
  run: Run,
  plan: Plan,
  extra: { undo?: Undo['write']; footprints?: Plan } = {},
): Promise<number> {
  const { job, watch } = run;
  const { yes, dryRun, force, quiet } = job.options;
  const batch = plan.command === 'batch';
  const writing = Boolean(yes && !dryRun);
  const refused = writing && !force && plan.doubts.length > 0;
  const accepted = refused && batch ? onlyTiles(plan, ({ doubts }) => doubts.length === 0) : plan;
  const goesAhead = writing && (batch || !refused);
  if (goesAhead) await job.write(accepted, job.settings(), watch, extra.undo);
  run.clear();

  await printPlan(job.options, plan, accepted, goesAhead && accepted.files.some(changes), extra.footprints);
  if (!quiet) sayNotes('Notice', plan.notices, batch);
  if (!quiet || !force) sayNotes(writing && force ? 'Doubt accepted' : 'Doubt', plan.doubts, batch);
  sayNotes('Error', plan.errors, batch);
  if (refused) {
    const held = plan.tiles.length - accepted.tiles.length;
    say(`${batch ? `${count(held, 'tile')} held back` : 'Nothing was written'}. ${waysOn(plan)}`);
  }
  if (!yes && !dryRun) {
    say('Nothing was written. Add --yes to write, or --dry-run to only print the plan.');
    return EXIT.usage;
  }
  return refused || plan.errors.length > 0 ? EXIT.failed : EXIT.done;
}
