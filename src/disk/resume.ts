import path from 'node:path';
import { attempt, errorCode, InputError } from '../common/errors.ts';
import { move, remove } from './file-system.ts';
import { explained } from './os-error.ts';
import { hashOfFile, loadRecord } from './record.ts';
import { beginWork, discard, finishWork, leftoverWorkFolders, listWrites, releaseWork, STORE } from './store.ts';

/**
 * Finishes an abandoned write and returns its command. Returns undefined if its record cannot be read, or if another
 * run has taken it over.
 */
function finishAbandoned(dir: string, abandoned: string): string | undefined {
  const record = attempt(() => loadRecord(abandoned));
  if (record instanceof InputError) return undefined;
  let work: string;
  try {
    work = beginWork(dir, abandoned);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
  try {
    for (const [index, { name, before, after }] of record.files.entries()) {
      const staged = path.join(work, 'new', String(index));
      const target = path.join(dir, name);
      if (hashOfFile(staged) !== after || hashOfFile(target) !== before) continue;
      if (after === undefined) remove(target);
      else move(staged, target);
    }
    finishWork(dir, work);
    return record.command;
  } finally {
    releaseWork(work);
  }
}

/**
 * Cleans up after killed runs, and returns the commands of the writes that it finished. A write with a record was
 * confirmed and fully staged, so it is finished, except for files that have changed since. A write without a record had
 * changed nothing, so its work folder is deleted.
 */
export function resumeInterrupted(dir: string): string[] {
  try {
    leftoverWorkFolders(dir).forEach(discard);
    return listWrites(dir)
      .filter(({ state }) => state === 'abandoned')
      .map((write) => finishAbandoned(dir, write.path))
      .filter((command): command is string => Boolean(command));
  } catch (error) {
    throw explained(error, `Cannot finish the interrupted write in ${path.join(dir, STORE)}`);
  }
}
