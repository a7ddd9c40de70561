// File operations that work on every kind of disk.
import fs from 'node:fs';
import { errorCode } from '../common/errors.ts';

/** The error codes that Windows gives while a virus scanner or an indexer has a new file open. */
const LOCK_ERRORS = ['EPERM', 'EBUSY', 'EACCES'];
const RETRY_FOR_MS = 3000;

/** Runs a file operation, and retries it for a few seconds while another program has the file locked. */
function retryWhileLocked(step: () => void): void {
  for (let waited = 0, pause = 10; ; waited += pause, pause = Math.min(2 * pause, 200)) {
    try {
      step();
      return;
    } catch (error) {
      if (!LOCK_ERRORS.includes(errorCode(error) ?? '') || waited >= RETRY_FOR_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

export function move(from: string, to: string): void {
  retryWhileLocked(() => fs.renameSync(from, to));
}

export function remove(file: string): void {
  retryWhileLocked(() => fs.unlinkSync(file));
}

/** Runs a step whose failure is harmless, and ignores file system errors. The next write cleans up any leftovers. */
export function bestEffort(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!errorCode(error)) throw error;
  }
}

/** Flushes a file or folder to disk. Windows needs a file opened for writing; a folder opens only for reading. */
export function flush(file: string, kind: 'file' | 'folder'): void {
  const fd = fs.openSync(file, kind === 'file' ? 'r+' : 'r');
  try {
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** Duplicates a file as a hard link, which costs nothing. FAT and some network disks have no links, so get a copy. */
export function duplicate(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch {
    const { atime, mtime, mode } = fs.statSync(from);
    fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL);
    // The copy of a read-only file is read-only too, and must be writable to be flushed.
    bestEffort(() => fs.chmodSync(to, 0o600));
    bestEffort(() => flush(to, 'file'));
    bestEffort(() => fs.utimesSync(to, atime, mtime));
    bestEffort(() => fs.chmodSync(to, mode));
  }
}
