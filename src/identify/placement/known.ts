// Lists the positions that are already known for a picture: those of its canvas, of its earlier versions, and of other
// pictures like it. They come from the folder's memory, or from searches made in this run.

import path from 'node:path';
import { groupBy, unique } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import { type FileIn, headerOf } from '../../folder/directory.ts';
import { hasBytesOf } from '../../folder/fingerprint.ts';
import type { Folder } from '../../folder/folder.ts';
import { onTiles } from '../../folder/known-image.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { type Affine, offset, type Size, sizeKey } from '../../geo/affine.ts';
import { plainScaleOf } from '../../geo/scale.ts';
import { placeWindow, wholeOf } from '../../geo/window.ts';
import { canvasesIn, canvasesNamedBy, canvasesSimilarTo } from './canvases.ts';
import { sliceOf, slicesWith, wholesOf } from './slices.ts';

/** The position that a picture has if it covers the same area as a known canvas or export. */
export interface KnownPosition {
  /** The picture's geotransform, at the picture's own size. */
  readonly affine: Affine;
  /** The file name of the canvas or export. */
  readonly from: string;
  /** The memory's entry for that file, or undefined if it has only just been found. */
  readonly entry?: MemoryEntry;
  /** The picture's size divided by the size of that file. */
  readonly scale: number;
  /** This position was picked from several for an earlier export of the picture's name. */
  readonly isAnswer?: boolean;
}

/** A picture's known positions, by the evidence for them. No list has a position twice, and each has the likeliest first. */
export interface KnownPositions {
  /** The position of a picture with exactly the same bytes. */
  readonly byBytes?: KnownPosition;
  /** The position of another canvas, if those bytes have been renamed after it. */
  readonly byNewName?: KnownPosition;
  /** The positions of the canvas that it is named after, and of earlier pictures with its name and size. */
  readonly byName: readonly KnownPosition[];
  /** The positions of canvases that its name is closer to, if abbreviations, typos and word order are allowed for. */
  readonly byCloserName: readonly KnownPosition[];
  /** The positions of canvases with a related name and exactly its size, if the named canvas has another size. */
  readonly byRelatedName: readonly KnownPosition[];
  /** The positions that its canvas had before it was made again. */
  readonly superseded: readonly KnownPosition[];
  /** The positions of all canvases and exports that its size fits. */
  readonly bySize: readonly KnownPosition[];
  /** The canvases that it is named after, including those that it could only be a crop of. */
  readonly canvases: readonly MemoryEntry[];
}

export interface KnownOptions {
  /** Positions that this rejects are left out of every list. */
  readonly isAllowed: (geoTransform: Affine) => boolean;
  /** Treats the picture as one that has never been placed. */
  readonly afresh?: boolean;
}

/** The picture whose positions are being listed. */
interface Subject extends FileIn, KnownOptions {
  readonly folder: Folder;
  readonly size: Size;
}

export function isOfCanvas({ entry }: KnownPosition): boolean {
  return entry?.did === 'canvas';
}

/** Whether the picture is smaller than the canvas or export that the position comes from. */
export function isShrunk({ scale }: KnownPosition): boolean {
  return scale < 1;
}

/** Whether a position can be taken on the strength of the picture's name, with no notice. */
export function isTrustedByName(known: KnownPosition): boolean {
  return known.isAnswer === true || (isOfCanvas(known) && !isShrunk(known));
}

/** Whether the picture's name states just one position, and that one can be trusted. */
export function isNameConclusive({ byName, superseded }: KnownPositions): boolean {
  return byName.length === 1 && byName.every(isTrustedByName) && superseded.length === 0;
}

/** Whether two geotransforms put every corner of a picture within a pixel of each other. */
export function isSamePosition(a: Affine, b: Affine, size: Size): boolean {
  return offset(a, b, size).pixels <= 1;
}

