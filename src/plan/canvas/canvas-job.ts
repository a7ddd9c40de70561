// Builds the job that `raster/` is given to make a canvas.

import type { CanvasChoices } from '../../choices/choices.ts';
import { InputError } from '../../common/errors.ts';
import { LIMITS } from '../../common/limits.ts';
import { grouped } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { readBaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { minus, type Size } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';
import { dimensions } from '../../geo/measure.ts';
import { area, intersection, onWholePixels, outside, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import { spanWindow } from '../../identify/span.ts';
import { defaultQuality } from '../../raster/encode/jpeg-quality.ts';
import { type CanvasJob, type CanvasTile, isOpaque } from '../../raster/jobs.ts';
import { tidied } from '../cut/cut-cells.ts';
import { rasterFileOf } from '../cut/cut-job.ts';
import { type CutSource, isPlainJpeg, JPEG_MAX_SIDE } from '../cut/cut-source.ts';
import type { TileOnCanvas } from './canvas-tiles.ts';

const GIMP_MAX_SIDE = 524_288;

/** The area that a canvas covers, in the base tile's pixels. Negative `columns` or `rows` extend it left or up. */
export function canvasWindow(folder: Folder, base: Base, { columns, rows }: Grid): Window {
  const { width, height } = spanWindow(folder, base, { columns: Math.max(1, columns), rows: Math.max(1, rows) });
  const x = Math.min(0, columns + 1) * base.size.width;
  const y = Math.min(0, rows + 1) * base.size.height;
  return { x, y, width: width - x, height: height - y };
}

/** Throws if the canvas would be too large for its format or for GIMP, or less than a pixel across. */
export function refuseTooLarge(name: string, size: Size, { format }: CanvasChoices): void {
  const side = Math.max(size.width, size.height);
  const sizeText = `${name} would be ${dimensions(size)} pixels`;
  const advice = 'Take fewer tiles, or a larger pixel size';
  if (Math.min(size.width, size.height) < 1) throw new InputError(`${sizeText}. Take a smaller pixel size.`);
  if (format === 'jpg' && side > JPEG_MAX_SIDE)
    throw new InputError(
      `${sizeText}, but a JPEG holds at most ${grouped(JPEG_MAX_SIDE)} a side. ${advice}. A TIFF can be larger.`,
      { to: 'other-format', with: 'tif' },
    );
  if (side > GIMP_MAX_SIDE || area(size) > LIMITS.imagePixels)
    throw new InputError(
      `${sizeText}, and the limit is ${grouped(GIMP_MAX_SIDE)} a side and ${LIMITS.imagePixels / 1e9} gigapixels. ${advice}.`,
    );
}

/**
 * Whether the tiles can be joined without decoding them. They must be opaque baseline JPEGs of one quality, unscaled,
 * that meet on block boundaries and do not overlap.
 */
function canJoinLosslessly(tiles: readonly CanvasTile[], sources: readonly CutSource[], size: Size): boolean {
  const jpegs = sources.map((source) =>
    isPlainJpeg(source) ? source.dir.inspect(source.name, readBaselineJpeg) : undefined,
  );
  const [first] = jpegs;
  if (
    !first?.lumaDcQuantiser ||
    !jpegs.every((each) => each?.lumaDcQuantiser && each.standardHeaderFor(size).equals(first.standardHeaderFor(size)))
  )
    return false;
  const isBlockAligned = (start: number, length: number, unit: number, canvasLength: number): boolean =>
    start >= 0 &&
    start % unit === 0 &&
    (start + length === canvasLength || (length % unit === 0 && start + length < canvasLength));
  return tiles.every(
    ({ file, window }, i) =>
      isOpaque(file) &&
      window.width === file.header.width &&
      window.height === file.header.height &&
      isBlockAligned(window.x, window.width, first.unit.width, size.width) &&
      isBlockAligned(window.y, window.height, first.unit.height, size.height) &&
      !tiles.slice(0, i).some((other) => intersection(other.window, window)),
  );
}

/** Converts the tiles' windows from the base tile's pixels to the pixels of a canvas of `size`. */
export function inCanvasPixels(tilesOnCanvas: readonly TileOnCanvas[], canvasArea: Window, size: Size): CanvasTile[] {
  const scale = { x: size.width / canvasArea.width, y: size.height / canvasArea.height };
  return tilesOnCanvas.map(({ source, window }) => ({
    file: rasterFileOf(source),
    window: tidied(scaleWindow({ ...window, ...minus(window, canvasArea) }, scale)),
  }));
}

export function canvasJob(
  name: string,
  choices: CanvasChoices,
  canvasArea: Window,
  size: Size,
  tilesOnCanvas: readonly TileOnCanvas[],
): CanvasJob {
  const { format, resample, quality } = choices;
  const tiles = inCanvasPixels(tilesOnCanvas, canvasArea, size);
  const hasGaps =
    outside(
      wholeOf(size),
      tiles.map(({ window }) => onWholePixels(window)),
    ).length > 0;
  const lossless =
    format === 'jpg' &&
    quality === undefined &&
    canJoinLosslessly(
      tiles,
      tilesOnCanvas.map(({ source }) => source),
      size,
    );
  return { name, size, format, resample, quality: quality ?? defaultQuality('jpg'), tiles, hasGaps, lossless };
}
