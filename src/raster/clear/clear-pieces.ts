// Which pieces of a cut would be wholly clear, and how the rest are decoded without them.

import path from 'node:path';
import type Sharp from 'sharp';
import { pixelsAround } from '../../geo/pixels-around.ts';
import type { Window } from '../../geo/window.ts';
import { decode } from '../decode/decode.ts';
import { allocateSamples, type Decoded, decodeFailure } from '../decode/decoded.ts';
import { retryPastHarmlessWarnings } from '../decode/open-image.ts';
import { suitsSharp } from '../decode/with-geotiff.ts';
import { FAINTEST } from '../encode/bleed.ts';
import { type CutJob, type RasterFile, sourceAreaReadBy } from '../jobs.ts';
import { alphaMapOf, showsIn } from './alpha-map.ts';

/** Its own alpha is all that makes any of it clear, as in whatever GIMP exports. */
function hasPlainAlpha(file: RasterFile): boolean {
  const { header, noData, maskFile } = file;
  return Boolean(header.alpha && !header.masked && !maskFile) && noData === undefined && suitsSharp(file);
}

/** The least alpha that shows in a piece. JPEG has only a mask. */
function leastAlpha({ format, compression }: CutJob, max: number): number {
  return format === 'jpg' || compression === 'jpeg' ? Math.ceil(FAINTEST * max) : 1;
}

async function showsInDecoded(source: Decoded, { x, y, width, height }: Window, least: number): Promise<boolean> {
  const { bands, alpha } = source.format;
  if (!alpha) return true;
  const row = allocateSamples(source.format, width * bands);
  await source.ready(y + height);
  for (let line = y; line < y + height; line++) {
    source.read(line, x, row);
    for (let i = bands - 1; i < row.length; i += bands) if (row[i]! >= least) return true;
  }
  return false;
}

/** By piece. With no `scratch`, it gives nothing for a picture that would need some. It finds damage anywhere. */
export async function findClearPieces(sharp: typeof Sharp, job: CutJob, scratch?: string): Promise<boolean[] | null> {
  const file = path.join(job.dir, job.source);
  const windows = job.pieces.map(({ window }) => pixelsAround([window], job.header));
  if (hasPlainAlpha(job)) {
    const map = await alphaMapOf(sharp, file).catch((error) => Promise.reject(decodeFailure(job.source, error)));
    return windows.map((window) => !(window && showsIn(map, window, leastAlpha(job, 255))));
  }
  if (scratch === undefined) return null;
  return retryPastHarmlessWarnings(file, async () => {
    const source = await decode(sharp, job, path.join(scratch, 'decoded'), false);
    const least = leastAlpha(job, source.format.max);
    const clear: boolean[] = [];
    for (const window of windows) clear.push(!(window && (await showsInDecoded(source, window, least))));
    await source.finish();
    return clear;
  });
}

/** Where clear pieces have been left out, only the box round the others is kept, and nothing below it is decoded. */
export async function decodeForPieces(sharp: typeof Sharp, job: CutJob, scratch: string): Promise<Decoded> {
  const keepNoData = job.keptNoData !== undefined;
  const box = job.skipsClear && hasPlainAlpha(job) ? sourceAreaReadBy(job) : undefined;
  if (!box) return decode(sharp, job, scratch, keepNoData);

  const { x: left, y: top, width, height } = box;
  const cropping = (...input: Parameters<typeof Sharp>): ReturnType<typeof Sharp> =>
    sharp(...input).extract({ left, top, width, height });
  const cropped = { ...job, header: { ...job.header, width, height } };
  const part = await decode(Object.assign(cropping, sharp) as typeof Sharp, cropped, scratch, keepNoData);
  return { ...part, read: (y, x, into) => part.read(y - top, x - left, into), ready: (rows) => part.ready(rows - top) };
}
