// Works out which entries of the folder's memory are still valid. Undoing a write or deleting its files does not remove
// its entry, so validity is decided from the files that are in the folder now.

import { isDefined } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import type { MadeFile, MemoryEntry } from '../formats/memory-entry.ts';
import type { Directory } from './directory.ts';
import { isAsItWas } from './fingerprint.ts';
import { isGeoreferenced } from './gdal-view.ts';

/** An entry of the folder's memory that is still valid. */
export interface ValidEntry extends MemoryEntry {
  /** The files that this entry wrote, and that no later entry has written again. */
  readonly ownedFiles: readonly MadeFile[];
}

/**
 * Whether an entry's write has been undone, was interrupted, or has had all its files deleted. An entry that is only
 * planned has no fingerprint, and is never void.
 */
function isVoid(dir: Directory, { did, file, files, fingerprint }: MemoryEntry): boolean {
  if (!fingerprint) return false;
  // Other sidecars prove nothing, because QGIS rewrites them.
  const imagesAndWorldFiles = files.filter(({ kind }) => kind === 'image' || kind === 'world');
  const changed = imagesAndWorldFiles.filter(({ before, after }) => before?.hash !== after?.hash);
  const created = changed.filter(({ before }) => !before);
  if (created.length > 0 && !created.some(({ name }) => dir.find(name))) return true;
  if (changed.some(({ name, before }) => isAsItWas(dir, name, before))) return true;
  const picture = dir.find(file);
  return did === 'placed' && picture !== undefined && !isGeoreferenced(dir, picture);
}

/** The segment images that an entry owns and that are still in the folder. */
export function segmentsLeft(dir: Directory, { ownedFiles }: ValidEntry): string[] {
  const segments = ownedFiles.filter(({ kind }) => kind === 'image');
  return segments.map(({ name }) => dir.find(name)).filter(isDefined);
}

/**
 * The entries that are still valid, newest first: each cut that still has segments, the latest placing of each picture,
 * and every canvas. An older canvas of the same name is kept, since it gives the position of what was painted on it.
 */
export function validEntriesOf(dir: Directory, oldestFirst: readonly MemoryEntry[]): ValidEntry[] {
  const filesWrittenLater = new Set<string>();
  const picturesPlacedLater = new Set<string>();
  const valid: ValidEntry[] = [];
  for (const stored of oldestFirst.toReversed()) {
    if (stored.did === 'searched' || stored.did === 'left-out' || isVoid(dir, stored)) continue;
    const ownedFiles = stored.files.filter(({ name, after }) => after && !filesWrittenLater.has(fold(name)));
    for (const { name } of stored.files) filesWrittenLater.add(fold(name));
    const entry = { ...stored, ownedFiles };
    if (entry.did === 'cut') {
      const isOnlyPlanned = !entry.fingerprint;
      if (isOnlyPlanned || segmentsLeft(dir, entry).length > 0) valid.push(entry);
    } else {
      if (entry.did === 'canvas' || !picturesPlacedLater.has(fold(entry.file))) valid.push(entry);
      picturesPlacedLater.add(fold(entry.file));
    }
  }
  return valid;
}
