import path from 'node:path';
import type Sharp from 'sharp';
import { holdsJpeg } from '../../formats/headers/tiff-directory.ts';
import { grown } from '../../geo/window.ts';
import { decode } from '../decode/decode.ts';
import { allocateSamples, type Decoded } from '../decode/decoded.ts';
import type { CutJob, CutPiece } from '../jobs.ts';

/** How many levels a flat colour may vary by after JPEG compression. */
const JPEG_NOISE = 2;
/** The width in pixels of the border that is ignored, because JPEG tints pixels that are next to another colour. */
const JPEG_BORDER = 1;

/** Whether the piece's window of the source is wholly transparent or all one colour. */
async function isBlank(source: Decoded, { header }: CutJob, { window }: CutPiece): Promise<boolean> {
  const lossy = holdsJpeg(header);
  const inner = grown(window, lossy && Math.min(window.width, window.height) > 8 ? -JPEG_BORDER : 0);
  const left = Math.max(0, Math.floor(inner.x));
  const top = Math.max(0, Math.floor(inner.y));
  const right = Math.min(header.width, Math.ceil(inner.x + inner.width));
  const bottom = Math.min(header.height, Math.ceil(inner.y + inner.height));
  const { bands, alpha } = source.format;
  const row = allocateSamples(source.format, (right - left) * bands);
  let firstPixel: number[] | undefined;
  await source.ready(bottom);
  for (let y = top; y < bottom; y++) {
    source.read(y, left, row);
    for (let i = 0; i < row.length; i += bands) {
      // The colour of a transparent pixel does not matter.
      if (alpha && row[i + bands - 1] === 0) row.fill(0, i, i + bands);
      firstPixel ??= [...row.subarray(0, bands)];
      for (let band = 0; band < bands; band++)
        if (Math.abs(row[i + band]! - firstPixel[band]!) > (lossy ? JPEG_NOISE : 0)) return false;
    }
  }
  return true;
}

/** The names of the pieces that would be wholly transparent, or one flat colour. */
export async function findBlankPieces(
  sharp: typeof Sharp,
  job: CutJob,
  scratch: string,
  onProgress: (fraction: number) => void,
): Promise<string[]> {
  const source = await decode(sharp, job, path.join(scratch, 'decoded'), false);
  const names: string[] = [];
  for (const [index, piece] of job.pieces.entries()) {
    if (await isBlank(source, job, piece)) names.push(piece.name);
    onProgress((index + 1) / job.pieces.length);
  }
  await source.finish();
  return names;
}
