// Turns the planned history entries of a write into entries for the folder's memory.

import fs from 'node:fs';
import path from 'node:path';
import { PictureError } from '../common/picture-error.ts';
import { fingerprintOfPicture } from '../folder/fingerprint.ts';
import type { FileState, HistoryEntry, MadeFile, MemoryEntry } from '../formats/memory-entry.ts';
import { currentIdentity, DiskDirectory } from './disk-directory.ts';
import type { PlannedFile } from './planned-file.ts';
import { type Entry, hashOfFile } from './record.ts';

export interface PlannedEntry extends HistoryEntry {
  /** The picture's size and file times when it was planned. It is undefined for a canvas, which does not exist yet. */
  readonly identity?: string;
}

/** What a write adds to the memory: a new history entry, or an existing one that is copied with new file names. */
export type MemoryAddition = EntryWithFiles | MemoryEntry;

export interface EntryWithFiles {
  readonly historyEntry: PlannedEntry;
  readonly files: readonly PlannedFile[];
}

/** A file of the write: where its new and its old bytes wait, and their hashes. */
export interface StagedFile extends Entry {
  readonly newPath: string;
  readonly oldPath: string;
}

/** A file's size and hash, or undefined if there is no hash because the file does not exist. */
function stateOf(file: string, hash: string | undefined): FileState | undefined {
  return hash === undefined ? undefined : { bytes: fs.lstatSync(file).size, hash };
}

/** A file's state before and after the write. The two are the same for a file that is not staged. */
function madeFile(dir: string, { name, kind }: PlannedFile, staged: StagedFile | undefined): MadeFile {
  if (staged)
    return { name, kind, after: stateOf(staged.newPath, staged.after), before: stateOf(staged.oldPath, staged.before) };
  const state = stateOf(path.join(dir, name), hashOfFile(path.join(dir, name)));
  return { name, kind, after: state, before: state };
}

function hasChangedSincePlan(dir: string, { file, identity }: PlannedEntry): boolean {
  return identity !== undefined && identity !== currentIdentity(path.join(dir, file));
}

/** Searches and left-out pictures belong to no write, so that undoing a write does not forget them. */
function belongsToWrite({ did }: HistoryEntry): boolean {
  return did !== 'searched' && did !== 'left-out';
}

function changedError(file: string): PictureError {
  return new PictureError(file, `${file} has changed since the plan was made. Run the command again.`);
}

/** Throws if a picture that is to be placed or cut has been saved again, since its planned position may be wrong now. */
export function refuseChangedPictures(dir: string, toRemember: readonly MemoryAddition[]): void {
  for (const item of toRemember) {
    if ('historyEntry' in item && belongsToWrite(item.historyEntry) && hasChangedSincePlan(dir, item.historyEntry))
      throw changedError(item.historyEntry.file);
  }
}

/**
 * The memory entries for a write whose files are staged. `write` is the time in its undo record. Throws if a picture
 * that is to be placed or cut has changed since it was planned.
 */
export function entriesFor(
  dir: string,
  toRemember: readonly MemoryAddition[],
  staged: ReadonlyMap<string, StagedFile>,
  write?: string,
): MemoryEntry[] {
  const entries: MemoryEntry[] = [];
  for (const item of toRemember) {
    if ('did' in item) {
      entries.push({ ...item, write });
      continue;
    }
    const { identity: _, ...entry } = item.historyEntry;
    const file = staged.get(entry.file)?.newPath ?? path.join(dir, entry.file);
    const fingerprint = fingerprintOfPicture(new DiskDirectory(path.dirname(file), []), path.basename(file));
    const isAsPlanned = fingerprint !== undefined && !hasChangedSincePlan(dir, item.historyEntry);
    if (belongsToWrite(entry)) {
      if (!isAsPlanned) throw changedError(entry.file);
      const files = item.files
        .filter(({ action }) => action !== 'keep')
        .map((planned) => madeFile(dir, planned, staged.get(planned.name)));
      entries.push({ ...entry, write, fingerprint, files });
    } else if (isAsPlanned) entries.push({ ...entry, fingerprint, files: [] });
  }
  return entries;
}
