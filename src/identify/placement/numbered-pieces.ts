// Recognises the pieces of a canvas that an editor has split and numbered, as Krita and Photoshop do: NAME_1 to NAME_4.
// Unlike GIMP's slices, their names do not say where each one goes.

import { fold } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { thumbnailIn } from '../../folder/known-image.ts';
import { extensionOf, stemOf } from '../../formats/file-types.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import type { Affine, Size, Vec } from '../../geo/affine.ts';
import { placeWindow, scaleWindow } from '../../geo/window.ts';
import { showSamePhoto } from '../../raster/match/thumbnail.ts';
import { canvasesNamedBy } from './canvases.ts';
import { type SliceLayout, sliceLayoutOf, slicesWith } from './slices.ts';

/** Where a picture lies if it and its numbered siblings are the pieces of a canvas. */
export interface PiecePosition {
  readonly affine: Affine;
  readonly canvas: MemoryEntry;
  /** The size of all the pieces together, divided by the canvas's size. */
  readonly scale: number;
  /** The piece's column and row, from 0. */
  readonly cell: Vec;
  /** All the pieces, in the order of their numbers. */
  readonly files: readonly string[];
}

interface NumberedPicture extends Size {
  readonly file: string;
  readonly number: number;
}

/** Splits a name such as `Station 1942_01.jpg` or `Station 1942 (1).jpg` before its last number. A year is not such a number. */
function splitNumber(file: string): { prefix: string; number: number } | undefined {
  const [, prefix, digits] = /^(.*\D)(\d{1,3})\)?$/s.exec(stemOf(file)) ?? [];
  return prefix === undefined ? undefined : { prefix, number: Number(digits) };
}

/** The pictures that differ from `name` only by number, in order. Empty unless they count up from 0 or 1 with no gap. */
function numberedSeries(folder: Folder, name: string, prefix: string): NumberedPicture[] {
  const series: NumberedPicture[] = [];
  for (const file of folder.withRole('loose', 'export')) {
    const parts = splitNumber(file);
    if (!parts || fold(parts.prefix) !== fold(prefix) || extensionOf(file) !== extensionOf(name)) continue;
    const header = headerOf(folder.dir, file);
    if (header) series.push({ file, number: parts.number, width: header.width, height: header.height });
  }
  series.sort((a, b) => a.number - b.number);
  const first = series[0]?.number === 0 ? 0 : 1;
  return series.length > 1 && series.every(({ number }, index) => number === first + index) ? series : [];
}

/** Every grid that so many pieces could fill, as the cell of each piece. Those numbered along the rows come first. */
function gridsOf(pieces: number): Vec[][] {
  const indices = Array.from({ length: pieces }, (_, index) => index);
  const divisors = indices.map((index) => index + 1).filter((divisor) => pieces % divisor === 0);
  const alongRows = divisors.map((columns) => indices.map((i) => ({ x: i % columns, y: Math.floor(i / columns) })));
  const downColumns = alongRows.map((cells) => cells.map(({ x, y }) => ({ x: y, y: x })));
  return [...alongRows, ...downColumns];
}

/** The whole multiple of the canvas's size that the pieces make up, or undefined if they make up none. */
function scaleOf({ size, windows }: SliceLayout, canvas: Size): number | undefined {
  const scale = Math.round(size.width / canvas.width);
  // An editor that makes equal pieces drops up to a pixel for each of them.
  const error = Math.max(Math.abs(size.width - scale * canvas.width), Math.abs(size.height - scale * canvas.height));
  return scale >= 1 && error < windows.size ? scale : undefined;
}

/** Whether any two of the pictures show the same photo, and so are versions of one export rather than its pieces. */
function areVersions(folder: Folder, files: readonly string[]): boolean {
  const thumbnails = files
    .map((file) => thumbnailIn(folder.image(file)) ?? rememberedThumbnail(folder, file))
    .filter((thumbnail) => thumbnail !== undefined);
  return thumbnails.some((first, index) => thumbnails.slice(index + 1).some((second) => showSamePhoto(first, second)));
}

function rememberedThumbnail({ memory }: Folder, file: string): MemoryEntry['thumbnail'] {
  return memory.of(file)?.historyEntries.find((entry) => memory.isPictureOf(entry, file))?.thumbnail;
}

/** The positions that a picture could have as a numbered piece of the canvas that it is named after, likeliest first. */
export function piecePositions(folder: Folder, name: string): PiecePosition[] {
  const prefix = splitNumber(name)?.prefix;
  if (prefix === undefined || slicesWith(folder, name)) return [];
  const series = numberedSeries(folder, name, prefix);
  const files = series.map(({ file }) => file);

  const positions = gridsOf(series.length).flatMap((cells): PiecePosition[] => {
    const sliceLayout = sliceLayoutOf(series.map((picture, index) => ({ ...picture, ...(cells[index] as Vec) })));
    const window = sliceLayout?.windows.get(name);
    if (!sliceLayout || !window) return [];
    const canvas = [sliceLayout.size, window]
      .flatMap((size) => canvasesNamedBy(folder, prefix, size))
      .find((named) => scaleOf(sliceLayout, named));
    const scale = canvas && scaleOf(sliceLayout, canvas);
    if (!canvas?.geoTransform || !scale) return [];
    const affine = placeWindow(
      canvas.geoTransform,
      scaleWindow(window, { x: 1 / scale, y: 1 / scale }),
      window,
      'exact',
    );
    return [{ affine, canvas, scale, cell: cells[files.indexOf(name)] as Vec, files }];
  });
  return positions.length > 0 && areVersions(folder, files) ? [] : positions;
}
