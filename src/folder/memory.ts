// What the folder remembers of each picture.

import { groupBy, remember } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import { extensionOf, IMAGE_TYPES } from '../formats/file-types.ts';
import type { HistoryEntry, MadeFile, MemoryEntry } from '../formats/memory-entry.ts';
import { footprintOverlap } from '../geo/footprint.ts';
import { looksLikeSegment } from '../names/names.ts';
import type { Directory } from './directory.ts';
import { byteCount, hasBytesOf, hasFingerprint, isAsItWas, isSameFingerprint } from './fingerprint.ts';
import { type ValidEntry, validEntriesOf } from './valid-entries.ts';

/** An export or a canvas, which may since have been deleted. Each list has the newest first. */
export interface PictureHistory {
  readonly file: string;
  /** What was last done with a picture of this name: its placing, and its cut into each layer. */
  readonly historyEntries: readonly ValidEntry[];
  /** The cuts of pictures that had the name before that one. Their segments stay, and cannot be made again. */
  readonly earlier: readonly ValidEntry[];
  readonly canvas?: ValidEntry;
}

/** Every cut under its name that still has segments. */
export function cutsOf({ historyEntries, earlier }: PictureHistory): ValidEntry[] {
  return [...historyEntries, ...earlier].filter(({ did }) => did === 'cut');
}

/** The names of the files that came of it, and of nothing since. */
export function filesOwnedBy({ historyEntries, earlier }: PictureHistory): string[] {
  return [...historyEntries, ...earlier].flatMap(({ owns }) => owns.map(({ name }) => name));
}

export function isSameLayer(a: HistoryEntry, b: HistoryEntry): boolean {
  return fold(a.how?.layer ?? '') === fold(b.how?.layer ?? '');
}

interface Rename {
  /** The picture's history under its old name. */
  readonly history: PictureHistory;
  readonly to: string;
}

/** Drops each rename whose old name is held by a picture that was not itself renamed. That may rule out further ones. */
function withoutCopies(dir: Directory, renames: readonly Rename[]): Rename[] {
  const newNames = new Set(renames.map(({ to }) => fold(to)));
  const kept = renames.filter(({ history }) => !dir.find(history.file) || newNames.has(fold(history.file)));
  return kept.length === renames.length ? kept : withoutCopies(dir, kept);
}

export class Memory {
  readonly all: readonly PictureHistory[];
  /** Newest first. */
  readonly validEntries: readonly ValidEntry[];
  private readonly byFile: ReadonlyMap<string, PictureHistory>;
  private readonly matches = new Map<string, boolean>();
  /** By the folded name that it has now, each picture that was renamed, as it is remembered. */
  private readonly formerly: ReadonlyMap<string, PictureHistory>;

  /** `entries` are oldest first. `claimed` are pictures that are exports too, though nothing has been done with them. */
  constructor(
    private readonly dir: Directory,
    private readonly entries: readonly MemoryEntry[],
    private readonly claimed: readonly string[] = [],
  ) {
    this.validEntries = validEntriesOf(dir, entries);
    const groups = groupBy(this.validEntries, ({ file }) => fold(file));
    const recall = (name: string): [string, PictureHistory] => [
      fold(name),
      this.sorted(dir.find(name) ?? name, groups.get(fold(name)) ?? []),
    ];
    const known = new Map([...claimed, ...this.validEntries.map(({ file }) => file)].map(recall));
    const renames = this.findRenames([...known.values()]);
    this.formerly = new Map(renames.map(({ to, history }) => [fold(to), history]));
    // A picture that has taken the name of another renamed picture does not inherit that one's history.
    const vacated = new Set(renames.map(({ history }) => fold(history.file)));
    const underNewName = ({ to }: Rename): [string, PictureHistory] =>
      vacated.has(fold(to)) ? [fold(to), this.sorted(to, [])] : recall(to);
    this.byFile = new Map([...known, ...renames.map(underNewName)]);
    this.all = [...this.byFile.values()];
  }

  /** One picture that was cut into two layers. When it changes, both are out of date until each is cut again. */
  private areTwins(cut: MemoryEntry, later: MemoryEntry): boolean {
    const isTwin = (entry: MemoryEntry): boolean =>
      entry.did === 'cut' && isSameLayer(entry, later) && this.isSamePicture(cut, entry);
    return !isSameLayer(cut, later) && this.entries.some(isTwin);
  }

  /** Has the name passed from the picture of this cut to another? */
  private isOvertaken(cut: ValidEntry, later: ValidEntry): boolean {
    if (later.did === 'canvas') return true;
    if (this.isSamePicture(cut, later)) return false;
    return !footprintOverlap(cut, later).isMostOfSmaller || (later.did === 'cut' && !this.areTwins(cut, later));
  }

  private sorted(file: string, newestFirst: readonly ValidEntry[]): PictureHistory {
    const earlier = newestFirst.filter(
      (historyEntry, i) =>
        historyEntry.did === 'cut' && newestFirst.slice(0, i).some((later) => this.isOvertaken(historyEntry, later)),
    );
    const historyEntries = newestFirst.filter(
      (historyEntry) => historyEntry.did !== 'canvas' && !earlier.includes(historyEntry),
    );
    return { file, historyEntries, earlier, canvas: newestFirst.find(({ did }) => did === 'canvas') };
  }

