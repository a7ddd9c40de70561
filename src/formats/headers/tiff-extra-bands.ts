// Tells what a TIFF's extra bands hold, where its tags are ambiguous or often wrong.

import type { ReadAt } from './image-header.ts';
import { TAG, type TiffDirectory, tiffDirectories } from './tiff-directory.ts';
import { sampleBand } from './tiff-sample.ts';

/** What a band that is tagged as alpha really holds. `imagery` is a band of the photo, such as near-infrared. */
export type AlphaContent = 'transparency' | 'imagery' | 'unknown';

/** In a photo, at least this share of the pixels are brighter or darker than the pixels on both sides of them. */
const MIN_TEXTURE = 0.02;

function maxValueOf(tags: TiffDirectory): number {
  return 2 ** tags.first(TAG.bits, 8) - 1;
}

/** Counts how often the values along a row change from rising to falling, or back. */
function countReversals(row: readonly number[]): number {
  let [reversals, direction] = [0, 0];
  for (let x = 1; x < row.length; x++) {
    const step = Math.sign((row[x] ?? 0) - (row[x - 1] ?? 0));
    if (step === 0) continue;
    if (step === -direction) reversals++;
    direction = step;
  }
  return reversals;
}

/**
 * Samples a band that is tagged as alpha, to tell what it really holds. GDAL tags the fourth band of an 8-bit TIFF as
 * alpha by default, so many four-band aerial photos have near-infrared there. Real alpha is mostly opaque wherever it
 * is not 0, while near-infrared has a photo's texture.
 */
export function contentOfAlpha(read: ReadAt, alphaBand: number): AlphaContent {
  const [tags] = tiffDirectories(read);
  const rows = tags && sampleBand(read, tags, alphaBand);
  if (!tags || !rows) return 'unknown';
  const opaque = maxValueOf(tags);
  const visible = rows.flat().filter((value) => value > 0);
  const partial = visible.filter((value) => value < opaque).length;
  if (partial <= visible.length / 2) return 'transparency';
  const reversals = rows.reduce((sum, row) => sum + countReversals(row), 0);
  return reversals >= MIN_TEXTURE * partial ? 'imagery' : 'unknown';
}

/**
 * Whether the second and third bands of a TIFF that is tagged as grey are saved selections, which are nearly all black or
 * white. Otherwise they are taken for green and blue, since some programs tag colour photos as grey.
 */
export function hasSavedSelections(read: ReadAt, tags: TiffDirectory): boolean {
  const white = maxValueOf(tags);
  const isMostlyBlackOrWhite = (band: number): boolean | undefined => {
    const values = sampleBand(read, tags, band)?.flat();
    return values && values.filter((value) => value === 0 || value === white).length > values.length / 2;
  };
  return isMostlyBlackOrWhite(0) === false && [1, 2].every(isMostlyBlackOrWhite);
}
