// Relates a picture to the whole tiles that it spans or lies on.

import { isDefined } from '../common/collections.ts';
import type { Folder } from '../folder/folder.ts';
import { type PlacedTile, ROUNDING, sameCorner, tileHeader } from '../folder/tile.ts';
import type { Affine, Size } from '../geo/affine.ts';
import { hasShapeOf } from '../geo/fit.ts';
import { type Grid, gridLabel, type Strip } from '../geo/layout.ts';
import { dimensions } from '../geo/measure.ts';
import { ALIGNMENT_TOLERANCE, relativePosition, samePixelSize } from '../geo/neighbours.ts';
import { area, grown, intersection, type Window, wholeOf, windowOf } from '../geo/window.ts';
import type { Note } from '../notes/notes.ts';
import type { Base } from './cell.ts';

/**
 * Where the last of `count` tiles ends along one axis. Each starts where its coordinates say, and a missing one is taken
 * to be like the base.
 *
 * @example Tiles of 270 at 0 and 230 end at 500. Tiles of 400 with a last one clipped to 150 end at 550.
 */
function farEdge(tiles: readonly Strip[], side: number, count: number): number {
  let last: Strip = { start: 0, length: side };
  for (let i = 1; i < count; i++) {
    const middle = last.start + last.length / 2;
    const end = last.start + last.length;
    last = tiles.find(({ start }) => start > middle && start <= end + ALIGNMENT_TOLERANCE) ?? {
      start: end,
      length: side,
    };
  }
  return last.start + last.length;
}

/** The window, in the base's pixels, that covers so many columns and rows of whole tiles, starting at the base. */
export function spanWindow(folder: Folder, base: Base, { columns, rows }: Grid): Window {
  const { width, height } = base.size;
  const windows = folder.cornersWithImages.tiles
    .map((tile) => {
      const { x, y } = relativePosition(base.tile.affine, tile.affine);
      const inside = x > -width / 2 && y > -height / 2 && x < columns * width - 1 && y < rows * height - 1;
      const size = inside && samePixelSize(base.tile.affine, tile.affine, 'across') && tileHeader(tile);
      return size ? { x, y, width: size.width, height: size.height } : undefined;
    })
    .filter(isDefined);
  // Tiles in the base's own row or column come first, and among those the ones closest to the base's grid.
  const stripsAlong = (start: 'x' | 'y', cross: 'x' | 'y', side: keyof Size): Strip[] => {
    const distanceFromGrid = (at: Window): number =>
      Math.abs(at[start] / base.size[side] - Math.round(at[start] / base.size[side]));
    return windows
      .toSorted(
        (a, b) =>
          Math.round(Math.abs(a[cross])) - Math.round(Math.abs(b[cross])) || distanceFromGrid(a) - distanceFromGrid(b),
      )
      .map((at) => ({
        start: Math.abs(at[start] - Math.round(at[start])) < ROUNDING ? Math.round(at[start]) : at[start],
        length: at[side],
      }));
  };
  return {
    x: 0,
    y: 0,
    width: farEdge(stripsAlong('x', 'y', 'width'), width, columns),
    height: farEdge(stripsAlong('y', 'x', 'height'), height, rows),
  };
}

/** A note if a picture does not have the shape of the tile, or the span of tiles, that it is to be stretched over. */
export function shapeNotes(image: string, size: Size, base: Base, window: Size, span?: Grid): Note[] {
  if (hasShapeOf(size, base.tile.affine, window)) return [];
  const target = span ? `${gridLabel(span)} tiles from ${base.tile.name}` : base.tile.name;
  const message = `${image} is ${dimensions(size)} pixels, not the shape of ${target} (${dimensions(window)}), so it would be stretched to fit.`;
  return [{ kind: 'mosaic-shape', message, files: [image], remedy: { to: span ? 'check-tile-count' : 'count-tiles' } }];
}

/**
 * The tiles that a picture lies on, the one with most of the picture first. Of two tiles with the same corner, only
 * the first is listed. `base` is considered first, and lends its size to tiles with no image. The tile whose image
 * is `excludedImage` is left out.
 */
export function tilesUnder(
  folder: Folder,
  affine: Affine,
  size: Size,
  base?: Base,
  excludedImage?: string,
): PlacedTile[] {
  const all = [...(base ? [base.tile] : []), ...folder.allCorners.tiles];
  const shares = all
    .filter(({ image }) => !excludedImage || image !== excludedImage)
    .map((tile) => {
      const picture = windowOf(tile.affine, affine, size);
      if (picture.x + picture.width <= 0 || picture.y + picture.height <= 0) return undefined;
      const extent = tile === base?.tile ? base.size : (tileHeader(tile) ?? base?.size);
      // A sliver under a pixel wide is only rounding.
      const shared = extent && intersection(picture, grown(wholeOf(extent), -1));
      return shared ? { tile, share: area(shared) / area(picture) } : undefined;
    })
    .filter(isDefined);
  const distinct = shares.filter(({ tile }, i) => shares.findIndex((other) => sameCorner(other.tile, tile)) === i);
  return distinct.sort((a, b) => b.share - a.share).map(({ tile }) => tile);
}
