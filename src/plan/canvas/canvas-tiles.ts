// Which downloads go on a canvas, and in which order.

import { unique } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import { listNames } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import { flightsOf } from '../../folder/flights.ts';
import type { Folder } from '../../folder/folder.ts';
import { type PlacedTile, type Tile, tileHeader } from '../../folder/tile.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import type { Crs } from '../../formats/crs/crs.ts';
import { crsLabel, sameCrs } from '../../formats/crs/crs.ts';
import { length, offset, sizeKey } from '../../geo/affine.ts';
import {
  edgeDistance,
  grown,
  intersection,
  onWholePixels,
  placeWindow,
  type Window,
  windowOf,
} from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import { splitTileName } from '../../names/names.ts';
import type { Note } from '../../notes/notes.ts';
import { type CutSource, cannotCut, convertingCommand, nameOfCopy, tileSourceOf } from '../cut/cut-source.ts';

export interface TileOnCanvas {
  readonly tile: PlacedTile;
  readonly source: CutSource;
  /** The area that the tile covers, in the base tile's pixels. */
  readonly window: Window;
  /** Whether the tile is from the same survey flight as the base tile. */
  readonly isOfBaseFlight?: boolean;
  /** The tile's CRS, if it differs from the base tile's. */
  readonly otherCrs?: Crs;
}

function pixelSizeOf({ affine }: PlacedTile): number {
  return Number(length(affine.across).toPrecision(6));
}

function windowOfTile(base: Base, tile: PlacedTile): Window {
  return windowOf(base.tile.affine, tile.affine, tileHeader(tile) ?? base.size);
}

/**
 * The downloads that have an image and reach more than half a pixel into `area`, which is in the base tile's pixels.
 */
function downloadsOn(folder: Folder, base: Base, area: Window): PlacedTile[] {
  return folder.downloads.filter((tile) => tile.image && intersection(grown(windowOfTile(base, tile), -0.5), area));
}

/** The CRS that the base tile's own files give, or else the one that the user chose. */
function ownCrsOf(base: Base): Crs | undefined {
  return readTileFacts(base.tile).crs ?? base.crs;
}

/**
 * Whether a tile shares the base tile's pixel grid. Such tiles were cut from one mosaic, so their CRSs may differ in
 * name only.
 */
function isOnGridOf(base: Base, tile: PlacedTile): boolean {
  const window = windowOfTile(base, tile);
  return pixelSizeOf(tile) === pixelSizeOf(base.tile) && edgeDistance(window, onWholePixels(window)) < 0.01;
}

/**
 * Describes a tile for the canvas. Throws if it cannot be joined to the base tile without reprojecting or rotating it.
 */
function checkedTileOnCanvas(base: Base, tile: PlacedTile): TileOnCanvas {
  const { crs, noData } = readTileFacts(tile);
  const source = tileSourceOf({ dir: tile.imageDir, name: tile.image as string }, noData.get(1));
  const window = windowOfTile(base, tile);
  const baseCrs = ownCrsOf(base);
  const otherCrs = crs && baseCrs && !sameCrs(crs, baseCrs) ? crs : undefined;
  if (otherCrs && baseCrs && !isOnGridOf(base, tile)) {
    throw new InputError(
      `${source.name} is in ${crsLabel(otherCrs)}, but ${base.tile.name} is in ${crsLabel(baseCrs)}. Move it away, or reproject it with gdalwarp.`,
    );
  }
  if (offset(placeWindow(base.tile.affine, window, source.header, 'exact'), tile.affine, source.header).pixels > 1) {
    throw new InputError(
      `${source.name} is rotated or flipped against ${base.tile.name}. Move it away, or straighten it with gdalwarp.`,
    );
  }
  return { tile, source, window, otherCrs };
}

/**
 * The tiles in drawing order, from the bottom up. The finest resolution goes on top. At equal resolution, tiles of the
 * base tile's flight go on top, and then those with the base tile's name prefix.
 */
export function tilesOnCanvas(folder: Folder, base: Base, area: Window): TileOnCanvas[] {
  const downloads = downloadsOn(folder, base, area);
  const flights = flightsOf(downloads);
  const baseFlight = flights.find(({ tiles }) => tiles.some(({ name }) => name === base.tile.name))?.tiles ?? [];
  const prefixOf = ({ stem }: Tile): string | undefined => splitTileName(stem)?.prefix;
  const hasBasePrefix = (tile: Tile): boolean => prefixOf(tile) === prefixOf(base.tile);
  const rank = (tile: PlacedTile): number => 2 * Number(baseFlight.includes(tile)) + Number(hasBasePrefix(tile));
  // A second image of a tile's area is used only if it has the base tile's name prefix or flight.
  const tiles = new Set(folder.cornersWithImages.tiles);
  const isWanted = (tile: PlacedTile): boolean =>
    tiles.has(tile) || hasBasePrefix(tile) || (flights.length > 1 && baseFlight.includes(tile));
  const ordered = downloads.filter(isWanted).sort((a, b) => pixelSizeOf(b) - pixelSizeOf(a) || rank(a) - rank(b));
  return replaceUndecodable(
    ordered.map((tile) => ({ ...checkedTileOnCanvas(base, tile), isOfBaseFlight: baseFlight.includes(tile) })),
  );
}

