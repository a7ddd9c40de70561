import type { Message, Remedy } from './remedy.ts';

/** An error that the user can fix. The message names the file, the cause and the way out. */
export class InputError extends Error implements Message {
  constructor(
    message: string,
    readonly remedy?: Remedy,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The command line itself is wrong. */
export class UsageError extends InputError {}

/** An input exceeds one of `LIMITS`. This stops the work on its tile, whereas a damaged file only gets a notice. */
export class LimitError extends InputError {}

/** The user pressed Ctrl+C, or the process was sent a signal to stop. */
export class Interrupted extends Error {}

/** Runs `work`. An `InputError` is returned instead of thrown, so that the caller can carry on with other files. */
export function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Returns the result of `attempt`, or undefined if it failed. */
export function unlessError<T>(result: T | InputError): T | undefined {
  return result instanceof InputError ? undefined : result;
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | null | undefined)?.code;
}

/** Advice for the user if the error is an out-of-memory failure, as a clause for a message; otherwise undefined. */
export function memoryAdvice(error: unknown): string | undefined {
  if (!/out of memory|(?:insufficient|not enough) memory|bad_alloc|allocat(?:e|ion)/i.test(errorMessage(error)))
    return undefined;
  return 'there is not enough memory. Close other programs, and lift any limit set with "ulimit"';
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A file has zero bytes, which is what a failed export or copy leaves behind. */
export class EmptyFileError extends InputError {}

/** The optional package sharp is needed but not installed. Work that does not need it carries on. */
export class NoSharpError extends InputError {}
