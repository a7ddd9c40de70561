// What was once known is not guessed again: the grounds that the folder's memory, or this run, offers for a picture.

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
import { canvasesIn, canvasesNamedBy } from './canvases.ts';
import { sliceOf, slicesWith, wholesOf } from './slices.ts';

export interface KnownGround {
  /** For the picture that was asked about, at its own size. */
  readonly affine: Affine;
  /** The canvas or export that has this ground. */
  readonly from: string;
  /** What is remembered of that, unless it has only just been found. */
  readonly entry?: MemoryEntry;
  /** The picture's size over that one's. */
  readonly scale: number;
}

/** No list has the same ground twice, and each has the likeliest first. */
export interface Known {
  /** Of a picture with these very bytes. */
  readonly byBytes?: KnownGround;
  /** Of another canvas than those bytes had, which it has been renamed after. */
  readonly byNewName?: KnownGround;
  /** Of its canvas, and of the pictures that had its name and size. */
  readonly byName: readonly KnownGround[];
  /** Of its canvas before that was made again. */
  readonly superseded: readonly KnownGround[];
  /** Of anything that has its size. */
  readonly bySize: readonly KnownGround[];
  /** The canvases that it is named after, even if it is only a crop. */
  readonly canvases: readonly MemoryEntry[];
}

export function isOfCanvas({ entry }: KnownGround): boolean {
  return entry?.did === 'canvas';
}

export function isShrunk({ scale }: KnownGround): boolean {
  return scale < 1;
}

/** Where a picture of this size lies if it is all of what `entry` was done with. */
function groundAs(entry: MemoryEntry, size: Size): KnownGround[] {
  const scale = plainScaleOf(size, entry);
  if (!entry.ground || !scale) return [];
  return [{ affine: placeWindow(entry.ground, wholeOf(entry), size, 'exact'), from: entry.file, entry, scale }];
}

/** The same for some canvases, and for a picture that may be a slice. */
function groundsOnCanvases(
  folder: Folder,
  name: string,
  size: Size,
  canvasesFor: (stem: string, size: Size) => MemoryEntry[],
): KnownGround[] {
  const ofWhole = wholesOf(folder, name).flatMap((whole) =>
    canvasesFor(whole.stem, whole.size)
      .flatMap((canvas) => groundAs(canvas, whole.size))
      .map((known) => ({ ...known, affine: placeWindow(known.affine, whole.slice, whole.slice, 'exact') })),
  );
  return ofWhole.length > 0 ? ofWhole : canvasesFor(stemOf(name), size).flatMap((canvas) => groundAs(canvas, size));
}

/** A canvas that is made again takes the place of the old one, unless the picture has the full size of the old alone. */
function latestOfEach(grounds: readonly KnownGround[]): KnownGround[] {
  return [...groupBy(grounds, ({ from }) => fold(stemOf(from))).values()].flatMap((made) =>
    unique([...made.filter((each) => !isShrunk(each)).slice(0, 1), ...made.slice(0, 1)]),
  );
}

/** Its own grounds come before that of its canvas, unless the canvas has been made since. */
function withOwn(folder: Folder, name: string, own: KnownGround[], ofCanvas: KnownGround[], size: Size): KnownGround[] {
  const [last] = own;
  if (!last) return ofCanvas;
  const newestFirst: readonly unknown[] = folder.memory.holding;
  const age = ({ entry }: KnownGround): number => newestFirst.indexOf(entry);
  const isNewer = (canvas: KnownGround): boolean => age(canvas) < age(last);
  const agrees = ({ affine }: KnownGround): boolean => offset(last.affine, affine, size).pixels <= 1;
  // A canvas that is sliced again may have its guides elsewhere.
  if (slicesWith(folder, name) && ofCanvas.length > 0 && !ofCanvas.some(isNewer)) return ofCanvas;
  const fullSize = ofCanvas.filter((canvas) => !isShrunk(canvas));
  return [...fullSize.filter((canvas) => isNewer(canvas) || agrees(canvas)), ...own, ...fullSize];
}

/** The pictures of its size that have been found in this run. */
function justFound({ dir, evidence }: Folder, name: string, size: Size): KnownGround[] {
  return [...evidence.looks].flatMap(([file, looks]) => {
    const [from, seen] = [path.basename(file), onTiles(looks)?.seen];
    const header = seen && from !== name && !sliceOf(from) ? headerOf(dir, from) : undefined;
    return seen && header && sizeKey(header) === sizeKey(size) ? { affine: seen.affine, from, scale: 1 } : [];
  });
}

/** Only the grounds that `counts` lets through are weighed. */
export function knownGrounds(folder: Folder, picture: FileIn, size: Size, counts: (ground: Affine) => boolean): Known {
  const { memory } = folder;
  const { dir, name } = picture;
  const distinct = (grounds: readonly KnownGround[], besides: readonly KnownGround[] = []): KnownGround[] =>
    grounds.filter(
      ({ affine }, i) =>
        counts(affine) &&
        ![...besides, ...grounds.slice(0, i)].some((other) => offset(other.affine, affine, size).pixels <= 1),
    );
  const hasName = ({ file }: MemoryEntry): boolean => fold(file) === fold(name);
  const hasSize = (entry: Size): boolean => sizeKey(entry) === sizeKey(size);
  const asEach = (entries: readonly MemoryEntry[]): KnownGround[] => entries.flatMap((entry) => groundAs(entry, size));
  const isThisPicture = (entry: MemoryEntry): boolean =>
    hasSize(entry) &&
    entry.fingerprint !== undefined &&
    (dir === folder.dir ? memory.isPictureOf(entry, name) : hasBytesOf(dir, name, entry.fingerprint));

  const exports = memory.holding.filter(({ did }) => did !== 'canvas');
  const ofName = memory.holding.filter(hasName);
  const sinceCanvas = ofName.filter((_, i) => ofName.slice(0, i + 1).every(({ did }) => did !== 'canvas'));
  const own = distinct(asEach(sinceCanvas.filter(hasSize)));
  const named = (stem: string, whole: Size): MemoryEntry[] => canvasesNamedBy(folder, stem, whole);
  const ofCanvas = groundsOnCanvases(folder, name, size, named).filter(({ affine }) => counts(affine));
  const byName = distinct(withOwn(folder, name, own, latestOfEach(ofCanvas), size));
  const ofExports = [
    ...asEach(exports.filter((each) => hasSize(each) || hasName(each))),
    ...justFound(folder, name, size),
  ];
  const ofAnyCanvas = groundsOnCanvases(folder, name, size, () => canvasesIn(folder));
  const ofSlice = wholesOf(folder, name).flatMap((whole) =>
    exports
      .filter((each) => sizeKey(each) === sizeKey(whole.size))
      .flatMap((each) => groundAs(each, whole.size))
      .map((known) => ({ ...known, affine: placeWindow(known.affine, whole.slice, whole.slice, 'exact') })),
  );
  const [byBytes] = distinct(asEach([...ofName, ...memory.holding].filter(isThisPicture)));
  const namedBefore = byBytes && named(stemOf(byBytes.from), size).map(({ file }) => file);
  const isNewName = (canvas: KnownGround): boolean => !isShrunk(canvas) && !namedBefore?.includes(canvas.from);
  return {
    byBytes,
    byNewName: byBytes && distinct(latestOfEach(ofCanvas).filter(isNewName), [byBytes])[0],
    byName,
    superseded: own.length > 0 ? [] : distinct(ofCanvas, byName),
    bySize: distinct([...ofAnyCanvas, ...(slicesWith(folder, name) ? ofSlice : ofExports)]),
    canvases: named(stemOf(name), size),
  };
}
