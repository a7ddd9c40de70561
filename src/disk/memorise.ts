// From what a write is about to do, to entries for the folder's memory.

import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../common/errors.ts';
import { fingerprintOfPicture } from '../folder/fingerprint.ts';
import type { Deed, FileState, MadeFile, MemoryEntry } from '../formats/memory-entry.ts';
import { DiskDirectory } from './disk-directory.ts';
import type { PlannedFile } from './planned-file.ts';
import { type Entry, hashOfFile } from './record.ts';

export interface PlannedDeed extends Deed {
  /** The picture's, when it was planned. A canvas is not there yet. */
  readonly identity?: string;
}

/** What a write is to remember: a deed, or an entry that is only carried over to other names. */
export type ToRemember = DeedWithFiles | MemoryEntry;

export interface DeedWithFiles {
  readonly deed: PlannedDeed;
  readonly files: readonly PlannedFile[];
}

/** A file of the write: where its new and its old bytes wait, and their hashes. */
export interface StagedFile extends Entry {
  readonly newPath: string;
  readonly oldPath: string;
}

function stateOf(file: string, hash: string | undefined): FileState | undefined {
  return hash === undefined ? undefined : { bytes: fs.lstatSync(file).size, hash };
}

function madeFile(dir: string, { name, kind }: PlannedFile, staged: StagedFile | undefined): MadeFile {
  if (staged)
    return { name, kind, after: stateOf(staged.newPath, staged.after), before: stateOf(staged.oldPath, staged.before) };
  const state = stateOf(path.join(dir, name), hashOfFile(path.join(dir, name)));
  return { name, kind, after: state, before: state };
}

/** Throws if a picture has changed since it was planned, as what was found for it may no longer be true. */
export function entriesFor(
  dir: string,
  deeds: readonly ToRemember[],
  staged: ReadonlyMap<string, StagedFile>,
  write?: string,
): MemoryEntry[] {
  return deeds.flatMap((each) => {
    if ('did' in each) return { ...each, write };
    const { identity, ...deed } = each.deed;
    const file = staged.get(deed.file)?.newPath ?? path.join(dir, deed.file);
    const fingerprint = fingerprintOfPicture(new DiskDirectory(path.dirname(file), []), path.basename(file));
    const hasChanged = identity !== undefined && identity !== new DiskDirectory(dir, []).identity(deed.file);
    // These two belong to no write, so that undoing one does not forget them.
    if (deed.did === 'searched' || deed.did === 'left-out')
      return hasChanged || !fingerprint ? [] : { ...deed, fingerprint, files: [] };
    if (hasChanged || !fingerprint)
      throw new InputError(`${deed.file} has changed since the plan was made. Run the command again.`);
    const made = each.files
      .filter(({ action }) => action !== 'keep')
      .map((planned) => madeFile(dir, planned, staged.get(planned.name)));
    return { ...deed, write, fingerprint, files: made };
  });
}
