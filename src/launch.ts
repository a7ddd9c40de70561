#!/usr/bin/env node
import { pathToFileURL } from 'node:url';
import { EXIT, say, stopOnSignals } from './cli/exit.ts';
import { main } from './cli/main.ts';
import type { Options } from './commands/options.ts';
import { distFile } from './common/dist.ts';
import { errorCode } from './common/errors.ts';

const { argv, env, stdout, stderr } = process;

/** The wizard is a bundle of its own, so that a scripted run never loads Ink. */
async function wizard(options: Options): Promise<number> {
  // Ink draws nothing under CI, looks for its debugger under DEV, and does not heed NO_COLOR. All are read as it loads.
  for (const name of ['CI', 'CONTINUOUS_INTEGRATION', 'DEV']) delete env[name];
  if (env.NO_COLOR) env.FORCE_COLOR = '0';
  const { runWizard } = await import(pathToFileURL(distFile('wizard.mjs')).href);
  return runWizard(options);
}

stdout.on('error', (error) => {
  // `segments-tui … | head` is no failure.
  if (errorCode(error) === 'EPIPE') return;
  say(stderr, `Error: Cannot print the result: ${error.message}`);
  process.exitCode = EXIT.failed;
});
stderr.on('error', () => undefined);

main({
  argv: argv.slice(2),
  env,
  get cwd() {
    return process.cwd();
  },
  stdout,
  stderr,
  catchInterrupts: () => stopOnSignals().signal,
  wizard: stdout.isTTY && process.stdin.isTTY && env.TERM !== 'dumb' ? wizard : undefined,
}).then((code) => {
  process.exitCode ||= code;
});
