// Turns a least-squares fit into a result: an exact position, or an approximate one with an error bound.

import type { Size, Vec } from '../../geo/affine.ts';
import { isPlainScale } from '../../geo/scale.ts';
import type { Window } from '../../geo/window.ts';
import { cornerDistance, type Fit, patchSpan } from './fit.ts';
import { comparedPixelSize } from './patch.ts';
import { roundScales } from './scales.ts';
import { sizeInMosaic, type Trial } from './search.ts';

/** A picture's position after it has been checked at full resolution. */
export interface Confirmed {
  /** The area that the picture covers, in mosaic pixels. */
  readonly window: Window;
  /** An upper bound on the error at the picture's worst corner. Undefined if the position is exact. */
  readonly near?: number;
  /** Whether the picture contains some of the tile's own pixels, rather than only another photo of the area. */
  readonly showsTile?: boolean;
  /** The picture's rotation in degrees. Set only if it is rotated too far to be placed upright. */
  readonly turn?: number;
}

/** The tightest tolerance, in mosaic pixels, for telling a scale from a plain one, however enlarged the picture is. */
const MIN_TOLERANCE = 0.125;
/** Two surveys of one area can be offset as a whole by up to this many mosaic pixels, which no patch can detect. */
const MAX_SURVEY_OFFSET = 4;
/** A picture counts as not found if its rotation moves a corner by more than this many compared pixels. */
const MAX_ROTATION_SHIFT = 8;

/**
 * Moves a window's corner onto a whole pixel, or returns undefined if it is not close to one. `error` is the standard
 * error of the corner, in mosaic pixels.
 *
 * A picture is usually cropped on whole pixels: the tile's, or its own if it was enlarged first. Programs built on
 * libvips draw an enlargement half a pixel to the right and down, so both coordinates may be that much too small.
 *
 * @example At ×4, (100.87, 49.88) is (101, 50). And (100.27, 50.01) is (100.25, 50).
 */
function snapToPixels(window: Window, scale: Vec, error: number): Window | undefined {
  const shortfalls = Math.min(scale.x, scale.y) > 1 ? [0, 0.5] : [0];
  const grids = shortfalls.length > 1 ? [{ x: 1, y: 1 }, scale] : [{ x: 1, y: 1 }];
  for (const grid of grids) {
    for (const shortfall of shortfalls) {
      const [x, y] = (['x', 'y'] as const).map((axis) => {
        const value = window[axis] + shortfall / scale[axis];
        const whole = Math.round(value * grid[axis]) / grid[axis];
        return Math.abs(whole - value) * scale[axis] <= Math.min(0.3, 0.12 + 3 * error * scale[axis])
          ? whole
          : undefined;
      });
      if (x !== undefined && y !== undefined) return { ...window, x, y };
    }
  }
  return undefined;
}

/**
 * A window of the given size, positioned to agree best with the fit's patches. `tried` is the size that the picture was
 * assumed to have when the patches were measured.
 */
export function alignToFit(fit: Fit, tried: Size, { width, height }: Size): Window {
  const mean = (axis: keyof Vec, stretch: number): number => {
    const weights = fit.measures.map(({ error }) => error[axis] ** -2);
    const sum = fit.measures.reduce(
      (all, each, i) => all + weights[i]! * (each[axis] - each.middle[axis] * (stretch - 1)),
      0,
    );
    return sum / weights.reduce((all, weight) => all + weight);
  };
  return { x: mean('x', width / tried.width), y: mean('y', height / tried.height), width, height };
}

/** For each scale, the picture's window at that scale, and how far (`gap`) its worst corner is from the fit. */
function windowsAtScales(
  trial: Omit<Trial, 'step'>,
  fit: Fit,
  scales: readonly Vec[],
): { window: Window; scale: Vec; gap: number }[] {
  return scales.map((scale) => {
    const window = alignToFit(fit, sizeInMosaic(trial), sizeInMosaic({ ...trial, scale }));
    return { window, scale, gap: cornerDistance(fit, window) };
  });
}

/**
 * The safety margin, in standard errors, for a fit that has no other support such as landing on whole pixels. It is
 * larger if the patches are close together: they then share a bias that their scatter does not show, and that grows
 * towards a distant corner.
 */
