// Makes a job's images: this thread resamples one segment while sharp's threads decode and encode others.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type Sharp from 'sharp';
import { clamp } from '../common/collections.ts';
import type { CutJob, CutPiece } from '../plan/cut-job.ts';
import { type Decoded, decode } from './decode.ts';
import { encode } from './encode.ts';
import { tapsFor } from './kernel.ts';
import { resampler, type Samples } from './resample.ts';

/** For segments being filled or encoded, unless one alone is larger. */
const MEMORY_BYTES = 330e6;
const ROWS_AT_ONCE = 256;

async function fill(
  source: Decoded,
  job: CutJob,
  piece: CutPiece,
  into: Samples,
  onRows: (rows: number) => void,
): Promise<void> {
  const { header, resample } = job;
  const { window } = piece;
  const { width, height } = piece.pixels;
  const unscaled = width === window.width && height === window.height;
  const method = unscaled ? 'nearest' : resample;
  const rows = tapsFor(method, header.height, { start: window.y, length: window.height }, height);
  const make = unscaled
    ? (y: number, to: Samples): void => source.read(window.y + y, window.x, to)
    : resampler(
        source.read,
        tapsFor(method, header.width, { start: window.x, length: window.width }, width),
        rows,
        source.layout,
      );
  const stride = width * source.layout.bands;
  for (let top = 0; top < height; top += ROWS_AT_ONCE) {
    const end = Math.min(height, top + ROWS_AT_ONCE);
    await source.ready((rows.first[end - 1] as number) + rows.count);
    for (let y = top; y < end; y++) make(y, into.subarray(y * stride, (y + 1) * stride));
    onRows(end - top);
    await new Promise(setImmediate);
  }
}

/** `staged` is where each of the job's pieces goes. */
export async function cutImages(
  sharp: typeof Sharp,
  job: CutJob,
  staged: readonly string[],
  scratchDir: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  sharp.cache(false);
  const scratch = path.join(scratchDir, 'decoded.v');
  const source = await decode(sharp, job, scratch);
  const { layout } = source;
  const Buffered = layout.max > 255 ? Uint16Array : Uint8Array;
  const samplesIn = ({ pixels }: CutPiece): number => pixels.width * pixels.height * layout.bands;
  const samples = job.pieces.reduce((most, piece) => Math.max(most, samplesIn(piece)), 0);
  const totalRows = job.pieces.reduce((sum, { pixels }) => sum + pixels.height, 0);
  const lanes = clamp(
    Math.floor(MEMORY_BYTES / (samples * Buffered.BYTES_PER_ELEMENT)),
    1,
    os.availableParallelism() + 1,
  );

  // Filling and encoding count as half each.
  let work = 0;
  const advance = (rows: number): void => {
    work += rows;
    onProgress(work / (2 * totalRows));
  };
  const queue = job.pieces.entries();
  let filling = Promise.resolve();
  const lane = async (): Promise<void> => {
    let buffer: Samples | undefined;
    for (const [index, piece] of queue) {
      buffer ??= new Buffered(samples);
      const into = buffer.subarray(0, samplesIn(piece));
      // One at a time, so that the first is being encoded while the second is filled.
      filling = filling.then(() => fill(source, job, piece, into, advance));
      await filling;
      fs.writeFileSync(staged[index] as string, await encode(sharp, into, piece.pixels, layout, job), { flag: 'wx' });
      advance(piece.pixels.height);
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  await source.finish();
  fs.rmSync(scratch, { force: true });
}
