// Builds the VRTs of the downloaded tiles, which go under the eras (the layers of old photos). `tiles.vrt` holds all
// the tiles in the main CRS. If there are several flights or CRSs, each gets a VRT as well. None has overviews, since
// making them would decode every tile.

import path from 'node:path';
import type { Settings } from '../../choices/choices.ts';
import { append, isDefined, unique } from '../../common/collections.ts';
import { attempt, unlessError } from '../../common/errors.ts';
import { fitsXml, fold, isGarbled, listNames } from '../../common/text.ts';
import { type Directory, headerOf } from '../../folder/directory.ts';
import { flightsOf } from '../../folder/flights.ts';
import type { Folder } from '../../folder/folder.ts';
import { ON_THE_MAP } from '../../folder/footprints.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { type PlacedTile, ROUNDING, tileHeader } from '../../folder/tile.ts';
import { withoutFalseAlpha } from '../../folder/tile-bands.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import { transparencyInfoOf } from '../../folder/transparency-info.ts';
import { type Crs, firstOfSameCrs, sameCrs } from '../../formats/crs/crs.ts';
import { isTilesVrtName, TILES_VRTS } from '../../formats/qlr.ts';
import { isResaved } from '../../formats/resaved.ts';
import { sealOfVrt } from '../../formats/seal.ts';
import { type LayerVrt, mosaicOf, type VrtSource, vrtText } from '../../formats/vrt-write.ts';
import { type Affine, isRotated, length, offset, type Size, sizeKey } from '../../geo/affine.ts';
import { grown, intersection, windowOf } from '../../geo/window.ts';
import type { Note } from '../../notes/notes.ts';
import { compatibleSources, GDAL_MAX_SIDE, groupByCrs, type LeftOutImages, OTHER_CRS } from './layer-vrts.ts';
import { existingVrt, filesOpened, TILES_LAYER, textOf } from './stale.ts';

/** A tile counts as beside a layer if it is within this many of its own pixels. */
const BESIDE_LAYER = 2;
/** The most characters of a flight's or a CRS's label that go into a file name. */
const MAX_LABEL_LENGTH = 60;

/** The size and position of one image in an era's layer. */
export interface Piece {
  readonly affine: Affine;
  readonly header: Size;
  readonly crs?: Crs;
}

export interface TilesVrt extends LayerVrt {
  /** Its name in QGIS's Layers panel. */
  readonly layerName: string;
  /** True if the layers of the flights show all of its tiles. */
  readonly isRedundant: boolean;
}

/** Tiles that are to share a VRT. */
interface TileSet {
  /** The flight or CRS, such as `2020`. It is undefined for the set that becomes `tiles.vrt`. */
  readonly label?: string;
  readonly sources: readonly VrtSource[];
}

/** The tile as a source of a VRT, or undefined if no VRT can hold it. Its CRS is `given`, else its own, else `fallback`. */
function sourceOfTile(folder: Folder, tile: PlacedTile, given?: Crs, fallback?: Crs): VrtSource | undefined {
  const { imageDir, image, affine } = tile;
  const header = tileHeader(tile);
  if (!image || !header || isRotated(affine) || isGarbled(image) || !fitsXml(image)) return undefined;
  const relative = path.relative(folder.dir.path, path.join(imageDir.path, image)).replaceAll(path.sep, '/');
  const crs = given ?? ownCrsOf(tile) ?? fallback;
  const drawn = withoutFalseAlpha({ dir: imageDir, name: image }, header);
  return { image: relative, header: drawn, affine, crs, ...transparencyInfoOf(imageDir, image, header) };
}

function ownCrsOf(tile: PlacedTile): Crs | undefined {
  return unlessError(attempt(() => readTileFacts(tile)))?.crs;
}

/**
 * The tiles that belong on the map: those under or beside the eras' pieces, or all if there are no pieces. A tile in a CRS
 * that no piece has is included too, since its coordinates cannot be compared with theirs.
 */
function tilesToShow(folder: Folder, pieces: readonly Piece[], settings: Settings): readonly PlacedTile[] {
  const { tiles } = folder.cornersWithImages;
  if (pieces.length === 0) return tiles;
  const footprints = pieces.map(({ affine, header }) => windowOf(ON_THE_MAP, affine, header));
  const isNearPiece = (tile: PlacedTile): boolean => {
    const size = tileHeader(tile);
    if (!size) return false;
    const surroundings = grown(windowOf(ON_THE_MAP, tile.affine, size), BESIDE_LAYER * length(tile.affine.across));
    return footprints.some((footprint) => intersection(surroundings, footprint));
  };
  const nearTiles = new Set(tiles.filter(isNearPiece));
  if (settings.crs || nearTiles.size === tiles.length) return [...nearTiles];

  const firstOf = firstOfSameCrs();
  const knownCrss = unique([...pieces.map(({ crs }) => crs), ...[...nearTiles].map(ownCrsOf)]).filter(isDefined);
  const crssOnMap = new Set(knownCrss.map(firstOf));
  const isInOtherCrs = (tile: PlacedTile): boolean => {
    const crs = crssOnMap.size > 0 ? ownCrsOf(tile) : undefined;
    return crs !== undefined && !crssOnMap.has(firstOf(crs));
  };
  return tiles.filter((tile) => nearTiles.has(tile) || isInOtherCrs(tile));
}

