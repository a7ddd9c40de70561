// Tracks the files that a job keeps open across several steps. The worker closes whatever is left when the job ends,
// because on Windows an editor cannot export over a file that another process has open.

import fs from 'node:fs';

const closers = new Set<() => unknown>();

/** Registers `close` to run when the job ends. Returns a function that runs it earlier; it runs only once. */
export function closeByEndOfJob<Result>(close: () => Result): () => Result | undefined {
  const closeOnce = (): Result | undefined => (closers.delete(closeOnce) ? close() : undefined);
  closers.add(closeOnce);
  return closeOnce;
}

export interface OpenFile {
  readonly fd: number;
  close(): void;
}

/** Opens a file that stays open until `close` is called or the job ends. */
export function openForJob(file: string, flags: string): OpenFile {
  const fd = fs.openSync(file, flags);
  return { fd, close: closeByEndOfJob(() => fs.closeSync(fd)) };
}

export async function closeOpenFiles(): Promise<void> {
  await Promise.allSettled([...closers].map(async (close) => close()));
}
