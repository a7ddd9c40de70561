// Finds the previous export of a name in the new one, by their thumbnails. This works even when the previous export was
// placed whole, and so has been overwritten.

import { unique } from '../../common/collections.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import type { Thumbnail } from '../../formats/thumbnail.ts';
import { type Affine, length, type Size } from '../../geo/affine.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { placeWindow } from '../../geo/window.ts';
import { findThumbnail } from '../../raster/match/thumbnail.ts';

/**
 * The offset of the old picture along one axis of the new one. An editor's Canvas Size dialog usually puts it at an edge,
 * in the middle, or a whole number of its own lengths along, so a measurement within `error` of those is taken for them.
 */
function snappedOffset(measured: number, error: number, oldLength: number, newLength: number): number {
  const spare = newLength - oldLength;
  const usual = [Math.round(measured / oldLength) * oldLength, spare, Math.floor(spare / 2)];
  return usual.find((offset) => Math.abs(offset - measured) <= error) ?? Math.round(measured);
}

/**
 * Where a picture lies if the previous export shows in it and has not moved. Undefined if it does not show.
 * It is looked for at its own pixel size, and at the pixel size of each of `otherPositions`.
 */
export function matchPreviousExport(
  previous: MemoryEntry,
  picture: Size & { readonly thumbnail: Thumbnail },
  otherPositions: readonly Affine[],
): PixelMatch | undefined {
  const { geoTransform, thumbnail } = previous;
  if (!geoTransform || !thumbnail) return undefined;
  const scales = unique([1, ...otherPositions.map(({ across }) => length(geoTransform.across) / length(across))]);
  const [best] = scales
    .flatMap((scale) => {
      const match = findThumbnail(thumbnail, picture.thumbnail, scale);
      return match ? [{ ...match, scale }] : [];
    })
    .sort((a, b) => b.score - a.score);
  if (!best) return undefined;

  const { corner, error, scale } = best;
  const window = {
    x: -snappedOffset(corner.x, error, previous.width * scale, picture.width) / scale,
    y: -snappedOffset(corner.y, error, previous.height * scale, picture.height) / scale,
    width: picture.width / scale,
    height: picture.height / scale,
  };
  return { affine: placeWindow(geoTransform, window, picture, 'exact'), near: Math.ceil(error / scale) };
}
