// Two pictures show the same ground but are drawn apart. One is the download, and must never be moved.

import { isNewerThanWorldFile } from '../../folder/file-times.ts';
import type { Folder } from '../../folder/folder.ts';
import { isOfUsualSize } from '../../folder/odd-tiles.ts';
import { type PlacedTile, tileHeader } from '../../folder/tile.ts';
import type { Affine } from '../../geo/affine.ts';
import { liesWithin } from '../../geo/footprint.ts';
import { area } from '../../geo/window.ts';
import { tilesUnder } from '../span.ts';

export type ImageTile = PlacedTile & { readonly image: string };

/** The tile under a picture, if it is a tile only for its size or its age, and so may be the export of the two. */
export function unsureTileUnder(folder: Folder, file: string, geoTransform: Affine): ImageTile | undefined {
  if (folder.memory.of(file)) return undefined;
  const under = tilesUnder(folder, geoTransform, folder.dir.header(file), undefined, file);
  const isUnsure = (tile: PlacedTile): tile is ImageTile =>
    tile.image !== undefined &&
    tile.imageDir === folder.dir &&
    !isOfUsualSize(folder, tile) &&
    !folder.imagesOf(tile).some(({ role }) => role === 'segment');
  return under.every(isUnsure) ? under[0] : undefined;
}

/** Which of the two was made from the other. `ground` is where the picture's pixels put it. Nothing if it cannot be told. */
export function exportOfTheTwo(
  { dir }: Folder,
  file: string,
  geoTransform: Affine,
  tile: ImageTile,
): string | undefined {
  const [savedAgain, both] = [file, tile.image].filter((image) => isNewerThanWorldFile(dir, image));
  if (savedAgain && !both) return savedAgain;

  const picture = { ...dir.header(file), geoTransform };
  const ofTile = { ...(tileHeader(tile) ?? picture), geoTransform: tile.affine };
  const isCropOrEnlargement =
    liesWithin(picture, ofTile) && (!liesWithin(ofTile, picture) || area(picture) > area(ofTile));
  const isLater = dir.modified(file) > dir.modified(tile.image);
  return isLater && isCropOrEnlargement ? file : undefined;
}
