// A window is a rectangle in an image's pixel coordinates, like GDAL's -srcwin. That image is usually the base tile.
import { type Affine, corners, inPixels, length, minus, type Size, times, toMap, type Vec } from './affine.ts';

export interface Window extends Vec, Size {}

/** How a segment's corner is calculated. See `placeWindow`, and docs/reference/geometry.md. */
export type Origin = 'exact' | 'legacy';

/** Converts a size in the base tile's pixels to map units. */
export function sizeInMapUnits(base: Affine, { width, height }: Size): Size {
  return { width: width * length(base.across), height: height * length(base.down) };
}

/** The size of an image that fills the window with pixels `pixelSize` map units wide. It may be fractional. */
export function pixelsAt(base: Affine, { width, height }: Size, pixelSize: number): Size {
  const scale = length(base.across) / pixelSize;
  return { width: width * scale, height: height * scale };
}

/**
 * The geotransform of an image of size `pixels` that fills a window of the base tile.
 *
 * The legacy origin keeps the centre of the base's first pixel as the centre of the image's. With 0.4 m and 0.1 m
 * pixels, that moves the corner by 0.4/2 − 0.1/2 = 0.15 m.
 */
export function placeWindow(base: Affine, window: Window, pixels: Size, origin: Origin): Affine {
  const step: Vec = { x: window.width / pixels.width, y: window.height / pixels.height };
  const shift = origin === 'legacy' ? 0.5 : 0;
  return {
    corner: toMap(base, window.x + shift * (1 - step.x), window.y + shift * (1 - step.y)),
    across: times(base.across, step.x),
    down: times(base.down, step.y),
  };
}

/** The window of `base` that is covered by an image with this geotransform and size. For a rotated image, its bounding box. */
export function windowOf(base: Affine, affine: Affine, size: Size): Window {
  const points = corners(affine, size).map((point) => inPixels(base, minus(point, base.corner)));
  const xs = points.map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  const x = Math.min(...xs);
  const y = Math.min(...ys);
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/** The window that covers the whole of an image of this size. */
export function wholeOf({ width, height }: Size): Window {
  return { x: 0, y: 0, width, height };
}

export function intersection(a: Window, b: Window): Window | undefined {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

export function area(size: Size | undefined): number {
  return size ? size.width * size.height : 0;
}

/** The greatest distance between corresponding edges of two windows. It is 0 if the windows are the same. */
export function edgeDistance(a: Window, b: Window): number {
  const dx = a.x - b.x;
  const dy = a.y - b.y;
  return Math.max(Math.abs(dx), Math.abs(dy), Math.abs(dx + a.width - b.width), Math.abs(dy + a.height - b.height));
}

export function otherOrigin(origin: Origin): Origin {
  return origin === 'exact' ? 'legacy' : 'exact';
}

export function scaleWindow({ x, y, width, height }: Window, by: Vec): Window {
  return { x: x * by.x, y: y * by.y, width: width * by.x, height: height * by.y };
}

/** Adds a margin to every side of a window. A negative margin shrinks it. */
export function grown({ x, y, width, height }: Window, margin: number): Window {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

/** Rounds each edge (not the size) to the nearest whole pixel, so that adjacent windows stay adjacent. */
export function onWholePixels({ x, y, width, height }: Window): Window {
  const left = Math.round(x);
  const top = Math.round(y);
  return { x: left, y: top, width: Math.round(x + width) - left, height: Math.round(y + height) - top };
}

/** The parts of `window` above, below, left and right of `hole`. Parts that are empty are left out. */
function subtractOne(window: Window, hole: Window): Window[] {
  const overlap = intersection(window, hole);
  if (!overlap) return [window];
  const right = overlap.x + overlap.width;
  const bottom = overlap.y + overlap.height;
  return [
    { ...window, height: overlap.y - window.y },
    { ...window, y: bottom, height: window.y + window.height - bottom },
    { ...overlap, x: window.x, width: overlap.x - window.x },
    { ...overlap, x: right, width: window.x + window.width - right },
  ].filter(({ width, height }) => Math.min(width, height) > 1e-6);
}

/** The part of `window` that none of `holes` covers, as a list of rectangles. */
export function outside(window: Window, holes: readonly Window[]): Window[] {
  let remaining = [window];
  for (const hole of holes) remaining = remaining.flatMap((part) => subtractOne(part, hole));
  return remaining;
}
