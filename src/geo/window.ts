// A window is the ground that an image covers, as a rectangle in the base's pixels.
import { type Affine, corners, inPixels, length, minus, type Size, times, toMap, type Vec } from './affine.ts';

export interface Window extends Vec, Size {}

export type Origin = 'exact' | 'legacy';

export function groundSize(base: Affine, { width, height }: Size): Size {
  return { width: width * length(base.across), height: height * length(base.down) };
}

/** The pixels that a window holds at a given ground width of a pixel. Not always whole. */
export function pixelsAt(base: Affine, { width, height }: Size, pixelSize: number): Size {
  const scale = length(base.across) / pixelSize;
  return { width: width * scale, height: height * scale };
}

/**
 * Where an image of `pixels` lies when it fills a window.
 *
 * The legacy origin keeps the centre of the base's first pixel as the centre of the image's. With 0.4 m and 0.1 m
 * pixels, that moves the corner by 0.4/2 − 0.1/2 = 0.15 m.
 */
export function placeWindow(base: Affine, window: Window, pixels: Size, origin: Origin): Affine {
  const step: Vec = { x: window.width / pixels.width, y: window.height / pixels.height };
  const lead = origin === 'legacy' ? 0.5 : 0;
  return {
    corner: toMap(base, window.x + lead * (1 - step.x), window.y + lead * (1 - step.y)),
    across: times(base.across, step.x),
    down: times(base.down, step.y),
  };
}

/** The window that an image covers where `affine` puts it. If it is turned against the base, the box around it. */
export function windowOf(base: Affine, affine: Affine, size: Size): Window {
  const points = corners(affine, size).map((point) => inPixels(base, minus(point, base.corner)));
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

export function wholeOf({ width, height }: Size): Window {
  return { x: 0, y: 0, width, height };
}

export function intersection(a: Window, b: Window): Window | undefined {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [width, height] = [Math.min(a.x + a.width, b.x + b.width) - x, Math.min(a.y + a.height, b.y + b.height) - y];
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

export function area(size: Size | undefined): number {
  return size ? size.width * size.height : 0;
}

/** How far apart the worst pair of edges is. */
export function edgeDistance(a: Window, b: Window): number {
  const [dx, dy] = [a.x - b.x, a.y - b.y];
  return Math.max(Math.abs(dx), Math.abs(dy), Math.abs(dx + a.width - b.width), Math.abs(dy + a.height - b.height));
}

export function otherOrigin(origin: Origin): Origin {
  return origin === 'exact' ? 'legacy' : 'exact';
}

export function scaleWindow({ x, y, width, height }: Window, by: Vec): Window {
  return { x: x * by.x, y: y * by.y, width: width * by.x, height: height * by.y };
}

export function grown({ x, y, width, height }: Window, by: number): Window {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

/** Each edge on the nearest whole pixel, so that windows which met still meet. */
export function onWholePixels({ x, y, width, height }: Window): Window {
  const [left, top] = [Math.round(x), Math.round(y)];
  return { x: left, y: top, width: Math.round(x + width) - left, height: Math.round(y + height) - top };
}

/** What is left of `window` once `holes` are taken out, as rectangles. */
export function outside(window: Window, holes: readonly Window[]): Window[] {
  return holes.reduce(
    (left, hole) =>
      left.flatMap((part) => {
        const cut = intersection(part, hole);
        if (!cut) return [part];
        const [right, bottom] = [cut.x + cut.width, cut.y + cut.height];
        return [
          { ...part, height: cut.y - part.y },
          { ...part, y: bottom, height: part.y + part.height - bottom },
          { ...cut, x: part.x, width: cut.x - part.x },
          { ...cut, x: right, width: part.x + part.width - right },
        ].filter(({ width, height }) => Math.min(width, height) > 1e-6);
      }),
    [window],
  );
}
