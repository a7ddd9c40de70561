// Recoding a JPEG runs in JavaScript on one core, so a large job is shared between two workers.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Watch } from '../../common/progress.ts';
import type { Size } from '../../geo/affine.ts';
import { type Strip, stripsInTurn } from '../../geo/layout.ts';
import type { CanvasJob, CutJob } from '../jobs.ts';
import { isStreamed } from '../jpeg/streamed.ts';
import { runWorker } from './run-worker.ts';

/**
 * The fraction of the pieces that the first worker takes. The second takes fewer, as it must also read past the first
 * one's rows.
 */
const FIRST_SHARE = 0.69;

function isWorthSharing(size: Size): boolean {
  return os.availableParallelism() > 1 && isStreamed(size, true);
}

/**
 * Runs all the shares of a job at once. If one fails, this still waits for the others, so that none is writing when the
 * files are removed. Only the last share reports progress.
 */
async function runShares<T, R>(
  shares: readonly T[],
  watch: Watch,
  run: (share: T, index: number, watch: Watch) => Promise<R>,
): Promise<R[]> {
  const running = shares.map((share, i) => run(share, i, i < shares.length - 1 ? { signal: watch.signal } : watch));
  await Promise.allSettled(running);
  return Promise.all(running);
}

/** Divides the lossless cut of a large progressive JPEG into an upper and a lower job. Any other cut stays one job. */
function divideCutJob(job: CutJob): CutJob[] {
  if (!job.lossless || !job.header.progressive || job.pieces.length < 2 || !isWorthSharing(job.header)) return [job];
  const pieces = job.pieces.toSorted((a, b) => a.window.y - b.window.y);
  const first = Math.floor(FIRST_SHARE * pieces.length);
  return [
    { ...job, pieces: pieces.slice(0, first), skipsDamageCheck: true },
    { ...job, pieces: pieces.slice(first) },
  ];
}

/** Cuts the job's pieces in one or two workers. `staged` maps each piece's name to the path to write it to. */
export async function runCut(
  job: CutJob,
  staged: ReadonlyMap<string, string>,
  scratch: string,
  watch: Watch,
): Promise<void> {
  await runShares(divideCutJob(job), watch, (share, index, shareWatch) => {
    const paths = share.pieces.map(({ name }) => staged.get(name) as string);
    const shareScratch = index === 0 ? scratch : fs.mkdtempSync(path.join(scratch, 'share-'));
    return runWorker('cut', { job: share, staged: paths, scratch: shareScratch }, `Cutting ${job.source}`, shareWatch);
  });
}

/**
 * Divides a canvas's rows in two, at the edge between tiles that is nearest to the middle. Returns a single strip if
 * there is no such edge or only one core.
 */
function divideCanvasRows({ size, tiles }: CanvasJob): Strip[] {
  const edges = tiles
    .map(({ window }) => window.y)
    .filter((y) => y > 0 && !tiles.some(({ window }) => window.y < y && y < window.y + window.height));
  const [middle] = edges.sort((a, b) => Math.abs(2 * a - size.height) - Math.abs(2 * b - size.height));
  return stripsInTurn(middle && os.availableParallelism() > 1 ? [middle, size.height - middle] : [size.height]);
}

/**
 * Writes a canvas to the path `staged`. The tiles are joined without loss if the job asks for that and they allow it.
 * Otherwise they are decoded, which also reports any tile that is damaged.
 */
export async function runCanvas(job: CanvasJob, staged: string, scratch: string, watch: Watch): Promise<void> {
  const description = `Joining the tiles for ${job.name}`;
  const lowerHalfFile = path.join(scratch, 'lower-half');
  const halves = job.lossless ? divideCanvasRows(job) : [];
  const joined = await runShares(halves, watch, (rows, index, shareWatch) =>
    runWorker('join', { job, rows, staged: index === 0 ? staged : lowerHalfFile }, description, shareWatch),
  );
  if (!job.lossless || joined.includes(false)) await runWorker('canvas', { job, staged, scratch }, description, watch);
  else if (halves.length > 1)
    await pipeline(
      fs.createReadStream(lowerHalfFile, { highWaterMark: 1 << 22 }),
      fs.createWriteStream(staged, { flags: 'a' }),
    );
}
