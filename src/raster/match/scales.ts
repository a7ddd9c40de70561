// The scales that `place` tries.
import { unique } from '../../common/collections.ts';
import type { Size } from '../../geo/affine.ts';
import { length } from '../../geo/affine.ts';
import { sameShape } from '../../geo/fit.ts';
import { PLAIN_SCALES, roundPixelScales } from '../../geo/scale.ts';
import type { Ground } from './ground.ts';

export interface ScaleHints {
  readonly size: Size;
  /** The scales to try, the likeliest first. With none, those that people choose. */
  readonly scales?: readonly number[];
  /** The ground width of its pixel, if that is known. */
  readonly pixelSize?: number;
}

export function scalesFor({ scales, pixelSize, size }: ScaleHints, ground: Ground, thorough: boolean): number[] {
  const pixel = length(ground.affine.across);
  if (pixelSize) return [pixel / pixelSize];
  if (scales) return [...scales];
  // A whole tile may have been scaled to any size at all.
  const tile = ground.tiles[0]?.window;
  const whole = tile && sameShape(size, tile) ? [size.width / tile.width] : [];
  return unique([...PLAIN_SCALES, ...whole, ...(thorough ? [] : roundPixelScales(pixel))]);
}
