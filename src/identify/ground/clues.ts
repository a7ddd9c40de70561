// All that bears on where one picture lies. The rules weigh it; nothing here does.

import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { onTiles } from '../../folder/known-image.ts';
import type { ImageHeader } from '../../formats/headers/image-header.ts';
import { type Affine, length, offset, type Size, toMap } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import type { Sighting } from '../../geo/sighting.ts';
import { placeWindow, type Window } from '../../geo/window.ts';
import type { Base } from '../cell.ts';
import { tilesUnder } from '../span.ts';
import { type Known, knownGrounds } from './known.ts';
import { slicesWith } from './slices.ts';

/** What the user, or the command, says of a picture. */
export interface Said {
  /** The id of the candidate position that the user chose. */
  readonly answer?: string;
  /** Only a known ground that starts at this tile counts. */
  readonly base?: Base;
  /** It covers so many whole tiles from the base. */
  readonly span?: Grid;
  /** When it is taken to fill the base: unless its pixels are sure of another place, or if nothing else is known. */
  readonly fillsBase?: 'by-its-name' | 'if-need-be';
  readonly pixelSize?: number;
  /** Nothing is to move: it was only renamed, or some of its segments have gone. */
  readonly asBefore?: boolean;
  /** The ground of a layer that has its name and size, where nothing is remembered of either. */
  readonly ofLayer?: Affine;
  /** The segments that bear its name, where nothing is remembered of them. */
  readonly layerImages?: readonly string[];
  /** What a position that it carries counts for. GIMP keeps a GeoTIFF's tags whatever is done to the picture. */
  readonly position: 'heed' | 'test' | 'ignore';
}

export interface Clues {
  readonly folder: Folder;
  readonly picture: FileIn;
  readonly name: string;
  readonly size: ImageHeader;
  readonly said: Said;
  readonly known: Known;
  /** Its position as GDAL reads it, unless that is left over from an earlier picture of its name. */
  readonly position?: Affine;
  /** Where the tiles show it: by its own pixels, or by those of the `fellow` slice. */
  readonly seen?: Sighting & { readonly fellow?: string };
  /** Where a layer that is on the map shows it. That is looked at only if the tiles do not. */
  readonly onLayer?: Sighting;
}

/** In a tile's pixels: beyond its stated distance, a near match may still be this far from a true position. */
const LAID_BY_EYE = 8;
/** And an old photo may have been laid badly on its canvas, by up to this share of the picture's side. */
const LAID_BADLY = 0.05;

/** Do the pixels rule out that the picture lies at `affine`? */
export function contradicts(folder: Folder, seen: Sighting, affine: Affine, size: Size): boolean {
  const tilePixel = length((tilesUnder(folder, seen.affine, size)[0] ?? seen).affine.across);
  const side = length(affine.across) * Math.min(size.width, size.height);
  const allowed =
    seen.near === undefined
      ? 2 * Math.max(tilePixel, length(affine.across))
      : Math.max((seen.near + LAID_BY_EYE) * tilePixel, LAID_BADLY * side);
  return offset(affine, seen.affine, size).units > allowed;
}

/** Where its own pixels have shown it to lie on the tiles. */
export function sightingOf(folder: Folder, { dir, name }: FileIn, pixelSize?: number): Sighting | undefined {
  const image = folder.image(name, dir);
  return (!pixelSize && image.asPiece?.seen) || onTiles(image)?.seen;
}

/** The slices that have been found fix the rest. The exact ones speak first, and must all agree. */
function byFellowSlices(folder: Folder, name: string, pixelSize?: number): Clues['seen'] {
  const { dir, memory } = folder;
  const { files = [], jigsaws = [] } = slicesWith(folder, name) ?? {};
  const found = files.flatMap((file) => {
    const settled = memory.of(file)?.deeds.find((deed) => memory.isPictureOf(deed, file))?.ground;
    const seen = sightingOf(folder, { dir, name: file }, pixelSize) ?? (settled && { affine: settled });
    return seen ? { ...seen, fellow: file } : [];
  });
  const anchor = found.find(({ near }) => near === undefined) ?? found[0];
  if (!anchor || anchor.fellow === name) return undefined;
  for (const { windows } of jigsaws) {
    const windowOf = (file: string): Window => windows.get(file) as Window;
    const { x, y } = windowOf(anchor.fellow);
    const whole = { ...anchor.affine, corner: toMap(anchor.affine, -x, -y) };
    const placeOf = (file: string): Affine => placeWindow(whole, windowOf(file), windowOf(file), 'exact');
    if (!found.some((seen) => contradicts(folder, seen, placeOf(seen.fellow), windowOf(seen.fellow))))
      return { ...anchor, affine: placeOf(name) };
  }
  return undefined;
}

/** A position that we gave to an earlier picture of this name says nothing of the present one. */
export function ownPositionOf({ memory, dir: here }: Folder, { dir, name }: FileIn): Affine | undefined {
  const remembered = dir === here ? memory.of(name) : undefined;
  const placing = remembered?.deeds.find(({ did }) => did === 'placed') ?? remembered?.canvas;
  return placing && !memory.isPictureOf(placing, name) ? undefined : gdalViewOf(dir, name).affine;
}

export function cluesAbout(folder: Folder, picture: FileIn, said: Said): Clues {
  const { dir, name } = picture;
  const { base, pixelSize } = said;
  const size = dir.header(name);
  const startsAtBase = (ground: Affine): boolean => !base || length(relativePosition(base.tile.affine, ground)) <= 1;
  const hasPixelSize = ({ across }: Affine): boolean => !pixelSize || Math.abs(length(across) / pixelSize - 1) < 1e-3;
  const own = sightingOf(folder, picture, pixelSize);
  const isExact = own !== undefined && own.near === undefined;
  const byFellow = isExact || dir !== folder.dir ? undefined : byFellowSlices(folder, name, pixelSize);
  return {
    folder,
    picture,
    name,
    size,
    said,
    known: knownGrounds(folder, picture, size, (ground) => startsAtBase(ground) && hasPixelSize(ground)),
    position: said.position === 'ignore' ? undefined : ownPositionOf(folder, picture),
    seen: byFellow ?? own,
    onLayer: folder.image(name, dir).onLayers?.seen,
  };
}
