// The `.segments-tui/` folder: a `work-…` folder for each write under way, a `write-…` folder for each finished one.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { errorCode, InputError } from '../common/errors.ts';
import { STORE } from './directory.ts';
import { hashOf, RECORD_FILE } from './record.ts';

const WRITES_KEPT = 5;
/** Whether a process on another computer still runs cannot be asked, only guessed. */
const FOREIGN_WORK_MS = 24 * 3600 * 1000;
const NAME = /^(work|write)-(\d+)-(\d+)-([0-9a-f]+)$/;

/** This process's own work in progress. */
const active = new Set<string>();

export interface Stored {
  readonly path: string;
  readonly finished: boolean;
  readonly serial: number;
}

function host(): string {
  return hashOf(os.hostname()).slice(0, 8);
}

/** A killed process answers to its number until its parent collects it, which in a container may be never. */
function isZombie(pid: number): boolean {
  const status = `/proc/${pid}/status`;
  return fs.existsSync(status) && /^State:\s*Z/m.test(fs.readFileSync(status, 'latin1'));
}

function isRunning(work: string, pid: number, machine: string): boolean {
  if (machine !== host()) {
    const touched = fs.statSync(work, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return Date.now() - touched < FOREIGN_WORK_MS;
  }
  if (pid === process.pid) return active.has(work);
  try {
    return process.kill(pid, 0) && !isZombie(pid);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function storeOf(dir: string): string {
  const store = path.join(dir, STORE);
  if (fs.lstatSync(store, { throwIfNoEntry: false })?.isDirectory() !== false) return store;
  throw new InputError(
    `${store} is a link or a file, but the undo record needs a real folder there. Move it out of the way.`,
  );
}

/** Finished writes and abandoned ones, oldest first. Another run's work in progress is not listed. */
export function stored(dir: string): Stored[] {
  const store = storeOf(dir);
  let entries: fs.Dirent[] = [];
  try {
    entries = fs.readdirSync(store, { withFileTypes: true });
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  const found = entries.flatMap((entry) => {
    const [, state, serial, pid, machine = ''] = NAME.exec(entry.name) ?? [];
    const at = path.join(store, entry.name);
    if (!state || !entry.isDirectory() || (state === 'work' && isRunning(at, Number(pid), machine))) return [];
    return [{ path: at, finished: state === 'write', serial: Number(serial) }];
  });
  return found.sort((a, b) => a.serial - b.serial || (a.path < b.path ? -1 : 1));
}

export function hasRecord(at: string): boolean {
  return fs.existsSync(path.join(at, RECORD_FILE));
}

function nextPath(dir: string, state: 'work' | 'write'): string {
  const serial = (stored(dir).at(-1)?.serial ?? 0) + 1 + (state === 'work' ? active.size : 0);
  return path.join(dir, STORE, `${state}-${String(serial).padStart(6, '0')}-${process.pid}-${host()}`);
}

/** A new work folder; or an abandoned one, taken over so that no other run takes it too. */
export function beginWork(dir: string, abandoned?: string): string {
  const work = nextPath(dir, 'work');
  for (let tries = 1; ; tries++) {
    try {
      if (abandoned) fs.renameSync(abandoned, work);
      else fs.mkdirSync(work, { recursive: true });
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

/** Housekeeping that may fail without harm: what is left over is swept by the next write. */
export function tidy(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!errorCode(error)) throw error;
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
  tidy(() => {
    forget(at);
    fs.rmSync(at, { recursive: true, force: true });
    fs.rmdirSync(path.dirname(at));
  });
}

/** Makes a work folder the newest undo record. */
export function finishWork(dir: string, work: string): void {
  const write = nextPath(dir, 'write');
  fs.renameSync(work, write);
  abandon(work);
  tidy(() => {
    fs.rmSync(path.join(write, 'new'), { recursive: true, force: true });
    const writes = stored(dir).filter(({ finished }) => finished);
    for (const old of writes.slice(0, -WRITES_KEPT)) discard(old.path);
  });
}
