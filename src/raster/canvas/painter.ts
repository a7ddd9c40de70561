// Paints a canvas one strip of rows at a time. Each tile is decoded once, and released when the strips have passed it.

import path from 'node:path';
import type Sharp from 'sharp';
import { clamp, remember } from '../../common/collections.ts';
import { colourBands } from '../../formats/headers/image-header.ts';
import { minus, type Size, type Vec } from '../../geo/affine.ts';
import {
  area,
  edgeDistance,
  grown,
  intersection,
  onWholePixels,
  outside,
  scaleWindow,
  type Window,
  wholeOf,
} from '../../geo/window.ts';
import { decode } from '../decode/decode.ts';
import { allocateSamples, type Decoded } from '../decode/decoded.ts';
import { type CanvasJob, type CanvasTile, GAP_GREY, isOpaque } from '../jobs.ts';
import { fillPiece, type Raster } from '../resample/fill.ts';
import type { PixelFormat, ReadRow, Samples } from '../resample/resample.ts';

/** Two pixel grids count as aligned if they differ by no more than this, in a tile's pixels. */
const ALIGNMENT_TOLERANCE = 0.01;

/** How many of a tile's own pixels there are for each canvas pixel, along each axis. */
function tilePixelsPerCanvasPixel({ file: { header }, window }: CanvasTile): Vec {
  return { x: header.width / window.width, y: header.height / window.height };
}

/** Where `other` lies in the pixels of `tile`, or undefined if their pixel grids are not aligned. */
function alignedWindowOf(tile: CanvasTile, other: CanvasTile): Window | undefined {
  const at = scaleWindow({ ...other.window, ...minus(other.window, tile.window) }, tilePixelsPerCanvasPixel(tile));
  const whole = { ...wholeOf(other.file.header), x: Math.round(at.x), y: Math.round(at.y) };
  return edgeDistance(at, whole) <= ALIGNMENT_TOLERANCE ? whole : undefined;
}

/**
 * Adds a margin around a decoded tile, so that resampling leaves no seam. The margin shows the aligned neighbours that
 * have the same pixel format, and elsewhere repeats the tile's edge.
 */
function withMargin(
  tileImage: Decoded,
  size: Size,
  margin: number,
  neighbours: readonly { image: Decoded; at: Window }[],
): Decoded {
  const { bands } = tileImage.format;
  const rim = outside(grown(wholeOf(size), margin), [wholeOf(size)]);
  const patches = neighbours
    .filter(({ image }) => JSON.stringify(image.format) === JSON.stringify(tileImage.format))
    .flatMap(({ image, at }) =>
      rim
        .map((side) => intersection(side, at))
        .filter((part) => part !== undefined)
        .map((part) => ({ image, at, part })),
    );
  const read: ReadRow = (row, column, into) => {
    const y = row - margin;
    const x = column - margin;
    const pixels = into.length / bands;
    const from = Math.max(0, -x) * bands;
    const to = Math.min(pixels, size.width - x) * bands;
    tileImage.read(clamp(y, 0, size.height - 1), Math.max(0, x), into.subarray(from, to));
    for (let i = from - 1; i >= 0; i--) into[i] = into[i + bands]!;
    for (let i = to; i < into.length; i++) into[i] = into[i - bands]!;
    for (const { image, at, part } of patches) {
      const run = intersection(part, { x, y, width: pixels, height: 1 });
      if (run) image.read(y - at.y, run.x - at.x, into.subarray((run.x - x) * bands, (run.x - x + run.width) * bands));
    }
  };
  const ready = async (rows: number): Promise<void> => {
    await tileImage.ready(clamp(rows - margin, 1, size.height));
    for (const { image, at, part } of patches)
      await image.ready(clamp(Math.min(rows - margin, part.y + part.height) - at.y, 0, at.height));
  };
  return { ...tileImage, read, ready };
}

/** Alpha-blends `piece` over `strip`, with its top-left corner at `at`. Their pixel formats may differ. */
function blendOver(piece: Raster, at: Vec, strip: Raster): void {
  const from = piece.format;
  const to = strip.format;
  const colours = to.bands - Number(to.alpha);
  const pieceColours = from.bands - Number(from.alpha);
  const depth = to.max / from.max;
  const isPlain = !from.alpha && from.bands === to.bands && depth === 1;
  const source = piece.samples;
  const target = strip.samples;
  for (let y = 0; y < piece.height; y++) {
    let i = y * piece.width * from.bands;
    let o = ((at.y + y) * strip.width + at.x) * to.bands;
    const end = i + piece.width * from.bands;
    if (isPlain) target.set(source.subarray(i, end), o);
    for (; !isPlain && i < end; i += from.bands, o += to.bands) {
      const over = from.alpha ? source[i + pieceColours]! / from.max : 1;
      const under = (1 - over) * (to.alpha ? target[o + colours]! / to.max : 1);
      for (let c = 0; c < colours && over > 0; c++)
        target[o + c] =
          (over * depth * source[i + Math.min(c, pieceColours - 1)]! + under * target[o + c]!) / (over + under) + 0.5;
      if (to.alpha) target[o + colours] = (over + under) * to.max + 0.5;
    }
  }
}

