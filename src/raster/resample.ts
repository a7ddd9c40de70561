// Scales across and then down. sharp's `affine` weighs all 16 neighbours of every output pixel, which is several times
// slower, and does not widen its kernel to shrink; its `resize` shifts an enlargement by half a pixel.
import type { Taps } from './kernel.ts';

export type Samples = Uint8Array | Uint16Array;

export interface Layout {
  readonly bands: number;
  readonly max: number;
  /** The last band is alpha. */
  readonly alpha: boolean;
  readonly noData?: number;
}

/** Fills `into` with part of a source row, starting at pixel `x`. */
export type ReadRow = (y: number, x: number, into: Samples) => void;

function across(from: Float32Array, to: Float32Array, { count, first, weights }: Taps, bands: number): void {
  const left = first[0]!;
  for (let x = 0, out = 0; x < first.length; x++) {
    const start = (first[x]! - left) * bands;
    if (count === 4) {
      const [a, b, c, d] = [weights[4 * x]!, weights[4 * x + 1]!, weights[4 * x + 2]!, weights[4 * x + 3]!];
      for (let i = start; i < start + bands; i++) {
        to[out++] = a * from[i]! + b * from[i + bands]! + c * from[i + 2 * bands]! + d * from[i + 3 * bands]!;
      }
      continue;
    }
    for (let i = start; i < start + bands; i++) {
      let sum = 0;
      for (let k = 0; k < count; k++) sum += weights[x * count + k]! * from[i + k * bands]!;
      to[out++] = sum;
    }
  }
}

/** Nearly all the time of an enlargement is spent here, so it goes from four rows to the output in one loop. */
function downFour(rows: Float32Array[], weights: Float32Array, to: Samples, max: number): void {
  const [p, q, r, s] = [rows[0]!, rows[1]!, rows[2]!, rows[3]!];
  const [a, b, c, d] = [weights[0]!, weights[1]!, weights[2]!, weights[3]!];
  for (let i = 0, end = p.length; i < end; i++) {
    const value = (a * p[i]! + b * q[i]! + (c * r[i]! + d * s[i]!) + 0.5) | 0;
    to[i] = (value & ~max) === 0 ? value : value < 0 ? 0 : max;
  }
}

function down(rows: Float32Array[], weights: Float32Array, to: Float32Array): void {
  to.fill(0);
  for (const [k, row] of rows.entries()) {
    const weight = weights[k]!;
    for (let i = 0; i < to.length; i++) to[i]! += weight * row[i]!;
  }
}

function rounded(value: number, max: number): number {
  return value < 0 ? 0 : value > max ? max : (value + 0.5) | 0;
}

/** Clear and no-data pixels must not tint their neighbours, so each sample is paired with how much it counts. */
function weigh(from: Samples, to: Float32Array, { bands, max, alpha, noData }: Layout): void {
  for (let i = 0; i < from.length; i++) {
    const last = i - (i % bands) + bands - 1;
    const weight = alpha ? (i === last ? 1 : from[last]! / max) : from[i] === noData ? 0 : 1;
    to[2 * i] = from[i]! * weight;
    to[2 * i + 1] = weight;
  }
}

function unweigh(from: Float32Array, to: Samples, max: number): void {
  for (let i = 0; i < to.length; i++) {
    const weight = from[2 * i + 1]!;
    to[i] = weight > 1e-4 ? rounded(from[2 * i]! / weight, max) : 0;
  }
}

/** No-data keeps its outline, and a real pixel that rings down to that value is nudged off it. */
function keepNoData(source: Samples, to: Samples, { centre, first }: Taps, bands: number, noData: number): void {
  for (let i = 0; i < to.length; i++) {
    const under = source[(centre[Math.floor(i / bands)]! - first[0]!) * bands + (i % bands)];
    if (under === noData) to[i] = noData;
    else if (to[i] === noData) to[i] = noData === 0 ? 1 : noData - 1;
  }
}

/** Returns the function that makes output row `y`. Rows are asked for from the top down. */
export function resampler(read: ReadRow, columns: Taps, rows: Taps, layout: Layout): (y: number, to: Samples) => void {
  const { bands, max, alpha } = layout;
  const noData = alpha ? undefined : layout.noData;
  const masked = (alpha || noData !== undefined) && columns.count * rows.count > 1;
  const lanes = masked ? 2 * bands : bands;
  const left = columns.first[0]!;
  const span = columns.first.at(-1)! + columns.count - left;
  const raw = max > 255 ? new Uint16Array(span * bands) : new Uint8Array(span * bands);
  const wide = new Float32Array(span * lanes);
  const sums = new Float32Array(columns.first.length * lanes);
  const ring = Array.from({ length: rows.count }, () => new Float32Array(sums.length));
  let next = 0;

  return (y, to) => {
    const top = rows.first[y]!;
    for (next = Math.max(next, top); next < top + rows.count; next++) {
      read(next, left, raw);
      if (masked) weigh(raw, wide, layout);
      else wide.set(raw);
      across(wide, ring[next % rows.count]!, columns, lanes);
    }
    const window = ring.map((_, k) => ring[(top + k) % rows.count]!);
    const weights = rows.weights.subarray(y * rows.count);
    if (!masked && rows.count === 4) return downFour(window, weights, to, max);
    if (!masked && rows.count === 1) return to.set(window[0]!);
    down(window, weights, sums);
    if (masked) unweigh(sums, to, max);
    else for (let i = 0; i < to.length; i++) to[i] = rounded(sums[i]!, max);
    if (!masked || noData === undefined) return;
    read(rows.centre[y]!, left, raw);
    keepNoData(raw, to, columns, bands, noData);
  };
}
