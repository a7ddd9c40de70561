// From a fit to what can be said: exactly here, or near here and how near.

import type { Size, Vec } from '../../geo/affine.ts';
import { isPlainScale } from '../../geo/scale.ts';
import type { Window } from '../../geo/window.ts';
import { type Fit, gapTo, reachOf } from './fit.ts';
import { unitOf } from './patch.ts';
import { roundScales } from './scales.ts';
import { footprint, type Trial } from './search.ts';

export interface Confirmed {
  /** In the ground's pixels. */
  readonly window: Window;
  /** Unless it is exact: a distance that its worst corner is not out by. */
  readonly near?: number;
  /** Some of the tile's own pixels show in it. */
  readonly showsTile?: boolean;
  /** In degrees, if it is turned too far to be placed upright. */
  readonly turn?: number;
}

/** In the ground's pixels: no scale is told from a plain one more finely than this, however enlarged the picture. */
const FINEST = 0.125;
/** In the ground's pixels: two surveys of one ground lie up to this far apart all over, which no patch can show. */
const SURVEYS_APART = 4;
/** In compared pixels. A turn that moves the corners further makes the picture one that is not found. */
const MOST_TURN = 8;

/**
 * A picture is mostly cut on whole pixels: the tile's, or its own if it was enlarged first. libvips, and so whatever is
 * built on it, draws an enlargement half a pixel to the right and down, so both measures may fall that much short.
 * Nothing if it is on neither. `error` is in the ground's pixels.
 *
 * @example At ×4, (100.87, 49.88) is (101, 50). And (100.27, 50.01) is (100.25, 50).
 */
function snapped(window: Window, scale: Vec, error: number): Window | undefined {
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

/** A window of this size, laid where the fit puts the middle of its patches. */
export function laidOn(fit: Fit, tried: Size, { width, height }: Size): Window {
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

function atScales(
  trial: Omit<Trial, 'step'>,
  fit: Fit,
  scales: readonly Vec[],
): { window: Window; scale: Vec; gap: number }[] {
  return scales.map((scale) => {
    const window = laidOn(fit, footprint(trial), footprint({ ...trial, scale }));
    return { window, scale, gap: gapTo(fit, window) };
  });
}

/**
 * In standard errors: the margin for a fit that nothing else bears out, such as whole pixels. Patches side by side share
 * a bias, which their scatter does not show, and which grows towards a corner that lies far beyond them.
 */
function marginOf(fit: Fit): number {
  const { width, height } = fit.window;
  return Math.min(reachOf(fit, 'x') / width, reachOf(fit, 'y') / height) < 1 / 4 ? 5 : 3;
}

/** Nothing unless all four corners are known to half of the picture's pixel. `scales` are those that it may have exactly. */
export function exactWindow(trial: Omit<Trial, 'step'>, fit: Fit, scales: readonly Vec[]): Window | undefined {
  const { picture, mosaic } = trial;
  const half = 0.5 / Math.max(trial.scale.x, trial.scale.y);
  const allowed = Math.max(half, FINEST);
  const shift = Math.min(...fit.measures.map(({ error }) => Math.max(error.x, error.y)));
  for (const { window, scale, gap } of atScales(trial, fit, [...scales, ...roundScales(mosaic)])) {
    const whole = snapped(window, scale, shift);
    if (whole && gap <= 0.6 * half + 3 * fit.error && mosaic.isWholeTiles(whole)) return whole;
    // The nearest other size is a whole pixel off.
    const fits = gap <= Math.max(0.6 * half, 2.5 * fit.error) && gap + 2.5 * fit.error <= 1.8 * allowed;
    if (whole && fits) return whole;
    if (gap + 3 * fit.error <= half) return window;
  }
  // It was cut on the tile's pixels and then given any size, or else given any scale and then cut.
  const laid = laidOn(fit, footprint(trial), {
    width: Math.round(fit.window.width),
    height: Math.round(fit.window.height),
  });
  const scale = { x: picture.size.width / laid.width, y: picture.size.height / laid.height };
  const whole = scale.x > 1 ? snapped(laid, scale, shift) : undefined;
  const onPixels = whole && Number.isInteger(whole.x) && Number.isInteger(whole.y);
  // Where both measures fall short alike, the fit's own window is half a pixel out for certain.
  const fallsShort = whole && (whole.x - laid.x) * scale.x > 0.25;
  const slack = Math.max(fallsShort ? half : 0.3 * half, 2.5 * fit.error);
  if (onPixels && fit.error <= 0.1 && gapTo(fit, laid) <= slack) return whole;
  return gapTo(fit, fit.window) + marginOf(fit) * fit.error <= half ? fit.window : undefined;
}

/** At the first of `scales` that the patches allow, else at their own. */
export function nearWindow(
  trial: Omit<Trial, 'step'>,
  fit: Fit,
  scales: readonly Vec[],
  showsTile: boolean,
): Confirmed {
  const unit = unitOf(trial);
  const turned = gapTo(fit, fit.window);
  if (turned > MOST_TURN * unit && turned > 4 * fit.error)
    return { window: fit.window, turn: Math.abs((fit.turn * 180) / Math.PI) };
  const slack = turned + 3 * fit.error + (showsTile ? 0 : unit);
  const fitting = atScales(trial, fit, scales)
    .filter(({ gap }) => gap <= slack)
    .sort((a, b) => a.gap - b.gap);
  const { window: chosen = fit.window } = fitting.find(({ scale }) => isPlainScale(scale.x)) ?? fitting[0] ?? {};
  const window = { ...chosen, x: Math.round(chosen.x), y: Math.round(chosen.y) };
  // The gap and the error are each along one axis.
  const near = Math.SQRT2 * (gapTo(fit, window) + 3.5 * fit.error) + unit + (showsTile ? 0 : SURVEYS_APART);
  return { window, near: Math.ceil(near), showsTile };
}
