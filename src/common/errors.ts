import type { Message, Remedy } from './remedy.ts';

/** Something the user can put right. The message names the file, the cause and the way out. */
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

/** An input beyond one of the documented limits, which stops its tile where a damaged one would only be noted. */
export class LimitError extends InputError {}

/** Ctrl+C, or a signal that means the same. */
export class Interrupted extends Error {}

/** Runs `work`, and hands back bad input as a value so that the caller can carry on with other files. */
export function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The result of `attempt`, with a failure counted as no result. */
export function orNothing<T>(result: T | InputError): T | undefined {
  return result instanceof InputError ? undefined : result;
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | null | undefined)?.code;
}

/** The cause and the way out, if the error is a failure to get memory. */
export function memoryAdvice(error: unknown): string | undefined {
  if (!/out of memory|(?:insufficient|not enough) memory|bad_alloc|allocat(?:e|ion)/i.test(errorMessage(error)))
    return undefined;
  return 'there is not enough memory. Close other programs, and lift any limit set with "ulimit"';
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A file of no bytes at all, as a failed export or copy leaves. */
export class EmptyFileError extends InputError {}

/** sharp is optional, and whatever can be done without it still is. */
export class NoSharpError extends InputError {}
