import type { Choices, Settings } from '../../choices/choices.ts';
import { isDefined } from '../../common/collections.ts';
import { attempt, unlessError } from '../../common/errors.ts';
import { count } from '../../common/text.ts';
import { pictureFile } from '../../evidence/pictures.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PlacedTile } from '../../folder/tile.ts';
import type { TileFacts } from '../../folder/tile-facts.ts';
import { sizeNotes } from '../../folder/tile-size.ts';
import { crsLabel, sameCrs } from '../../formats/crs/crs.ts';
import type { Origin } from '../../geo/window.ts';
import type { UnplacedPieces } from '../../identify/arrange.ts';
import type { Base, Layer } from '../../identify/cell.ts';
import { identify } from '../../identify/layers.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { groupBySeverity, type Note, type NoteKind, summarise } from '../../notes/notes.ts';
import { FileList } from '../file-list.ts';
import { planOf, type TilePlan, type TilesPlan } from '../plan.ts';
import { degreesMessage, isDegreesAsLength, isTooLargeForDegrees } from './degrees.ts';
import { inheritance } from './inheritance.ts';
import { looseImages, withLoose } from './loose.ts';
import { isCrsOfItsExport } from './mixed-labels.ts';
import { mixedOriginNotes, tilesToSample } from './origins.ts';
import { planSegment } from './plan-segment.ts';
import type { Planning } from './plan-world-file.ts';

/** The images of tiles that were left out of a batch. */
export interface Skipped {
  readonly unsettled: UnplacedPieces[];
  readonly files: string[];
}

/** A notice for each tile whose world file we can make sense of, but GDAL misreads. */
function misreadTileNotices(tiles: readonly PlacedTile[]): Note[] {
  return tiles
    .filter(({ gdalTrouble }) => gdalTrouble)
    .map(({ file, gdalTrouble }) => ({
      kind: 'gdal-misreads-tile',
      message: `${file} can be read here, but QGIS will misread it: ${gdalTrouble}. Save it as six plain lines.`,
      files: [file],
    }));
}

/** Notes about the CRS that the segments will get: none, an unknown one, or one that does not suit the tile. */
function crsNotices({ tile, crs: own }: TileFacts, { crs, sidecars }: Choices): Note[] {
  const note = (kind: NoteKind, message: string): Note[] => [{ kind, message, files: [] }];
  if (!sidecars) return [];
  const chosen = crs ?? own;
  if (chosen?.unlisted)
    return note(
      'unknown-crs',
      `${chosen.definition} is not in segments-tui's copy of the EPSG registry. Check it: if QGIS does not know it either, the segments will have no CRS.`,
    );
  if (!crs) return own ? [] : [{ kind: 'no-crs', message: 'No CRS is known.', files: [], remedy: { to: 'set-crs' } }];
  if (isDegreesAsLength(tile.affine, crs) && !(own && sameCrs(own, crs)))
    return note('crs-contradicted', degreesMessage(tile.file, crs));
  if (own && !sameCrs(own, crs)) {
    return note(
      'crs-differs',
      `The base has ${crsLabel(own)}, but segments get ${crsLabel(crs)}. Coordinates are not converted.`,
    );
  }
  const offTheGlobe = isTooLargeForDegrees(tile.affine, crs);
  return offTheGlobe
    ? note('crs-differs', `${crsLabel(crs)} is in degrees, but the coordinates in ${tile.file} cannot be.`)
    : [];
}

/** The part of a tile's plan that depends on whether its segments already exist or are to be cut. */
export type TileContents = Pick<TilePlan, 'layers'> &
  Partial<Pick<TilePlan, 'unsettled' | 'cut' | 'picture' | 'name' | 'historyEntry'>> & {
    readonly notes: readonly Note[];
  };

/** For `--verify`: a notice if the segments could not be compared with their tile. */
function comparisonNotes({ evidence: { cannotMatch } }: Folder, { tile }: Base, layers: readonly Layer[]): Note[] {
  const cause = pictureFile(tile.imageDir, tile.image) ? cannotMatch : `${tile.name} has no image that can be decoded.`;
  const hasImages = layers.some(({ cells }) => cells.some(({ hasImage }) => hasImage));
  return cause && hasImages ? [{ kind: 'not-compared', message: `Nothing was compared: ${cause}`, files: [] }] : [];
}

