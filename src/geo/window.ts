// A window is the ground that an image covers, as a rectangle in the base's pixels.
import { type Affine, length, type Size, times, toMap, type Vec } from './affine.ts';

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