export class Painter {
  readonly format: PixelFormat;
  private readonly decoding = new Map<CanvasTile, Promise<Decoded>>();
  /** Reusable arrays for a resampled tile: the 8-bit one at index 0, and the 16-bit one at index 1. */
  private buffer: Samples[] = [];

  constructor(
    private readonly sharp: typeof Sharp,
    private readonly job: CanvasJob,
    private readonly scratch: string,
  ) {
    const files = job.tiles.map(({ file }) => file);
    const isJpeg = job.format === 'jpg';
    const alpha = !isJpeg && (job.hasGaps || !files.every(isOpaque));
    const is16Bit = !isJpeg && files.every(({ header }) => header.dataType === 'UInt16');
    const colours = Math.max(...files.map(({ header }) => colourBands(header)));
    this.format = { bands: colours + Number(alpha), max: is16Bit ? 0xffff : 0xff, alpha };
  }

  private decoded(tile: CanvasTile): Promise<Decoded> {
    const scratch = path.join(this.scratch, `tile-${this.job.tiles.indexOf(tile)}`);
    return remember(this.decoding, tile, () => decode(this.sharp, tile.file, scratch, false));
  }

  /** How far beyond a tile's edge its pixels are still needed for resampling, in the canvas's pixels. */
  private reachOf(tile: CanvasTile): number {
    const { x, y } = tilePixelsPerCanvasPixel(tile);
    return 4 * Math.max(1, 1 / x, 1 / y);
  }

  /** Paints `part` of the canvas from one tile, on the strip that starts at canvas row `top`. */
  private async paintTile(tile: CanvasTile, part: Window, strip: Raster, top: number): Promise<void> {
    const step = tilePixelsPerCanvasPixel(tile);
    const { header } = tile.file;
    const exact = scaleWindow({ ...part, ...minus(part, tile.window) }, step);
    const isCopy =
      edgeDistance(exact, { ...part, x: Math.round(exact.x), y: Math.round(exact.y) }) <= ALIGNMENT_TOLERANCE;
    const margin = isCopy ? 0 : Math.ceil(2.5 * Math.max(1, step.x, step.y)) + 1;
    const around = grown(part, this.reachOf(tile));
    const nearbyTiles = isCopy
      ? []
      : this.job.tiles.filter((other) => other !== tile && intersection(other.window, around));
    const neighbours = [];
    for (const other of nearbyTiles) {
      const at = alignedWindowOf(tile, other);
      if (at) neighbours.push({ at, image: await this.decoded(other) });
    }
    const source = withMargin(await this.decoded(tile), header, margin, neighbours);
    const window = isCopy ? onWholePixels(exact) : { ...exact, x: exact.x + margin, y: exact.y + margin };
    const length = area(part) * source.format.bands;
    const depth = Number(source.format.max > 255);
    if ((this.buffer[depth]?.length ?? 0) < length) this.buffer[depth] = allocateSamples(source.format, length);
    const piece = { name: '', pixels: { width: part.width, height: part.height }, covered: wholeOf(part), window };
    const filled = await fillPiece(
      source,
      grown(wholeOf(header), margin),
      piece,
      this.job.resample,
      this.buffer[depth]!,
    );
    blendOver(filled, { x: part.x, y: part.y - top }, strip);
  }

  /** Paints the strip of `height` rows from row `top` into `samples`. Strips must be requested from the top down. */
  async paint(top: number, height: number, samples: Samples): Promise<Raster> {
    const { format, job } = this;
    const { width } = job.size;
    const strip = { width, height, format, samples: samples.subarray(0, width * height * format.bands) };
    strip.samples.fill(format.alpha ? 0 : (GAP_GREY * format.max) / 255);
    for (const tile of job.tiles) {
      const part = intersection(onWholePixels(tile.window), { x: 0, y: top, width, height });
      if (part) await this.paintTile(tile, part, strip, top);
    }
    await this.release(({ window }, reach) => window.y + window.height + reach < top + height);
    return strip;
  }

  /**
   * Releases the decoded tiles for which `isDone` is true, or all of them. Damage in a tile's last rows may be reported
   * only here.
   */
  async release(isDone = (_tile: CanvasTile, _reach: number): boolean => true): Promise<void> {
    for (const [tile, image] of this.decoding) {
      if (!isDone(tile, this.reachOf(tile))) continue;
      this.decoding.delete(tile);
      await (await image).finish();
    }
  }
}
