// The close look: a small part of the picture against the ground, both at full size.
import { clamp } from '../../common/collections.ts';
import { length, minus, type Size, type Vec } from '../../geo/affine.ts';
import { grown, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { bestPlaces, powerOfTwo, spectrumOf } from './correlate.ts';
import { centred, edgesOf } from './edges.ts';
import { averaged, type Grey, softened } from './grey.ts';
import type { Trial } from './search.ts';

export interface PatchMatch extends Vec {
  /** From 0 to 1: how alike the fine detail is. The tile's own pixels come near 1, and another photo does not. */
  readonly likeness: number;
}

/** Some of a picture's or the ground's own pixels, and where the first of them is. */
export interface Excerpt {
  readonly grey: Grey;
  readonly at: Vec;
}

/** How much higher than the next a patch's peak must be. */
const DISTINCT = 1.4;
const ROUNDS = 5;
/** The border that softening and gradients spoil. */
const BORDER = 3;

/** The ground's pixels for each one that is compared, which is the coarser picture's. */
export function unitOf({ scale }: Pick<Trial, 'scale'>): number {
  return Math.max(1, 1 / scale.x);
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
function residual(picture: Grey<Float32Array>, ground: Grey<Float32Array>): PatchMatch {
  const { width, height } = picture;
  const [p, g] = [softened(picture).data, softened(ground).data];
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
  const sum = { xx: 0, xy: 0, yy: 0, xd: 0, yd: 0, pp: 0, pg: 0 };
  for (const i of usable) {
    const [gx, gy] = [(g[i + 1]! - g[i - 1]!) / 2, (g[i + width]! - g[i - width]!) / 2];
    const [px, py] = [(p[i + 1]! - p[i - 1]!) / 2, (p[i + width]! - p[i - width]!) / 2];
    const difference = (p[i]! - ours.mean) * gain - (g[i]! - theirs.mean);
    sum.xx += gx * gx;
    sum.xy += gx * gy;
    sum.yy += gy * gy;
    sum.xd += gx * difference;
    sum.yd += gy * difference;
    sum.pp += px * px + py * py;
    sum.pg += px * gx + py * gy;
  }
  const { xx, xy, yy, xd, yd, pp, pg } = sum;
  const determinant = xx * yy - xy * xy;
  const step = (value: number): number => clamp(value / determinant || 0, -1, 1);
  return { x: step(yy * xd - xy * yd), y: step(xx * yd - xy * xd), likeness: pg / Math.sqrt(pp * (xx + yy)) || 0 };
}

/**
 * Where the picture's top left lies, to a fraction of a pixel, going by one patch of it. `patch` is in the ground's
 * pixels, from the picture's top left. The finer picture is slid over the coarser one's pixels, so no blur biases it.
 */
export function alignPatch(
  trial: Pick<Trial, 'scale'>,
  picture: Excerpt,
  ground: Excerpt,
  patch: Window,
  start: Vec,
): PatchMatch {
  const unit = unitOf(trial);
  const size = { width: Math.floor(patch.width / unit), height: Math.floor(patch.height / unit) };
  const extent = { width: size.width * unit, height: size.height * unit };
  const onGround = { x: Math.round(start.x + patch.x), y: Math.round(start.y + patch.y) };
  const inPicture = { x: Math.round(patch.x / unit) * unit, y: Math.round(patch.y / unit) * unit };
  let match = { ...start, likeness: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const from = unit > 1 ? inPicture : minus(onGround, match);
    const ours = sample(picture, scaleWindow({ ...from, ...extent }, trial.scale), size);
    const { x, y, likeness } = residual(
      ours,
      sample(ground, { x: from.x + match.x, y: from.y + match.y, ...extent }, size),
    );
    match = { x: match.x + x * unit, y: match.y + y * unit, likeness };
    if (Math.hypot(x, y) < 0.005) break;
  }
  return match;
}

/** The picture's and the ground's own pixels for a patch, with `reach` to spare on the ground. */
export async function excerptsFor(
  { picture, ground, scale }: Omit<Trial, 'step'>,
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
    ground.read({ ...at, ...size }, size, true),
  ]);
  return [ours, { grey, at }];
}

/** Looks for a patch within `reach` of where `start` puts it. Nothing if no one place stands out. */
export async function findPatch(
  trial: Trial,
  patch: Window,
  start: Vec,
  reach: number,
): Promise<PatchMatch | undefined> {
  const [picture, ground] = await excerptsFor(trial, patch, start, reach);
  const unit = unitOf(trial);
  const margin = Math.ceil(reach / unit);
  const size = { width: Math.floor(patch.width / unit), height: Math.floor(patch.height / unit) };
  const window = { ...patch, width: size.width * unit, height: size.height * unit };
  const wide = grown(wholeOf(size), margin);
  const block = { width: powerOfTwo(wide.width), height: powerOfTwo(wide.height) };
  const ours = centred(edgesOf(sample(picture, scaleWindow(window, trial.scale), size)));
  const theirs = edgesOf(
    sample(ground, grown({ ...window, x: start.x + patch.x, y: start.y + patch.y }, margin * unit), wide),
  );
  const places = { width: 2 * margin + 1, height: 2 * margin + 1 };
  const [best, next] = bestPlaces(spectrumOf(theirs, block), spectrumOf(ours, block), places, 2);
  if (!best || best.score < DISTINCT * (next?.score ?? 0)) return undefined;
  const found = { x: start.x + (best.x - margin) * unit, y: start.y + (best.y - margin) * unit };
  const aligned = alignPatch(trial, picture, ground, patch, found);
  return length(minus(aligned, found)) <= 1.5 * unit ? aligned : { ...found, likeness: 0 };
}
