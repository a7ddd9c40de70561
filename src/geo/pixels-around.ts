import type { Size } from './affine.ts';
import { intersection, type Window, wholeOf } from './window.ts';

/** The pixels of a picture in the smallest box that holds all these windows. Nothing if there are none. */
export function pixelsAround(windows: readonly Window[], picture: Size): Window | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (const { x, y, width, height } of windows) {
    [left, top] = [Math.min(left, Math.floor(x)), Math.min(top, Math.floor(y))];
    [right, bottom] = [Math.max(right, Math.ceil(x + width)), Math.max(bottom, Math.ceil(y + height))];
  }
  if (windows.length === 0) return undefined;
  return intersection(wholeOf(picture), { x: left, y: top, width: right - left, height: bottom - top });
}
