import type Sharp from 'sharp';
import { decode } from '../decode/decode.ts';
import type { Decoded } from '../decode/decoded.ts';
import { type CutJob, sourceAreaReadBy } from '../jobs.ts';
import { hasPlainAlpha } from './transparency.ts';

/**
 * Decodes the source of a cut. If its transparent pieces have been left out, only the box around the other pieces is
 * kept, and nothing below that box is decoded.
 */
export async function decodeForPieces(sharp: typeof Sharp, job: CutJob, scratch: string): Promise<Decoded> {
  const keepNoData = job.keptNoData !== undefined;
  const box = job.skipsTransparent && hasPlainAlpha(job) ? sourceAreaReadBy(job) : undefined;
  if (!box) return decode(sharp, job, scratch, keepNoData);

  const { x: left, y: top, width, height } = box;
  const croppingSharp = (...input: Parameters<typeof Sharp>): ReturnType<typeof Sharp> =>
    sharp(...input).extract({ left, top, width, height });
  const cropped = { ...job, header: { ...job.header, width, height } };
  const part = await decode(Object.assign(croppingSharp, sharp) as typeof Sharp, cropped, scratch, keepNoData);
  return { ...part, read: (y, x, into) => part.read(y - top, x - left, into), ready: (rows) => part.ready(rows - top) };
}
