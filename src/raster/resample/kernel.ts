import { clamp } from '../../common/collections.ts';
import type { Strip } from '../../geo/layout.ts';
import type { Resampling } from '../jobs.ts';

/** The source pixels that contribute to each output pixel along one axis, and their weights. */
export interface Taps {
  /** How many source pixels contribute to each output pixel. */
  readonly count: number;
  /** For each output pixel, the first source pixel that contributes to it. */
  readonly first: Int32Array;
  /** The `count` weights of each output pixel in turn. */
  readonly weights: Float32Array;
  /** The source pixel under each output pixel's centre. */
  readonly centre: Int32Array;
}

/** GDAL's `bilinear` and `cubic` (Catmull-Rom) kernels, as weights for a distance `d` in pixels. */
const KERNELS = {
  linear: { radius: 1, weight: (d: number): number => Math.max(0, 1 - d) },
  cubic: {
    radius: 2,
    weight(d: number): number {
      if (d >= 2) return 0;
      return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((2.5 - 0.5 * d) * d - 4) * d + 2;
    },
  },
};

/**
 * Computes the taps that scale `strip`, part of a source axis of `source` pixels, to `size` pixels. Positions are
 * worked out on the whole source, so a cut leaves no seam. Weights are normalised over the pixels that exist, so the
 * edge is not darkened. The kernel widens when shrinking, as GDAL's does.
 *
 * @example At ×4, output pixel 10 is centred on source position 2.625. The cubic takes source pixels 1 to 4, whose
 * centres are 1.125, 0.125, 0.875 and 1.875 away, with weights of −0.048, 0.964, 0.091 and −0.007.
 */
export function tapsFor(method: Resampling, source: number, strip: Strip, size: number): Taps {
  const step = strip.length / size;
  const stretch = Math.max(1, step);
  const kernel = method === 'nearest' ? undefined : KERNELS[method];
  const radius = (kernel?.radius ?? 0.5) * stretch;
  const count = kernel ? Math.min(source, Math.ceil(2 * radius)) : 1;
  const taps = {
    count,
    first: new Int32Array(size),
    weights: new Float32Array(size * count),
    centre: new Int32Array(size),
  };
  for (let i = 0; i < size; i++) {
    // Adding 1e-9 makes a centre that lies on a pixel's edge round the same way, despite floating-point error.
    const at = clamp(strip.start + (i + 0.5) * step + 1e-9, 0, source);
    const centre = clamp(Math.floor(at), 0, source - 1);
    const first = kernel ? clamp(Math.floor(at - radius + 0.5), 0, source - count) : centre;
    const weights = Array.from(
      { length: count },
      (_, k) => kernel?.weight(Math.abs(first + k + 0.5 - at) / stretch) ?? 1,
    );
    const total = weights.reduce((sum, weight) => sum + weight) || 1;
    taps.weights.set(
      weights.map((weight) => weight / total),
      i * count,
    );
    taps.first[i] = first;
    taps.centre[i] = centre;
  }
  return taps;
}
