// Fits the whole picture's shift, stretch along each axis and rotation to its patches, by least squares.

import { length, minus, type Size, type Vec } from '../../geo/affine.ts';
import { type Window, wholeOf } from '../../geo/window.ts';

/** The measurement from one patch, in mosaic pixels. `x` and `y` are where it puts the picture's top-left corner. */
export interface Measurement extends Vec {
  /** The patch's centre, relative to the picture's top-left corner. */
  readonly middle: Vec;
  /** The standard error of `x` and of `y`. */
  readonly error: Vec;
}

export interface Fit {
  /** The measurements that were used, without outliers. */
  readonly measures: readonly Measurement[];
  /** The area that the picture covers, ignoring its rotation. */
  readonly window: Window;
  /** The picture's rotation in radians. */
  readonly rotation: number;
  /** The fitted positions of the picture's corners, in the order of `cornersOfWindow`. */
  readonly corners: readonly Vec[];
  /** The standard error at the least certain corner. */
  readonly error: number;
}

/** The largest stretch or rotation to expect. This prior keeps the equations solvable when patches lie in a line. */
const PRIOR = 0.05;
/** A measurement is an outlier if it misses the fit by more than this many standard errors. */
const OUTLIER_LIMIT = 3.5;

function cornersOfWindow({ x, y, width, height }: Window): Vec[] {
  return [
    { x, y },
    { x: x + width, y },
    { x, y: y + height },
    { x: x + width, y: y + height },
  ];
}

/** How far a point moves along each axis per unit of each unknown: x, y, x stretch, y stretch and rotation. */
function derivativesAt({ x, y }: Vec): Record<keyof Vec, number[]> {
  return { x: [1, 0, x, 0, -y], y: [0, 1, 0, y, x] };
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, i) => sum + value * b[i]!, 0);
}

/** Inverts a matrix by Gauss-Jordan elimination. The matrix must be positive definite, so no pivoting is needed. */
function inverse(matrix: readonly number[][]): number[][] {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (const i of rows.keys()) {
    const pivot = rows[i]!.map((value, _, row) => value / row[i]!);
    for (const [j, row] of rows.entries())
      rows[j] = j === i ? pivot : row.map((value, k) => value - row[i]! * pivot[k]!);
  }
  return rows.map((row) => row.slice(matrix.length));
}

/** The weighted least-squares fit to all the measurements. `residuals` has each one's miss, in its standard errors. */
function solve(measures: readonly Measurement[], size: Size): Fit & { residuals: number[] } {
  const origin = measures[0]!;
  const equations = measures.flatMap((measure) =>
    (['x', 'y'] as const).map((axis) => ({
      row: derivativesAt(measure.middle)[axis],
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
  const [, , stretchX = 0, stretchY = 0, rotation = 0] = solution;

  const squaredResiduals = equations.map(({ row, value, weight }) => (dot(row, solution) - value) ** 2 * weight);
  // If the patches disagree more than their own errors allow, the errors are scaled up to match.
  const scatter = Math.max(
    1,
    squaredResiduals.reduce((sum, each) => sum + each) / Math.max(1, equations.length - unknowns.length),
  );
  const points = cornersOfWindow(wholeOf(size));
  const variances = points.flatMap((point) =>
    Object.values(derivativesAt(point)).map((row) =>
      dot(
        row,
        covariance.map((each) => dot(each, row)),
      ),
    ),
  );
  const placed = (point: Vec): Vec => ({
    x: origin.x + point.x + dot(derivativesAt(point).x, solution),
    y: origin.y + point.y + dot(derivativesAt(point).y, solution),
  });
  const centre = placed({ x: size.width / 2, y: size.height / 2 });
  const width = size.width * (1 + stretchX);
  const height = size.height * (1 + stretchY);
  return {
    measures,
    window: { x: centre.x - width / 2, y: centre.y - height / 2, width, height },
    rotation,
    corners: points.map(placed),
    error: Math.sqrt(scatter * Math.max(...variances)),
    residuals: measures.map((_, i) => Math.sqrt(Math.max(squaredResiduals[2 * i]!, squaredResiduals[2 * i + 1]!))),
  };
}

/**
 * Fits the picture to its patches, dropping up to a quarter of them as outliers. `size` is the picture's size in mosaic
 * pixels at the scale that was tried.
 *
 * @example Two patches 100 pixels apart, each accurate to 0.02 pixels, give the scale to 0.0003. A corner 800 pixels
 * further on is then accurate to 0.23 pixels.
 */
export function fitTo(measures: readonly Measurement[], size: Size): Fit {
  let fit = solve(measures, size);
  while (fit.measures.length > Math.max(4, 0.75 * measures.length)) {
    const { residuals } = fit;
    const worst = residuals.indexOf(Math.max(...residuals));
    const median = residuals.toSorted((a, b) => a - b)[residuals.length >> 1]!;
    if (residuals[worst]! <= OUTLIER_LIMIT * Math.max(1, median)) break;
    fit = solve(fit.measures.toSpliced(worst, 1), size);
  }
  return fit;
}

/** The distance along an axis between a fit's outermost patches. */
export function patchSpan({ measures }: Fit, axis: keyof Vec): number {
  const along = measures.map(({ middle }) => middle[axis]);
  return Math.max(...along) - Math.min(...along);
}

/** The largest distance, along either axis, between a corner of the window and the same corner of the fit. */
export function cornerDistance({ corners }: Fit, window: Window): number {
  return Math.max(
    ...cornersOfWindow(window).flatMap((corner, i) =>
      [corner.x - corners[i]!.x, corner.y - corners[i]!.y].map(Math.abs),
    ),
  );
}

/**
 * The largest group of measurements that one shift explains to within `within` mosaic pixels. If `stretched` is set, a
 * change of scale and a rotation are allowed as well.
 */
export function largestAgreeingGroup<M extends Measurement>(
  measures: readonly M[],
  within: number,
  stretched: boolean,
): M[] {
  const groups = measures.flatMap((a, i) =>
    (stretched ? measures.slice(i + 1) : [a]).map((b) => {
      // `rate` is the change in shift divided by the step between the two patches, as complex numbers.
      const step = minus(b.middle, a.middle);
      const change = minus(b, a);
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
