// The scales that a search tries. A scale is the number of picture pixels per tile pixel.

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
  /** The width of one picture pixel in map units, if it is known. */
  readonly pixelSize?: number;
}

const SMALLEST_SCALE = 0.25;
const LARGEST_SCALE = 10;
/** The ratio between neighbouring rough scales. A 48-pixel thumbnail still matches when half a step off. */
const SCALE_STEP = 1.08;
/**
 * A picture is small if its side covers fewer tile pixels than this. At an unusual scale, a small picture is slow to
 * search for and is seldom found.
 */
const SMALL_SIDE = 300;

/**
 * The x and y scales to try for one scale. If a tile's pixels are not square, a picture may have kept their shape or
 * made them square.
 */
function shapesOf(scale: number, { affine }: ReferenceMosaic): Vec[] {
  const squared = (scale * length(affine.down)) / length(affine.across);
  return Math.abs(squared / scale - 1) < 1e-3
    ? [{ x: scale, y: scale }]
    : [scale, squared].map((y) => ({ x: scale, y }));
}

/** The exact scales that the picture is likely to have: those in the hints, or else those that people often choose. */
export function likelyScales({ scales, pixelSize, size }: ScaleHints, mosaic: ReferenceMosaic): Vec[] {
  // A whole tile may have been scaled to any size at all.
  const tile = mosaic.tiles[0]?.window;
  const wholeTileScale = tile && sameShape(size, tile) ? [size.width / tile.width] : [];
  const all = pixelSize ? [length(mosaic.affine.across) / pixelSize] : (scales ?? [...PLAIN_SCALES, ...wholeTileScale]);
  return unique(all).flatMap((scale) => shapesOf(scale, mosaic));
}

/** Whether the picture would cover only a small area at this scale. Such a search is slow, so it is tried late. */
export function makesSmall({ size }: ScaleHints, scale: Vec): boolean {
  return Math.sqrt(area(size)) / scale.x < SMALL_SIDE;
}

/**
 * The likely scales that are worth a second search with a larger thumbnail. If the picture covers a very small area,
 * the first thumbnail already showed most of its detail.
 */
export function worthFinerSearch(hints: ScaleHints, mosaic: ReferenceMosaic): Vec[] {
  const isGiven = Boolean(hints.scales ?? hints.pixelSize);
  return likelyScales(hints, mosaic).filter(
    ({ x }) => isGiven || x <= 1 || Math.sqrt(area(hints.size)) / x >= (2 / 3) * SMALL_SIDE,
  );
}

/** The scales that give a round pixel size. They are not searched, but a measured scale near one is rounded to it. */
export function roundScales(mosaic: ReferenceMosaic): Vec[] {
  return roundPixelScales(length(mosaic.affine.across)).flatMap((scale) => shapesOf(scale, mosaic));
}

/**
 * A series of approximate scales that covers the range from ¼ to 10. Small scales come first, as they are quickest.
 *
 * @example A crop at ×3.75 is found at a scale within 4% of that, and its patches then give the exact scale.
 */
export function roughScales({ scales, pixelSize, size }: ScaleHints, mosaic: ReferenceMosaic): Vec[] {
  const largest = scales || pixelSize ? 0 : Math.min(LARGEST_SCALE, Math.sqrt(area(size)) / SMALL_SIDE);
  const series: number[] = [];
  for (let scale = SMALLEST_SCALE * SCALE_STEP; scale < largest * Math.sqrt(SCALE_STEP); scale *= SCALE_STEP)
    series.push(scale);
  return series.flatMap((scale) => shapesOf(scale, mosaic));
}

/** Approximate scales within about a fifth of `scale`, the nearest first. */
export function scalesAround(scale: Vec): Vec[] {
  return [1, -1, 2, -2, 3, -3].map((steps) => times(scale, SCALE_STEP ** steps));
}
