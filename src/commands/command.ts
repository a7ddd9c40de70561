import type { Settings } from '../choices/choices.ts';
import type { Watch } from '../common/progress.ts';
import type { CheckReport } from '../plan/check/faults.ts';
import type { Plan } from '../plan/plan.ts';
import type { Flag } from './flags.ts';
import type { Job, Runnable } from './job.ts';
import type { Options } from './options.ts';

/** What every command declares. To add a command, write one in this folder and list it in `list.ts`. */
interface CommandInfo extends Pick<Runnable, 'word'> {
  /** The command's line in the list of commands. */
  readonly summary: string;
  /** The text at the top of the command's own `--help`. */
  readonly description: string;
  readonly examples: readonly string[];
  readonly flags: readonly Flag[];
  /** True if the command takes the names of images as arguments. */
  readonly takesImages?: boolean;
  /** Throws `UsageError` for options that make no sense together. */
  validate?(options: Options): void;
}

/** A command that shows a plan, and writes it once it is confirmed. */
export interface WritingCommand extends CommandInfo, Runnable {
  /** Which steps the wizard asks, starting from the tile list: all five, or only the base tile. */
  readonly steps?: 'all' | 'base';

  /** The heading of the command's review, if that review is a list of files. */
  readonly title?: string;

  plan(job: Job, settings: Settings, watch: Watch): Promise<Plan> | Plan;
}

/** A command that reports and writes nothing. */
export interface ReportingCommand extends CommandInfo {
  report(job: Job, settings: Settings, watch: Watch): Promise<CheckReport>;
}

export type Command = WritingCommand | ReportingCommand;

/** The command's name in JSON output. The default command is called `write`. */
export function commandName({ word }: Command): string {
  return word ?? 'write';
}
