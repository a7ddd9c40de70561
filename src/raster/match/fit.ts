// What patches say of the whole picture, by least squares: its shift, its stretch each way, and its turn.

import { length, minus, type Size, type Vec } from '../../geo/affine.ts';
import { type Window, wholeOf } from '../../geo/window.ts';

/** One patch, in the ground's pixels. `x` and `y` are where it puts the picture's top left. */
export interface Measure extends Vec {
  /** Its middle, from the picture's top left. */
  readonly middle: Vec;
  /** The standard error of `x` and of `y`. */
  readonly error: Vec;
}

export interface Fit {
  /** The measures that it rests on. */
  readonly measures: readonly Measure[];
  /** Where it puts the picture, leaving out the turn. */
  readonly window: Window;
  /** In radians. */
  readonly turn: number;
  /** Where it puts the picture's corners, as `cornersOfWindow` lists them. */
  readonly corners: readonly Vec[];
  /** The standard error at the worst of them. */
  readonly error: number;
}

/** No stretch or turn is larger than about this, which keeps the sums sound when patches lie in a line. */
const PRIOR = 0.05;
/** In standard errors. */
const OUTLIER = 3.5;

function cornersOfWindow({ x, y, width, height }: Window): Vec[] {
  return [
    { x, y },
    { x: x + width, y },
    { x, y: y + height },
    { x: x + width, y: y + height },
  ];
}

/** How a point moves along each axis for one of each unknown: x, y, stretch across, stretch down, turn. */
function effects({ x, y }: Vec): Record<keyof Vec, number[]> {
  return { x: [1, 0, x, 0, -y], y: [0, 1, 0, y, x] };
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, i) => sum + value * b[i]!, 0);
}

/** By Gauss and Jordan. The matrix is positive definite, so needs no pivoting. */
function inverse(matrix: readonly number[][]): number[][] {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (const i of rows.keys()) {
    const pivot = rows[i]!.map((value, _, row) => value / row[i]!);
    for (const [j, row] of rows.entries())
      rows[j] = j === i ? pivot : row.map((value, k) => value - row[i]! * pivot[k]!);
  }
  return rows.map((row) => row.slice(matrix.length));
}

/** `misses` are in each measure's own standard errors. */
function solve(measures: readonly Measure[], size: Size): Fit & { misses: number[] } {
  const origin = measures[0]!;
  const equations = measures.flatMap((measure) =>
    (['x', 'y'] as const).map((axis) => ({
      row: effects(measure.middle)[axis],
      value: measure[axis] - origin[axis],
      weight: measure.error[axis] ** -2,
    })),
  );
  const unknowns = [0, 1, 2, 3, 4];
  const total = (term: (row: number[], value: number) => number): number =>
    equations.reduce((sum, { row, value, weight }) => sum + weight * term(row, value), 0);
  const covariance = inverse(
    unknowns.map((i) => unknowns.map((j) => total((row) => row[i]! * row[j]!) + (i === j && i > 1 ? PRIOR ** -2 : 0))),
  );
  const sums = unknowns.map((i) => total((row, value) => row[i]! * value));
  const solution = covariance.map((row) => dot(row, sums));
  const [, , stretchX = 0, stretchY = 0, turn = 0] = solution;

  const off = equations.map(({ row, value, weight }) => (dot(row, solution) - value) ** 2 * weight);
  // Patches that disagree more than their own errors allow show those errors to be larger.
  const scatter = Math.max(1, off.reduce((sum, each) => sum + each) / Math.max(1, equations.length - unknowns.length));
  const points = cornersOfWindow(wholeOf(size));
  const variances = points.flatMap((point) =>
    Object.values(effects(point)).map((row) =>
      dot(
        row,
        covariance.map((each) => dot(each, row)),
      ),
    ),
  );
  const placed = (point: Vec): Vec => ({
    x: origin.x + point.x + dot(effects(point).x, solution),
    y: origin.y + point.y + dot(effects(point).y, solution),
  });
  const centre = placed({ x: size.width / 2, y: size.height / 2 });
  const [width, height] = [size.width * (1 + stretchX), size.height * (1 + stretchY)];
  return {
    measures,
    window: { x: centre.x - width / 2, y: centre.y - height / 2, width, height },
    turn,
    corners: points.map(placed),
    error: Math.sqrt(scatter * Math.max(...variances)),
    misses: measures.map((_, i) => Math.sqrt(Math.max(off[2 * i]!, off[2 * i + 1]!))),
  };
}

/**
 * `size` is the picture's at the scale that was tried. Up to a quarter of the measures are dropped as strays.
 *
 * @example Patches 100 pixels apart that are each good to 0.02 give the scale to 0.0003, and so a corner 800 pixels
 * further on to 0.23.
 */
export function fitTo(measures: readonly Measure[], size: Size): Fit {
  let fit = solve(measures, size);
  while (fit.measures.length > Math.max(4, 0.75 * measures.length)) {
    const { misses } = fit;
    const worst = misses.indexOf(Math.max(...misses));
    if (misses[worst]! <= OUTLIER * Math.max(1, misses.toSorted((a, b) => a - b)[misses.length >> 1]!)) break;
    fit = solve(fit.measures.toSpliced(worst, 1), size);
  }
  return fit;
}

/** How far apart its outermost patches lie along an axis. */
export function reachOf({ measures }: Fit, axis: keyof Vec): number {
  const along = measures.map(({ middle }) => middle[axis]);
  return Math.max(...along) - Math.min(...along);
}

/** How far a window's worst corner is from the fit's, along either axis. */
export function gapTo({ corners }: Fit, window: Window): number {
  return Math.max(
    ...cornersOfWindow(window).flatMap((corner, i) =>
      [corner.x - corners[i]!.x, corner.y - corners[i]!.y].map(Math.abs),
    ),
  );
}

/** The most measures that one shift explains to `within`; or with `stretched`, one shift, scale and turn. */
export function agreeing<M extends Measure>(measures: readonly M[], within: number, stretched: boolean): M[] {
  const groups = measures.flatMap((a, i) =>
    (stretched ? measures.slice(i + 1) : [a]).map((b) => {
      // As complex numbers, the change in shift over the step between the two.
      const [step, change] = [minus(b.middle, a.middle), minus(b, a)];
      const norm = step.x ** 2 + step.y ** 2 || 1;
      const rate = {
        x: (change.x * step.x + change.y * step.y) / norm,
        y: (change.y * step.x - change.x * step.y) / norm,
      };
      return measures.filter((other) => {
        const { x, y } = minus(other.middle, a.middle);
        const expected = { x: a.x + rate.x * x - rate.y * y, y: a.y + rate.x * y + rate.y * x };
        return length(rate) <= 2.5 * PRIOR && length(minus(other, expected)) <= within;
      });
    }),
  );
  return groups.reduce((best, group) => (group.length > best.length ? group : best), []);
}
