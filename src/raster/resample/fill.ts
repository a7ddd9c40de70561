import type { Size } from '../../geo/affine.ts';
import { area } from '../../geo/window.ts';
import { allocateSamples, type Decoded } from '../decode/decoded.ts';
import { type CutPiece, isPartial, isUnscaled, type Resampling } from '../jobs.ts';
import { tapsFor } from './kernel.ts';
import { type PixelFormat, resampler, type Samples } from './resample.ts';

const ROWS_AT_ONCE = 256;

/** The pixels of one image. */
export interface Raster extends Size {
  readonly format: PixelFormat;
  readonly samples: Samples;
}

/** The pixel format of a piece. It gains an alpha band if the source covers only part of it and has no transparency. */
export function formatOfPiece({ format }: Decoded, piece: CutPiece): PixelFormat {
  const needsAlpha = isPartial(piece) && !format.alpha && format.noData === undefined;
  return needsAlpha ? { ...format, bands: format.bands + 1, alpha: true } : format;
}

/** Copies or resamples a piece's pixels from the source into `buffer`. `size` is the size of the whole source. */
export async function fillPiece(
  source: Decoded,
  size: Size,
  piece: CutPiece,
  method: Resampling,
  buffer: Samples,
  onRows?: (rows: number) => void,
): Promise<Raster> {
  const { window, covered, pixels } = piece;
  const { bands, max } = source.format;
  const format = formatOfPiece(source, piece);
  const samples = buffer.subarray(0, area(pixels) * format.bands);
  if (isPartial(piece)) samples.fill(format.noData ?? 0);

  const unscaled = isUnscaled(piece);
  const rows = tapsFor(
    unscaled ? 'nearest' : method,
    size.height,
    { start: window.y, length: window.height },
    covered.height,
  );
  const fillRow = unscaled
    ? (y: number, to: Samples): void => source.read(window.y + y, window.x, to)
    : resampler(
        source.read,
        tapsFor(method, size.width, { start: window.x, length: window.width }, covered.width),
        rows,
        source.format,
      );
  // If the piece gains an alpha band, each row is first made in this array, which has none.
  const rowWithoutAlpha = format.bands > bands ? allocateSamples(format, covered.width * bands) : undefined;
  for (let top = 0; top < covered.height; top += ROWS_AT_ONCE) {
    const end = Math.min(covered.height, top + ROWS_AT_ONCE);
    await source.ready(rows.first[end - 1]! + rows.count);
    for (let y = top; y < end; y++) {
      const start = ((covered.y + y) * pixels.width + covered.x) * format.bands;
      const to = samples.subarray(start, start + covered.width * format.bands);
      fillRow(y, rowWithoutAlpha ?? to);
      for (let i = 0, from = 0; rowWithoutAlpha && i < to.length; i++)
        to[i] = i % format.bands === bands ? max : rowWithoutAlpha[from++]!;
    }
    onRows?.(end - top);
    await new Promise(setImmediate);
  }
  return { ...pixels, format, samples };
}
