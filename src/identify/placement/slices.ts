// Recognises the slices of a canvas by the names that GIMP gives them. A set of slices is one export and one layer.

import { groupBy, isDefined, unique } from '../../common/collections.ts';
import { fold, naturalSort } from '../../common/text.ts';
import { type Directory, headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { extensionOf, stemOf } from '../../formats/file-types.ts';
import { type Size, sizeKey, type Vec } from '../../geo/affine.ts';
import type { Window } from '../../geo/window.ts';

/**
 * Parses a slice's file name, or returns undefined if it is not one. GIMP's "Slice using guides" writes `NAME-
 * COLUMN-ROW`, and its web slicer writes `NAME_ROW_COLUMN`. Both count from 0.
 */
export function sliceOf(file: string): { whole: string; numbers: Vec; columnFirst: boolean } | undefined {
  const [, whole, separator, first, second] = /^(.+)([-_])(\d{1,2})\2(\d{1,2})$/s.exec(stemOf(file)) ?? [];
  return whole === undefined
    ? undefined
    : { whole, numbers: { x: Number(first), y: Number(second) }, columnFirst: separator === '-' };
}

/** One way that the slices could fit together. */
export interface SliceLayout {
  readonly size: Size;
  /** The window of each slice, by file name, in the whole picture's pixels. */
  readonly windows: ReadonlyMap<string, Window>;
}

export interface Slices {
  /** The name that the slices share, without their numbers. */
  readonly whole: string;
  readonly files: readonly string[];
  /** The layouts that the sizes allow: GIMP's own order first, and then the one with rows and columns swapped. */
  readonly sliceLayouts: readonly SliceLayout[];
}

/**
 * Where each column or row starts, followed by where the last ends. Undefined if the sizes within one disagree, or
 * one has no slice.
 */
function startsOf(parts: readonly { index: number; length: number }[]): number[] | undefined {
  const byIndex = groupBy(parts, ({ index }) => index);
  const edges = [0];
  for (let index = Math.min(...byIndex.keys()); index <= Math.max(...byIndex.keys()); index++) {
    const [length, other] = unique((byIndex.get(index) ?? []).map((part) => part.length));
    if (length === undefined || other !== undefined) return undefined;
    edges.push((edges.at(-1) ?? 0) + length);
  }
  return edges;
}

/** How pieces fit together when `x` and `y` are their columns and rows, or undefined if their sizes do not allow it. */
export function sliceLayoutOf(pieces: readonly (Vec & Size & { file: string })[]): SliceLayout | undefined {
  const columns = startsOf(pieces.map(({ x, width }) => ({ index: x, length: width })));
  const rows = startsOf(pieces.map(({ y, height }) => ({ index: y, length: height })));
  if (!columns || !rows) return undefined;
  const left = Math.min(...pieces.map(({ x }) => x));
  const top = Math.min(...pieces.map(({ y }) => y));
  const windows = pieces.map(({ file, x, y, width, height }): [string, Window] => [
    file,
    { x: columns[x - left] ?? 0, y: rows[y - top] ?? 0, width, height },
  ]);
  return { size: { width: columns.at(-1) ?? 0, height: rows.at(-1) ?? 0 }, windows: new Map(windows) };
}

const slicesByDirectory = new WeakMap<Directory, Map<string, Slices>>();

/** Every set of slices in a folder, under the name of each of its files. A set has two or more, and some number is 0. */
function findSlices(folder: Folder): Map<string, Slices> {
  const candidates = folder
    .withRole('loose', 'export')
    .map((file) => {
      const slice = sliceOf(file);
      const header = slice && headerOf(folder.dir, file);
      return slice && header && { ...slice, file, width: header.width, height: header.height };
    })
    .filter(isDefined);
  const groups = groupBy(
    candidates,
    ({ whole, columnFirst, file }) => `${fold(whole)}/${columnFirst}/${extensionOf(file)}`,
  );
  const byFile = new Map<string, Slices>();
  for (const group of groups.values()) {
    const [first] = group;
    const countsFromZero = group.some(({ numbers }) => Math.min(numbers.x, numbers.y) === 0);
    if (!first || group.length < 2 || !countsFromZero) continue;
    const layoutFor = (columnFirst: boolean): SliceLayout | undefined =>
      sliceLayoutOf(
        group.map(({ numbers: { x, y }, ...rest }) => ({ ...rest, ...(columnFirst ? { x, y } : { x: y, y: x }) })),
      );
    const sliceLayouts = [layoutFor(first.columnFirst), layoutFor(!first.columnFirst)].filter(isDefined);
    const names = group.map(({ file }) => file);
    const slices = { whole: first.whole, files: naturalSort(names, String), sliceLayouts };
    for (const file of slices.files) byFile.set(file, slices);
  }
  return byFile;
}

/**
 * The set of slices that this file belongs to, or undefined if it is not a slice. The sets are cached per directory.
 */
export function slicesWith(folder: Folder, file: string): Slices | undefined {
  const byFile = slicesByDirectory.get(folder.dir) ?? findSlices(folder);
  slicesByDirectory.set(folder.dir, byFile);
  return byFile.get(file);
}

/** A picture that a slice may be part of, and which part. */
export interface Whole {
  readonly stem: string;
  readonly size: Size;
  readonly slice: Window;
}

/**
 * The whole pictures that a slice may be part of. The swapped order counts only if it gives another size than
 * GIMP's.
 */
export function wholesOf(folder: Folder, file: string): Whole[] {
  const { whole: stem = '', sliceLayouts = [] } = slicesWith(folder, file) ?? {};
  return sliceLayouts
    .filter(({ size }, i) => sliceLayouts.findIndex((other) => sizeKey(other.size) === sizeKey(size)) === i)
    .map(({ size, windows }) => ({ stem, size, slice: windows.get(file) as Window }));
}
