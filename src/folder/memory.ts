// What the folder remembers. Entries are only added, and each holds only while what it made still stands.

import { groupBy, remember } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import type { Deed, Fingerprint, MadeFile, MemoryEntry } from '../formats/memory-entry.ts';
import type { Directory } from './directory.ts';
import { byteCount, fingerprintOfPicture, isAsItWas } from './fingerprint.ts';
import { isGeoreferenced } from './gdal-view.ts';

/** An entry that holds, with those of its files that no later one has made again. */
export interface Standing extends MemoryEntry {
  readonly owns: readonly MadeFile[];
}

/** An export or a canvas, which may since have been deleted. */
export interface Remembered {
  readonly file: string;
  /** The last time that it was placed, and each cut that still has segments. The newest comes first. */
  readonly deeds: readonly Standing[];
  readonly canvas?: MemoryEntry;
}

/** The names of the files that came of it, and of nothing since. */
export function filesOwnedBy({ deeds }: Remembered): string[] {
  return deeds.flatMap(({ owns }) => owns.map(({ name }) => name));
}

/** Was its write undone or stopped, or has all that came of it been deleted or made again by something else? */
function isVoid(dir: Directory, { did, file, files }: MemoryEntry): boolean {
  // QGIS rewrites the other sidecars at will.
  const telling = files.filter(({ kind }) => kind === 'image' || kind === 'world');
  const changed = telling.filter(({ before, after }) => before?.hash !== after?.hash);
  const created = changed.filter(({ before }) => !before);
  if (created.length > 0 && !created.some(({ name }) => dir.find(name))) return true;
  if (changed.some(({ name, before }) => isAsItWas(dir, name, before))) return true;
  const picture = dir.find(file);
  if (did === 'placed') return picture !== undefined && !isGeoreferenced(dir, picture);
  const images = files.filter(({ kind, after }) => kind === 'image' && after);
  const isAnother = ({ name, after }: MadeFile): boolean =>
    (byteCount(dir, dir.find(name) ?? name) ?? after?.bytes) !== after?.bytes;
  return did === 'cut' && images.length > 1 && images.every(isAnother);
}

function standingOf(dir: Directory, newestFirst: readonly MemoryEntry[]): Standing[] {
  const [taken, placed] = [new Set<string>(), new Set<string>()];
  return newestFirst.flatMap((entry) => {
    const owns = entry.files.filter(({ name, after }) => after && !taken.has(fold(name)));
    for (const { name } of entry.files) taken.add(fold(name));
    if (entry.did === 'cut')
      return !entry.fingerprint || owns.some(({ name, kind }) => kind === 'image' && dir.find(name))
        ? { ...entry, owns }
        : [];
    return !placed.has(fold(entry.file)) && placed.add(fold(entry.file)) ? { ...entry, owns } : [];
  });
}

export class Memory {
  readonly all: readonly Remembered[];
  /** Newest first. */
  readonly holding: readonly MemoryEntry[];
  private readonly byFile: ReadonlyMap<string, Remembered>;
  private readonly fingerprints = new Map<string, Fingerprint | undefined>();

  /** `entries` are oldest first. `claimed` are pictures that are exports too, though nothing has been done with them. */
  constructor(
    private readonly dir: Directory,
    private readonly entries: readonly MemoryEntry[],
    claimed: readonly string[] = [],
  ) {
    const deeds = entries.filter((entry) => entry.did !== 'searched' && !(entry.fingerprint && isVoid(dir, entry)));
    const canvases = groupBy(deeds.filter(({ did }) => did === 'canvas').reverse(), ({ file }) => fold(file));
    const standing = standingOf(dir, deeds.filter(({ did }) => did !== 'canvas').reverse());
    const byExport = groupBy(standing, ({ file }) => fold(file));

    const names = [...claimed, ...[...standing, ...[...canvases.values()].flat()].map(({ file }) => file)];
    this.byFile = new Map(
      names.map((name) => [
        fold(name),
        { file: dir.find(name) ?? name, deeds: byExport.get(fold(name)) ?? [], canvas: canvases.get(fold(name))?.[0] },
      ]),
    );
    this.all = [...this.byFile.values()];
    // A canvas that has been made again, larger, still gives the ground of what was painted on it before.
    const held = new Set(standing.map(({ files }) => files));
    this.holding = deeds.filter(({ did, files }) => did === 'canvas' || held.has(files)).reverse();
  }

  /** As it would be once these deeds are done. */
  assuming(deeds: readonly Deed[], claimed: readonly string[]): Memory {
    return new Memory(this.dir, [...this.entries, ...deeds.map((deed) => ({ ...deed, files: [] }))], claimed);
  }

  of(file: string): Remembered | undefined {
    return this.byFile.get(fold(file));
  }

  /** Those that are still in the folder. */
  get present(): Remembered[] {
    return this.all.filter(({ file }) => this.dir.find(file));
  }

  /** Is `file` the very picture that an entry speaks of? */
  isPictureOf({ fingerprint }: MemoryEntry, file: string): boolean {
    if (!fingerprint || fingerprint.stamp === this.dir.identity(file)) return true;
    if (byteCount(this.dir, file) !== fingerprint.bytes) return false;
    return remember(this.fingerprints, file, () => fingerprintOfPicture(this.dir, file))?.hash === fingerprint.hash;
  }

  /** The deeds that were done with an earlier picture of this name. */
  outdated({ file, deeds }: Remembered): Standing[] {
    return deeds.filter((deed) => !this.isPictureOf(deed, file));
  }

  /** A canvas as we made it. Once it is saved over, it is an export. */
  isCanvas({ file, canvas }: Remembered): boolean {
    return canvas !== undefined && this.isPictureOf(canvas, file);
  }

  /** The entry that made this file, if it is ours and untouched. */
  makerOf(name: string): MemoryEntry | undefined {
    const made = (each: MadeFile): boolean => fold(each.name) === fold(name) && isAsItWas(this.dir, name, each.after);
    return this.entries.findLast(({ files }) => files.some(made));
  }

  wasSearchedFor(file: string): boolean {
    return this.entries.some((entry) => entry.search && fold(entry.file) === fold(file));
  }

  /** What the same search said of this very picture. */
  searched(file: string, key: () => string): MemoryEntry | undefined {
    return this.entries.findLast(
      (entry) =>
        fold(entry.file) === fold(file) && entry.search && entry.search.key === key() && this.isPictureOf(entry, file),
    );
  }
}
