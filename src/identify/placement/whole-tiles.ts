// Tests whether a picture's footprint is made of whole tiles.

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

/** A near match within this many tile pixels of whole tiles is snapped to those tiles. */
const SNAP_DISTANCE = 8;

/** Pixels count as coarser only if they are larger by this factor, which allows for rounding. */
const COARSER_RATIO = 1.001;

/** Measures a tile with the default settings. */
function measureTile(folder: Folder, base: PlacedTile): Base {
  return measureBase(folder, { origin: 'exact', all: false, keep: false, sidecars: true, base }).base;
}

/**
 * The base tile that the user named, or else the tile with most of the picture on it. Undefined if it is on no tile.
 */
export function baseUnder({ folder, hints, size, name }: Clues, geoTransform: Affine): Base | undefined {
  if (hints.base) return hints.base;
  const [tile] = tilesUnder(folder, geoTransform, size, undefined, name);
  return tile && measureTile(folder, tile);
}

/** The geotransform that stretches a picture over a window of the base tile, by default the whole tile. */
export function filling(base: Base, size: Size, window: Window = wholeOf(base.size)): Affine {
  return placeWindow(base.tile.affine, window, size, 'exact');
}

/** Whether a picture at this geotransform covers exactly the base tile, to within one of the picture's pixels. */
export function coversExactlyBase(base: Base, geoTransform: Affine, size: Size): boolean {
  return offset(filling(base, size), geoTransform, size).pixels <= 1;
}

/**
 * The geotransform that snaps a near match to whole tiles. Undefined unless the match is close to them, and the
 * picture has their size at the matched scale.
 */
export function wholeTilesNear(clues: Clues, { affine, near = 0 }: PixelMatch): Affine | undefined {
  const { folder, size } = clues;
  const base = baseUnder(clues, affine);
  if (!base) return undefined;
  const { width, height } = base.size;
  const matched = windowOf(base.tile.affine, affine, size);
  const x = Math.round(matched.x / width) * width;
  const y = Math.round(matched.y / height) * height;
  const columns = Math.max(1, Math.round(matched.width / width));
  const rows = Math.max(1, Math.round(matched.height / height));
  const fromBase = x === 0 && y === 0 ? spanWindow(folder, base, { columns, rows }) : undefined;
  const whole = fromBase ?? { x, y, width: columns * width, height: rows * height };
  const scale = { x: size.width / matched.width, y: size.height / matched.height };
  const isClose = edgeDistance(matched, whole) <= SNAP_DISTANCE + Math.min(near, SNAP_DISTANCE);
  return isClose && withinAPixel(size, scaleWindow(whole, scale)) ? filling(base, size, whole) : undefined;
}

/**
 * The tile whose exact georeferencing the picture carries although their sizes differ, or undefined if there is
 * none. This happens because GIMP keeps a GeoTIFF's tags when it scales the image.
 */
export function tileWithCopiedPosition({ folder, hints, size, name, position }: Clues): Base | undefined {
  if (!position) return undefined;
  const tiles = hints.base ? [hints.base.tile] : tilesUnder(folder, position, size, undefined, name);
  const tile = tiles.find(({ affine }) => offset(affine, position, size).pixels <= ROUNDING);
  const base = tile && (hints.base ?? measureTile(folder, tile));
  return base && !withinAPixel(size, base.size) ? base : undefined;
}

/**
 * Whether a picture that seems to be the base tile enlarged could also be a canvas of that tile and its neighbours.
 */
export function mayBeCanvas(folder: Folder, base: Base, size: Size): boolean {
  const { right, down } = nearest(base.tile.affine, folder.allCorners);
  const adjoins = (step: number | undefined, side: number): boolean => step !== undefined && step <= side + 1;
  const hasNeighbour = adjoins(right?.step, base.size.width) || adjoins(down?.step, base.size.height);
  return hasNeighbour && (size.width > base.size.width + 1 || !base.tile.image);
}

/**
 * Whether a picture that is smaller than its canvas is likely to be a crop, and not a shrunk copy. People do not
 * shrink a canvas until it is coarser than its tiles, but they do crop one along the edges of its tiles.
 */
export function looksLikeCrop(folder: Folder, { affine, entry, scale }: KnownPosition): boolean {
  if (!entry?.geoTransform) return false;
  const { geoTransform } = entry;
  const tiles = tilesUnder(folder, geoTransform, entry);
  const isCoarser = tiles.every((tile) => length(affine.across) > length(tile.affine.across) * COARSER_RATIO);
  const shrunk = { width: Math.round(entry.width * scale), height: Math.round(entry.height * scale) };
  const isWholeTiles = (picture: Size, tile: PlacedTile): boolean => {
    const { width, height } = windowOf(geoTransform, tile.affine, tileHeader(tile) ?? picture);
    const columns = Math.round(picture.width / width);
    const rows = Math.round(picture.height / height);
    return withinAPixel(picture, { width: columns * width, height: rows * height });
  };
  return isCoarser || tiles.some((tile) => isWholeTiles(shrunk, tile));
}
