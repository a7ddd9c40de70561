import type { Size, Vec } from '../../geo/affine.ts';
import { intersection, wholeOf } from '../../geo/window.ts';
import type { Raster } from '../resample/fill.ts';
import type { Samples } from '../resample/resample.ts';

/**
 * Copies `from` onto `into` with its top-left corner at `at`, clipped to `into`. Fully transparent pixels are skipped,
 * and a grey source fills every colour band.
 */
export function paste(from: Raster, at: Vec, into: Raster): void {
  const shared = intersection(wholeOf(into), { x: at.x, y: at.y, width: from.width, height: from.height });
  const sourceFormat = from.format;
  const targetFormat = into.format;
  const colours = targetFormat.bands - Number(targetFormat.alpha);
  const isGrey = sourceFormat.bands < 3;
  for (let y = shared?.y ?? 0; shared && y < shared.y + shared.height; y++) {
    const start = ((y - at.y) * from.width + shared.x - at.x) * sourceFormat.bands;
    const row = from.samples.subarray(start, start + shared.width * sourceFormat.bands);
    let to = (y * into.width + shared.x) * targetFormat.bands;
    if (sourceFormat.bands === targetFormat.bands && !sourceFormat.alpha) {
      into.samples.set(row, to);
      continue;
    }
    for (let i = 0; i < row.length; i += sourceFormat.bands, to += targetFormat.bands) {
      const alpha = sourceFormat.alpha ? row[i + sourceFormat.bands - 1]! : targetFormat.max;
      if (alpha === 0) continue;
      for (let band = 0; band < colours; band++) into.samples[to + band] = row[isGrey ? i : i + band]!;
      if (targetFormat.alpha) into.samples[to + colours] = alpha;
    }
  }
}

/**
 * Writes `count` half-size pixels, starting at (`x`, `y`), to `into` from index `to`. Each is the mean of four opaque
 * pixels.
 */
function halveOpaquePixels(
  { samples, width, format: { bands } }: Raster,
  x: number,
  y: number,
  count: number,
  into: Samples,
  to: number,
): void {
  const rowLength = width * bands;
  let out = to;
  for (let i = 2 * (y * rowLength + x * bands), end = i + 2 * count * bands; i < end; i += bands) {
    for (const stop = i + bands; i < stop; i++) {
      into[out++] =
        (samples[i]! + samples[i + bands]! + samples[i + rowLength]! + samples[i + rowLength + bands]! + 2) >> 2;
    }
  }
}

/**
 * Writes the half-size pixel (`x`, `y`) to `into` at index `to`, as the mean of up to four pixels. Transparent and
 * no-data pixels are ignored, and so is anything outside `valid`.
 */
function halvePixel(
  { samples, width, format }: Raster,
  valid: Size,
  x: number,
  y: number,
  into: Samples,
  to: number,
): void {
  const { bands, alpha, noData } = format;
  const right = Math.min(2 * x + 2, valid.width);
  const bottom = Math.min(2 * y + 2, valid.height);
  for (let band = 0; band < bands; band++) {
    let sum = 0;
    let weights = 0;
    for (let row = 2 * y; row < bottom; row++) {
      for (let i = (row * width + 2 * x) * bands; i < (row * width + right) * bands; i += bands) {
        // As in GDAL, alpha is the mean of the visible pixels only, so that no seam opens where two transparent borders
        // meet.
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

/** Draws the `valid` part of a tile at half size on `into`, at the position `at`. That area must still be blank. */
export function halve(tile: Raster, valid: Size, into: Raster, at: Vec): void {
  const { samples, width, format } = tile;
  const { alpha, noData, bands, max } = format;
  const rowLength = width * bands;
  for (let y = 0; 2 * y < valid.height; y++) {
    const to = ((at.y + y) * into.width + at.x) * bands;
    const fullPixels = noData === undefined && 2 * y + 1 < valid.height ? valid.width >> 1 : 0;
    if (!alpha) halveOpaquePixels(tile, 0, y, fullPixels, into.samples, to);
    for (let x = alpha ? 0 : fullPixels; 2 * x < valid.width; x++) {
      const i = (2 * (y * width + x) + 1) * bands - 1;
      const opacity =
        x < fullPixels
          ? samples[i]! + samples[i + bands]! + samples[i + rowLength]! + samples[i + rowLength + bands]!
          : -1;
      if (opacity === 4 * max) halveOpaquePixels(tile, x, y, 1, into.samples, to + x * bands);
      else if (opacity !== 0) halvePixel(tile, valid, x, y, into.samples, to + x * bands);
    }
  }
}
