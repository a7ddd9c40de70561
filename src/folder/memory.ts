// The folder's memory: the history of what has been done with each picture, checked against the files that exist now.

import { groupBy, remember } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import { extensionOf, IMAGE_TYPES } from '../formats/file-types.ts';
import type { HistoryEntry, MadeFile, MemoryEntry } from '../formats/memory-entry.ts';
import { footprintOverlap } from '../geo/footprint.ts';
import { looksLikeSegment } from '../names/names.ts';
import type { Directory } from './directory.ts';
import { byteCount, hasBytesOf, hasFingerprint, isAsItWas, isSameFingerprint } from './fingerprint.ts';
import { type ValidEntry, validEntriesOf } from './valid-entries.ts';

/** The history of one export or canvas, which may since have been deleted. Each list has the newest entry first. */
export interface PictureHistory {
  readonly file: string;
  /** The current entries for this file name: the picture's placing, and its cut into each layer. */
  readonly historyEntries: readonly ValidEntry[];
  /** The cuts of different pictures that had this name before. Their segments are kept, but cannot be made again. */
  readonly earlier: readonly ValidEntry[];
  /** The latest entry that made a canvas with this name. */
  readonly canvas?: ValidEntry;
}

/** Every cut that still has segments, of the current picture or of an earlier one with its name. */
export function cutsOf({ historyEntries, earlier }: PictureHistory): ValidEntry[] {
  return [...historyEntries, ...earlier].filter(({ did }) => did === 'cut');
}

/** The names of the files that were written for this picture, and that no later entry has written again. */
export function filesOwnedBy({ historyEntries, earlier }: PictureHistory): string[] {
  return [...historyEntries, ...earlier].flatMap(({ ownedFiles }) => ownedFiles.map(({ name }) => name));
}

