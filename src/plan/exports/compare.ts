// Compares pictures that are on the map with the tiles, at the position that GDAL gives them or that they were cut at.

import { unique } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import { pictureFile, referenceTile, referenceTiles } from '../../evidence/pictures.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import type { Question } from '../../evidence/question.ts';
import { isNewerThanWorldFile } from '../../folder/file-times.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { onTiles } from '../../folder/known-image.ts';
import { oddTiles } from '../../folder/odd-tiles.ts';
import type { Affine } from '../../geo/affine.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { cluesAbout, contradicts } from '../../identify/placement/clues.ts';
import { type ImageTile, uncertainTileUnder, whichIsExport } from '../../identify/placement/downloads.ts';
import { firstQuestion } from '../../identify/placement/match-requests.ts';
import type { Note } from '../../notes/notes.ts';
import { cannotDecode } from '../../raster/decode/decodable.ts';
import type { ReferenceTile } from '../../raster/match/reference-mosaic.ts';
import type { TilesPlan } from '../plan.ts';
import { unrecordedLayersOf } from './unrecorded-layers.ts';

/** The result of comparing one picture with the tiles. */
export interface Compared {
  readonly file: string;
  /** The picture's current map position. */
  readonly affine: Affine;
  /** Where the picture's pixels were found on the tiles, if they were. */
  readonly found?: PixelMatch;
  /** Whether the pixel match contradicts the current position, and the picture is not a download. */
  readonly isElsewhere: boolean;
  /** A message for the user, set if the picture's position contradicts a tile's and either may be the download. */
  readonly undecided?: string;
  /** The image of a tile that contradicts the picture, if that tile has turned out to be the export. */
  readonly falseTile?: string;
  /** A message for the user, set if the picture cannot be decoded. */
  readonly damage?: string;
  readonly notices: readonly Note[];
}

/** The images that have a position, are not segments, and are not in the folder's memory. Some may be downloads. */
export function unrecognisedWithPosition(folder: Folder, { loose }: TilesPlan): string[] {
  const files = loose
    .filter(({ file, georeferenced }) => georeferenced && folder.resemblanceOf(file) !== 'segment')
    .filter(({ unsettled }) => !unsettled?.pieces[0]?.numbers.length)
    .map(({ file }) => file);
  return [...files, ...oddTiles(folder).flatMap(({ image }) => image ?? [])];
}

/** The unrecognised images that have a position, except those that a layer in the folder was cut from. */
export function unrecognisedUncut(folder: Folder, tiles: TilesPlan): string[] {
  const unrecognised = unrecognisedWithPosition(folder, tiles);
  const cut = unrecordedLayersOf(folder, unrecognised).map(({ file }) => file);
  return unrecognised.filter((file) => !cut.includes(file));
}

/**
 * The position that a picture was cut at, or else the one that GDAL gives it. Undefined if it has none or cannot be
 * decoded.
 */
function geoTransformOnMap({ memory, dir }: Folder, file: string): Affine | undefined {
  const [newestEntry] = memory.of(file)?.historyEntries ?? [];
  if (!pictureFile(dir, file)) return undefined;
  return newestEntry?.did === 'cut' ? newestEntry.geoTransform : gdalViewOf(dir, file).affine;
}

/** The tile under a picture, if that tile may be an export instead of a download. */
export function unsureTileBeneath(folder: Folder, file: string): ImageTile | undefined {
  const geoTransform = geoTransformOnMap(folder, file);
  return geoTransform && uncertainTileUnder(folder, file, geoTransform);
}

/**
 * Which of a picture and the doubtful tile under it were saved after their world files. Empty if the picture is in the
 * folder's memory.
 */
export function savedSincePlaced(folder: Folder, file: string): string[] {
  if (folder.memory.of(file)) return [];
  const tileImage = unsureTileBeneath(folder, file)?.image;
  const images = tileImage === undefined ? [file] : [file, tileImage];
  return images.filter((image) => isNewerThanWorldFile(folder.dir, image));
}

/** The tiles to compare with. Tiles that may be exports are left out, because their positions may be wrong. */
function trustedTiles(folder: Folder): ReferenceTile[] {
  const odd = new Set(oddTiles(folder).map((tile) => referenceTile(tile)?.file));
  return referenceTiles(folder).filter(({ file }) => !odd.has(file));
}

/**
 * The query that tests a picture's current position against the tiles. `decodes` also tests that the whole picture can
 * be decoded.
 */
function matchQueryFor(folder: Folder, file: string, decodes: boolean): Question | undefined {
  const { dir } = folder;
  const question = firstQuestion(cluesAbout(folder, { dir, name: file }, { position: 'test' }));
  const header = dir.header(file);
  const raster = decodes && !cannotDecode(header) ? { dir: dir.path, source: file, header } : undefined;
  return question && { ...question, raster };
}

function notFoundNotice(file: string): Note {
  const message = `${file} is newer than its world file, and was not found on the tiles. If it has been exported again at another size, or shows another area, it is drawn in the wrong place: delete its world file to place it again.`;
  return { kind: 'changed-export', message, files: [file] };
}

/** Judges a picture's current position, `affine`, by the pixel match that has been made for it. */
function judgePosition(folder: Folder, file: string, affine: Affine): Compared {
  const image = folder.image(file);
  const { found, damage } = onTiles(image) ?? {};
  const result = { file, affine, found, damage, isElsewhere: false, notices: [] };
  if (!found) return { ...result, notices: damage ? [] : savedSincePlaced(folder, file).map(notFoundNotice) };
  // Two downloads may be slightly offset from each other, so a near match is not enough to report one as misplaced.
  const isMatchTrusted = found.near === undefined || found.showsTile || image.role !== 'tile';
  if (!isMatchTrusted || !contradicts(folder, found, affine, folder.dir.header(file))) return result;

  const tile = uncertainTileUnder(folder, file, found.affine);
  const misplaced = tile ? whichIsExport(folder, file, found.affine, tile) : file;
  if (misplaced === file) return { ...result, isElsewhere: true };
  if (misplaced) return { ...result, found: undefined, falseTile: misplaced };
  const undecided = `${file} and ${tile?.image} show the same area, but are drawn in different places, and either may be the download. Delete the world file of the one that you made, to place it again.`;
  return { ...result, undecided };
}

export interface Comparison {
  readonly compared: readonly Compared[];
  /** The matcher to use from now on. It treats any tile that has turned out to be an export as an export. */
  readonly matcher: PixelMatcher;
}

/** Compares each picture with the tiles. A tile that turns out to be an export is compared too. */
export async function compareWithTiles(
  matcher: PixelMatcher,
  files: readonly string[],
  decodes: boolean,
  watch: Watch,
): Promise<Comparison> {
  const placed = unique(files).flatMap((file) => {
    const affine = geoTransformOnMap(matcher.folder, file);
    return affine ? { file, affine } : [];
  });
  if (placed.length === 0) return { compared: [], matcher };
  const queries = placed.flatMap(({ file }) => matchQueryFor(matcher.folder, file, decodes) ?? []);
  const tiles = trustedTiles(matcher.folder);
  const folder = await matcher.match([{ tiles, queries }], 'Comparing exports with the tiles', watch);
  const results = placed.map(({ file, affine }) => judgePosition(folder, file, affine));

  const falseTiles = unique(results.flatMap(({ falseTile }) => falseTile ?? []));
  if (falseTiles.length === 0) return { compared: results, matcher };
  const others = results.filter(({ falseTile }) => !falseTile).map(({ file }) => file);
  return compareWithTiles(matcher.assuming([], falseTiles), [...falseTiles, ...others], decodes, watch);
}
