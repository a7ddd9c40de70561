import type { Size } from './affine.ts';
import { intersection, type Window, wholeOf } from './window.ts';

/**
 * The bounding box of the windows, rounded outwards to whole pixels and clipped to the picture. Undefined if there are
 * no windows, or if the box lies outside the picture.
 */
export function pixelsAround(windows: readonly Window[], picture: Size): Window | undefined {
  if (windows.length === 0) return undefined;
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (const { x, y, width, height } of windows) {
    left = Math.min(left, Math.floor(x));
    top = Math.min(top, Math.floor(y));
    right = Math.max(right, Math.ceil(x + width));
    bottom = Math.max(bottom, Math.ceil(y + height));
  }
  return intersection(wholeOf(picture), { x: left, y: top, width: right - left, height: bottom - top });
}
