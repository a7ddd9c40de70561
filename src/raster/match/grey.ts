import { clamp } from '../../common/collections.ts';
import type { Size } from '../../geo/affine.ts';
import type { Window } from '../../geo/window.ts';

/** A greyscale image. In floating-point data, NaN marks a pixel with no data. */
export interface Grey<Data extends Uint8Array | Float32Array = Uint8Array | Float32Array> extends Size {
  readonly data: Data;
}

export function emptyGrey({ width, height }: Size): Grey<Float32Array> {
  return { width, height, data: new Float32Array(width * height).fill(Number.NaN) };
}

/**
 * The start and end of the source range that each output pixel covers along one axis, as pairs. The range is empty for
 * a pixel outside the source.
 */
function sourceRanges(start: number, step: number, count: number, limit: number): Float64Array {
  const edges = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const centre = start + (i + 0.5) * step;
    // A range is at least one source pixel long, so that enlarging interpolates.
    const half = Math.max(step, 1) / 2;
    if (centre < 0 || centre >= limit) continue;
    edges[2 * i] = Math.max(0, centre - half);
    edges[2 * i + 1] = Math.min(limit, centre + half);
  }
  return edges;
}

/** Resamples a window of `source` into the whole of `into` by averaging. Pixels outside the source are unchanged. */
export function drawAveraged(source: Grey, window: Window, into: Grey<Float32Array>): Grey<Float32Array> {
  const across = sourceRanges(window.x, window.width / into.width, into.width, source.width);
  const down = sourceRanges(window.y, window.height / into.height, into.height, source.height);
  const left = clamp(Math.floor(window.x) - 1, 0, source.width);
  const sums = new Float32Array(clamp(Math.ceil(window.x + window.width) + 1, left, source.width) - left);
  const { data } = source;
  for (let row = 0; row < into.height; row++) {
    const top = down[2 * row]!;
    const bottom = down[2 * row + 1]!;
    if (bottom <= top) continue;
    sums.fill(0);
    for (let y = Math.floor(top); y < bottom; y++) {
      const weight = (Math.min(bottom, y + 1) - Math.max(top, y)) / (bottom - top);
      const start = y * source.width + left;
      for (let x = 0, n = sums.length; x < n; x++) sums[x] = sums[x]! + weight * data[start + x]!;
    }
    for (let col = 0; col < into.width; col++) {
      const from = across[2 * col]!;
      const to = across[2 * col + 1]!;
      if (to <= from) continue;
      let sum = 0;
      for (let x = Math.floor(from); x < to; x++) sum += (Math.min(to, x + 1) - Math.max(from, x)) * sums[x - left]!;
      into.data[row * into.width + col] = sum / (to - from);
    }
  }
  return into;
}

/** A window of `source`, resampled to `size` by averaging. */
export function averaged(source: Grey, window: Window, size: Size): Grey<Float32Array> {
  return drawAveraged(source, window, emptyGrey(size));
}

const halves = new WeakMap<Grey, Grey<Uint8Array>>();

/** The image at half size, without any odd last row or column. The result is cached while the source exists. */
export function halved(source: Grey): Grey {
  const cached = halves.get(source);
  if (cached) return cached;
  const width = source.width >> 1;
  const height = source.height >> 1;
  const from = source.data;
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0, i = 2 * y * source.width; x < width; x++, i += 2)
      data[y * width + x] = (from[i]! + from[i + 1]! + from[i + source.width]! + from[i + source.width + 1]! + 2) >> 2;
  }
  halves.set(source, { width, height, data });
  return halved(source);
}

/** Blurs an image with a 1-2-1 kernel each way, so that a comparison depends less on where pixel edges fall. */
export function blur({ width, height, data }: Grey<Float32Array>): Grey<Float32Array> {
  const blurredAcross = data.slice();
  const blurred = data.slice();
  for (let y = 0; y < height; y++) {
    for (let i = y * width + 1; i < (y + 1) * width - 1; i++)
      blurredAcross[i] = (data[i - 1]! + 2 * data[i]! + data[i + 1]!) / 4;
  }
  for (let i = width; i < data.length - width; i++)
    blurred[i] = (blurredAcross[i - width]! + 2 * blurredAcross[i]! + blurredAcross[i + width]!) / 4;
  return { width, height, data: blurred };
}
