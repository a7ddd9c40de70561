import path from 'node:path';
import { attempt, errorCode, InputError } from '../common/errors.ts';
import { move, remove } from './file-system.ts';
import { explained } from './os-error.ts';
import { hashOfFile, loadRecord } from './record.ts';
import { abandon, beginWork, discard, finishWork, leftoverWorkFolders, STORE, stored } from './store.ts';

/** Returns its command, or nothing if it is not this run's to finish. */
function finish(dir: string, abandoned: string): string | undefined {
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
      const [staged, target] = [path.join(work, 'new', String(index)), path.join(dir, name)];
      if (hashOfFile(staged) !== after || hashOfFile(target) !== before) continue;
      if (after === undefined) remove(target);
      else move(staged, target);
    }
    finishWork(dir, work);
    return record.command;
  } finally {
    abandon(work);
  }
}

/**
 * Deals with what killed runs left. A write with a record was confirmed and wholly staged, so it is finished, save for
 * files changed since; one without had touched nothing, and is swept away. Returns the commands that were finished.
 */
export function resumeInterrupted(dir: string): string[] {
  try {
    leftoverWorkFolders(dir).forEach(discard);
    return stored(dir).flatMap(({ path: at, state }) => (state === 'abandoned' && finish(dir, at)) || []);
  } catch (error) {
    throw explained(error, `Cannot finish the interrupted write in ${path.join(dir, STORE)}`);
  }
}