/** A notice if finer downloads of another flight hide some of the flight that was asked for. */
export function hiddenFlightNotices(canvasName: string, canvasTiles: readonly TileOnCanvas[]): Note[] {
  const covers = (over: TileOnCanvas, under: TileOnCanvas): boolean =>
    pixelSizeOf(over.tile) < pixelSizeOf(under.tile) &&
    intersection(grown(over.window, -0.5), under.window) !== undefined;
  const ofBaseFlight = canvasTiles.filter(({ isOfBaseFlight }) => isOfBaseFlight);
  const finer = canvasTiles.filter((tile) => !tile.isOfBaseFlight && ofBaseFlight.some((under) => covers(tile, under)));
  if (finer.length === 0) return [];
  const hidden = ofBaseFlight
    .filter((under) => finer.some((over) => covers(over, under)))
    .map(({ source }) => source.name);
  const files = finer.map(({ source }) => source.name);
  const message = `${canvasName} shows ${listNames(files)} in place of ${listNames(hidden)}, because the finest download goes on top. To paint on the coarser one, move the finer out of the folder and make the canvas again.`;
  return [{ kind: 'hidden-download', message, files: [...files, ...hidden] }];
}

/** A doubt if some tiles are labelled with another CRS than the base. It is only a notice once the user has chosen a CRS. */
export function otherCrsNotes(base: Base, canvasTiles: readonly TileOnCanvas[], isCrsChosen: boolean): Note[] {
  const others = canvasTiles.filter(({ otherCrs }) => otherCrs);
  const baseCrs = ownCrsOf(base);
  if (others.length === 0 || !baseCrs || !base.crs) return [];
  const files = others.map(({ source }) => source.name);
  const labels = unique(others.map(({ otherCrs }) => crsLabel(otherCrs as Crs))).join(' or ');
  const facts = `${listNames(files)} ${files.length > 1 ? 'are' : 'is'} labelled ${labels}, but ${base.tile.name} is labelled ${crsLabel(baseCrs)}.`;
  const message = `${facts} They are on one grid, and are joined as they are, in ${crsLabel(base.crs)}.`;
  if (isCrsChosen) return [{ kind: 'crs-differs', message, files }];
  const risk = 'If the two CRSs really differ, part of the canvas will be out of place.';
  return [{ kind: 'crs-contradicted', message: `${message} ${risk}`, files, remedy: { to: 'set-crs' } }];
}

/** The copy that `convertingCommand` makes of a download, if it is in the folder. It may not count as a tile itself. */
function convertedCopy({ dir, name, header }: CutSource): CutSource | undefined {
  const copy = dir.find(nameOfCopy(name));
  const copyHeader = headerOf(dir, copy);
  return copy && copyHeader && sizeKey(copyHeader) === sizeKey(header) ? tileSourceOf({ dir, name: copy }) : undefined;
}

/** Drops each download that cannot be decoded if a readable tile has its area, or else uses its converted copy. */
function replaceUndecodable(canvasTiles: readonly TileOnCanvas[]): TileOnCanvas[] {
  const readable = canvasTiles.filter(({ source }) => !cannotCut(source.header));
  return canvasTiles.flatMap((each) => {
    if (readable.includes(each)) return each;
    if (readable.some(({ window }) => edgeDistance(window, each.window) < 1)) return [];
    return { ...each, source: convertedCopy(each.source) ?? each.source };
  });
}

/** The downloads that are not used, because another tile on the canvas has their area. */
export function downloadsLeftOff(
  folder: Folder,
  base: Base,
  canvasArea: Window,
  canvasTiles: readonly TileOnCanvas[],
): TileOnCanvas[] {
  const taken = new Set(canvasTiles.map(({ source }) => source.name));
  return downloadsOn(folder, base, canvasArea).flatMap((tile) => {
    const name = tile.image as string;
    if (taken.has(name) || !tileHeader(tile)) return [];
    return { tile, source: tileSourceOf({ dir: tile.imageDir, name }), window: windowOfTile(base, tile) };
  });
}

/** Throws if any tile cannot be decoded, with the command that converts it. */
export function refuseUndecodable(canvasTiles: readonly TileOnCanvas[]): void {
  const [first, ...rest] = canvasTiles.map(({ source }) => source).filter(({ header }) => cannotCut(header));
  if (!first) return;
  const [cause] = cannotCut(first.header) ?? [];
  const others = rest.length > 0 ? `Do the same for ${listNames(rest.map(({ name }) => name))}. ` : '';
  throw new InputError(
    `${first.name} ${cause}. The canvas can be made once a converted copy lies beside it. ${others}To convert it: ${convertingCommand(first)}`,
  );
}