/** The positions of a picture of this size if it is the whole of each entry's picture, for the entries that it fits. */
function positionsOn(entries: readonly MemoryEntry[], size: Size): KnownPosition[] {
  return entries.flatMap((entry) => {
    const scale = plainScaleOf(size, entry);
    if (!entry.geoTransform || !scale) return [];
    return [{ affine: placeWindow(entry.geoTransform, wholeOf(entry), size, 'exact'), from: entry.file, entry, scale }];
  });
}

/** Picks the entries that a whole picture with this name and size may cover. */
type Select = (stem: string, size: Size) => readonly MemoryEntry[];

/** The positions of a slice as its part of each selected entry. Empty if the picture is not a slice. */
function positionsAsSlice({ folder, name }: Subject, select: Select): KnownPosition[] {
  return wholesOf(folder, name).flatMap((whole) =>
    positionsOn(select(whole.stem, whole.size), whole.size).map((known) => ({
      ...known,
      affine: placeWindow(known.affine, whole.slice, whole.slice, 'exact'),
    })),
  );
}

/** The picture's allowed positions on the selected entries, as a slice if it can be one, and otherwise as a whole. */
function positionsFrom(subject: Subject, select: Select): KnownPosition[] {
  const { name, size, isAllowed } = subject;
  const asSlice = positionsAsSlice(subject, select);
  const positions = asSlice.length > 0 ? asSlice : positionsOn(select(stemOf(name), size), size);
  return positions.filter(({ affine }) => isAllowed(affine));
}

/** The allowed positions, each only once, without any that `excluded` has. */
function distinct(
  { size, isAllowed }: Subject,
  positions: readonly KnownPosition[],
  excluded: readonly KnownPosition[] = [],
): KnownPosition[] {
  const kept: KnownPosition[] = [];
  for (const known of positions) {
    const isRepeat = [...excluded, ...kept].some(({ affine }) => isSamePosition(affine, known.affine, size));
    if (isAllowed(known.affine) && !isRepeat) kept.push(known);
  }
  return kept;
}

/** The latest version of each canvas. If the picture is smaller than that, the latest version that it fills comes first. */
function latestOfEach(positions: readonly KnownPosition[]): KnownPosition[] {
  return [...groupBy(positions, ({ from }) => fold(stemOf(from))).values()].flatMap((versions) => {
    const fullSize = versions.filter((version) => !isShrunk(version));
    return unique([...fullSize.slice(0, 1), ...versions.slice(0, 1)]);
  });
}

/** Whether a position's history entry was written after the entry `than`. */
function isNewer({ memory }: Folder, known: KnownPosition, than: MemoryEntry | undefined): boolean {
  // A renamed canvas has a copy of its entry, which shares the original's list of files.
  const ageOf = (entry: MemoryEntry | undefined): number =>
    memory.validEntries.findIndex(({ files }) => files === entry?.files);
  return ageOf(known.entry) < ageOf(than);
}

function entriesWithName({ folder, name }: Subject): MemoryEntry[] {
  return folder.memory.validEntries.filter(({ file }) => fold(file) === fold(name));
}

function hasSameSize(a: Size, b: Size): boolean {
  return sizeKey(a) === sizeKey(b);
}

/** The positions of earlier exports with the picture's name and size, since a canvas last had that name. Newest first. */
function earlierPositions(subject: Subject): KnownPosition[] {
  if (subject.afresh) return [];
  const entries = entriesWithName(subject);
  const canvasAt = entries.findIndex(({ did }) => did === 'canvas');
  const exports = canvasAt < 0 ? entries : entries.slice(0, canvasAt);
  const sameSize = exports.filter((entry) => hasSameSize(entry, subject.size));
  return distinct(subject, positionsOn(sameSize, subject.size));
}

