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
import { exportOfTheTwo, type ImageTile, unsureTileUnder } from '../../identify/placement/downloads.ts';
import { firstQuestion } from '../../identify/placement/match-requests.ts';
import type { Note } from '../../notes/notes.ts';
import { cannotDecode } from '../../raster/decode/decodable.ts';
import type { ReferenceTile } from '../../raster/match/reference-mosaic.ts';
import type { TilesPlan } from '../plan.ts';
import { forgottenCuts } from './forgotten-cuts.ts';

export interface Compared {
  readonly file: string;
  /** Where it is on the map. */
  readonly affine: Affine;
  readonly found?: PixelMatch;
  /** Its pixels rule that out, and it is no download. */
  readonly isElsewhere: boolean;
  /** A whole message, if it is at odds with a tile and either may be the download. */
  readonly undecided?: string;
  /** The tile that it is at odds with, if that has turned out to be the export. */
  readonly falseTile?: string;
  readonly damage?: string;
  readonly notices: readonly Note[];
}

/** The images that have a position, are no segments, and of which nothing is remembered. Some may be downloads. */
export function unrecognisedWithPosition(folder: Folder, { loose }: TilesPlan): string[] {
  const files = loose.flatMap(({ file, georeferenced, unsettled }) =>
    georeferenced && folder.resemblanceOf(file) !== 'segment' && !unsettled?.pieces[0]?.numbers.length ? file : [],
  );
  return [...files, ...oddTiles(folder).flatMap(({ image }) => image ?? [])];
}

/** Those of them that no layer here was cut from. */
export function unrecognisedUncut(folder: Folder, tiles: TilesPlan): string[] {
  const unrecognised = unrecognisedWithPosition(folder, tiles);
  const cut = forgottenCuts(folder, unrecognised).map(({ file }) => file);
  return unrecognised.filter((file) => !cut.includes(file));
}

/** Nothing if it cannot be decoded. */
function geoTransformOnMap({ memory, dir }: Folder, file: string): Affine | undefined {
  const [newestEntry] = memory.of(file)?.historyEntries ?? [];
  if (!pictureFile(dir, file)) return undefined;
  return newestEntry?.did === 'cut' ? newestEntry.geoTransform : gdalViewOf(dir, file).affine;
}

export function unsureTileBeneath(folder: Folder, file: string): ImageTile | undefined {
  const geoTransform = geoTransformOnMap(folder, file);
  return geoTransform && unsureTileUnder(folder, file, geoTransform);
}

/** Of a picture and a doubtful tile beneath it, those with no memory that were saved after their world files. */
export function savedSincePlaced(folder: Folder, file: string): string[] {
  const images = folder.memory.of(file) ? [] : [file, unsureTileBeneath(folder, file)?.image ?? []].flat();
  return images.filter((image) => isNewerThanWorldFile(folder.dir, image));
}

/** Without those that may be exports, and so out of place. */
function trustedTiles(folder: Folder): ReferenceTile[] {
  const odd = new Set(oddTiles(folder).map((tile) => referenceTile(tile)?.file));
  return referenceTiles(folder).filter(({ file }) => !odd.has(file));
}

function matchQueryFor(folder: Folder, file: string, decodes: boolean): Question | undefined {
  const { dir } = folder;
  const question = firstQuestion(cluesAbout(folder, { dir, name: file }, { position: 'test' }));
  const header = dir.header(file);
  const raster = decodes && !cannotDecode(header) ? { dir: dir.path, source: file, header } : undefined;
  return question && { ...question, raster };
}

function notFoundNotice(file: string): Note {
  const message = `${file} is newer than its world file, and was not found on the tiles. If it has been exported again at another size, or of other ground, it is drawn in the wrong place: delete its world file to place it anew.`;
  return { kind: 'changed-export', message, files: [file] };
}

function compared(folder: Folder, file: string, affine: Affine): Compared {
  const image = folder.image(file);
  const { found, damage } = onTiles(image) ?? {};
  const result = { file, affine, found, damage, isElsewhere: false, notices: [] };
  if (!found) return { ...result, notices: damage ? [] : savedSincePlaced(folder, file).map(notFoundNotice) };
  // Two downloads may lie a little apart, and neither is to be accused.
  const isMatchTrusted = found.near === undefined || found.showsTile || image.role !== 'tile';
  if (!isMatchTrusted || !contradicts(folder, found, affine, folder.dir.header(file))) return result;

  const tile = unsureTileUnder(folder, file, found.affine);
  const misplaced = tile ? exportOfTheTwo(folder, file, found.affine, tile) : file;
  if (misplaced === file) return { ...result, isElsewhere: true };
  if (misplaced) return { ...result, found: undefined, falseTile: misplaced };
  const undecided = `${file} and ${tile?.image} show the same ground, but are drawn apart, and either may be the download. Delete the world file of the one that you made, to place it anew.`;
  return { ...result, undecided };
}

export interface Comparison {
  readonly compared: readonly Compared[];
  /** The matcher to go on with. In its folder, any tile that has turned out to be an export is an export. */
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
  if (placed.length === 0) return { compared: [], matcher: matcher };
  const queries = placed.flatMap(({ file }) => matchQueryFor(matcher.folder, file, decodes) ?? []);
  const tiles = trustedTiles(matcher.folder);
  const folder = await matcher.match([{ tiles, queries }], 'Comparing exports with the tiles', watch);
  const results = placed.map(({ file, affine }) => compared(folder, file, affine));

  const falseTiles = unique(results.flatMap(({ falseTile }) => falseTile ?? []));
  if (falseTiles.length === 0) return { compared: results, matcher: matcher };
  const others = results.flatMap(({ file, falseTile }) => (falseTile ? [] : file));
  return compareWithTiles(matcher.assuming([], falseTiles), [...falseTiles, ...others], decodes, watch);
}
