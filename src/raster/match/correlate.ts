// Tries one picture at every place on another at once, by FFT.
import FFT from 'fft.js';
import { clamp, remember } from '../../common/collections.ts';
import { length, minus, type Size, type Vec } from '../../geo/affine.ts';
import type { Edges } from './edges.ts';

export interface Peak extends Vec {
  readonly score: number;
}

/** In pixels. A lower peak this near to a higher one is only its shoulder. */
const PEAK_RADIUS = 6;

const transforms = new Map<number, FFT>();

export function powerOfTwo(atLeast: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(atLeast)));
}

/** Rows are laid down in bands, since writing one column at a time misses the processor's cache at every number. */
const BAND = 8;

/** Transforms the first `rows` rows, which `fill` gives, and lays them down as columns. The other rows are zero. */
function turn({ width, height }: Size, rows: number, fill: (line: Float64Array, y: number) => void): Edges {
  const fft = remember(transforms, width, () => new FFT(width));
  const line = new Float64Array(2 * width);
  const band = Array.from({ length: BAND }, () => new Float64Array(2 * width));
  const turned = new Float32Array(2 * width * height);
  for (let top = 0; top < rows; top += BAND) {
    const count = Math.min(BAND, rows - top);
    for (let row = 0; row < count; row++) {
      fill(line, top + row);
      fft.transform(band[row]!, line);
    }
    for (let x = 0; x < 2 * width; x += 2) {
      for (let row = 0, i = x * height + 2 * top; row < count; row++, i += 2) {
        turned[i] = band[row]![x]!;
        turned[i + 1] = band[row]![x + 1]!;
      }
    }
  }
  return { width: height, height: width, data: turned };
}

/** `size` is that of the edges, or else they are padded with zeros. */
function turnEdges({ width, data }: Edges, size: Size, rows: number): Edges {
  return turn(size, rows, (line, y) => line.set(data.subarray(2 * y * width, 2 * (y + 1) * width)));
}

/** `size` is a power of two each way. */
export function spectrumOf(edges: Edges, size: Size): Edges {
  const half = turnEdges(edges, size, edges.height);
  return turnEdges(half, half, half.height);
}

/** The real parts are the scores, with the picture's top left at each place on the ground. */
function scoresOf(reference: Edges, picture: Edges, columns: number): Edges {
  const [g, p] = [reference.data, picture.data];
  const scale = 2 / g.length;
  // The conjugate of ground × conjugate of picture. Its forward transform has the same real part as the inverse one.
  const half = turn(reference, reference.height, (line, y) => {
    for (let x = 0, i = y * line.length; x < line.length; x += 2, i += 2) {
      line[x] = (g[i]! * p[i]! + g[i + 1]! * p[i + 1]!) * scale;
      line[x + 1] = (g[i]! * p[i + 1]! - g[i + 1]! * p[i]!) * scale;
    }
  });
  return turnEdges(half, half, columns);
}

/** The highest few, best first, leaving out shoulders. */
export function highest(peaks: readonly Peak[], most: number): Peak[] {
  const kept: Peak[] = [];
  for (const peak of peaks.toSorted((a, b) => b.score - a.score)) {
    if (kept.every((other) => length(minus(peak, other)) > PEAK_RADIUS) && kept.push(peak) === most) break;
  }
  return kept;
}

/** The best places among the first `places` of the ground, to a fraction of a pixel. Both pictures are spectra. */
export function bestPlaces(reference: Edges, picture: Edges, places: Size, most: number): Peak[] {
  const { width, height, data } = scoresOf(reference, picture, Math.min(reference.width, places.width + 1));
  const at = (x: number, y: number): number => data[2 * (((y + height) % height) * width + ((x + width) % width))]!;
  const summit = (before: number, score: number, after: number): number =>
    clamp((after - before) / (2 * (2 * score - before - after)) || 0, -0.5, 0.5);
  let peaks: Peak[] = [];
  let floor = 0;
  for (let y = 0; y < places.height; y++) {
    for (let x = 0; x < places.width; x++) {
      const score = data[2 * (y * width + x)]!;
      if (score <= floor) continue;
      const [left, right, up, down] = [at(x - 1, y), at(x + 1, y), at(x, y - 1), at(x, y + 1)];
      if (score < Math.max(left, right, up, down)) continue;
      peaks.push({ x: x + summit(left, score, right), y: y + summit(up, score, down), score });
      if (peaks.length < 20 * most) continue;
      peaks = highest(peaks, most);
      floor = peaks[most - 1]?.score ?? floor;
    }
  }
  return highest(peaks, most);
}
