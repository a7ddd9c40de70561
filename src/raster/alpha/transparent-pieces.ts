// Which pieces of a cut would be wholly transparent. This reads no file.

import type { Size } from '../../geo/affine.ts';
import { pixelsAround } from '../../geo/pixels-around.ts';
import type { Window } from '../../geo/window.ts';
import { MASK_ALPHA_THRESHOLD } from '../encode/bleed.ts';
import type { CutJob } from '../jobs.ts';
import { type AlphaMap, showsIn } from './alpha-map.ts';

/** The least alpha, out of 255, that is still visible once it has been reduced to a JPEG's one-bit mask. */
export const LEAST_ALPHA_IN_MASK = Math.ceil(MASK_ALPHA_THRESHOLD * 255);

/**
 * Whether any pixel that the window touches has an alpha of `minAlpha` or more. `size` is that of the whole picture.
 */
export function hasPaintIn(alphaMap: AlphaMap, window: Window, size: Size, minAlpha = 1): boolean {
  const pixels = pixelsAround([window], size);
  return pixels !== undefined && showsIn(alphaMap, pixels, minAlpha);
}

/** The names of the job's pieces in which nothing would show. `alphaMap` is that of the job's source. */
export function transparentPieces({ pieces, header, format, compression }: CutJob, alphaMap: AlphaMap): string[] {
  const minAlpha = format === 'jpg' || compression === 'jpeg' ? LEAST_ALPHA_IN_MASK : 1;
  return pieces.filter(({ window }) => !hasPaintIn(alphaMap, window, header, minAlpha)).map(({ name }) => name);
}
