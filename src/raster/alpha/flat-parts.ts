// Finds the parts of a picture that are blank, judging by a thumbnail of it.

import type Sharp from 'sharp';
import type { Window } from '../../geo/window.ts';
import { Picture, type PictureFile } from '../match/picture.ts';

export interface FlatRequest {
  readonly picture: PictureFile;
  /** The parts to test. Each is a list of windows, in the picture's pixels. */
  readonly parts: readonly (readonly Window[])[];
}

/** How many grey levels a flat colour may vary by after JPEG compression. */
const NOISE = 3;
/** The thumbnail is this many times smaller than the picture. A larger one takes several times as long for a JPEG. */
const SHRINK = 8;

/** For each part, whether every window of it is transparent or all one colour. */
export async function findFlatParts(sharp: typeof Sharp, { picture, parts }: FlatRequest): Promise<boolean[]> {
  const { grey, shrink } = await new Picture(sharp, picture).shrunk(SHRINK);
  const isFlat = ({ x, y, width, height }: Window): boolean => {
    const left = Math.ceil(x / shrink.x);
    const right = Math.min(grey.width, Math.floor((x + width) / shrink.x));
    const bottom = Math.min(grey.height, Math.floor((y + height) / shrink.y));
    let low = 255;
    let high = 0;
    for (let row = Math.ceil(y / shrink.y); row < bottom && high - low <= NOISE; row++) {
      for (let i = row * grey.width + left; i < row * grey.width + right; i++) {
        low = Math.min(low, grey.data[i]!);
        high = Math.max(high, grey.data[i]!);
      }
    }
    return high - low <= NOISE;
  };
  return parts.map((windows) => windows.every(isFlat));
}
