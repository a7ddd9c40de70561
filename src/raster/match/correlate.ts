// Cross-correlation by FFT, which scores one picture at every position on another at once.
import FFT from 'fft.js';
import { clamp, remember } from '../../common/collections.ts';
import { length, minus, type Size, type Vec } from '../../geo/affine.ts';
import type { Edges } from './edges.ts';

export interface Peak extends Vec {
  readonly score: number;
}

/** A lower peak within this many pixels of a higher one counts as part of the higher one. */
const PEAK_RADIUS = 6;

const transforms = new Map<number, FFT>();

/** The smallest power of two that is at least `atLeast`, and at least 4. */
export function powerOfTwo(atLeast: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(atLeast)));
}

/** Rows are transposed this many at a time, because writing a single column misses the CPU cache at every value. */
const ROWS_PER_BAND = 8;

/**
 * One half of a 2D FFT: transforms the first `rows` rows and returns them transposed. `fill` supplies each row. The
 * remaining rows are zero.
 */
function transformRows({ width, height }: Size, rows: number, fill: (line: Float64Array, y: number) => void): Edges {
  const fft = remember(transforms, width, () => new FFT(width));
  const line = new Float64Array(2 * width);
  const band = Array.from({ length: ROWS_PER_BAND }, () => new Float64Array(2 * width));
  const transposed = new Float32Array(2 * width * height);
  for (let top = 0; top < rows; top += ROWS_PER_BAND) {
    const count = Math.min(ROWS_PER_BAND, rows - top);
    for (let row = 0; row < count; row++) {
      fill(line, top + row);
      fft.transform(band[row]!, line);
    }
    for (let x = 0; x < 2 * width; x += 2) {
      for (let row = 0, i = x * height + 2 * top; row < count; row++, i += 2) {
        transposed[i] = band[row]![x]!;
        transposed[i + 1] = band[row]![x + 1]!;
      }
    }
  }
  return { width: height, height: width, data: transposed };
}

/** Transforms and transposes the rows of an edge image, which is padded with zeros if it is smaller than `size`. */
function transformEdgeRows({ width, data }: Edges, size: Size, rows: number): Edges {
  return transformRows(size, rows, (line, y) => line.set(data.subarray(2 * y * width, 2 * (y + 1) * width)));
}

/** The 2D Fourier transform of an edge image, padded to `size`. Both sides of `size` must be powers of two. */
export function spectrumOf(edges: Edges, size: Size): Edges {
  const half = transformEdgeRows(edges, size, edges.height);
  return transformEdgeRows(half, half, half.height);
}

/**
 * Correlates two spectra. The real part of each result is the score with the picture's top-left corner at that position
 * on the reference. Only the first `columns` columns are computed.
 */
function scoresOf(reference: Edges, picture: Edges, columns: number): Edges {
  const ref = reference.data;
  const pic = picture.data;
  const scale = 2 / ref.length;
  // The conjugate of (reference × conjugate of picture).
  // Its forward transform has the same real part as the inverse one.
  const half = transformRows(reference, reference.height, (line, y) => {
    for (let x = 0, i = y * line.length; x < line.length; x += 2, i += 2) {
      line[x] = (ref[i]! * pic[i]! + ref[i + 1]! * pic[i + 1]!) * scale;
      line[x + 1] = (ref[i]! * pic[i + 1]! - ref[i + 1]! * pic[i]!) * scale;
    }
  });
  return transformEdgeRows(half, half, columns);
}

/** Up to `most` of the highest peaks, best first, without any that lie close to a higher one. */
export function highestPeaks(peaks: readonly Peak[], most: number): Peak[] {
  const kept: Peak[] = [];
  for (const peak of peaks.toSorted((a, b) => b.score - a.score)) {
    if (!kept.every((other) => length(minus(peak, other)) > PEAK_RADIUS)) continue;
    kept.push(peak);
    if (kept.length === most) break;
  }
  return kept;
}

/**
 * Up to `most` positions where the picture best matches the reference, to a fraction of a pixel. Both are given as
 * spectra. `places` is the range of positions to consider, starting at the reference's top-left corner.
 */
export function bestPositions(reference: Edges, picture: Edges, places: Size, most: number): Peak[] {
  const { width, height, data } = scoresOf(reference, picture, Math.min(reference.width, places.width + 1));
  const scoreAt = (x: number, y: number): number =>
    data[2 * (((y + height) % height) * width + ((x + width) % width))]!;
  // The offset of the top of a parabola through three neighbouring scores.
  const subpixelOffset = (before: number, score: number, after: number): number =>
    clamp((after - before) / (2 * (2 * score - before - after)) || 0, -0.5, 0.5);
  let peaks: Peak[] = [];
  let minScore = 0;
  for (let y = 0; y < places.height; y++) {
    for (let x = 0; x < places.width; x++) {
      const score = data[2 * (y * width + x)]!;
      if (score <= minScore) continue;
      const left = scoreAt(x - 1, y);
      const right = scoreAt(x + 1, y);
      const up = scoreAt(x, y - 1);
      const down = scoreAt(x, y + 1);
      if (score < Math.max(left, right, up, down)) continue;
      peaks.push({ x: x + subpixelOffset(left, score, right), y: y + subpixelOffset(up, score, down), score });
      if (peaks.length < 20 * most) continue;
      peaks = highestPeaks(peaks, most);
      minScore = peaks[most - 1]?.score ?? minScore;
    }
  }
  return highestPeaks(peaks, most);
}
