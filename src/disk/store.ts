// The `.segments-tui/` folder: a `work-…` folder for each write under way, a `write-…` folder for each finished one.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { errorCode, InputError } from '../common/errors.ts';
import { move, tidy } from './file-system.ts';
import { hashOf, RECORD_FILE } from './record.ts';

const WRITES_KEPT = 5;
/** Whether a process on another computer still runs cannot be asked, only guessed. */
const FOREIGN_WORK_MS = 24 * 3600 * 1000;
const NAME = /^(work|write)-(\d+)-(\d+)-([0-9a-f]+)$/;
/** Marks a folder that could not be deleted, as when another program holds a file in it open. */
const SPENT = 'spent';

/** This process's own work in progress. */
const active = new Set<string>();

export interface Stored {
  readonly path: string;
  /** `foreign` work is another computer's, and may or may not be running. */
  readonly state: 'finished' | 'abandoned' | 'running' | 'foreign';
  readonly serial: number;
}

function host(): string {
  return hashOf(os.hostname()).slice(0, 8);
}

/** A killed process answers to its number until its parent collects it, which in a container may be never. */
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

function stateOfWork(work: string, pid: number, machine: string): Stored['state'] {
  if (active.has(work)) return 'running';
  if (fs.existsSync(path.join(work, SPENT))) return 'abandoned';
  if (machine !== host()) return idleTime(work) < FOREIGN_WORK_MS ? 'foreign' : 'abandoned';
  // After a restart the number belongs to some other process. The hour allows for a disk whose clock is behind.
  const beforeRestart = idleTime(work) > (os.uptime() + 3600) * 1000;
  return pid !== process.pid && !beforeRestart && isAlive(pid) ? 'running' : 'abandoned';
}

function storeOf(dir: string): string {
  const store = path.join(dir, STORE);
  if (fs.lstatSync(store, { throwIfNoEntry: false })?.isDirectory() !== false) return store;
  throw new InputError(
    `${store} is a link or a file, but the undo record needs a real folder there. Move it out of the way.`,
  );
}

/** Every write in the store, oldest first. */
export function stored(dir: string): Stored[] {
  const store = storeOf(dir);
  let names: string[] = [];
  try {
    names = fs.readdirSync(store);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  const found = names.flatMap((name): Stored[] => {
    const [, word, serial, pid, machine = ''] = NAME.exec(name) ?? [];
    const at = path.join(store, name);
    // A listing calls every folder in OneDrive a link, but `lstat` does not.
    if (!word || !fs.lstatSync(at, { throwIfNoEntry: false })?.isDirectory()) return [];
    const state = word === 'write' ? 'finished' : stateOfWork(at, Number(pid), machine);
    return [{ path: at, state, serial: Number(serial) }];
  });
  return found.sort((a, b) => a.serial - b.serial || (a.path < b.path ? -1 : 1));
}

function isOver({ state }: Stored): boolean {
  return state === 'finished' || state === 'abandoned';
}

export function hasRecord(at: string): boolean {
  return fs.existsSync(path.join(at, RECORD_FILE));
}

/** What dead runs left that is of no use: scratch files, and writes that never got as far as changing anything. */
export function leftoverWorkFolders(dir: string): string[] {
  return stored(dir).flatMap((write) => (isOver(write) && !hasRecord(write.path) ? write.path : []));
}

function nextPath(dir: string, word: 'work' | 'write'): string {
  const earlier = stored(dir).filter((write) => word === 'work' || isOver(write));
  const serial = (earlier.at(-1)?.serial ?? 0) + 1;
  return path.join(dir, STORE, `${word}-${String(serial).padStart(6, '0')}-${process.pid}-${host()}`);
}

/** Not with `recursive`, which reports a read-only disk as a missing one. */
function makeInStore(work: string): void {
  try {
    fs.mkdirSync(path.dirname(work));
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
  fs.mkdirSync(work);
}

/** A new work folder; or an abandoned one, taken over so that no other run takes it too. */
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
      tidy(() => fs.rmdirSync(path.dirname(work)));
      throw error;
    }
  }
}

/** Leaves a work folder for `undo` or the next run to deal with. */
export function abandon(work: string): void {
  active.delete(work);
}

/** The record goes first: a folder without one is only litter, however much of it is left. */
export function forget(at: string): void {
  fs.rmSync(path.join(at, RECORD_FILE), { force: true });
}

export function discard(at: string): void {
  abandon(at);
  try {
    forget(at);
    fs.rmSync(at, { recursive: true, force: true });
  } catch {
    tidy(() => fs.rmSync(path.join(at, 'new'), { recursive: true, force: true }));
    tidy(() => fs.writeFileSync(path.join(at, SPENT), ''));
  }
  tidy(() => fs.rmdirSync(path.dirname(at)));
}

/** Makes a work folder the newest undo record. */
export function finishWork(dir: string, work: string): void {
  const write = nextPath(dir, 'write');
  move(work, write);
  abandon(work);
  tidy(() => {
    fs.rmSync(path.join(write, 'new'), { recursive: true, force: true });
    const writes = stored(dir).filter(({ state }) => state === 'finished');
    for (const old of writes.slice(0, -WRITES_KEPT)) discard(old.path);
  });
}

/** Where a folder's undo records are kept. */
export const STORE = '.segments-tui';
