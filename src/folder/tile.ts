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

/** A downloaded image that has a position, or just its world file. */
export interface Tile {
  /** What it is listed and asked for as: its stem, or its file where two tiles share a stem. */
  readonly name: string;
  readonly stem: string;
  /** Its world file; or its image, if that holds its own position. */
  readonly file: string;
  readonly dir: Directory;
  readonly image?: string;
  /** With `--tiles`, the image may be in the other folder. */
  readonly imageDir: Directory;
}

export type PlacedTile = Tile & WorldFile;

/** In a tile's pixels: two accounts of its size or place that are this close differ only by rounding. */
export const ROUNDING = 0.1;

export function sameCorner(a: PlacedTile, b: PlacedTile): boolean {
  return length(relativePosition(a.affine, b.affine)) <= ROUNDING;
}

/** Ends each error about a world file's text. */
export const REMEDY = 'A world file is six numbers, one to a line: correct it in a text editor, or download it again.';

export function readWorldFile(dir: Directory, name: string): WorldFile {
  const bytes = dir.read(name, LIMITS.worldFileBytes);
  const image = formatOfBytes(bytes);
  if (image) throw new InputError(`${name}, line 1: this is a .${image} image that was renamed, not text. ${REMEDY}`);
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

/** The tile that one world file stands for. */
export function tileOf(dir: Directory, file: string, name = stemOf(file), imageDir = dir): Tile {
  const stem = stemOf(file);
  const extension = extensionOf(file);
  for (const [imageExtension, { worlds }] of IMAGE_TYPES) {
    const image = worlds.includes(extension) ? imageDir.find(`${stem}.${imageExtension}`) : undefined;
    if (image) return { name, stem, file, image, dir, imageDir };
  }
  return { name, stem, file, dir, imageDir: dir };
}

/** One tile for each image, with the world file GDAL would try first; or one for a stem that has no image. */
export function tilesOf(dir: Directory, worldFiles: readonly string[]): Tile[] {
  const byStem = groupBy(worldFiles, (file) => fold(stemOf(file)));
  const rank = (file: string): number => WORLD_EXTENSIONS.indexOf(extensionOf(file));
  return [...byStem.values()].flatMap((files) => {
    const tiles = files.sort((a, b) => rank(a) - rank(b)).map((file) => tileOf(dir, file));
    if (tiles.length === 1) return tiles;
    const used = tiles.filter(({ file, image }) => image && worldFilesOf(dir, image)[0] === file);
    if (used.length === 0) return tiles.filter(({ file }) => rank(file) === rank(files[0] ?? ''));
    return used.length === 1 ? used : used.map((tile) => ({ ...tile, name: tile.file }));
  });
}

export function tileHeader({ imageDir, image }: Tile): ImageHeader | undefined {
  return headerOf(imageDir, image);
}