/** Whether two entries name the same layer, ignoring case. */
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
  /** Each picture's history, keyed by its case-folded name. */
  private readonly byFile: ReadonlyMap<string, PictureHistory>;
  /** Cached results of `isPictureOf`. */
  private readonly matches = new Map<string, boolean>();
  /** The history of each renamed picture under its old name, keyed by its case-folded new name. */
  private readonly renamedHistories: ReadonlyMap<string, PictureHistory>;

  /** `entries` are oldest first. `knownExports` names further pictures that are exports, but have no entries yet. */
  constructor(
    private readonly dir: Directory,
    private readonly entries: readonly MemoryEntry[],
    private readonly knownExports: readonly string[] = [],
  ) {
    this.validEntries = validEntriesOf(dir, entries);
    const groups = groupBy(this.validEntries, ({ file }) => fold(file));
    const keyedHistory = (name: string): [string, PictureHistory] => [
      fold(name),
      this.buildHistory(dir.find(name) ?? name, groups.get(fold(name)) ?? []),
    ];
    const known = new Map([...knownExports, ...this.validEntries.map(({ file }) => file)].map(keyedHistory));
    const renames = this.findRenames([...known.values()]);
    this.renamedHistories = new Map(renames.map(({ to, history }) => [fold(to), history]));
    // A picture that has taken the name of another renamed picture does not inherit that one's history.
    const vacated = new Set(renames.map(({ history }) => fold(history.file)));
    const underNewName = ({ to }: Rename): [string, PictureHistory] =>
      vacated.has(fold(to)) ? [fold(to), this.buildHistory(to, [])] : keyedHistory(to);
    this.byFile = new Map([...known, ...renames.map(underNewName)]);
    this.all = [...this.byFile.values()];
  }

  /**
   * Whether the picture of `cut` was also cut into the layer of `later`, which is a different layer. When such a
   * picture changes, each of its layers is out of date until it is cut again.
   */
  private wasAlsoCutIntoLayerOf(cut: MemoryEntry, later: MemoryEntry): boolean {
    const isCutIntoThatLayer = (entry: MemoryEntry): boolean =>
      entry.did === 'cut' && isSameLayer(entry, later) && this.isSamePicture(cut, entry);
    return !isSameLayer(cut, later) && this.entries.some(isCutIntoThatLayer);
  }

  /**
   * Whether `later` shows that the file name now belongs to a different picture from the one that `cut` was made from.
   */
  private isSuperseded(cut: ValidEntry, later: ValidEntry): boolean {
    if (later.did === 'canvas') return true;
    if (this.isSamePicture(cut, later)) return false;
    return (
      !footprintOverlap(cut, later).isMostOfSmaller || (later.did === 'cut' && !this.wasAlsoCutIntoLayerOf(cut, later))
    );
  }

  /** Builds a picture's history by separating its current entries from the cuts of earlier pictures with its name. */
  private buildHistory(file: string, newestFirst: readonly ValidEntry[]): PictureHistory {
    const earlier = newestFirst.filter(
      (entry, i) => entry.did === 'cut' && newestFirst.slice(0, i).some((later) => this.isSuperseded(entry, later)),
    );
    const historyEntries = newestFirst.filter((entry) => entry.did !== 'canvas' && !earlier.includes(entry));
    return { file, historyEntries, earlier, canvas: newestFirst.find(({ did }) => did === 'canvas') };
  }

  /**
   * Finds the renamed pictures. A picture has been renamed if its bytes are in the folder under a name that nothing has
   * been made from, and its old name is either free or taken by another renamed picture. If a new picture has the old
   * name, the other file is only a copy that the user kept.
   */
  private findRenames(histories: readonly PictureHistory[]): Rename[] {
    const { dir } = this;
    const displaced: { history: PictureHistory; last: ValidEntry }[] = [];
    for (const history of histories) {
      const last = history.historyEntries[0] ?? history.canvas;
      if (!last?.ownedFiles.some(({ name }) => dir.find(name))) continue;
      const isStillHere = dir.find(history.file) && this.isPictureOf(last, history.file);
      if (!isStillHere) displaced.push({ history, last });
    }
    if (displaced.length === 0) return [];
    const pictures = dir.names.filter((file) => IMAGE_TYPES.has(extensionOf(file)) && !looksLikeSegment(file));
    const picturesBySize = groupBy(pictures, (file) => byteCount(dir, file));
    const isAlreadyHandled = (file: string): boolean =>
      this.isLeftOut(file) ||
      this.validEntries.some((entry) => fold(entry.file) === fold(file) && this.isPictureOf(entry, file));
    const possible: Rename[] = [];
    for (const { history, last } of displaced) {
      const to = picturesBySize
        .get(last.fingerprint?.bytes)
        ?.find((file) => !isAlreadyHandled(file) && this.isPictureOf(last, file));
      if (to) possible.push({ history, to });
    }
    return withoutCopies(dir, possible);
  }

  /** Whether two entries were made from the same picture contents. */
  private isSamePicture(entry: MemoryEntry, other: MemoryEntry): boolean {
    if (entry.fingerprint && other.fingerprint) return isSameFingerprint(entry.fingerprint, other.fingerprint);
    return this.isPictureOf(entry, other.file);
  }

  /** The memory as it would be with these planned entries added, and with `knownExports` counted as exports. */
  assuming(historyEntries: readonly (HistoryEntry | MemoryEntry)[], knownExports: readonly string[]): Memory {
    const planned = historyEntries.map((entry) => ({ files: [], ...entry }));
    return new Memory(this.dir, [...this.entries, ...planned], [...this.knownExports, ...knownExports]);
  }

  /** The history of the picture with this name, ignoring case. Undefined if the name is unknown. */
  of(file: string): PictureHistory | undefined {
    return this.byFile.get(fold(file));
  }

  /** Whether a picture with this name has been placed, cut, or made as a canvas. */
  isOnMap(file: string): boolean {
    const { historyEntries = [], canvas } = this.of(file) ?? {};
    return historyEntries.length > 0 || canvas !== undefined;
  }

  /**
   * A renamed picture's history under its old name. Undefined if it was not renamed, or once its layer is renamed too.
   */
  renamedFrom(file: string): PictureHistory | undefined {
    return this.renamedHistories.get(fold(file));
  }

  /** The histories of the pictures that are still in the folder. */
  get present(): PictureHistory[] {
    return this.all.filter(({ file }) => this.dir.find(file));
  }

  /** The histories of the pictures that were deleted or moved away, but whose segments are still in the folder. */
  get gone(): PictureHistory[] {
    const renamed = [...this.renamedHistories.values()].map(({ file }) => file);
    return this.all.filter(
      (history) => !this.dir.find(history.file) && !renamed.includes(history.file) && cutsOf(history).length > 0,
    );
  }

  /**
   * Whether `file` has the same contents as the picture that an entry was made from. A planned entry has no
   * fingerprint, and always matches.
   */
  isPictureOf({ fingerprint, file: recordedName }: MemoryEntry, file: string): boolean {
    if (!fingerprint) return true;
    const key = `${file}/${fingerprint.whole ?? fingerprint.hash}`;
    const matches = recordedName === file ? hasFingerprint : hasBytesOf;
    return remember(this.matches, key, () => matches(this.dir, file, fingerprint));
  }

  /** A picture's current entries that were made before its contents last changed. */
  outdated({ file, historyEntries }: PictureHistory): ValidEntry[] {
    return historyEntries.filter((entry) => !this.isPictureOf(entry, file));
  }

  /** Whether the picture is a canvas that is unchanged since we made it. Once it is saved over, it is an export. */
  isCanvas({ file, canvas = this.renamedFrom(file)?.canvas }: PictureHistory): boolean {
    return canvas !== undefined && this.isPictureOf(canvas, file);
  }

  /** The entry that wrote this file, or undefined if we did not write it or it has changed since. */
  makerOf(name: string): MemoryEntry | undefined {
    const isThisFile = (written: MadeFile): boolean =>
      fold(written.name) === fold(name) && isAsItWas(this.dir, name, written.after);
    return this.entries.findLast(({ files }) => files.some(isThisFile));
  }

  /** Whether the user left this picture out on a review, and it has not been changed, placed or cut since. */
  isLeftOut(file: string): boolean {
    const last = this.entries.findLast((entry) => entry.did !== 'searched' && fold(entry.file) === fold(file));
    return last?.did === 'left-out' && this.isPictureOf(last, file);
  }

  /** Whether the picture, with its current contents, has been searched for and no search has found it on any tiles. */
  wasNeverFound(file: string): boolean {
    const searches = this.entries.filter(
      (entry) => entry.search && fold(entry.file) === fold(file) && this.isPictureOf(entry, file),
    );
    return searches.length > 0 && searches.every(({ geoTransform }) => !geoTransform);
  }

  /** The latest remembered search with this key for the picture's current contents. `key` is called only if needed. */
  searched(file: string, key: () => string): MemoryEntry | undefined {
    return this.entries.findLast(
      (entry) =>
        fold(entry.file) === fold(file) && entry.search && entry.search.key === key() && this.isPictureOf(entry, file),
    );
  }
}
