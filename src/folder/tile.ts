import { groupBy } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { fold } from '../common/text.ts';
import { decodeText } from '../common/text-encoding.ts';
import { extensionOf, formatOfBytes, IMAGE_TYPES, stemOf, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import { parseWorld, type WorldFile, WorldFileError } from '../formats/world-read.ts';
import { length } from '../geo/affine.ts';
import { relativePosition } from '../geo/neighbours.ts';
import { type Directory, headerOf, worldFilesOf } from './directory.ts';

/** A downloaded image that has a position, or just the world file of such an image. */
export interface Tile {
  /** The name by which the user sees and chooses it: its stem, or its whole file name if two tiles share a stem. */
  readonly name: string;
  /** The file name without its extension. */
  readonly stem: string;
  /** The file that gives its position: its world file, or the image itself if that is, say, a GeoTIFF. */
  readonly file: string;
  /** The folder that holds `file`. */
  readonly dir: Directory;
  readonly image?: string;
  /** The folder that holds `image`. With `--tiles`, it may differ from `dir`. */
  readonly imageDir: Directory;
}

/** A tile whose position has been read. */
export type PlacedTile = Tile & WorldFile;

/** Two values for a tile's size or position count as equal within this many pixels, because world files are rounded. */
export const ROUNDING = 0.1;

export function sameCorner(a: PlacedTile, b: PlacedTile): boolean {
  return length(relativePosition(a.affine, b.affine)) <= ROUNDING;
}

/** The advice that ends every error about the contents of a world file. */
export const REMEDY = 'A world file is six numbers, one to a line: correct it in a text editor, or download it again.';

/** Reads a world file in any text encoding. If it is invalid, throws an `InputError` that names the line. */
export function readWorldFile(dir: Directory, name: string): WorldFile {
  const bytes = dir.read(name, LIMITS.worldFileBytes);
  const imageFormat = formatOfBytes(bytes);
  if (imageFormat)
    throw new InputError(`${name}, line 1: this is a .${imageFormat} image that was renamed, not text. ${REMEDY}`);
  const { text, encoding, bom } = decodeText(bytes);
  try {
    const world = parseWorld(text);
    if (encoding.startsWith('utf16')) return { ...world, gdalTrouble: 'it is saved as UTF-16' };
    return bom ? { ...world, gdalTrouble: 'it starts with a byte-order mark' } : world;
  } catch (error) {
    if (error instanceof WorldFileError)
      throw new InputError(`${name}, line ${error.line}: ${error.message}. ${REMEDY}`);
    throw error;
  }
}

/** Builds the tile for one world file, together with its image if `imageDir` has one. */
export function tileOf(dir: Directory, file: string, name = stemOf(file), imageDir = dir): Tile {
  const stem = stemOf(file);
  const extension = extensionOf(file);
  for (const [imageExtension, { worlds }] of IMAGE_TYPES) {
    const image = worlds.includes(extension) ? imageDir.find(`${stem}.${imageExtension}`) : undefined;
    if (image) return { name, stem, file, image, dir, imageDir };
  }
  return { name, stem, file, dir, imageDir: dir };
}

/**
 * Builds the tiles for a list of world files. If several world files share a stem, each image gets one tile, with the
 * world file that GDAL would try first. A stem with no image gets the world file with the most usual extension.
 */
export function tilesOf(dir: Directory, worldFiles: readonly string[]): Tile[] {
  const byStem = groupBy(worldFiles, (file) => fold(stemOf(file)));
  const rank = (file: string): number => WORLD_EXTENSIONS.indexOf(extensionOf(file));
  return [...byStem.values()].flatMap((files) => {
    const tiles = files.sort((a, b) => rank(a) - rank(b)).map((file) => tileOf(dir, file));
    if (tiles.length === 1) return tiles;
    const usedByGdal = tiles.filter(({ file, image }) => image && worldFilesOf(dir, image)[0] === file);
    if (usedByGdal.length === 0) return tiles.filter(({ file }) => rank(file) === rank(files[0] ?? ''));
    if (usedByGdal.length === 1) return usedByGdal;
    return usedByGdal.map((tile) => ({ ...tile, name: tile.file }));
  });
}

/** The header of a tile's image, or undefined if it has no readable image. */
export function tileHeader({ imageDir, image }: Tile): ImageHeader | undefined {
  return headerOf(imageDir, image);
}
