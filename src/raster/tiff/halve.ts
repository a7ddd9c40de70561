import type { Size, Vec } from '../../geo/affine.ts';
import { intersection, wholeOf } from '../../geo/window.ts';
import type { Raster } from '../fill.ts';
import type { Samples } from '../resample.ts';

/** Copies what overlaps, with the corner of `from` at `at`. Where it is clear, what is there stays. */
export function paste(from: Raster, at: Vec, into: Raster): void {
  const shared = intersection(wholeOf(into), { x: at.x, y: at.y, width: from.width, height: from.height });
  const [theirs, ours] = [from.format, into.format];
  for (let y = shared?.y ?? 0; shared && y < shared.y + shared.height; y++) {
    const start = ((y - at.y) * from.width + shared.x - at.x) * theirs.bands;
    const row = from.samples.subarray(start, start + shared.width * theirs.bands);
    let to = (y * into.width + shared.x) * ours.bands;
    if (theirs.bands === ours.bands && !theirs.alpha) {
      into.samples.set(row, to);
      continue;
    }
    const colours = theirs.bands - Number(theirs.alpha);
    for (let i = 0; i < row.length; i += theirs.bands, to += ours.bands) {
      const alpha = theirs.alpha ? row[i + colours]! : ours.max;
      if (alpha === 0) continue;
      for (let band = 0; band < colours; band++) into.samples[to + band] = row[i + band]!;
      if (ours.alpha) into.samples[to + colours] = alpha;
    }
  }
}

/** The average of four pixels that all show. */
function halvePlainly({ samples, width, format: { bands } }: Raster, into: Raster, at: Vec, size: Size): void {
  const line = width * bands;
  const out = into.samples;
  for (let y = 0; y < size.height; y++) {
    let to = ((at.y + y) * into.width + at.x) * bands;
    for (let i = 2 * y * line, end = i + 2 * size.width * bands; i < end; i += bands) {
      for (const stop = i + bands; i < stop; i++) {
        out[to++] = (samples[i]! + samples[i + bands]! + samples[i + line]! + samples[i + line + bands]! + 2) >> 2;
      }
    }
  }
}

/** Clear and no-data pixels do not count towards the colour, and nor does anything past `valid`. */
function halvePixel(
  { samples, width, format }: Raster,
  valid: Size,
  x: number,
  y: number,
  into: Samples,
  to: number,
): void {
  const { bands, alpha, noData } = format;
  const [right, bottom] = [Math.min(2 * x + 2, valid.width), Math.min(2 * y + 2, valid.height)];
  for (let band = 0; band < bands; band++) {
    let [sum, weights] = [0, 0];
    for (let row = 2 * y; row < bottom; row++) {
      for (let i = (row * width + 2 * x) * bands; i < (row * width + right) * bands; i += bands) {
        // As in GDAL, alpha is the average of those that show, so that no seam opens where two collars meet.
        const opacity = alpha ? samples[i + bands - 1]! : Number(samples[i + band] !== noData);
        const weight = alpha && band === bands - 1 ? Math.sign(opacity) : opacity;
        sum += weight * samples[i + band]!;
        weights += weight;
      }
    }
    const value = weights === 0 ? (noData ?? 0) : Math.round(sum / weights);
    into[to + band] = weights > 0 && value === noData ? value + (value === 0 ? 1 : -1) : value;
  }
}

/** Draws the `valid` part of a tile at half size. */
export function halve(tile: Raster, valid: Size, into: Raster, at: Vec): void {
  const { alpha, noData, bands } = tile.format;
  const plain =
    alpha || noData !== undefined ? { width: 0, height: 0 } : { width: valid.width >> 1, height: valid.height >> 1 };
  halvePlainly(tile, into, at, plain);
  for (let y = 0; 2 * y < valid.height; y++) {
    for (let x = y < plain.height ? plain.width : 0; 2 * x < valid.width; x++) {
      halvePixel(tile, valid, x, y, into.samples, ((at.y + y) * into.width + at.x + x) * bands);
    }
  }
}
