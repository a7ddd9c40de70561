// Makes a job's images: this thread resamples one segment while sharp's threads decode and encode others.
import os from 'node:os';
import path from 'node:path';
import type Sharp from 'sharp';
import { clamp } from '../../common/collections.ts';
import { area } from '../../geo/window.ts';
import { decodeForPieces } from '../alpha/decode-for-pieces.ts';
import { allocateSamples } from '../decode/decoded.ts';
import { encode } from '../encode/encode.ts';
import type { CutJob } from '../jobs.ts';
import { fillPiece, formatOfPiece } from '../resample/fill.ts';
import type { Samples } from '../resample/resample.ts';

/** The memory budget for the segments that are being filled or encoded. A single larger segment may exceed it. */
const MEMORY_BYTES = 330e6;

/** Decodes the source, and resamples and encodes each piece. `staged` has the output path of each piece, in order. */
export async function cutImages(
  sharp: typeof Sharp,
  job: CutJob,
  staged: readonly string[],
  scratch: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const source = await decodeForPieces(sharp, job, path.join(scratch, 'decoded'));
  const maxSamples = job.pieces.reduce(
    (largest, piece) => Math.max(largest, area(piece.pixels) * formatOfPiece(source, piece).bands),
    0,
  );
  const lanes = clamp(
    Math.floor(MEMORY_BYTES / (maxSamples * (source.format.max > 255 ? 2 : 1))),
    1,
    os.availableParallelism() + 1,
  );

  // Filling and encoding each count as half of the progress.
  const total = 2 * job.pieces.reduce((sum, { covered }) => sum + covered.height, 0);
  let rowsDone = 0;
  const advance = (rows: number): void => {
    rowsDone += rows;
    onProgress(rowsDone / total);
  };
  // Pieces are taken from the top down, which is the order in which the source is decoded.
  const queue = [...job.pieces.entries()].sort(([, a], [, b]) => a.window.y - b.window.y).values();
  let filling: Promise<unknown> = Promise.resolve();
  const lane = async (): Promise<void> => {
    let buffer: Samples | undefined;
    for (const [index, piece] of queue) {
      buffer ??= allocateSamples(source.format, maxSamples);
      const into = buffer;
      // Only one piece is filled at a time, so that the first is being encoded while the second is filled.
      const filled = filling.then(() => fillPiece(source, job.header, piece, job.resample, into, advance));
      filling = filled;
      await encode(sharp, await filled, job, staged[index] as string);
      advance(piece.covered.height);
    }
  };
  // A cut that fails may be tried again, so wait for every lane to stop before throwing.
  const running = Array.from({ length: lanes }, lane);
  await Promise.allSettled(running);
  await Promise.all(running);
  await source.finish();
}
