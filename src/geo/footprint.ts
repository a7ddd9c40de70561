// How much of one picture's ground another has.

import type { Affine, Size } from './affine.ts';
import { area, grown, intersection, outside, type Window, wholeOf, windowOf } from './window.ts';

/** A picture of this size, where it lies. With no ground it covers nothing. */
export interface Lying extends Size {
  readonly geoTransform?: Affine;
}

export interface FootprintOverlap {
  readonly isMostOfSmaller: boolean;
  readonly isMostOfBoth: boolean;
}

/** Exactly half is not most, however the numbers were rounded. */
const MOST = 0.501;

function totalArea(windows: readonly (Window | undefined)[]): number {
  return windows.reduce((sum, window) => sum + area(window), 0);
}

/** What each covers, in the pixels of `frame`. */
export function windowsIn(frame: Affine, pictures: readonly Lying[]): Window[] {
  return pictures.flatMap((picture) => (picture.geoTransform ? windowOf(frame, picture.geoTransform, picture) : []));
}

/**
 * What `picture` shares with `other`, less any part of `other` that `taken` covers.
 *
 * @example One tile of a 2×2 canvas is most of the smaller, but not of both. Two strips of two tiles that share one are neither.
 */
export function footprintOverlap(picture: Lying, other: Lying, taken: readonly Lying[] = []): FootprintOverlap {
  const frame = picture.geoTransform;
  const left = frame ? windowsIn(frame, [other]).flatMap((window) => outside(window, windowsIn(frame, taken))) : [];
  const shared = totalArea(left.map((window) => intersection(window, wholeOf(picture))));
  const areas = [area(picture), totalArea(left)];
  return { isMostOfSmaller: shared > MOST * Math.min(...areas), isMostOfBoth: shared > MOST * Math.max(...areas) };
}

/** In pixels: rounding, and the legacy origin, leave slivers that are no loss. */
const SLIVER = 2;

/** Does `outer` have all the ground of `inner`, as far as that lies in `frame`? */
export function liesWithin(inner: Lying, outer: Lying, frame: Lying = inner): boolean {
  if (!frame.geoTransform) return false;
  const parts = windowsIn(frame.geoTransform, [inner]).flatMap((window) => intersection(window, wholeOf(frame)) ?? []);
  const covered = windowsIn(frame.geoTransform, [outer]).map((window) => grown(window, SLIVER));
  return parts.every((part) => outside(part, covered).length === 0);
}
