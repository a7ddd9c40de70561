// Compares pictures that are on the map with the tiles, at the position that GDAL gives them or that they were cut at.

import { unique } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import { groundTile, groundTiles, pictureFile } from '../../evidence/pictures.ts';
import type { Question } from '../../evidence/question.ts';
import { isNewerThanWorldFile } from '../../folder/file-times.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { onTiles } from '../../folder/known-image.ts';
import { oddTiles } from '../../folder/odd-tiles.ts';
import type { Affine } from '../../geo/affine.ts';
import type { Sighting } from '../../geo/sighting.ts';
import { cluesAbout, contradicts } from '../../identify/ground/clues.ts';
import { exportOfTheTwo, type ImageTile, unsureTileUnder } from '../../identify/ground/downloads.ts';
import { firstQuestion } from '../../identify/ground/looks.ts';
import type { Note } from '../../notes/notes.ts';
import { cannotDecode } from '../../raster/decode/decodable.ts';
import type { GroundTile } from '../../raster/match/ground.ts';
import type { TilesPlan } from '../plan.ts';
import { forgottenCuts } from './forgotten-cuts.ts';

export interface Compared {
  readonly file: string;
  /** Where it is on the map. */
  readonly affine: Affine;
  readonly seen?: Sighting;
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
export function positionedStrangers(folder: Folder, { loose }: TilesPlan): string[] {
  const files = loose.flatMap(({ file, georeferenced, unsettled }) =>
    georeferenced && folder.resemblanceOf(file) !== 'segment' && !unsettled?.pieces[0]?.numbers.length ? file : [],
  );
  return [...files, ...oddTiles(folder).flatMap(({ image }) => image ?? [])];
}

/** Those of them that no layer here was cut from. */
export function uncutStrangers(folder: Folder, tiles: TilesPlan): string[] {
  const strangers = positionedStrangers(folder, tiles);
  const cut = forgottenCuts(folder, strangers).map(({ file }) => file);
  return strangers.filter((file) => !cut.includes(file));
}

/** Nothing if it cannot be decoded. */
function groundOnMap({ memory, dir }: Folder, file: string): Affine | undefined {
  const [deed] = memory.of(file)?.deeds ?? [];
  if (!pictureFile(dir, file)) return undefined;
  return deed?.did === 'cut' ? deed.ground : gdalViewOf(dir, file).affine;
}

export function unsureTileBeneath(folder: Folder, file: string): ImageTile | undefined {
  const ground = groundOnMap(folder, file);
  return ground && unsureTileUnder(folder, file, ground);
}

/** Of a picture and a doubtful tile beneath it, those with no memory that were saved after their world files. */
export function savedSincePlaced(folder: Folder, file: string): string[] {
  const images = folder.memory.of(file) ? [] : [file, unsureTileBeneath(folder, file)?.image ?? []].flat();
  return images.filter((image) => isNewerThanWorldFile(folder.dir, image));
}

/** Without those that may be exports, and so out of place. */
function surestTiles(folder: Folder): GroundTile[] {
  const odd = new Set(oddTiles(folder).map((tile) => groundTile(tile)?.file));
  return groundTiles(folder).filter(({ file }) => !odd.has(file));
}

function questionAbout(folder: Folder, file: string, decodes: boolean): Question | undefined {
  const { dir } = folder;
  const question = firstQuestion(cluesAbout(folder, { dir, name: file }, { position: 'test' }));
  const header = dir.header(file);
  const raster = decodes && !cannotDecode(header) ? { dir: dir.path, source: file, header } : undefined;
  return question && { ...question, raster };
}

function unfoundNotice(file: string): Note {
  const message = `${file} is newer than its world file, and was not found on the tiles. If it has been exported again at another size, or of other ground, it is drawn in the wrong place: delete its world file to place it anew.`;
  return { kind: 'changed-export', message, files: [file] };
}

function compared(folder: Folder, file: string, affine: Affine): Compared {
  const image = folder.image(file);
  const { seen, damage } = onTiles(image) ?? {};
  const sound = { file, affine, seen, damage, isElsewhere: false, notices: [] };
  if (!seen) return { ...sound, notices: damage ? [] : savedSincePlaced(folder, file).map(unfoundNotice) };
  // Two downloads may lie a little apart, and neither is to be accused.
  const isBelieved = seen.near === undefined || seen.showsTile || image.role !== 'tile';
  if (!isBelieved || !contradicts(folder, seen, affine, folder.dir.header(file))) return sound;

  const tile = unsureTileUnder(folder, file, seen.affine);
  const misplaced = tile ? exportOfTheTwo(folder, file, seen.affine, tile) : file;
  if (misplaced === file) return { ...sound, isElsewhere: true };
  if (misplaced) return { ...sound, seen: undefined, falseTile: misplaced };
  const undecided = `${file} and ${tile?.image} show the same ground, but are drawn apart, and either may be the download. Delete the world file of the one that you made, to place it anew.`;
  return { ...sound, undecided };
}

export interface Comparison {
  readonly compared: readonly Compared[];
  /** The matcher to go on with. In its folder, any tile that has turned out to be an export is an export. */
  readonly matcher: Lookout;
}

/** Compares each picture with the tiles. A tile that turns out to be an export is compared too. */
export async function compareWithTiles(
  lookout: Lookout,
  files: readonly string[],
  decodes: boolean,
  watch: Watch,
): Promise<Comparison> {
  const placed = unique(files).flatMap((file) => {
    const affine = groundOnMap(lookout.folder, file);
    return affine ? { file, affine } : [];
  });
  if (placed.length === 0) return { compared: [], matcher: lookout };
  const queries = placed.flatMap(({ file }) => questionAbout(lookout.folder, file, decodes) ?? []);
  const tiles = surestTiles(lookout.folder);
  const folder = await lookout.look([{ tiles, queries }], 'Comparing exports with the tiles', watch);
  const results = placed.map(({ file, affine }) => compared(folder, file, affine));

  const falseTiles = unique(results.flatMap(({ falseTile }) => falseTile ?? []));
  if (falseTiles.length === 0) return { compared: results, matcher: lookout };
  const others = results.flatMap(({ file, falseTile }) => (falseTile ? [] : file));
  return compareWithTiles(lookout.assuming([], falseTiles), [...falseTiles, ...others], decodes, watch);
}
