#!/usr/bin/env node
// The executable. The command line and the wizard are separate bundles, and it loads only what the run needs.

import { pathToFileURL } from 'node:url';
import { EXIT, say, stopOnSignals } from './cli/exit.ts';
import type { Host } from './cli/host.ts';
import { distFile, onDemand } from './common/dist.ts';
import { errorCode } from './common/errors.ts';

type CommandLineBundle = typeof import('./cli/main.ts');
type WizardBundle = typeof import('./wizard/run.ts');

const { env, stdout, stderr } = process;

function loadWizard(): Promise<WizardBundle> {
  // Ink draws nothing under CI, looks for its debugger under DEV, and ignores NO_COLOR. It reads these as it loads.
  for (const name of ['CI', 'CONTINUOUS_INTEGRATION', 'DEV']) delete env[name];
  if (env.NO_COLOR) env.FORCE_COLOR = '0';
  return import(pathToFileURL(distFile('wizard.mjs')).href);
}

async function run(argv: readonly string[]): Promise<number> {
  const hasTerminal = stdout.isTTY && process.stdin.isTTY && env.TERM !== 'dumb';
  const host: Host = {
    argv,
    env,
    get cwd() {
      return process.cwd();
    },
    stdout,
    stderr,
    catchInterrupts: () => stopOnSignals().signal,
    wizard: hasTerminal ? async (options) => (await loadWizard()).runWizard(options) : undefined,
  };
  const isSurelyWizard = hasTerminal && argv.length === 0;
  const { main } = isSurelyWizard ? await loadWizard() : onDemand<CommandLineBundle>('command-line');
  return main(host);
}

stdout.on('error', (error) => {
  // `segments-tui … | head` closes the pipe early, which is not a failure.
  if (errorCode(error) === 'EPIPE') return;
  say(stderr, `Error: Cannot print the result: ${error.message}`);
  process.exitCode = EXIT.failed;
});
stderr.on('error', () => undefined);

run(process.argv.slice(2)).then((code) => {
  process.exitCode ||= code;
});
