// Which parts of a picture show nothing, going by a thumbnail of it.

import type Sharp from 'sharp';
import type { Window } from '../../geo/window.ts';
import { Picture, type PictureFile } from '../match/picture.ts';

export interface FlatRequest {
  readonly picture: PictureFile;
  /** Each part is some windows, in the picture's pixels. */
  readonly parts: readonly (readonly Window[])[];
}

/** In grey levels: JPEG leaves a flat colour this uneven. */
const NOISE = 3;
/** A finer look would take a JPEG several times as long. */
const SHRINK = 8;

/** For each part, whether every window of it is clear or of one colour. */
export async function findFlatParts(sharp: typeof Sharp, { picture, parts }: FlatRequest): Promise<boolean[]> {
  const { grey, shrink } = await new Picture(sharp, picture).shrunk(SHRINK);
  const isFlat = ({ x, y, width, height }: Window): boolean => {
    const [left, right] = [Math.ceil(x / shrink.x), Math.min(grey.width, Math.floor((x + width) / shrink.x))];
    const bottom = Math.min(grey.height, Math.floor((y + height) / shrink.y));
    let [low, high] = [255, 0];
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
