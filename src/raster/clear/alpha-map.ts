// Where a picture with alpha shows anything. Its alpha is held as a Deflate TIFF in tiles, of which the clear ones take
// next to no memory and are all alike: 2 MB for a 57600×28800 canvas with one photo on it.

import zlib from 'node:zlib';
import type Sharp from 'sharp';
import { TAG, type TiffDirectory, tiffDirectories } from '../../formats/headers/tiff-directory.ts';
import { minus } from '../../geo/affine.ts';
import { intersection, type Window } from '../../geo/window.ts';
import { openImage, retryPastHarmlessWarnings } from '../decode/open-image.ts';

const SIDE = 256;
const CLEAR = Buffer.alloc(SIDE * SIDE);

interface AlphaTile {
  readonly window: Window;
  readonly packed: Buffer;
}

/** The tiles that are not wholly clear. */
export type AlphaMap = readonly AlphaTile[];

/** It decodes the whole file, once. */
export async function alphaMapOf(sharp: typeof Sharp, file: string): Promise<AlphaMap> {
  const tiff = await retryPastHarmlessWarnings(file, () =>
    openImage(sharp, file)
      .ensureAlpha()
      .extractChannel('alpha')
      .tiff({ compression: 'deflate', predictor: 'none', tile: true, tileWidth: SIDE, tileHeight: SIDE })
      .toBuffer(),
  );
  const { first, values }: TiffDirectory = tiffDirectories((at, length) => tiff.subarray(at, at + length)).next().value;
  const across = Math.ceil(first(TAG.width, 0) / SIDE);
  const lengths = values(TAG.tileBytes, Infinity);
  let clear: Buffer | undefined;
  return values(TAG.tileOffsets, Infinity).flatMap((start, i) => {
    const packed = tiff.subarray(start, start + (lengths[i] as number));
    if (clear?.equals(packed) || zlib.inflateSync(packed).equals(CLEAR)) {
      clear = packed;
      return [];
    }
    const window = { x: SIDE * (i % across), y: SIDE * Math.floor(i / across), width: SIDE, height: SIDE };
    return { window, packed };
  });
}

/** Whether any pixel of the window, which is in whole pixels, has at least so much alpha out of 255. */
export function showsIn(map: AlphaMap, window: Window, least: number): boolean {
  return map.some((tile) => {
    const shared = intersection(tile.window, window);
    if (!shared) return false;
    const alpha = zlib.inflateSync(tile.packed);
    const { x, y } = minus(shared, tile.window);
    for (let start = y * SIDE + x; start < (y + shared.height) * SIDE; start += SIDE) {
      for (let i = start; i < start + shared.width; i++) if (alpha[i]! >= least) return true;
    }
    return false;
  });
}
