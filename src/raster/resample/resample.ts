import type { Taps } from './kernel.ts';
import { createLoops } from './loops.ts';

type Floats = Float32Array;
export type Samples = Uint8Array | Uint16Array;

export interface PixelFormat {
  readonly bands: number;
  /** The largest sample value: 255 or 65535. */
  readonly max: number;
  /** Whether the last band is alpha. */
  readonly alpha: boolean;
  readonly noData?: number;
}

/** Fills `into` with part of a source row, starting at pixel `x`. */
export type ReadRow = (y: number, x: number, into: Samples) => void;

/**
 * Writes each sample as a pair: its value times its weight, and the weight. Transparent and no-data pixels have weight
 * 0, so that they do not tint their neighbours.
 */
function applyWeights(from: Samples, to: Float32Array, { bands, max, alpha, noData }: PixelFormat): void {
  for (let i = 0; i < from.length; i++) {
    const last = i - (i % bands) + bands - 1;
    const opacity = i === last ? 1 : from[last]! / max;
    const weight = alpha ? opacity : Number(from[i] !== noData);
    to[2 * i] = from[i]! * weight;
    to[2 * i + 1] = weight;
  }
}

/** Converts the resampled pairs from `applyWeights` back to plain samples, in place, by dividing each by its weight. */
function removeWeights(sums: Float32Array, samples: number): void {
  for (let i = 0; i < samples; i++) {
    const weight = sums[2 * i + 1]!;
    sums[i] = weight > 1e-4 ? sums[2 * i]! / weight : 0;
  }
}

/**
 * Sets each output sample to no-data exactly where the source sample under its centre is no-data. A real sample that
 * resampling has made equal to the no-data value is changed by 1.
 */
function keepNoData(source: Samples, to: Samples, { centre, first }: Taps, bands: number, noData: number): void {
  for (let i = 0; i < to.length; i++) {
    const sourceSample = source[(centre[Math.floor(i / bands)]! - first[0]!) * bands + (i % bands)];
    if (sourceSample === noData) to[i] = noData;
    else if (to[i] === noData) to[i] = noData === 0 ? 1 : noData - 1;
  }
}

/**
 * Returns a function that fills `to` with output row `y` of the resampled image. Rows must be requested from the top
 * down.
 */
export function resampler(
  read: ReadRow,
  columns: Taps,
  rows: Taps,
  format: PixelFormat,
): (y: number, to: Samples) => void {
  const { bands, max, alpha } = format;
  const noData = alpha ? undefined : format.noData;
  const masked = (alpha || noData !== undefined) && columns.count * rows.count > 1;
  const lanes = masked ? 2 * bands : bands;
  const left = columns.first[0]!;
  const span = columns.first.at(-1)! + columns.count - left;
  const pixels = columns.first.length;
  const Row = max > 255 ? Uint16Array : Uint8Array;
  const raw = new Row(span * bands);
  const rowLengths = Array<number>(rows.count + 2).fill(pixels * lanes);
  const { loops, arrays } = createLoops([span * lanes, pixels, columns.weights.length, ...rowLengths]);
  const [floatRow, first, weights, sums, packed, ...ring] = arrays as [
    Floats,
    Floats,
    Floats,
    Floats,
    Floats,
    ...Floats[],
  ];
  new Int32Array(first.buffer, first.byteOffset, pixels).set(columns.first.map((x) => (x - left) * lanes * 4));
  weights.set(columns.weights);
  const result = new Row(packed.buffer as ArrayBuffer, packed.byteOffset, pixels * bands);
  // The address of a source row that has been scaled horizontally. The last few are kept in a ring buffer.
  const scaledRowAddress = (row: number): number => ring[row % rows.count]!.byteOffset;
  let nextSourceRow = 0;

  return (y, to) => {
    const top = rows.first[y]!;
    for (nextSourceRow = Math.max(nextSourceRow, top); nextSourceRow < top + rows.count; nextSourceRow++) {
      read(nextSourceRow, left, raw);
      if (masked) applyWeights(raw, floatRow, format);
      else floatRow.set(raw);
      loops.across(
        floatRow.byteOffset,
        scaledRowAddress(nextSourceRow),
        first.byteOffset,
        weights.byteOffset,
        pixels,
        columns.count,
        lanes * 4,
      );
    }
    const weight = (k: number): number => (k < rows.count ? rows.weights[y * rows.count + k]! : 0);
    for (let k = 0; k < rows.count; k += 2) {
      loops.blend(
        sums.byteOffset,
        k > 0 ? 1 : 0,
        scaledRowAddress(top + k),
        weight(k),
        scaledRowAddress(top + k + 1),
        weight(k + 1),
        sums.byteLength,
      );
    }
    if (masked) removeWeights(sums, result.length);
    loops.pack(sums.byteOffset, packed.byteOffset, result.length * 4, max > 255 ? 1 : 0);
    to.set(result);
    if (!masked || noData === undefined) return;
    read(rows.centre[y]!, left, raw);
    keepNoData(raw, to, columns, bands, noData);
  };
}