function crsOfSources(sources: readonly VrtSource[]): Crs | undefined {
  return sources.find(({ crs }) => crs)?.crs;
}

/** The VRTs of tiles that our `layers.qlr` opens, except those that have the name of one of `layers`. */
export function tilesVrtsHere(dir: Directory, layers: readonly LayerVrt[]): string[] {
  const layerFiles = new Set(layers.map(({ name }) => fold(name)));
  const opened = filesOpened(dir) ?? [];
  // If the spare name is in use, the usual name belongs to something else.
  const isDisplaced = (name: string): boolean => opened.includes(spareNameFor(name));
  return opened.filter((name) => isTilesVrtName(name) && !layerFiles.has(fold(name)) && !isDisplaced(name));
}

/** The file name for a VRT of tiles whose usual name is taken. */
function spareNameFor(usualName: string): string {
  return `segments-tui-${usualName}`;
}

/**
 * Which of the groups goes in `tiles.vrt`: the one in the CRS that the file already has, or else the largest. A saved QGIS
 * project remembers a layer's CRS, and would draw tiles of another CRS in the wrong place.
 */
function mainGroup(dir: Directory, groups: readonly VrtSource[][], here: readonly string[]): VrtSource[] | undefined {
  const name = groups.length > 1 ? (TILES_VRTS.find((each) => here.includes(each)) ?? TILES_VRTS[0]) : undefined;
  const existingCrs = name && existingVrt(dir, name)?.crs;
  const hasExistingCrs = (group: VrtSource[]): boolean => {
    const crs = crsOfSources(group);
    return Boolean(crs && existingCrs && sameCrs(crs, existingCrs));
  };
  return groups.find(hasExistingCrs) ?? groups[0];
}

/** One set for each flight among tiles of one CRS. A single flight has an empty label. */
function flightSets(group: readonly VrtSource[], tileOf: ReadonlyMap<VrtSource, PlacedTile>): Required<TileSet>[] {
  const tiles = group.map((source) => tileOf.get(source)).filter(isDefined);
  return flightsOf(tiles).map((flight) => {
    const members = new Set<PlacedTile | undefined>(flight.tiles);
    return { label: flight.label, sources: group.filter((source) => members.has(tileOf.get(source))) };
  });
}

/** Sorts the sources into sets, from the top layer down. Those with no CRS that fit no set are added to `leftOut`. */
function tileSets(
  dir: Directory,
  tileOf: ReadonlyMap<VrtSource, PlacedTile>,
  here: readonly string[],
  leftOut: LeftOutImages,
): TileSet[] {
  // The finest tile is drawn last, and so on top.
  const sources = [...tileOf.keys()].sort((a, b) => length(b.affine.across) - length(a.affine.across));
  const groups = groupByCrs(sources);
  const main = mainGroup(dir, groups, here);
  if (!main) return [];
  const mainFlights = flightSets(main, tileOf);
  const sets: TileSet[] = mainFlights.length > 1 ? [...mainFlights] : [];
  for (const group of groups.filter((each) => each !== main)) {
    const crs = crsOfSources(group);
    if (!crs) {
      // QGIS would draw a layer with no CRS in the project's CRS, which may put it in the wrong place.
      for (const { image } of group) append(leftOut, OTHER_CRS, image);
      continue;
    }
    const crsName = crs.epsg === undefined ? crs.name : `EPSG ${crs.epsg}`;
    for (const { label, sources } of flightSets(group, tileOf))
      sets.push({ label: label ? `${label}, ${crsName}` : crsName, sources });
  }
  return [...sets, { sources: main }];
}

/** A layer name for the label that is safe as a file name on any system, and differs from every name in `taken`. */
function layerNameFor(label: string | undefined, taken: readonly string[]): string {
  if (label === undefined) return TILES_LAYER;
  const safeLabel = label.replace(/[^\p{L}\p{M}\d.,-]+/gu, ' ');
  const shortLabel = [...safeLabel].slice(0, MAX_LABEL_LENGTH).join('').trim() || 'other';
  let name = `${TILES_LAYER} (${shortLabel})`;
  const foldedTaken = new Set(taken.map(fold));
  for (let number = 2; foldedTaken.has(fold(name)); number++) name = `${TILES_LAYER} (${shortLabel} ${number})`;
  return name;
}

/** The file name for a VRT of tiles: its layer's name, unless a layer of segments or somebody else's file has that. */
function fileNameFor(
  dir: Directory,
  layerName: string,
  text: string,
  layers: readonly LayerVrt[],
  here: readonly string[],
): string {
  const usual = `${layerName}.vrt`;
  const spare = spareNameFor(usual);
  if (here.includes(spare) || layers.some(({ name }) => fold(name) === fold(usual))) return spare;
  if (here.includes(usual) || !dir.find(usual)) return usual;
  const existing = textOf(dir, usual) ?? '';
  const isOurs = sealOfVrt(existing) !== undefined || isResaved(text, Buffer.from(existing));
  return isOurs ? usual : spare;
}