function marginOf(fit: Fit): number {
  const { width, height } = fit.window;
  return Math.min(patchSpan(fit, 'x') / width, patchSpan(fit, 'y') / height) < 1 / 4 ? 5 : 3;
}

/**
 * The picture's exact window in the mosaic, or undefined unless all four corners are known to half a picture pixel.
 * `scales` are the exact scales that the picture is likely to have.
 */
export function exactWindow(trial: Omit<Trial, 'step'>, fit: Fit, scales: readonly Vec[]): Window | undefined {
  const { picture, mosaic } = trial;
  const halfPixel = 0.5 / Math.max(trial.scale.x, trial.scale.y);
  const allowed = Math.max(halfPixel, MIN_TOLERANCE);
  const shiftError = Math.min(...fit.measures.map(({ error }) => Math.max(error.x, error.y)));
  for (const { window, scale, gap } of windowsAtScales(trial, fit, [...scales, ...roundScales(mosaic)])) {
    const whole = snapToPixels(window, scale, shiftError);
    if (whole && gap <= 0.6 * halfPixel + 3 * fit.error && mosaic.isWholeTiles(whole)) return whole;
    // This tolerance can be wider, because the next possible size differs by a whole pixel.
    const fits = gap <= Math.max(0.6 * halfPixel, 2.5 * fit.error) && gap + 2.5 * fit.error <= 1.8 * allowed;
    if (whole && fits) return whole;
    if (gap + 3 * fit.error <= halfPixel) return window;
  }
  // No listed scale fits. The picture was either cropped on tile pixels and then resized freely, or scaled freely and
  // then cropped.
  const roundedWindow = alignToFit(fit, sizeInMosaic(trial), {
    width: Math.round(fit.window.width),
    height: Math.round(fit.window.height),
  });
  const scale = { x: picture.size.width / roundedWindow.width, y: picture.size.height / roundedWindow.height };
  const whole = scale.x > 1 ? snapToPixels(roundedWindow, scale, shiftError) : undefined;
  const onPixels = whole && Number.isInteger(whole.x) && Number.isInteger(whole.y);
  // If both coordinates show the libvips half-pixel shift, the fit's own window is certainly half a pixel off.
  const fallsShort = whole && (whole.x - roundedWindow.x) * scale.x > 0.25;
  const slack = Math.max(fallsShort ? halfPixel : 0.3 * halfPixel, 2.5 * fit.error);
  if (onPixels && fit.error <= 0.1 && cornerDistance(fit, roundedWindow) <= slack) return whole;
  return cornerDistance(fit, fit.window) + marginOf(fit) * fit.error <= halfPixel ? fit.window : undefined;
}

/**
 * An approximate position with its error bound, or the rotation if the picture is rotated too far. It uses the closest
 * of `scales` that the patches allow, preferring a plain one. If none is allowed, it uses the fitted scale.
 */
export function nearWindow(
  trial: Omit<Trial, 'step'>,
  fit: Fit,
  scales: readonly Vec[],
  showsTile: boolean,
): Confirmed {
  const unit = comparedPixelSize(trial);
  const rotationShift = cornerDistance(fit, fit.window);
  if (rotationShift > MAX_ROTATION_SHIFT * unit && rotationShift > 4 * fit.error)
    return { window: fit.window, turn: Math.abs((fit.rotation * 180) / Math.PI) };
  const slack = rotationShift + 3 * fit.error + (showsTile ? 0 : unit);
  const fitting = windowsAtScales(trial, fit, scales)
    .filter(({ gap }) => gap <= slack)
    .sort((a, b) => a.gap - b.gap);
  const preferred = fitting.find(({ scale }) => isPlainScale(scale.x)) ?? fitting[0];
  const chosen = preferred?.window ?? fit.window;
  const window = { ...chosen, x: Math.round(chosen.x), y: Math.round(chosen.y) };
  // The gap and the error are each measured along one axis, so √2 turns them into a distance.
  const near =
    Math.SQRT2 * (cornerDistance(fit, window) + 3.5 * fit.error) + unit + (showsTile ? 0 : MAX_SURVEY_OFFSET);
  return { window, near: Math.ceil(near), showsTile };
}
