import { Interrupted } from './errors.ts';

export interface Progress {
  readonly label: string;
  /** How much of the work is done, from 0 to 1. */
  readonly fraction: number;
}

/** What a long task is given, so that it can report its progress and be cancelled. */
export interface Watch {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** How long a loop may run before it yields to the event loop. */
const SLICE_MS = 80;

/**
 * Lets a long synchronous loop pause now and then, so that the screen is redrawn and Ctrl+C is noticed. Each pause
 * reports the loop's progress, and throws `Interrupted` if the task has been cancelled.
 *
 * @example if (pace.due()) await pace.breathe(i / n);
 */
export function pacer(
  watch: Watch,
  label: string,
  sliceMs = SLICE_MS,
): { due(): boolean; breathe(fraction: number): Promise<void> } {
  let lastPause = Date.now();
  return {
    due: () => Date.now() - lastPause >= sliceMs || watch.signal?.aborted === true,
    async breathe(fraction) {
      watch.onProgress?.({ label, fraction });
      // Wait twice, because the first callback may run before the event loop has polled for signals and keys.
      await new Promise(setImmediate);
      await new Promise(setImmediate);
      if (watch.signal?.aborted) throw new Interrupted();
      lastPause = Date.now();
    },
  };
}

/** Scales the progress of one of several equal parts of a task, so that the progress bar fills once for the whole task. */
export function partOf({ signal, onProgress }: Watch, index: number, parts: number): Watch {
  return { signal, onProgress: ({ label, fraction }) => onProgress?.({ label, fraction: (index + fraction) / parts }) };
}
