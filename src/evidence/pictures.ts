import path from 'node:path';
import { isDefined } from '../common/collections.ts';
import { type Directory, headerOf } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { type PlacedTile, tileHeader } from '../folder/tile.ts';
import type { ImageFormat } from '../formats/file-types.ts';
import type { Size } from '../geo/affine.ts';
import { relativePosition } from '../geo/neighbours.ts';
import { grown, intersection, wholeOf, windowOf } from '../geo/window.ts';
import type { PictureFile } from '../raster/match/picture.ts';
import type { ReferenceTile } from '../raster/match/reference-mosaic.ts';

// Converts images and tiles to the form that the pixel search takes.

const DECODABLE: readonly ImageFormat[] = ['jpg', 'png', 'tif', 'webp', 'gif'];

/** An image's path and size, or undefined if it is missing, unreadable, or in a format that cannot be decoded. */
export function pictureFile(dir: Directory, image: string | undefined): PictureFile | undefined {
  const header = headerOf(dir, image);
  const usable = image && header && DECODABLE.includes(header.format);
  return usable
    ? {
        file: path.join(dir.path, image),
        size: { width: header.width, height: header.height },
        progressive: header.progressive,
      }
    : undefined;
}

/** A tile as a reference for searches, or undefined if it has no image that can be decoded. */
export function referenceTile(tile: PlacedTile): ReferenceTile | undefined {
  const picture = pictureFile(tile.imageDir, tile.image);
  return picture && { ...picture, affine: tile.affine };
}

/** The tiles to search: all that can be decoded or, if `base` is given, `base` followed by the tiles that touch it. */
export function referenceTiles(folder: Folder, base?: { tile: PlacedTile; size: Size }): ReferenceTile[] {
  const tiles = folder.downloads;
  if (!base) return tiles.map(referenceTile).filter(isDefined);
  const reach = grown(wholeOf(base.size), 2);
  const touches = (tile: PlacedTile): boolean => {
    const { x, y } = relativePosition(base.tile.affine, tile.affine);
    // Distant tiles are ruled out first, to avoid reading the header of every tile in the folder.
    const size =
      Math.abs(x) <= 3 * base.size.width && Math.abs(y) <= 3 * base.size.height ? tileHeader(tile) : undefined;
    return size !== undefined && intersection(reach, windowOf(base.tile.affine, tile.affine, size)) !== undefined;
  };
  const around = tiles.filter((tile) => tile.name !== base.tile.name && touches(tile));
  return [base.tile, ...around].map(referenceTile).filter(isDefined);
}
