import type { Command } from '../commands/command.ts';
import { errorMessage, InputError, Interrupted, memoryAdvice, UsageError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import type { Output } from './host.ts';
import { commandLineMessage } from './remedies.ts';

export const EXIT = { done: 0, failed: 1, usage: 2, interrupted: 130 } as const;

/** Prints one line on stderr, with control characters escaped. */
export function say(stderr: Output, message: string): void {
  stderr.write(`${printable(message)}\n`);
}

/** Prints an error without a stack trace, and returns the exit code for it. */
export function exitFor(stderr: Output, error: unknown, command?: Command): number {
  if (error instanceof Interrupted) {
    say(stderr, 'Stopped. Nothing was changed.');
    return EXIT.interrupted;
  }
  say(
    stderr,
    error instanceof InputError
      ? `Error: ${command ? commandLineMessage(error, command) : error.message}`
      : `Error: segments-tui failed unexpectedly: ${memoryAdvice(error) ?? errorMessage(error)}`,
  );
  return error instanceof UsageError ? EXIT.usage : EXIT.failed;
}

/** Turns the signals that ask a program to stop into an abort, so that a write can be rolled back. */
export function stopOnSignals(): AbortController {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => controller.abort());
  return controller;
}
