// Compares footprints: the areas that pictures cover on the map.

import type { Affine, Size } from './affine.ts';
import { area, grown, intersection, outside, type Window, wholeOf, windowOf } from './window.ts';

/** A picture's size and position. Without a geotransform it covers nothing. */
export interface PlacedSize extends Size {
  readonly geoTransform?: Affine;
}

export interface FootprintOverlap {
  readonly isMostOfSmaller: boolean;
  readonly isMostOfBoth: boolean;
}

/** The fraction that counts as "most". It is just over half, so that exactly half never counts after rounding. */
const MOST = 0.501;

function totalArea(windows: readonly (Window | undefined)[]): number {
  return windows.reduce((sum, window) => sum + area(window), 0);
}

/** The window that each picture covers, in the pixels of `frame`. Pictures with no position are left out. */
export function windowsIn(frame: Affine, pictures: readonly PlacedSize[]): Window[] {
  return pictures.flatMap((picture) => (picture.geoTransform ? windowOf(frame, picture.geoTransform, picture) : []));
}

/**
 * How much `picture` overlaps `other`, ignoring any part of `other` that the `taken` pictures cover.
 *
 * @example One tile of a 2×2 canvas overlaps most of the smaller picture, but not most of both. Two strips of two tiles
 * that share one tile overlap most of neither.
 */
export function footprintOverlap(
  picture: PlacedSize,
  other: PlacedSize,
  taken: readonly PlacedSize[] = [],
): FootprintOverlap {
  const frame = picture.geoTransform;
  const remaining = frame
    ? windowsIn(frame, [other]).flatMap((window) => outside(window, windowsIn(frame, taken)))
    : [];
  const shared = totalArea(remaining.map((window) => intersection(window, wholeOf(picture))));
  const areas = [area(picture), totalArea(remaining)];
  return { isMostOfSmaller: shared > MOST * Math.min(...areas), isMostOfBoth: shared > MOST * Math.max(...areas) };
}

/**
 * An uncovered strip up to this many pixels wide is ignored, since rounding and the legacy origin cause such strips.
 */
const SLIVER = 2;

/** Whether `outer` covers all of the part of `inner` that lies within `frame`. */
export function liesWithin(inner: PlacedSize, outer: PlacedSize, frame: PlacedSize = inner): boolean {
  if (!frame.geoTransform) return false;
  const parts = windowsIn(frame.geoTransform, [inner]).flatMap((window) => intersection(window, wholeOf(frame)) ?? []);
  const covered = windowsIn(frame.geoTransform, [outer]).map((window) => grown(window, SLIVER));
  return parts.every((part) => outside(part, covered).length === 0);
}
