// Compares a patch (a small part of the picture) with the reference mosaic, at full resolution.

import { clamp } from '../../common/collections.ts';
import { length, minus, type Size, times, type Vec } from '../../geo/affine.ts';
import { grown, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { bestPositions, powerOfTwo, spectrumOf } from './correlate.ts';
import { centred, edgesOf } from './edges.ts';
import type { Measurement } from './fit.ts';
import { averaged, blur, emptyGrey, type Grey } from './grey.ts';
import type { Excerpt } from './picture.ts';
import type { Trial } from './search.ts';

export interface PatchMatch extends Measurement {
  /** How alike the fine detail is, from 0 to 1. The tile's own pixels score near 1, and a different photo does not. */
  readonly likeness: number;
}

/** A patch's best peak must score this many times as much as the next. */
const MIN_PEAK_LEAD = 1.4;
const MAX_ITERATIONS = 5;
/** How far from its expected position a patch is searched for, in compared pixels (see `comparedPixelSize`). */
export const SEARCH_RADIUS = 16;
/** The width in pixels of the border that is unusable after blurring and taking gradients. */
const BORDER = 3;
/** After blurring, about this many neighbouring pixels share the same noise. */
const CORRELATED_PIXELS = 8;
/** The error that resampling alone causes in a patch's position, in compared pixels. */
const RESAMPLING_ERROR = 0.008;
/** The error in a patch's position when the photo was taken in different light, in compared pixels. */
const OTHER_PHOTO_ERROR = 0.6;
/** The likeness that a tile's own pixels reach after scaling and JPEG compression. Other years stay well below it. */
const MIN_TILE_LIKENESS = 0.85;

/** Whether a patch shows the tile's own pixels, rather than a different photo of the same place. */
export function showsTile({ likeness }: PatchMatch): boolean {
  return likeness >= MIN_TILE_LIKENESS;
}

function middleOf({ x, y, width, height }: Window): Vec {
  return { x: x + width / 2, y: y + height / 2 };
}

/**
 * The size of a "compared pixel" in mosaic pixels. The picture and the mosaic are compared at the resolution of
 * whichever is coarser.
 */
export function comparedPixelSize({ scale }: Pick<Trial, 'scale'>): number {
  return Math.max(1, 1 / scale.x, 1 / scale.y);
}

/** Resamples a window of an excerpt to `size`. The window is in the pixels of the whole image. */
function sample({ grey, at }: Excerpt, window: Window, size: Size): Grey<Float32Array> {
  return averaged(grey, { ...window, ...minus(window, at) }, size);
}

/** The mean and standard deviation (`spread`) of the grey levels at the `usable` indices. */
function levelStatistics(data: Float32Array, usable: readonly number[]): { mean: number; spread: number } {
  const mean = usable.reduce((sum, i) => sum + data[i]!, 0) / usable.length;
  return { mean, spread: Math.sqrt(usable.reduce((sum, i) => sum + (data[i]! - mean) ** 2, 0) / usable.length) };
}

/**
 * The remaining shift between two nearly aligned images, by the Lucas-Kanade method, with its standard error and the
 * likeness of their gradients.
 */
function remainingShift(picture: Grey<Float32Array>, reference: Grey<Float32Array>): Omit<PatchMatch, 'middle'> {
  const { width, height } = picture;
  const p = blur(picture).data;
  const g = blur(reference).data;
  const usable: number[] = [];
  for (let y = BORDER; y < height - BORDER; y++) {
    for (let i = y * width + BORDER; i < (y + 1) * width - BORDER; i++) {
      const around =
        p[i - 1]! + p[i + 1]! + p[i - width]! + p[i + width]! + g[i - 1]! + g[i + 1]! + g[i - width]! + g[i + width]!;
      if (!Number.isNaN(around)) usable.push(i);
    }
  }
  const ofPicture = levelStatistics(p, usable);
  const ofMosaic = levelStatistics(g, usable);
  const gain = ofMosaic.spread / ofPicture.spread;
  const sum = { xx: 0, xy: 0, yy: 0, xd: 0, yd: 0, dd: 0, pp: 0, pg: 0 };
  for (const i of usable) {
    const gx = (g[i + 1]! - g[i - 1]!) / 2;
    const gy = (g[i + width]! - g[i - width]!) / 2;
    const px = (p[i + 1]! - p[i - 1]!) / 2;
    const py = (p[i + width]! - p[i - width]!) / 2;
    const difference = (p[i]! - ofPicture.mean) * gain - (g[i]! - ofMosaic.mean);
    sum.xx += gx * gx;
    sum.xy += gx * gy;
    sum.yy += gy * gy;
    sum.xd += gx * difference;
    sum.yd += gy * difference;
    sum.dd += difference * difference;
    sum.pp += px * px + py * py;
    sum.pg += px * gx + py * gy;
  }
  const { xx, xy, yy, xd, yd, dd, pp, pg } = sum;
  const determinant = xx * yy - xy * xy;
  const step = (value: number): number => clamp(value / determinant || 0, -1, 1);
  const errorBy = (other: number): number =>
    Math.hypot(RESAMPLING_ERROR, Math.sqrt((CORRELATED_PIXELS * dd * other) / (usable.length * determinant))) || 1;
  return {
    x: step(yy * xd - xy * yd),
    y: step(xx * yd - xy * xd),
    error: { x: errorBy(yy), y: errorBy(xx) },
    likeness: pg / Math.sqrt(pp * (xx + yy)) || 0,
  };
}

/**
 * Refines the position of the picture's top-left corner from `start` to a fraction of a pixel, using one patch. `patch`
 * is in mosaic pixels, relative to that corner. Only the finer image is resampled at fractional positions, so that blur
 * does not bias the result.
 */
export function alignPatch(
  trial: Pick<Trial, 'scale'>,
  picture: Excerpt,
  reference: Excerpt,
  patch: Window,
  start: Vec,
): PatchMatch {
  const unit = comparedPixelSize(trial);
  const size = { width: Math.floor(patch.width / unit), height: Math.floor(patch.height / unit) };
  const extent = { width: size.width * unit, height: size.height * unit };
  const inMosaic = { x: Math.round(start.x + patch.x), y: Math.round(start.y + patch.y) };
  const inPicture = { x: Math.round(patch.x / unit) * unit, y: Math.round(patch.y / unit) * unit };
  let match: PatchMatch = { x: start.x, y: start.y, middle: middleOf(patch), error: { x: unit, y: unit }, likeness: 0 };
  for (let round = 0; round < MAX_ITERATIONS; round++) {
    const from = unit > 1 ? inPicture : minus(inMosaic, match);
    const ofPicture = sample(picture, scaleWindow({ ...from, ...extent }, trial.scale), size);
    const { x, y, error, likeness } = remainingShift(
      ofPicture,
      sample(reference, { x: from.x + match.x, y: from.y + match.y, ...extent }, size),
    );
    match = { ...match, x: match.x + x * unit, y: match.y + y * unit, error: times(error, unit), likeness };
    if (Math.hypot(x, y) < 0.005 || (round > 0 && likeness < MIN_TILE_LIKENESS - 0.2)) break;
  }
  return match;
}

/**
 * The full-resolution pixels around a patch, from the picture and from the mosaic. The mosaic's excerpt extends `reach`
 * mosaic pixels further on each side.
 */
export async function excerptsFor(
  { picture, mosaic, scale }: Omit<Trial, 'step'>,
  patch: Window,
  start: Vec,
  reach: number,
): Promise<[Excerpt, Excerpt]> {
  const margin = (MAX_ITERATIONS + 2) * comparedPixelSize({ scale });
  const wide = grown({ ...patch, x: start.x + patch.x, y: start.y + patch.y }, reach + margin);
  const at = { x: Math.floor(wide.x), y: Math.floor(wide.y) };
  const size = { width: Math.ceil(wide.width), height: Math.ceil(wide.height) };
  const [ofPicture, grey] = await Promise.all([
    picture.around(scaleWindow(grown(patch, margin), scale)),
    mosaic.read({ ...at, ...size }, size, true),
  ]);
  return [ofPicture, { grey, at }];
}

/**
 * Searches for a patch within `SEARCH_RADIUS` compared pixels of where `start` puts it. Undefined if no position stands out. If
 * `coarse` is given, only thumbnails are compared, and it is their pixel size in mosaic pixels.
 */
export async function findPatch(
  trial: Omit<Trial, 'step'>,
  patch: Window,
  start: Vec,
  coarse?: number,
): Promise<PatchMatch | undefined> {
  const unit = coarse ?? comparedPixelSize(trial);
  const size = { width: Math.floor(patch.width / unit), height: Math.floor(patch.height / unit) };
  const window = { ...patch, width: size.width * unit, height: size.height * unit };
  const wide = grown(wholeOf(size), SEARCH_RADIUS);
  const inPicture = scaleWindow(window, trial.scale);
  const inMosaic = grown({ ...window, x: start.x + patch.x, y: start.y + patch.y }, SEARCH_RADIUS * unit);
  const excerpts = coarse ? undefined : await excerptsFor(trial, patch, start, SEARCH_RADIUS * unit);
  const [ofPicture, ofMosaic] = excerpts
    ? [sample(excerpts[0], inPicture, size), sample(excerpts[1], inMosaic, wide)]
    : await Promise.all([trial.picture.draw(inPicture, emptyGrey(size), false), trial.mosaic.read(inMosaic, wide)]);

  const block = { width: powerOfTwo(wide.width), height: powerOfTwo(wide.height) };
  const places = { width: 2 * SEARCH_RADIUS + 1, height: 2 * SEARCH_RADIUS + 1 };
  const [best, next] = bestPositions(
    spectrumOf(edgesOf(ofMosaic), block),
    spectrumOf(centred(edgesOf(ofPicture)), block),
    places,
    2,
  );
  if (!best || best.score < MIN_PEAK_LEAD * (next?.score ?? 0)) return undefined;
  const found: PatchMatch = {
    x: start.x + (best.x - SEARCH_RADIUS) * unit,
    y: start.y + (best.y - SEARCH_RADIUS) * unit,
    middle: middleOf(window),
    error: times({ x: unit, y: unit }, OTHER_PHOTO_ERROR),
    likeness: 0,
  };
  const aligned = excerpts && alignPatch(trial, ...excerpts, patch, found);
  return aligned && showsTile(aligned) && length(minus(aligned, found)) <= 1.5 * unit ? aligned : found;
}
