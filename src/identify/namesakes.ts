// Whose an image is, where two tiles have the same column and row.
import { orNothing } from '../common/errors.ts';
import { fold, some } from '../common/text.ts';
import type { Folder, SegmentImage } from '../folder/folder.ts';
import { type PlacedTile, sameCorner, type Tile } from '../folder/tile.ts';
import type { Note } from '../plan/notes.ts';
import { splitTileName } from './names.ts';

function bearsNameOf(image: SegmentImage, { stem }: Tile): boolean {
  const ownPrefix = splitTileName(stem)?.prefix ?? '';
  return fold(image.prefix + image.base) === fold(stem) || (ownPrefix !== '' && fold(image.base) === fold(stem));
}

/** A tile's images. Where a tile elsewhere on the map has the same column and row, some may be that one's. */
export function claimImages(folder: Folder, tile: PlacedTile): { images: SegmentImage[]; doubt?: Note } {
  const rivals = folder.namesakes(tile).filter((other) => {
    const placed = orNothing(folder.tryPlace(other));
    return placed && !sameCorner(tile, placed);
  });
  if (rivals.length === 0) return { images: folder.imagesOf(tile) };
  const theirs = (image: SegmentImage): boolean => rivals.some((rival) => bearsNameOf(image, rival));
  const images = folder.imagesOf(tile).filter((image) => bearsNameOf(image, tile) || !theirs(image));
  const files = images.filter((image) => !bearsNameOf(image, tile) || theirs(image)).map(({ file }) => file);
  const message =
    `${some(files)} could belong to ${tile.file} or to ${some(rivals.map(({ file }) => file))}, ` +
    'which has the same column and row but lies elsewhere. Keep the two in separate folders.';
  return { images, doubt: files.length > 0 ? { kind: 'namesake', message, files } : undefined };
}
