import type { Command } from '../commands/command.ts';
import type { Options } from '../commands/options.ts';
import { exitFor } from './exit.ts';
import type { Host } from './host.ts';
import { parseArguments } from './parse-arguments.ts';

/** Whether the command would write, and no option says to run it without asking. */
function asksUser(command: Command, { yes, dryRun, format = 'table' }: Options): boolean {
  return 'plan' in command && !yes && !dryRun && format === 'table';
}

/** Runs the command that the arguments name, in the wizard or unattended, and returns the exit code. */
export async function main(host: Host): Promise<number> {
  let command: Command | undefined;
  try {
    const parsed = parseArguments(host);
    if (typeof parsed === 'number') return parsed;
    const { options } = parsed;
    command = parsed.command;
    if (host.wizard && asksUser(command, options)) return await host.wizard(options);
    const { runUnattended } = await import('./unattended.ts');
    return await runUnattended(host, command, options);
  } catch (error) {
    return exitFor(host.stderr, error, command);
  }
}
