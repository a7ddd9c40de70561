// Whether a picture is half clear over an area, as it is where a photo is feathered or left at less than full opacity.

import path from 'node:path';
import zlib from 'node:zlib';
import type Sharp from 'sharp';
import { alphaMapOf } from '../clear/alpha-map.ts';
import type { RasterFile } from '../jobs.ts';
import { decodeFailure } from './decoded.ts';
import { suitsSharp } from './with-geotiff.ts';

/** In pixels. The smoothed edge of a photo that was turned or scaled is narrower than this. */
const STEP = 4;
/** Alpha that is nearer than this to clear or to opaque looks like it. */
const UNSEEN = 8;
const LEAST_SPOTS = 16;

/** Squares of `STEP` pixels that are half clear at every corner. */
function spotsIn(alpha: Uint8Array, side: number): number {
  const isHalfClear = (at: number): boolean => alpha[at]! >= UNSEEN && alpha[at]! <= 255 - UNSEEN;
  const corners = [STEP, STEP * side, STEP * side + STEP];
  let spots = 0;
  for (let y = 0; y + STEP < side; y += STEP) {
    for (let at = y * side; at + STEP < (y + 1) * side; at += STEP) {
      if (isHalfClear(at) && corners.every((corner) => isHalfClear(at + corner))) spots++;
    }
  }
  return spots;
}

export async function hasHalfClearArea(sharp: typeof Sharp, file: RasterFile): Promise<boolean> {
  const { dir, source } = file;
  // GIMP exports no such file with anything half clear.
  if (!suitsSharp(file)) return false;
  const map = await alphaMapOf(sharp, path.join(dir, source)).catch((error) =>
    Promise.reject(decodeFailure(source, error)),
  );
  let spots = 0;
  let last: Buffer | undefined;
  let inLast = 0;
  for (const { packed, window } of map) {
    // Most tiles are opaque, and so just like the one before.
    if (!last?.equals(packed)) [last, inLast] = [packed, spotsIn(zlib.inflateSync(packed), window.width)];
    spots += inLast;
    if (spots >= LEAST_SPOTS) return true;
  }
  return false;
}
