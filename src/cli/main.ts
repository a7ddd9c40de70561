import { errorCode } from '../common/errors.ts';
import { EXIT, exitFor, say } from '../job/exit.ts';
import type { Options } from '../job/options.ts';
import { parseOptions } from './options.ts';

export type Wizard = (options: Options) => Promise<number>;

function asksUser({ command, yes, dryRun, format = 'table' }: Options): boolean {
  if (command === 'check' || yes || dryRun || format !== 'table') return false;
  return Boolean(process.stdout.isTTY && process.stdin.isTTY) && process.env.TERM !== 'dumb';
}

/** The wizard is a bundle of its own, so that a scripted run never loads Ink. */
export async function main(loadWizard: () => Promise<Wizard>): Promise<number> {
  process.stdout.on('error', (error) => {
    // `segments-tui … | head` is no failure.
    if (errorCode(error) === 'EPIPE') return;
    say(`Error: Cannot print the result: ${error.message}`);
    process.exitCode = EXIT.failed;
  });
  process.stderr.on('error', () => undefined);
  try {
    const options = parseOptions(process.argv.slice(2), process.env);
    if (typeof options === 'number') return options;
    if (!asksUser(options)) return await (await import('./unattended.ts')).runUnattended(options);
    // Ink draws nothing under CI, looks for its debugger under DEV, and does not heed NO_COLOR. All are read as it loads.
    for (const name of ['CI', 'CONTINUOUS_INTEGRATION', 'DEV']) delete process.env[name];
    if (process.env.NO_COLOR) process.env.FORCE_COLOR = '0';
    return await (await loadWizard())(options);
  } catch (error) {
    return exitFor(error);
  }
}