  /**
   * A picture has been renamed if its bytes are in the folder under a name that nothing has been made from, and its old
   * name is either free or has been taken by another renamed picture. If the old name has a new picture, the other file
   * is only a copy that the user kept.
   */
  private findRenames(histories: readonly PictureHistory[]): Rename[] {
    const { dir } = this;
    const displaced = histories.flatMap((history) => {
      const last = history.historyEntries[0] ?? history.canvas;
      if (!last?.owns.some(({ name }) => dir.find(name))) return [];
      return dir.find(history.file) && this.isPictureOf(last, history.file) ? [] : { history, last };
    });
    if (displaced.length === 0) return [];
    const pictures = dir.names.filter((file) => IMAGE_TYPES.has(extensionOf(file)) && !looksLikeSegment(file));
    const byBytes = groupBy(pictures, (file) => byteCount(dir, file));
    const isDone = (file: string): boolean =>
      this.isLeftOut(file) ||
      this.validEntries.some(
        (historyEntry) => fold(historyEntry.file) === fold(file) && this.isPictureOf(historyEntry, file),
      );
    const possible = displaced.flatMap(({ history, last }) => {
      const to = byBytes.get(last.fingerprint?.bytes)?.find((each) => !isDone(each) && this.isPictureOf(last, each));
      return to ? { history, to } : [];
    });
    return withoutCopies(dir, possible);
  }

  private isSamePicture(historyEntry: MemoryEntry, other: MemoryEntry): boolean {
    if (historyEntry.fingerprint && other.fingerprint)
      return isSameFingerprint(historyEntry.fingerprint, other.fingerprint);
    return this.isPictureOf(historyEntry, other.file);
  }

  /** As it would be once these deeds are done. */
  assuming(historyEntries: readonly (HistoryEntry | MemoryEntry)[], claimed: readonly string[]): Memory {
    const planned = historyEntries.map((historyEntry) => ({ files: [], ...historyEntry }));
    return new Memory(this.dir, [...this.entries, ...planned], [...this.claimed, ...claimed]);
  }

  of(file: string): PictureHistory | undefined {
    return this.byFile.get(fold(file));
  }

  /** Has a picture of this name been placed or cut, or made as a canvas? */
  isOnMap(file: string): boolean {
    const { historyEntries = [], canvas } = this.of(file) ?? {};
    return historyEntries.length > 0 || canvas !== undefined;
  }

  /** What is remembered under the name that this picture had, until its layer has been renamed too. */
  renamedFrom(file: string): PictureHistory | undefined {
    return this.formerly.get(fold(file));
  }

  /** Those that are still in the folder. */
  get present(): PictureHistory[] {
    return this.all.filter(({ file }) => this.dir.find(file));
  }

  /** Those that were deleted or moved away, and whose segments are still here. */
  get gone(): PictureHistory[] {
    const renamed = [...this.formerly.values()].map(({ file }) => file);
    return this.all.filter((each) => !this.dir.find(each.file) && !renamed.includes(each.file) && cutsOf(each)[0]);
  }

  /** Is `file` the very picture that an entry speaks of? A deed that is only planned speaks of the one that is here. */
  isPictureOf({ fingerprint, file: takenOf }: MemoryEntry, file: string): boolean {
    if (!fingerprint) return true;
    const key = `${file}/${fingerprint.whole ?? fingerprint.hash}`;
    const matches = takenOf === file ? hasFingerprint : hasBytesOf;
    return remember(this.matches, key, () => matches(this.dir, file, fingerprint));
  }

  /** Those of its last deeds that were done with another picture than the one that is here. */
  outdated({ file, historyEntries }: PictureHistory): ValidEntry[] {
    return historyEntries.filter((historyEntry) => !this.isPictureOf(historyEntry, file));
  }

  /** A canvas as we made it. Once it is saved over, it is an export. */
  isCanvas({ file, canvas = this.renamedFrom(file)?.canvas }: PictureHistory): boolean {
    return canvas !== undefined && this.isPictureOf(canvas, file);
  }

  /** The entry that made this file, if it is ours and untouched. */
  makerOf(name: string): MemoryEntry | undefined {
    const made = (each: MadeFile): boolean => fold(each.name) === fold(name) && isAsItWas(this.dir, name, each.after);
    return this.entries.findLast(({ files }) => files.some(made));
  }

  /** It was left out on a review, and since then has neither changed nor been placed or cut. */
  isLeftOut(file: string): boolean {
    const last = this.entries.findLast((entry) => entry.did !== 'searched' && fold(entry.file) === fold(file));
    return last?.did === 'left-out' && this.isPictureOf(last, file);
  }

  /** Whether this very picture has been searched for, and no search has found it, whatever tiles were here then. */
  wasNeverFound(file: string): boolean {
    const searches = this.entries.filter(
      (entry) => entry.search && fold(entry.file) === fold(file) && this.isPictureOf(entry, file),
    );
    return searches.length > 0 && searches.every(({ geoTransform }) => !geoTransform);
  }

  /** What the same search said of this very picture. */
  searched(file: string, key: () => string): MemoryEntry | undefined {
    return this.entries.findLast(
      (entry) =>
        fold(entry.file) === fold(file) && entry.search && entry.search.key === key() && this.isPictureOf(entry, file),
    );
  }
}
