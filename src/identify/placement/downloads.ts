// Handles two pictures that show the same area but are drawn in different places. One of them is the downloaded tile,
// which must never be moved, and the other is an export.

import { isNewerThanWorldFile } from '../../folder/file-times.ts';
import type { Folder } from '../../folder/folder.ts';
import { isOfUsualSize } from '../../folder/odd-tiles.ts';
import { type PlacedTile, tileHeader } from '../../folder/tile.ts';
import type { Affine } from '../../geo/affine.ts';
import { liesWithin } from '../../geo/footprint.ts';
import { area } from '../../geo/window.ts';
import { tilesUnder } from '../span.ts';

export type ImageTile = PlacedTile & { readonly image: string };

/**
 * The tile under a picture, if it counts as a tile only because of its size or age, and so may really be an export
 * of the picture. Undefined if the picture is remembered, or also lies on a tile that is certain.
 */
export function uncertainTileUnder(folder: Folder, file: string, geoTransform: Affine): ImageTile | undefined {
  if (folder.memory.of(file)) return undefined;
  const under = tilesUnder(folder, geoTransform, folder.dir.header(file), undefined, file);
  const isUnsure = (tile: PlacedTile): tile is ImageTile =>
    tile.image !== undefined &&
    tile.imageDir === folder.dir &&
    !isOfUsualSize(folder, tile) &&
    !folder.imagesOf(tile).some(({ role }) => role === 'segment');
  return under.every(isUnsure) ? under[0] : undefined;
}

/**
 * The file name of whichever of the picture and the tile was made from the other, or undefined if that cannot be
 * told. `geoTransform` is where a pixel match puts the picture.
 */
export function whichIsExport(
  { dir }: Folder,
  file: string,
  geoTransform: Affine,
  tile: ImageTile,
): string | undefined {
  const savedAgain = [file, tile.image].filter((image) => isNewerThanWorldFile(dir, image));
  if (savedAgain.length === 1) return savedAgain[0];

  const picture = { ...dir.header(file), geoTransform };
  const tileFootprint = { ...(tileHeader(tile) ?? picture), geoTransform: tile.affine };
  const isCropOrEnlargement =
    liesWithin(picture, tileFootprint) && (!liesWithin(tileFootprint, picture) || area(picture) > area(tileFootprint));
  const isLater = dir.modified(file) > dir.modified(tile.image);
  return isLater && isCropOrEnlargement ? file : undefined;
}
