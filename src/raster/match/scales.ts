// The scales that `place` tries, in turn. Each is the picture's pixels for one of the tile's.

import { unique } from '../../common/collections.ts';
import { length, type Size, times, type Vec } from '../../geo/affine.ts';
import { sameShape } from '../../geo/fit.ts';
import { PLAIN_SCALES, roundPixelScales } from '../../geo/scale.ts';
import { area } from '../../geo/window.ts';
import type { ReferenceMosaic } from './reference-mosaic.ts';

export interface ScaleHints {
  readonly size: Size;
  /** The only scales to try, the likeliest first. */
  readonly scales?: readonly number[];
  /** The ground width of its pixel, if that is known. */
  readonly pixelSize?: number;
}

const [SMALLEST_SCALE, LARGEST_SCALE] = [0.25, 10];
/** A thumbnail of 48 pixels still matches when its scale is half of this step out. */
const RUNG = 1.08;
/** In the tile's pixels. A smaller picture at an odd scale would be slow to look for, and is seldom found. */
const LEAST_SIDE = 300;

/** Where a tile's pixels are oblong, a picture may have kept them or made them square. */
function shapesOf(scale: number, { affine }: ReferenceMosaic): Vec[] {
  const squared = (scale * length(affine.down)) / length(affine.across);
  return Math.abs(squared / scale - 1) < 1e-3
    ? [{ x: scale, y: scale }]
    : [scale, squared].map((y) => ({ x: scale, y }));
}

/** Those that the picture may have exactly: the ones given, else those that people choose. */
export function likelyScales({ scales, pixelSize, size }: ScaleHints, mosaic: ReferenceMosaic): Vec[] {
  // A whole tile may have been scaled to any size at all.
  const tile = mosaic.tiles[0]?.window;
  const whole = tile && sameShape(size, tile) ? [size.width / tile.width] : [];
  const all = pixelSize ? [length(mosaic.affine.across) / pixelSize] : (scales ?? [...PLAIN_SCALES, ...whole]);
  return unique(all).flatMap((scale) => shapesOf(scale, mosaic));
}

/** Would the picture cover little ground at this scale? The ground is then slow to search, so that comes late. */
export function makesSmall({ size }: ScaleHints, scale: Vec): boolean {
  return Math.sqrt(area(size)) / scale.x < LEAST_SIDE;
}

/** Of the likely scales. Where a picture covers very little, a small thumbnail has shown most of its detail already. */
export function worthFinerSearch(hints: ScaleHints, mosaic: ReferenceMosaic): Vec[] {
  const isGiven = Boolean(hints.scales ?? hints.pixelSize);
  return likelyScales(hints, mosaic).filter(
    ({ x }) => isGiven || x <= 1 || Math.sqrt(area(hints.size)) / x >= (2 / 3) * LEAST_SIDE,
  );
}

/** Those that give a round pixel size. They are not searched at, but a measured scale that is near one is taken for it. */
export function roundScales(mosaic: ReferenceMosaic): Vec[] {
  return roundPixelScales(length(mosaic.affine.across)).flatMap((scale) => shapesOf(scale, mosaic));
}

/**
 * A ladder of rough scales that leaves none between ¼ and 10 unseen. The small ones come first, as they are quickest.
 *
 * @example A crop at ×3.75 is found on the rung at ×3.75 ± 4%, and its patches then give the rest.
 */
export function roughScales({ scales, pixelSize, size }: ScaleHints, mosaic: ReferenceMosaic): Vec[] {
  const largest = scales || pixelSize ? 0 : Math.min(LARGEST_SCALE, Math.sqrt(area(size)) / LEAST_SIDE);
  const rungs: number[] = [];
  for (let scale = SMALLEST_SCALE * RUNG; scale < largest * Math.sqrt(RUNG); scale *= RUNG) rungs.push(scale);
  return rungs.flatMap((scale) => shapesOf(scale, mosaic));
}

/** Rough scales within a fifth of a segment's own, the nearest first. */
export function scalesAround(scale: Vec): Vec[] {
  return [1, -1, 2, -2, 3, -3].map((rung) => times(scale, RUNG ** rung));
}
