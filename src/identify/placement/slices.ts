// The slices of a canvas, as GIMP names them. They are one export and one layer.

import { groupBy, unique } from '../../common/collections.ts';
import { fold, naturalSort } from '../../common/text.ts';
import { type Directory, headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { extensionOf, stemOf } from '../../formats/file-types.ts';
import { type Size, sizeKey, type Vec } from '../../geo/affine.ts';
import type { Window } from '../../geo/window.ts';

/** GIMP's "Slice using guides" gives `NAME-COLUMN-ROW`, and its web slicer `NAME_ROW_COLUMN`, both from 0. */
export function sliceOf(file: string): { whole: string; numbers: Vec; columnFirst: boolean } | undefined {
  const [, whole, mark, first, second] = /^(.+)([-_])(\d{1,2})\2(\d{1,2})$/s.exec(stemOf(file)) ?? [];
  return whole === undefined
    ? undefined
    : { whole, numbers: { x: Number(first), y: Number(second) }, columnFirst: mark === '-' };
}

/** One way that the slices could fit together. */
export interface SliceLayout {
  readonly size: Size;
  /** In the whole picture's pixels. */
  readonly windows: ReadonlyMap<string, Window>;
}

export interface Slices {
  readonly whole: string;
  readonly files: readonly string[];
  /** As GIMP would have it, and then the other way if the sizes allow that too. */
  readonly sliceLayouts: readonly SliceLayout[];
}

/** Where each column or row starts, and last where they end. Nothing if sizes disagree, or one is wholly missing. */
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
  const [left, top] = [Math.min(...pieces.map(({ x }) => x)), Math.min(...pieces.map(({ y }) => y))];
  const windows = pieces.map(({ file, x, y, width, height }): [string, Window] => [
    file,
    { x: columns[x - left] ?? 0, y: rows[y - top] ?? 0, width, height },
  ]);
  return { size: { width: columns.at(-1) ?? 0, height: rows.at(-1) ?? 0 }, windows: new Map(windows) };
}

const sets = new WeakMap<Directory, Map<string, Slices>>();

function findSlices(folder: Folder): Map<string, Slices> {
  const named = folder.withRole('loose', 'export').flatMap((file) => {
    const slice = sliceOf(file);
    const header = slice && headerOf(folder.dir, file);
    return slice && header ? { ...slice, file, width: header.width, height: header.height } : [];
  });
  const groups = groupBy(named, ({ whole, columnFirst, file }) => `${fold(whole)}/${columnFirst}/${extensionOf(file)}`);
  const found = [...groups.values()].flatMap((group): Slices[] => {
    const [first] = group;
    if (!first || group.length < 2 || !group.some(({ numbers }) => Math.min(numbers.x, numbers.y) === 0)) return [];
    const sliceLayouts = [first.columnFirst, !first.columnFirst].flatMap(
      (columnFirst) =>
        sliceLayoutOf(
          group.map(({ numbers: { x, y }, ...rest }) => ({ ...rest, ...(columnFirst ? { x, y } : { x: y, y: x }) })),
        ) ?? [],
    );
    return [
      {
        whole: first.whole,
        files: naturalSort(
          group.map(({ file }) => file),
          String,
        ),
        sliceLayouts,
      },
    ];
  });
  return new Map(found.flatMap((slices) => slices.files.map((file) => [file, slices])));
}

/** The set that this file is one of. */
export function slicesWith(folder: Folder, file: string): Slices | undefined {
  const byFile = sets.get(folder.dir) ?? findSlices(folder);
  sets.set(folder.dir, byFile);
  return byFile.get(file);
}

/** A picture that a slice may be part of, and which part. */
export interface Whole {
  readonly stem: string;
  readonly size: Size;
  readonly slice: Window;
}

/** The other order counts only if it gives another size than GIMP's does. */
export function wholesOf(folder: Folder, file: string): Whole[] {
  const { whole: stem = '', sliceLayouts = [] } = slicesWith(folder, file) ?? {};
  return sliceLayouts
    .filter(({ size }, i) => sliceLayouts.findIndex((other) => sizeKey(other.size) === sizeKey(size)) === i)
    .map(({ size, windows }) => ({ stem, size, slice: windows.get(file) as Window }));
}
