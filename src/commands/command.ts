import type { Settings } from '../choices/choices.ts';
import type { Watch } from '../common/progress.ts';
import type { CheckReport } from '../plan/check/faults.ts';
import type { Plan } from '../plan/plan.ts';
import type { Flag } from './flags.ts';
import type { Job, Runnable } from './job.ts';
import type { Options } from './options.ts';

/** To add a command, write one of these in this folder and put it in `list.ts`. */
interface Described extends Pick<Runnable, 'word'> {
  /** One line, for the list of commands. */
  readonly summary: string;
  /** For its own `--help`. */
  readonly description: string;
  readonly examples: readonly string[];
  readonly flags: readonly Flag[];
  /** Set if it takes the names of images as arguments. */
  readonly takesImages?: boolean;
  /** Throws `UsageError` for options that make no sense together. */
  validate?(options: Options): void;
}

/** A command that shows a plan, and writes it once it is confirmed. */
export interface WritingCommand extends Described, Runnable {
  /** In a terminal it opens on the tile list, and asks for the answers that `steps` names. */
  readonly steps?: 'all' | 'base';

  /** The heading of its review, where that is a list of files. */
  readonly title?: string;

  plan(job: Job, settings: Settings, watch: Watch): Promise<Plan> | Plan;
}

/** A command that only looks. */
export interface ReportingCommand extends Described {
  report(job: Job, settings: Settings, watch: Watch): Promise<CheckReport>;
}

export type Command = WritingCommand | ReportingCommand;

/** What it is called in JSON. */
export function commandName({ word }: Command): string {
  return word ?? 'write';
}
