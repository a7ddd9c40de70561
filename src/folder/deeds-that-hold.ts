// Entries are only added to the memory. Which of them still hold is worked out from the files that are here.

import { fold } from '../common/text.ts';
import type { MadeFile, MemoryEntry } from '../formats/memory-entry.ts';
import type { Directory } from './directory.ts';
import { isAsItWas } from './fingerprint.ts';
import { isGeoreferenced } from './gdal-view.ts';

/** An entry that holds, with those of its files that no later one has made again. */
export interface HeldDeed extends MemoryEntry {
  readonly owns: readonly MadeFile[];
}

/** Was its write undone or stopped, or has all that came of it been deleted? */
function isVoid(dir: Directory, { did, file, files, fingerprint }: MemoryEntry): boolean {
  if (!fingerprint) return false;
  // QGIS rewrites the other sidecars at will.
  const telling = files.filter(({ kind }) => kind === 'image' || kind === 'world');
  const changed = telling.filter(({ before, after }) => before?.hash !== after?.hash);
  const created = changed.filter(({ before }) => !before);
  if (created.length > 0 && !created.some(({ name }) => dir.find(name))) return true;
  if (changed.some(({ name, before }) => isAsItWas(dir, name, before))) return true;
  const picture = dir.find(file);
  return did === 'placed' && picture !== undefined && !isGeoreferenced(dir, picture);
}

/** Those of its segments that are still here. */
export function segmentsLeft(dir: Directory, { owns }: HeldDeed): string[] {
  return owns.flatMap(({ name, kind }) => (kind === 'image' && dir.find(name)) || []);
}

/**
 * Newest first: every canvas, each cut that still has segments, and the last placing of each picture. A canvas that has
 * been made again still gives the ground of what was painted on it before.
 */
export function deedsThatHold(dir: Directory, oldestFirst: readonly MemoryEntry[]): HeldDeed[] {
  const [taken, positioned] = [new Set<string>(), new Set<string>()];
  const holds = (deed: HeldDeed): boolean => {
    if (deed.did === 'cut') return !deed.fingerprint || segmentsLeft(dir, deed).length > 0;
    const isLatest = !positioned.has(fold(deed.file));
    positioned.add(fold(deed.file));
    return deed.did === 'canvas' || isLatest;
  };
  return oldestFirst
    .filter((entry) => entry.did !== 'searched' && entry.did !== 'left-out' && !isVoid(dir, entry))
    .reverse()
    .flatMap((entry) => {
      const deed = { ...entry, owns: entry.files.filter(({ name, after }) => after && !taken.has(fold(name))) };
      for (const { name } of entry.files) taken.add(fold(name));
      return holds(deed) ? deed : [];
    });
}
