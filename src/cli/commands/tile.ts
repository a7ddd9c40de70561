// One tile: the default command, and `cut`.
import { UsageError } from '../../common/errors.ts';
import { planOne } from '../../plan/plan-tile.ts';
import { carryOut, type Run, resume } from '../carry-out.ts';

export async function tile(run: Run): Promise<number> {
  const { job } = run;
  const { base, command } = job.options;
  if (base === undefined) {
    const example = job.open().tiles[0]?.name;
    const batch = command === 'cut' ? '' : ', or run "segments-tui batch" for every tile';
    throw new UsageError(
      `Outside the wizard, a tile must be named: add -b NAME (such as ${example}) and --yes or --dry-run${batch}.`,
    );
  }
  const resumed = await resume(run);
  const folder = job.open();
  const choices = job.choices(folder, base);
  const plan = planOne(folder, choices);
  // The images of this very cut, which have just been put in place, are not there to be replaced.
  const finished = choices.cut && resumed.includes(job.command(plan, choices));
  return carryOut(run, finished ? planOne(folder, { ...choices, keep: true }) : plan);
}