/** Merges a picture's earlier positions with those of its canvas. The earlier ones come first, unless the canvas is newer. */
function mergeWithEarlier(subject: Subject, earlier: KnownPosition[], onCanvas: KnownPosition[]): KnownPosition[] {
  const { folder, name, size } = subject;
  const [last] = earlier;
  if (!last) return onCanvas;
  const isMadeSince = (canvas: KnownPosition): boolean => isNewer(folder, canvas, last.entry);
  // A canvas that is sliced again may have its guides elsewhere, so a slice's earlier position says nothing.
  if (slicesWith(folder, name) && onCanvas.length > 0 && !onCanvas.some(isMadeSince)) return onCanvas;
  const fullSize = onCanvas.filter((canvas) => !isShrunk(canvas));
  const preferred = fullSize.filter(
    (canvas) => isMadeSince(canvas) || isSamePosition(last.affine, canvas.affine, size),
  );
  return [...preferred, ...earlier, ...fullSize];
}

/** The last export of the picture's name, in any format, or undefined if there is none or a canvas has the name now. */
export function previousExport({ memory }: Folder, name: string): MemoryEntry | undefined {
  const last = memory.validEntries.find(({ file }) => fold(stemOf(file)) === fold(stemOf(name)));
  return last?.did === 'canvas' ? undefined : last;
}

type ByName = Pick<KnownPositions, 'byName' | 'byCloserName' | 'byRelatedName' | 'superseded'>;

/** Applies the answer that was given for the last export of this name. Only a canvas made since then can reopen the question. */
function withRememberedAnswer(subject: Subject, named: ByName): ByName {
  const { folder, name, size } = subject;
  const previous = previousExport(folder, name);
  const [position] = previous?.answered ? distinct(subject, positionsOn([previous], size)) : [];
  if (!position || isShrunk(position)) return named;

  const onCanvases = positionsFrom(subject, () => canvasesIn(folder));
  const onSameCanvas = onCanvases.find(({ affine }) => isSamePosition(affine, position.affine, size));
  const answer = { ...(onSameCanvas ?? position), isAnswer: true };
  const stillOpen = (positions: readonly KnownPosition[]): KnownPosition[] => {
    const madeSince = positions.filter((known) => isOfCanvas(known) && isNewer(folder, known, previous));
    return distinct(subject, madeSince, [answer]);
  };
  return {
    byName: [...stillOpen(named.byName), answer],
    byCloserName: stillOpen(named.byCloserName),
    // A canvas that has the picture's new size was not among the choices at its old size.
    byRelatedName:
      position.scale === 1 ? stillOpen(named.byRelatedName) : distinct(subject, named.byRelatedName, [answer]),
    superseded: [],
  };
}

function positionsOnNamedCanvases(subject: Subject): KnownPosition[] {
  return positionsFrom(subject, (stem, size) => canvasesNamedBy(subject.folder, stem, size));
}

function positionsOnSimilarCanvases(subject: Subject, which: 'closer' | 'related'): KnownPosition[] {
  return latestOfEach(positionsFrom(subject, (stem, size) => canvasesSimilarTo(subject.folder, stem, size)[which]));
}

/**
 * The positions that the picture's name points to: its canvas, its earlier exports, and canvases with similar names.
 */
function positionsByName(subject: Subject): ByName {
  const earlier = earlierPositions(subject);
  const onCanvas = positionsOnNamedCanvases(subject);
  const byName = distinct(subject, mergeWithEarlier(subject, earlier, latestOfEach(onCanvas)));
  const byCloserName = distinct(subject, positionsOnSimilarCanvases(subject, 'closer'), byName);
  const isRescaled = onCanvas.length > 0 && onCanvas.every(({ scale }) => scale !== 1);
  const related = isRescaled ? positionsOnSimilarCanvases(subject, 'related').filter(({ scale }) => scale === 1) : [];
  return withRememberedAnswer(subject, {
    byName,
    byCloserName,
    byRelatedName: distinct(subject, related, [...byName, ...byCloserName]),
    superseded: earlier.length > 0 ? [] : distinct(subject, onCanvas, byName),
  });
}

