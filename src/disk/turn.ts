// Two runs that want the same file take turns, so that neither undoes the other's work. A run's record is its claim.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { attempt, InputError, Interrupted, unlessError } from '../common/errors.ts';
import { fold } from '../common/text.ts';
import { loadRecord } from './record.ts';
import { deleteRecord, hasRecord, idleTime, listWrites, type StoredWrite } from './store.ts';

const POLL_MS = 50;
const LONGEST_WAIT_MS = 15_000;
/** Another computer's run counts as alive while it goes on moving files. */
const FOREIGN_IDLE_MS = 3000;

/** Whether a run is working on this write now. */
function isAtWork({ path: folder, state }: StoredWrite): boolean {
  if (state === 'foreign') return Math.min(idleTime(folder), idleTime(path.join(folder, 'new'))) < FOREIGN_IDLE_MS;
  return state === 'running';
}

/** The work folders of other live runs whose records list any of these file names. */
function competingRuns(dir: string, work: string, names: () => readonly string[]): string[] {
  const others = listWrites(dir).filter((write) => write.path !== work && isAtWork(write) && hasRecord(write.path));
  const ours = new Set(others.length > 0 ? names().map(fold) : []);
  return others
    .map((write) => write.path)
    .filter((folder) => unlessError(attempt(() => loadRecord(folder)))?.files.some(({ name }) => ours.has(fold(name))));
}

/**
 * Calls `claim`, which saves the record, and returns once no other run claims any of the same files. If two runs claim
 * at once, the one whose folder sorts later withdraws its record until the other is done.
 */
export async function takeTurn(
  dir: string,
  work: string,
  names: () => readonly string[],
  claim: () => void,
  signal?: AbortSignal,
): Promise<void> {
  claim();
  for (let waited = 0, claimed = true; ; waited += POLL_MS) {
    const others = competingRuns(dir, work, names);
    if (claimed && others.length === 0) return;
    const givesWay = others.some((other) => other < work);
    if (claimed && givesWay) deleteRecord(work);
    if (!claimed && !givesWay) claim();
    claimed = !givesWay;
    if (waited > LONGEST_WAIT_MS) {
      throw new InputError(`Another run is writing the same files (${others[0]}). Let it finish, then try again.`);
    }
    await sleep(POLL_MS);
    if (signal?.aborted) throw new Interrupted();
  }
}
