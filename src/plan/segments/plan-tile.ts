import type { Choices, Settings } from '../../choices/choices.ts';
import { attempt, orNothing } from '../../common/errors.ts';
import { count } from '../../common/text.ts';
import { pictureFile } from '../../evidence/pictures.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PlacedTile } from '../../folder/tile.ts';
import type { TileFacts } from '../../folder/tile-facts.ts';
import { sizeNotes } from '../../folder/tile-size.ts';
import { crsLabel, sameCrs } from '../../formats/crs/crs.ts';
import type { Origin } from '../../geo/window.ts';
import type { Unsettled } from '../../identify/arrange.ts';
import type { Base, Layer } from '../../identify/cell.ts';
import { identify } from '../../identify/layers.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { byWeight, type Note, type NoteKind, summarise } from '../../notes/notes.ts';
import { FileList } from '../file-list.ts';
import { planOf, type TilePlan, type TilesPlan } from '../plan.ts';
import { degreesMessage, isDegreesAsLength } from './degrees.ts';
import { inheritance } from './inheritance.ts';
import { looseImages, withLoose } from './loose.ts';
import { mixedOriginNotes, tilesToSample } from './origins.ts';
import { planSegment } from './plan-segment.ts';
import type { Planning } from './plan-world-file.ts';

export interface Skipped {
  readonly unsettled: Unsettled[];
  readonly files: string[];
}

function unreadByGdal(tiles: readonly PlacedTile[]): Note[] {
  return tiles.flatMap(({ file, gdalTrouble }) => {
    const message = `${file} is read as it was meant, but QGIS will not read it so: ${gdalTrouble}. Save it as six plain lines.`;
    return gdalTrouble ? [{ kind: 'gdal-misreads-tile', message, files: [file] }] : [];
  });
}

function crsNotices({ tile, crs: own }: TileFacts, { crs, sidecars }: Choices): Note[] {
  const note = (kind: NoteKind, message: string): Note[] => [{ kind, message, files: [] }];
  if (!sidecars) return [];
  const chosen = crs ?? own;
  if (chosen?.unlisted)
    return note(
      'unknown-crs',
      `${chosen.definition} is not in the EPSG registry as known here. Check it: if QGIS does not know it either, the segments will have no CRS.`,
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
  const { x, y } = tile.affine.corner;
  const offTheGlobe = crs.unit === '°' && Math.max(Math.abs(x), Math.abs(y)) > 361;
  return offTheGlobe
    ? note('crs-differs', `${crsLabel(crs)} is in degrees, but the coordinates in ${tile.file} cannot be.`)
    : [];
}

/** What one way of planning a tile makes of it. */
export type TileContents = Pick<TilePlan, 'layers'> &
  Partial<Pick<TilePlan, 'unsettled' | 'cut' | 'picture' | 'name' | 'deed'>> & { readonly notes: readonly Note[] };

function comparisonNotes({ evidence: { cannotLook } }: Folder, { tile }: Base, layers: readonly Layer[]): Note[] {
  const cause = pictureFile(tile.imageDir, tile.image) ? cannotLook : `${tile.name} has no image that can be decoded.`;
  const hasImages = layers.some(({ cells }) => cells.some(({ hasImage }) => hasImage));
  return cause && hasImages ? [{ kind: 'not-compared', message: `Nothing was compared: ${cause}`, files: [] }] : [];
}

function planIdentified(folder: Folder, planning: Planning, settings: Settings): TileContents {
  const { layers, notes, unsettled } = identify(folder, planning.base, settings);
  const planned = layers.map((layer) => ({ ...layer, cells: layer.cells.map((cell) => planSegment(planning, cell)) }));
  return {
    layers: planned,
    notes: settings.verify ? [...notes, ...comparisonNotes(folder, planning.base, layers)] : notes,
    unsettled,
  };
}

/** Throws `InputError` if the tile cannot be planned. */
export function planTile(
  folder: Folder,
  choices: Choices,
  planLayers = (planning: Planning): TileContents => planIdentified(folder, planning, choices),
): TilePlan {
  const { facts, base, across, down } = measureBase(folder, choices);
  const { tile } = base;
  const files = new FileList(folder.dir, choices.keep, choices.faultsOnly);
  const planning: Planning = { files, base, origin: choices.origin, inherited: inheritance(facts, choices) };
  const { layers, notes, ...rest } = planLayers(planning);

  const neighbours = [across, down].flatMap(({ source }) => (source.tile ? [folder.place(source.tile)] : []));
  const named = (list: readonly Note[]): Note[] => list.map((note) => ({ ...note, tile: tile.name }));
  const first = named([...unreadByGdal([tile, ...neighbours]), ...sizeNotes(across, down), ...facts.notes, ...notes]);
  const findings = layers.flatMap(({ cells }) => cells.flatMap((cell) => cell.findings));
  const last = named(crsNotices(facts, choices));
  const weighed = byWeight([...first, ...named(summarise(findings, choices.keep)), ...last]);
  return {
    choices,
    base,
    across,
    down,
    layers,
    files: files.all,
    ownNotes: [...first, ...last],
    name: tile.name,
    unsettled: [],
    ...rest,
    ...weighed,
  };
}

/** Plans of some tiles that have placed segments, to learn their origin from. */
export function sampledPlans(folder: Folder, origin: Origin, except?: readonly TilePlan[]): TilePlan[] {
  const settings: Settings = { origin, all: false, keep: true, sidecars: false };
  return tilesToSample(folder, except).flatMap(
    (base) => orNothing(attempt(() => planTile(folder, { ...settings, base }))) ?? [],
  );
}

function byTimeNotes({ byTime }: Folder): Note[] {
  const pairs = [...byTime].map(([newer, older]) => [newer.image ?? newer.file, older.image ?? older.file]);
  const [[newer, older] = []] = pairs;
  const more = pairs.length > 1 ? ` The same goes for ${count(pairs.length - 1, 'other')}.` : '';
  const message = `${older} is taken to be the download and ${newer} to be made from it, only because its file is older.${more}`;
  return newer ? [{ kind: 'by-time', message, files: pairs.flat() }] : [];
}

/** Adds what is to be said of the folder as a whole. `skipped` are images of tiles that were left out of the plan. */
export function planInFolder(
  folder: Folder,
  kind: TilesPlan['kind'],
  tiles: readonly TilePlan[],
  notes: readonly Note[] = [],
  skipped: Skipped = { unsettled: [], files: [] },
): TilesPlan {
  const { origin = 'exact', cut, grid } = tiles[0]?.choices ?? {};
  // A cut, or a run for one grid, leaves the tile's other layers alone too.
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

export function planOne(folder: Folder, choices: Choices): TilesPlan {
  return planInFolder(folder, 'grid', [planTile(folder, choices)]);
}