/** The position of a remembered picture with the same bytes. One that had the same name is preferred. */
function positionByBytes(subject: Subject): KnownPosition | undefined {
  const { folder, dir, name, size } = subject;
  const { memory } = folder;
  const isThisPicture = (entry: MemoryEntry): boolean => {
    if (!hasSameSize(entry, size) || !entry.fingerprint) return false;
    return dir === folder.dir ? memory.isPictureOf(entry, name) : hasBytesOf(dir, name, entry.fingerprint);
  };
  const entries = [...entriesWithName(subject), ...memory.validEntries].filter(isThisPicture);
  return distinct(subject, positionsOn(entries, size))[0];
}

/** The position of a canvas that a renamed picture's name points to now, and did not before. */
function positionByNewName(subject: Subject, before: KnownPosition): KnownPosition | undefined {
  const { folder, size } = subject;
  const closer = positionsOnSimilarCanvases(subject, 'closer');
  if (closer.some(({ affine }) => isSamePosition(affine, before.affine, size))) return undefined;
  const named = latestOfEach(positionsOnNamedCanvases(subject));
  if (named.length === 0) return undefined;

  const oldStem = stemOf(before.from);
  const namedBefore = canvasesNamedBy(folder, oldStem, size);
  const resembledBefore = canvasesSimilarTo(folder, oldStem, size).closer;
  const notAmong = (positions: readonly KnownPosition[], canvases: readonly MemoryEntry[]): KnownPosition[] =>
    positions.filter((known) => !isShrunk(known) && !canvases.some(({ file }) => file === known.from));
  const isRenamed = fold(before.from) !== fold(subject.name);
  const newlyResembled = isRenamed ? notAmong(closer, [...namedBefore, ...resembledBefore]) : [];
  return distinct(subject, [...newlyResembled, ...notAmong(named, namedBefore)], [before])[0];
}

/** The positions of other pictures of the same size that have been found on the tiles in this run. */
function positionsJustFound({ folder, name, size }: Subject): KnownPosition[] {
  return [...folder.evidence.searchResults].flatMap(([file, results]) => {
    const from = path.basename(file);
    const match = onTiles(results)?.found;
    if (!match || from === name || sliceOf(from)) return [];
    const header = headerOf(folder.dir, from);
    return header && hasSameSize(header, size) ? [{ affine: match.affine, from, scale: 1 }] : [];
  });
}

/** The positions of the canvases and exports that the picture's size fits, whatever their names. */
function positionsBySize(subject: Subject): KnownPosition[] {
  const { folder, name, size } = subject;
  const exports = folder.memory.validEntries.filter(({ did }) => did !== 'canvas');
  const onCanvases = positionsFrom(subject, () => canvasesIn(folder));
  if (slicesWith(folder, name)) {
    const ofWholeSize: Select = (_, whole) => exports.filter((entry) => hasSameSize(entry, whole));
    return distinct(subject, [...onCanvases, ...positionsAsSlice(subject, ofWholeSize)]);
  }
  const alike = exports.filter((entry) => hasSameSize(entry, size) || fold(entry.file) === fold(name));
  return distinct(subject, [...onCanvases, ...positionsOn(alike, size), ...positionsJustFound(subject)]);
}

/** Lists the positions that are already known for a picture, by the kind of evidence for each. */
export function knownPositionsOf(folder: Folder, picture: FileIn, size: Size, options: KnownOptions): KnownPositions {
  const subject = { folder, dir: picture.dir, name: picture.name, size, ...options };
  const byBytes = options.afresh ? undefined : positionByBytes(subject);
  return {
    ...positionsByName(subject),
    byBytes,
    byNewName: byBytes && positionByNewName(subject, byBytes),
    bySize: positionsBySize(subject),
    canvases: canvasesNamedBy(folder, stemOf(picture.name), size),
  };
}
