// Decides which tile an image belongs to, when two tiles have the same column and row in their names.
import { unlessError } from '../common/errors.ts';
import { fold, listNames } from '../common/text.ts';
import type { Folder } from '../folder/folder.ts';
import { type PlacedTile, sameCorner, type Tile } from '../folder/tile.ts';
import type { NamedImage } from '../folder/tile-names.ts';
import { type NameFormat, splitTileName } from '../names/names.ts';
import { dotted } from '../names/schemes/dotted.ts';
import { suffixed } from '../names/schemes/suffixed.ts';
import type { Note } from '../notes/notes.ts';

/** Whether an image's name has the tile's whole name in it, and not just the column and row. */
function hasFullNameOf(image: NamedImage, { stem }: Tile): boolean {
  const ownPrefix = splitTileName(stem)?.prefix ?? '';
  return (
    fold(image.prefix + image.base) === fold(stem) ||
    ((ownPrefix !== '' || !image.scheme.usesColRow) && fold(image.base) === fold(stem))
  );
}

/** The other tiles that have this tile's column and row in their names, but lie elsewhere on the map. */
function rivalsOf(folder: Folder, tile: PlacedTile): Tile[] {
  return folder.namesakes(tile).filter((other) => {
    const placed = unlessError(folder.tryPlace(other));
    return placed && !sameCorner(tile, placed);
  });
}

/**
 * The name format for a tile's segments when there is no existing image to copy it from. Names start with `layer` if
 * it is given, and otherwise with the tile's own prefix.
 */
export function defaultNameFormat(folder: Folder, tile: PlacedTile, layer?: string): NameFormat {
  const prefix = layer ? `${layer}-` : '';
  const parts = splitTileName(tile.stem);
  const isColumnAndRow = parts && !/\s/.test(parts.colRow) && rivalsOf(folder, tile).length === 0;
  if (folder.pattern || !isColumnAndRow)
    return { order: (folder.pattern ?? suffixed).orders[0], prefix, base: tile.stem };
  return { order: dotted.orders[0], prefix: layer === undefined ? parts.prefix : prefix, base: parts.colRow };
}

/**
 * A tile's images, without those that are named after another tile with the same column and row. There is a doubt if
 * some images could belong to either tile.
 */
export function claimImages(folder: Folder, tile: PlacedTile): { images: NamedImage[]; doubt?: Note } {
  const rivals = rivalsOf(folder, tile);
  if (rivals.length === 0) return { images: folder.imagesOf(tile) };
  const isNamedAfterRival = (image: NamedImage): boolean => rivals.some((rival) => hasFullNameOf(image, rival));
  const images = folder.imagesOf(tile).filter((image) => hasFullNameOf(image, tile) || !isNamedAfterRival(image));
  const files = images
    .filter((image) => !hasFullNameOf(image, tile) || isNamedAfterRival(image))
    .map(({ file }) => file);
  const message =
    `${listNames(files)} could belong to ${tile.file} or to ${listNames(rivals.map(({ file }) => file))}, ` +
    'which has the same column and row but lies elsewhere. Keep the two in separate folders, unless it shows both.';
  const remedy = { to: 'place', with: files[0] } as const;
  return { images, doubt: files.length > 0 ? { kind: 'namesake', message, files, remedy } : undefined };
}
