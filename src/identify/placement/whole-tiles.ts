// How a picture's ground stands to whole tiles.

import type { Folder } from '../../folder/folder.ts';
import { type PlacedTile, ROUNDING, tileHeader } from '../../folder/tile.ts';
import { type Affine, length, offset, type Size } from '../../geo/affine.ts';
import { withinAPixel } from '../../geo/fit.ts';
import { nearest } from '../../geo/neighbours.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { edgeDistance, placeWindow, scaleWindow, type Window, wholeOf, windowOf } from '../../geo/window.ts';
import type { Base } from '../cell.ts';
import { measureBase } from '../measure-base.ts';
import { spanWindow, tilesUnder } from '../span.ts';
import type { Clues } from './clues.ts';
import type { KnownPosition } from './known.ts';

/** In the base's pixels: a near match this close to whole tiles means those tiles. */
const NEARLY_WHOLE_TILES = 8;

function measured(folder: Folder, base: PlacedTile): Base {
  return measureBase(folder, { origin: 'exact', all: false, keep: false, sidecars: true, base }).base;
}

/** The base that was named, else the tile with most of the picture on it. */
export function baseUnder({ folder, hints, size, name }: Clues, geoTransform: Affine): Base | undefined {
  const [tile] = hints.base ? [] : tilesUnder(folder, geoTransform, size, undefined, name);
  return hints.base ?? (tile && measured(folder, tile));
}

export function filling(base: Base, size: Size, window: Window = wholeOf(base.size)): Affine {
  return placeWindow(base.tile.affine, window, size, 'exact');
}

export function fillsJust(base: Base, geoTransform: Affine, size: Size): boolean {
  return offset(filling(base, size), geoTransform, size).pixels <= 1;
}

/** The whole tiles that a near match means, if the picture has their size at the scale that it was found to have. */
export function wholeTilesNear(clues: Clues, { affine, near = 0 }: PixelMatch): Affine | undefined {
  const { folder, size } = clues;
  const base = baseUnder(clues, affine);
  if (!base) return undefined;
  const { width, height } = base.size;
  const found = windowOf(base.tile.affine, affine, size);
  const [x, y] = [Math.round(found.x / width) * width, Math.round(found.y / height) * height];
  const columns = Math.max(1, Math.round(found.width / width));
  const rows = Math.max(1, Math.round(found.height / height));
  const fromBase = x === 0 && y === 0 ? spanWindow(folder, base, { columns, rows }) : undefined;
  const whole = fromBase ?? { x, y, width: columns * width, height: rows * height };
  const scale = { x: size.width / found.width, y: size.height / found.height };
  const isClose = edgeDistance(found, whole) <= NEARLY_WHOLE_TILES + Math.min(near, NEARLY_WHOLE_TILES);
  return isClose && withinAPixel(size, scaleWindow(whole, scale)) ? filling(base, size, whole) : undefined;
}

/** The tile whose very position the picture carries, though not its size: GIMP keeps a GeoTIFF's tags when it scales. */
export function tileCopied({ folder, hints, size, name, position }: Clues): Base | undefined {
  if (!position) return undefined;
  const tiles = hints.base ? [hints.base.tile] : tilesUnder(folder, position, size, undefined, name);
  const tile = tiles.find(({ affine }) => offset(affine, position, size).pixels <= ROUNDING);
  const base = tile && (hints.base ?? measured(folder, tile));
  return base && !withinAPixel(size, base.size) ? base : undefined;
}

/** Could an enlarged picture of the base as well be a square canvas of the tiles that are here? */
export function mayBeCanvas(folder: Folder, base: Base, size: Size): boolean {
  const { right, down } = nearest(base.tile.affine, folder.allCorners);
  const adjoins = (step: number | undefined, side: number): boolean => step !== undefined && step <= side + 1;
  const hasNeighbour = adjoins(right?.step, base.size.width) || adjoins(down?.step, base.size.height);
  return hasNeighbour && (size.width > base.size.width + 1 || !base.tile.image);
}

/** Nobody shrinks a canvas to coarser than its tiles, and people do crop one along them. */
export function looksLikeCrop(folder: Folder, { affine, entry, scale }: KnownPosition): boolean {
  if (!entry?.geoTransform) return false;
  const { geoTransform } = entry;
  const tiles = tilesUnder(folder, geoTransform, entry);
  const isCoarser = tiles.every((tile) => length(affine.across) > length(tile.affine.across) * 1.001);
  const shrunk = { width: Math.round(entry.width * scale), height: Math.round(entry.height * scale) };
  const isWholeTiles = (picture: Size, tile: PlacedTile): boolean => {
    const { width, height } = windowOf(geoTransform, tile.affine, tileHeader(tile) ?? picture);
    const [columns, rows] = [Math.round(picture.width / width), Math.round(picture.height / height)];
    return withinAPixel(picture, { width: columns * width, height: rows * height });
  };
  return isCoarser || tiles.some((tile) => isWholeTiles(shrunk, tile));
}