/** A notice for each reason why some tiles are in no layer at all. */
function leftOutNotices(leftOut: LeftOutImages, vrts: readonly LayerVrt[]): Note[] {
  const shown = new Set(vrts.flatMap(({ sources }) => sources.map(({ image }) => image)));
  const notices: Note[] = [];
  for (const [reason, images] of leftOut) {
    const files = unique(images).filter((image) => !shown.has(image));
    const message = `Left out of the layer of tiles because ${reason}: ${listNames(files)}.`;
    if (files.length > 0) notices.push({ kind: 'left-out', message, files });
  }
  return notices;
}

/** The VRTs of tiles, from the top layer down. `layers` are the eras' VRTs, and `pieces` all the images of the eras. */
export function tilesVrts(
  folder: Folder,
  layers: readonly LayerVrt[],
  pieces: readonly Piece[],
  settings: Settings,
): { vrts: TilesVrt[]; notes: Note[] } {
  const { dir } = folder;
  const crsOfEras = pieces.find(({ crs }) => crs)?.crs;
  const tileOf = new Map<VrtSource, PlacedTile>();
  for (const tile of tilesToShow(folder, pieces, settings)) {
    const source = sourceOfTile(folder, tile, settings.crs, crsOfEras);
    if (source) tileOf.set(source, tile);
  }
  const images = [...folder.downloads, ...tileOf.keys()].map(({ image }) => image).filter(isDefined);
  const here = tilesVrtsHere(dir, layers);
  const leftOut: LeftOutImages = new Map();
  const shownAbove = new Set<VrtSource>();
  const vrts: TilesVrt[] = [];
  for (const set of tileSets(dir, tileOf, here, leftOut)) {
    const [first, ...rest] = compatibleSources(set.sources, leftOut);
    if (!first) continue;
    const sources = [first, ...rest] as const;
    const { width, height } = mosaicOf(sources).size;
    if (Math.max(width, height) > GDAL_MAX_SIDE) continue;
    const text = vrtText(sources);
    const layerName = layerNameFor(
      set.label,
      vrts.map((vrt) => vrt.layerName),
    );
    const isRedundant = sources.every((source) => shownAbove.has(source));
    vrts.push({ name: fileNameFor(dir, layerName, text, layers, here), layerName, sources, images, text, isRedundant });
    for (const source of sources) shownAbove.add(source);
  }
  return { vrts, notes: leftOutNotices(leftOut, vrts) };
}

/** The pieces of a layer that is on the map, read from its VRT or from the picture itself. */
function piecesOf(dir: Directory, file: string): Piece[] {
  if (file.endsWith('.vrt')) {
    const vrt = existingVrt(dir, file);
    return [...(vrt?.sources.values() ?? [])].map(({ size, affine }) => ({ header: size, affine, crs: vrt?.crs }));
  }
  const header = headerOf(dir, file);
  if (!header) return [];
  const { affine, crs } = gdalViewOf(dir, file, header);
  return affine ? [{ header, affine, crs }] : [];
}

/** The images of the tiles that an update would add to the map. It needs no plan, so the wizard's first screen can ask. */
export function newTiles(folder: Folder, settings: Settings): string[] {
  const { dir } = folder;
  const here = tilesVrtsHere(dir, []);
  const existing = here.map((name) => existingVrt(dir, name)).filter(isDefined);
  if (existing.length === 0) return [];
  const eraFiles = (filesOpened(dir) ?? []).filter((file) => !here.includes(file));
  const pieces = eraFiles.flatMap((file) => piecesOf(dir, file));
  const wanted = tilesVrts(folder, [], pieces, settings).vrts.flatMap(({ sources }) =>
    sources.map(({ image }) => image),
  );
  return unique(wanted).filter((image) => !existing.some(({ sources }) => sources.has(image)));
}

/**
 * Why a VRT of tiles is out of date, as a clause; undefined if it is up to date or missing. Only the tiles that it lists
 * are compared, because a tile that was downloaded later does not make it wrong.
 */
export function whyTilesAreStale(folder: Folder, name: string): string | undefined {
  const existing = existingVrt(folder.dir, name);
  if (!existing) return undefined;
  if (!existing.isComplete) return 'it is empty or cut short';
  const tiles = new Map(folder.downloads.map((tile) => [path.join(tile.imageDir.path, tile.image ?? ''), tile]));
  for (const [image, { size, affine }] of existing.sources) {
    if (folder.dir.identity(image) === undefined) return `${image} has gone`;
    const tile = tiles.get(path.resolve(folder.dir.path, image));
    if (!tile) continue;
    const header = tileHeader(tile);
    if (header && sizeKey(header) !== sizeKey(size)) return `${image} has another size now`;
    // The comparison is negated so that a position that is not a number counts as moved.
    if (!(offset(tile.affine, affine, size).pixels <= ROUNDING)) return `${image} has moved`;
  }
  return undefined;
}
