import { Interrupted } from './errors.ts';

export interface Progress {
  readonly label: string;
  /** From 0 to 1. */
  readonly fraction: number;
}

/** How long work reports itself and is told to stop. */
export interface Watch {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

const SLICE_MS = 80;

/** Lets a long synchronous loop draw and hear Ctrl+C: `if (pace.due()) await pace.breathe(i / n)`. */
export function pacer(
  watch: Watch,
  label: string,
  sliceMs = SLICE_MS,
): { due(): boolean; breathe(fraction: number): Promise<void> } {
  let last = Date.now();
  return {
    due: () => Date.now() - last >= sliceMs || watch.signal?.aborted === true,
    async breathe(fraction) {
      watch.onProgress?.({ label, fraction });
      // The first turn may end before the event loop has polled for signals and keys; the second cannot.
      await new Promise(setImmediate);
      await new Promise(setImmediate);
      if (watch.signal?.aborted) throw new Interrupted();
      last = Date.now();
    },
  };
}

/** For one of several equal parts of a piece of work, so that the bar runs once across all of them. */
export function partOf({ signal, onProgress }: Watch, index: number, parts: number): Watch {
  return { signal, onProgress: ({ label, fraction }) => onProgress?.({ label, fraction: (index + fraction) / parts }) };
}
