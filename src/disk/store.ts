// The `.segments-tui/` folder: a `work-…` folder for each write under way, a `write-…` folder for each finished one.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { errorCode, InputError } from '../common/errors.ts';
import { bestEffort, move } from './file-system.ts';
import { hashOf, RECORD_FILE } from './record.ts';

const WRITES_KEPT = 5;
/** Another computer's process cannot be checked, so its work counts as abandoned after this much idle time. */
const FOREIGN_WORK_MS = 24 * 3600 * 1000;
const NAME = /^(work|write)-(\d+)-(\d+)-([0-9a-f]+)$/;
/** The name of a file that marks a folder that could not be deleted, as when a program has a file in it open. */
const SPENT = 'spent';

/** The work folders that this process is using. */
const active = new Set<string>();

export interface StoredWrite {
  readonly path: string;
  /** `foreign` work is another computer's, and may or may not be running. */
  readonly state: 'finished' | 'abandoned' | 'running' | 'foreign';
  readonly serial: number;
}

/** A short hash that identifies this computer in folder names. */
function hostHash(): string {
  return hashOf(os.hostname()).slice(0, 8);
}

/** Whether a process is dead but not yet reaped. Its pid still accepts signals, in a container perhaps for ever. */
function isZombie(pid: number): boolean {
  try {
    return /^State:\s*Z/m.test(fs.readFileSync(`/proc/${pid}/status`, 'latin1'));
  } catch {
    return false;
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0) && !isZombie(pid);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Milliseconds since a file was last added to a folder or taken from it. */
export function idleTime(folder: string): number {
  return Date.now() - (fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0);
}

/** Decides whether a work folder is still in use, from the process and the computer that made it. */
function stateOfWork(work: string, pid: number, machine: string): StoredWrite['state'] {
  if (active.has(work)) return 'running';
  if (fs.existsSync(path.join(work, SPENT))) return 'abandoned';
  if (machine !== hostHash()) return idleTime(work) < FOREIGN_WORK_MS ? 'foreign' : 'abandoned';
  // After a reboot the pid may belong to another process. The extra hour allows for a disk whose clock is behind.
  const beforeRestart = idleTime(work) > (os.uptime() + 3600) * 1000;
  return pid !== process.pid && !beforeRestart && isAlive(pid) ? 'running' : 'abandoned';
}

/** The path of a folder's store. Throws if a file or link has that name. */
function storeOf(dir: string): string {
  const store = path.join(dir, STORE);
  if (fs.lstatSync(store, { throwIfNoEntry: false })?.isDirectory() !== false) return store;
  throw new InputError(
    `${store} is a link or a file, but the undo record needs a real folder there. Move it out of the way.`,
  );
}

/** Every write in the store, oldest first. */
export function listWrites(dir: string): StoredWrite[] {
  const store = storeOf(dir);
  let names: string[] = [];
  try {
    names = fs.readdirSync(store);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  const found = names.flatMap((name): StoredWrite[] => {
    const [, word, serial, pid, machine = ''] = NAME.exec(name) ?? [];
    const folder = path.join(store, name);
    // On OneDrive, `readdir` reports every folder as a link, but `lstat` is right.
    if (!word || !fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
    const state = word === 'write' ? 'finished' : stateOfWork(folder, Number(pid), machine);
    return [{ path: folder, state, serial: Number(serial) }];
  });
  return found.sort((a, b) => a.serial - b.serial || (a.path < b.path ? -1 : 1));
}

/** Whether no run is working on this write any more. */
function isOver({ state }: StoredWrite): boolean {
  return state === 'finished' || state === 'abandoned';
}

export function hasRecord(folder: string): boolean {
  return fs.existsSync(path.join(folder, RECORD_FILE));
}

/** The useless folders that dead runs left: scratch files, and writes that stopped before they changed anything. */
export function leftoverWorkFolders(dir: string): string[] {
  return listWrites(dir)
    .filter((write) => isOver(write) && !hasRecord(write.path))
    .map((write) => write.path);
}

/** The path for a new work or write folder, with the next serial number, this pid and this computer's hash. */
function nextPath(dir: string, word: 'work' | 'write'): string {
  const earlier = listWrites(dir).filter((write) => word === 'work' || isOver(write));
  const serial = (earlier.at(-1)?.serial ?? 0) + 1;
  return path.join(dir, STORE, `${word}-${String(serial).padStart(6, '0')}-${process.pid}-${hostHash()}`);
}

/** Creates a work folder, and the store if needed. It avoids `recursive`, which reports a read-only disk as missing. */
function makeInStore(work: string): void {
  try {
    fs.mkdirSync(path.dirname(work));
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
  fs.mkdirSync(work);
}

/** Creates a work folder and returns its path. Given an abandoned one, it renames that, so no other run takes it. */
export function beginWork(dir: string, abandoned?: string): string {
  const work = nextPath(dir, 'work');
  for (let tries = 1; ; tries++) {
    try {
      if (abandoned) move(abandoned, work);
      else makeInStore(work);
      active.add(work);
      return work;
    } catch (error) {
      // Another run that has just finished may remove the empty store between our two steps.
      if (!abandoned && errorCode(error) === 'ENOENT' && tries < 5) continue;
      bestEffort(() => fs.rmdirSync(path.dirname(work)));
      throw error;
    }
  }
}

/** Leaves a work folder for `undo` or the next run to deal with. */
export function releaseWork(work: string): void {
  active.delete(work);
}

/** Deletes a folder's undo record. Without it the folder is ignored, however many of its other files remain. */
export function deleteRecord(folder: string): void {
  fs.rmSync(path.join(folder, RECORD_FILE), { force: true });
}

/**
 * Deletes a work or write folder, record first, and the store if that is then empty. On failure it marks the folder.
 */
export function discard(folder: string): void {
  releaseWork(folder);
  try {
    deleteRecord(folder);
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    bestEffort(() => fs.rmSync(path.join(folder, 'new'), { recursive: true, force: true }));
    bestEffort(() => fs.writeFileSync(path.join(folder, SPENT), ''));
  }
  bestEffort(() => fs.rmdirSync(path.dirname(folder)));
}

/** Makes a work folder the newest undo record. */
export function finishWork(dir: string, work: string): void {
  const write = nextPath(dir, 'write');
  move(work, write);
  releaseWork(work);
  bestEffort(() => {
    fs.rmSync(path.join(write, 'new'), { recursive: true, force: true });
    const writes = listWrites(dir).filter(({ state }) => state === 'finished');
    for (const old of writes.slice(0, -WRITES_KEPT)) discard(old.path);
  });
}

/** Where a folder's undo records are kept. */
export const STORE = '.segments-tui';
