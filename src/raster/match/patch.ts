// The close look: a small part of the picture against the ground, both at full size.

import { clamp } from '../../common/collections.ts';
import { length, minus, type Size, times, type Vec } from '../../geo/affine.ts';
import { grown, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { bestPlaces, powerOfTwo, spectrumOf } from './correlate.ts';
import { centred, edgesOf } from './edges.ts';
import type { Measure } from './fit.ts';
import { averaged, emptyGrey, type Grey, softened } from './grey.ts';
import type { Excerpt } from './picture.ts';
import type { Trial } from './search.ts';

export interface PatchMatch extends Measure {
  /** From 0 to 1: how alike the fine detail is. The tile's own pixels come near 1, and another photo does not. */
  readonly likeness: number;
}

/** How much higher than the next a patch's peak must be. */
const DISTINCT = 1.4;
const ROUNDS = 5;
export const REACH = 16;
/** The border that softening and gradients spoil. */
const BORDER = 3;
/** Softening ties about this many pixels' noise together. */
const PIXELS_ALIKE = 8;
/** In compared pixels: resampling alone puts a patch out by about this much, and the light of another day by this. */
const [LEAST_ERROR, OTHER_PHOTO_ERROR] = [0.008, 0.6];
/** The likeness of a tile's own pixels, after scaling and JPEG. Photos from different years stay well below it. */
const OWN_PIXELS = 0.85;

export function showsTile({ likeness }: PatchMatch): boolean {
  return likeness >= OWN_PIXELS;
}

function middleOf({ x, y, width, height }: Window): Vec {
  return { x: x + width / 2, y: y + height / 2 };
}

/** The ground's pixels for each one that is compared, which is the coarser picture's. */
export function unitOf({ scale }: Pick<Trial, 'scale'>): number {
  return Math.max(1, 1 / scale.x, 1 / scale.y);
}

function sample({ grey, at }: Excerpt, window: Window, size: Size): Grey<Float32Array> {
  return averaged(grey, { ...window, ...minus(window, at) }, size);
}

/** The mean and spread of a picture's grey levels, where both pictures have one. */
function levels(data: Float32Array, usable: readonly number[]): { mean: number; spread: number } {
  const mean = usable.reduce((sum, i) => sum + data[i]!, 0) / usable.length;
  return { mean, spread: Math.sqrt(usable.reduce((sum, i) => sum + (data[i]! - mean) ** 2, 0) / usable.length) };
}

/** How far along the ground the picture really lies, by Lucas and Kanade's method, and how alike their gradients are. */
function residual(picture: Grey<Float32Array>, reference: Grey<Float32Array>): Omit<PatchMatch, 'middle'> {
  const { width, height } = picture;
  const [p, g] = [softened(picture).data, softened(reference).data];
  const usable: number[] = [];
  for (let y = BORDER; y < height - BORDER; y++) {
    for (let i = y * width + BORDER; i < (y + 1) * width - BORDER; i++) {
      const around =
        p[i - 1]! + p[i + 1]! + p[i - width]! + p[i + width]! + g[i - 1]! + g[i + 1]! + g[i - width]! + g[i + width]!;
      if (!Number.isNaN(around)) usable.push(i);
    }
  }
  const [ours, theirs] = [levels(p, usable), levels(g, usable)];
  const gain = theirs.spread / ours.spread;
  const sum = { xx: 0, xy: 0, yy: 0, xd: 0, yd: 0, dd: 0, pp: 0, pg: 0 };
  for (const i of usable) {
    const [gx, gy] = [(g[i + 1]! - g[i - 1]!) / 2, (g[i + width]! - g[i - width]!) / 2];
    const [px, py] = [(p[i + 1]! - p[i - 1]!) / 2, (p[i + width]! - p[i - width]!) / 2];
    const difference = (p[i]! - ours.mean) * gain - (g[i]! - theirs.mean);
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
    Math.hypot(LEAST_ERROR, Math.sqrt((PIXELS_ALIKE * dd * other) / (usable.length * determinant))) || 1;
  return {
    x: step(yy * xd - xy * yd),
    y: step(xx * yd - xy * xd),
    error: { x: errorBy(yy), y: errorBy(xx) },
    likeness: pg / Math.sqrt(pp * (xx + yy)) || 0,
  };
}

/**
 * Where the picture's top left lies, to a fraction of a pixel, going by one patch of it. `patch` is in the ground's
 * pixels, from the picture's top left. The finer picture is slid over the coarser one's pixels, so no blur biases it.
 */
export function alignPatch(
  trial: Pick<Trial, 'scale'>,
  picture: Excerpt,
  reference: Excerpt,
  patch: Window,
  start: Vec,
): PatchMatch {
  const unit = unitOf(trial);
  const size = { width: Math.floor(patch.width / unit), height: Math.floor(patch.height / unit) };
  const extent = { width: size.width * unit, height: size.height * unit };
  const onGround = { x: Math.round(start.x + patch.x), y: Math.round(start.y + patch.y) };
  const inPicture = { x: Math.round(patch.x / unit) * unit, y: Math.round(patch.y / unit) * unit };
  let match: PatchMatch = { x: start.x, y: start.y, middle: middleOf(patch), error: { x: unit, y: unit }, likeness: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const from = unit > 1 ? inPicture : minus(onGround, match);
    const ours = sample(picture, scaleWindow({ ...from, ...extent }, trial.scale), size);
    const { x, y, error, likeness } = residual(
      ours,
      sample(reference, { x: from.x + match.x, y: from.y + match.y, ...extent }, size),
    );
    match = { ...match, x: match.x + x * unit, y: match.y + y * unit, error: times(error, unit), likeness };
    if (Math.hypot(x, y) < 0.005 || (round > 0 && likeness < OWN_PIXELS - 0.2)) break;
  }
  return match;
}

/** The picture's and the ground's own pixels for a patch, with `reach` to spare on the ground. */
export async function excerptsFor(
  { picture, mosaic, scale }: Omit<Trial, 'step'>,
  patch: Window,
  start: Vec,
  reach: number,
): Promise<[Excerpt, Excerpt]> {
  const spare = (ROUNDS + 2) * unitOf({ scale });
  const wide = grown({ ...patch, x: start.x + patch.x, y: start.y + patch.y }, reach + spare);
  const at = { x: Math.floor(wide.x), y: Math.floor(wide.y) };
  const size = { width: Math.ceil(wide.width), height: Math.ceil(wide.height) };
  const [ours, grey] = await Promise.all([
    picture.around(scaleWindow(grown(patch, spare), scale)),
    mosaic.read({ ...at, ...size }, size, true),
  ]);
  return [ours, { grey, at }];
}

/**
 * Looks for a patch within `REACH` compared pixels of where `start` puts it. Nothing if no one place stands out. With a
 * `coarse` unit, only thumbnails are compared.
 */
export async function findPatch(
  trial: Omit<Trial, 'step'>,
  patch: Window,
  start: Vec,
  coarse?: number,
): Promise<PatchMatch | undefined> {
  const unit = coarse ?? unitOf(trial);
  const size = { width: Math.floor(patch.width / unit), height: Math.floor(patch.height / unit) };
  const window = { ...patch, width: size.width * unit, height: size.height * unit };
  const wide = grown(wholeOf(size), REACH);
  const inPicture = scaleWindow(window, trial.scale);
  const onGround = grown({ ...window, x: start.x + patch.x, y: start.y + patch.y }, REACH * unit);
  const excerpts = coarse ? undefined : await excerptsFor(trial, patch, start, REACH * unit);
  const [ours, theirs] = excerpts
    ? [sample(excerpts[0], inPicture, size), sample(excerpts[1], onGround, wide)]
    : await Promise.all([trial.picture.draw(inPicture, emptyGrey(size), false), trial.mosaic.read(onGround, wide)]);

  const block = { width: powerOfTwo(wide.width), height: powerOfTwo(wide.height) };
  const places = { width: 2 * REACH + 1, height: 2 * REACH + 1 };
  const [best, next] = bestPlaces(
    spectrumOf(edgesOf(theirs), block),
    spectrumOf(centred(edgesOf(ours)), block),
    places,
    2,
  );
  if (!best || best.score < DISTINCT * (next?.score ?? 0)) return undefined;
  const found: PatchMatch = {
    x: start.x + (best.x - REACH) * unit,
    y: start.y + (best.y - REACH) * unit,
    middle: middleOf(window),
    error: times({ x: unit, y: unit }, OTHER_PHOTO_ERROR),
    likeness: 0,
  };
  const aligned = excerpts && alignPatch(trial, ...excerpts, patch, found);
  return aligned && showsTile(aligned) && length(minus(aligned, found)) <= 1.5 * unit ? aligned : found;
}