/** Works out which cell each of a tile's existing images belongs in, and plans its files. */
function planIdentified(folder: Folder, planning: Planning, settings: Settings): TileContents {
  const { layers, notes, unsettled } = identify(folder, planning.base, settings);
  const planned = layers.map((layer) => ({ ...layer, cells: layer.cells.map((cell) => planSegment(planning, cell)) }));
  return {
    layers: planned,
    notes: settings.verify ? [...notes, ...comparisonNotes(folder, planning.base, layers)] : notes,
    unsettled,
  };
}

/**
 * Plans one tile. `planLayers` supplies its segments, which by default are the images already in the folder. Throws
 * `InputError` if the tile cannot be planned.
 */
export function planTile(
  folder: Folder,
  choices: Choices,
  planLayers = (planning: Planning): TileContents => planIdentified(folder, planning, choices),
): TilePlan {
  const { facts, base, across, down } = measureBase(folder, choices);
  const { tile } = base;
  const files = new FileList(folder.dir, choices.keep, choices.faultsOnly);
  const planning: Planning = {
    files,
    base,
    origin: choices.origin,
    inherited: inheritance(facts, choices),
    mayKeepCrs: (image, crs) => !choices.crs && isCrsOfItsExport(folder, image, crs),
  };
  const { layers, notes, ...rest } = planLayers(planning);

  const neighbours = [across.source.tile, down.source.tile].filter(isDefined).map((other) => folder.place(other));
  const ofThisTile = (list: readonly Note[]): Note[] => list.map((note) => ({ ...note, tile: tile.name }));
  const tileNotes = ofThisTile([
    ...misreadTileNotices([tile, ...neighbours]),
    ...sizeNotes(across, down),
    ...facts.notes,
    ...notes,
  ]);
  const findings = layers.flatMap(({ cells }) => cells.flatMap((cell) => cell.findings));
  const crsNotes = ofThisTile(crsNotices(facts, choices));
  const notesBySeverity = groupBySeverity([
    ...tileNotes,
    ...ofThisTile(summarise(findings, choices.keep)),
    ...crsNotes,
  ]);
  return {
    choices,
    base,
    across,
    down,
    layers,
    files: files.all,
    ownNotes: [...tileNotes, ...crsNotes],
    name: tile.name,
    unsettled: [],
    ...rest,
    ...notesBySeverity,
  };
}

/** Plans for a sample of the tiles that have placed segments, from which to tell the origin that the map uses. */
export function sampledPlans(folder: Folder, origin: Origin, except?: readonly TilePlan[]): TilePlan[] {
  const settings: Settings = { origin, all: false, keep: true, sidecars: false };
  return tilesToSample(folder, except)
    .map((base) => unlessError(attempt(() => planTile(folder, { ...settings, base }))))
    .filter(isDefined);
}

/** A notice if only the files' dates told which of two images of the same area is the downloaded tile. */
function byTimeNotes({ byTime }: Folder): Note[] {
  const pairs = [...byTime].map(([newer, older]) => [newer.image ?? newer.file, older.image ?? older.file]);
  const [first] = pairs;
  if (!first) return [];
  const [newer, older] = first;
  const more = pairs.length > 1 ? ` The same goes for ${count(pairs.length - 1, 'other')}.` : '';
  const message = `${older} is taken to be the download and ${newer} to be made from it, only because its file is older.${more}`;
  return [{ kind: 'by-time', message, files: pairs.flat() }];
}

/** Combines the plans of tiles, and adds the notes about the folder as a whole, such as its loose images. */
export function planInFolder(
  folder: Folder,
  kind: TilesPlan['kind'],
  tiles: readonly TilePlan[],
  notes: readonly Note[] = [],
  skipped: Skipped = { unsettled: [], files: [] },
): TilesPlan {
  const { origin = 'exact', cut, grid } = tiles[0]?.choices ?? {};
  // A cut, or a run with -c, leaves the tile's other layers alone, so the planned tiles are sampled too.
  const mixed = mixedOriginNotes(tiles, () => sampledPlans(folder, origin, cut || grid ? [] : tiles));
  const loose = looseImages(
    folder,
    [...tiles.flatMap(({ unsettled }) => unsettled), ...skipped.unsettled],
    skipped.files,
  );
  return withLoose(
    planOf(kind, folder.dir.path, tiles, [...notes, ...mixed, ...byTimeNotes(folder)]),
    loose.filter(({ file }) => file !== cut?.mosaic?.name),
  );
}

/** Plans the existing segments of one tile, from what is already known of their pixels. */
export function planOne(folder: Folder, choices: Choices): TilesPlan {
  return planInFolder(folder, 'grid', [planTile(folder, choices)]);
}
