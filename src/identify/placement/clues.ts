// Gathers all the evidence for where one picture lies. Nothing here weighs it.

import { isDefined } from '../../common/collections.ts';
import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { onTiles, thumbnailIn } from '../../folder/known-image.ts';
import type { ImageHeader } from '../../formats/headers/image-header.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { type Affine, length, offset, type Size, toMap } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { placeWindow, type Window } from '../../geo/window.ts';
import type { Base } from '../cell.ts';
import { tilesUnder } from '../span.ts';
import { isTrustedByName, type KnownPositions, knownPositionsOf, previousExport } from './known.ts';
import { type PiecePosition, piecePositions } from './numbered-pieces.ts';
import { matchPreviousExport } from './previous-export.ts';
import { slicesWith } from './slices.ts';

/** What the user, or the command on the user's behalf, has stated about a picture. */
export interface PlacementHints {
  /** The id of the candidate position that the user chose. */
  readonly answer?: string;
  /** The picture's top-left tile. Known positions that start elsewhere are ignored. */
  readonly base?: Base;
  /** The whole tiles that the picture covers, counted from the base. */
  readonly span?: Grid;
  /**
   * When the picture is taken to cover exactly the base tile: `by-its-name` unless it matches the tiles exactly somewhere
   * else, and `if-need-be` only if there is no other evidence.
   */
  readonly fillsBase?: 'by-its-name' | 'if-need-be';
  /** The picture's pixel size. Known positions with another are ignored. */
  readonly pixelSize?: number;
  /** The picture is to stay where it was, as it has only been renamed or has lost some segments. */
  readonly asBefore?: boolean;
  /** The picture is on the map, but is to be weighed as if it were new. */
  readonly afresh?: boolean;
  /** The picture's geotransform if it covers the whole of a layer that has its name, and that the folder does not remember. */
  readonly ofLayer?: Affine;
  /**
   * How far to trust a position that the picture carries. `test` uses it only if other evidence agrees, because GIMP keeps
   * a GeoTIFF's tags whatever is done to the picture.
   */
  readonly position: 'heed' | 'test' | 'ignore';
}

/** All the evidence for where one picture lies. */
export interface Clues {
  readonly folder: Folder;
  readonly picture: FileIn;
  readonly name: string;
  readonly size: ImageHeader;
  readonly hints: PlacementHints;
  readonly known: KnownPositions;
  /** Its positions if it is a numbered piece of a canvas. */
  readonly pieces: readonly PiecePosition[];
  /** The last export of its name. */
  readonly previous?: MemoryEntry;
  /** The position that it carries, as GDAL reads it. */
  readonly position?: Affine;
  /** Where it matches the tiles, by its own pixels or by those of the sibling slice that `sibling` names. */
  readonly found?: PixelMatch & { readonly sibling?: string };
  /** Where it matches a layer that is on the map. Layers are searched only if it does not match the tiles. */
  readonly onLayer?: PixelMatch;
  /** Where it lies if the last export of its name shows in it and has not moved. */
  readonly onPreviousExport?: PixelMatch;
}

/** How far a near match may be from the true position beyond its stated error, in tile pixels, as photos are aligned by eye. */
const ALIGNMENT_PIXELS = 8;
/** How badly an old photo may have been aligned on its canvas, as a share of the picture's shorter side. */
const MISALIGNMENT_SHARE = 0.05;

/** Whether a pixel match rules out that a picture of this size lies at `affine`. */
export function contradicts(folder: Folder, match: PixelMatch, affine: Affine, size: Size): boolean {
  const tilePixel = length((tilesUnder(folder, match.affine, size)[0] ?? match).affine.across);
  const shorterSide = length(affine.across) * Math.min(size.width, size.height);
  const allowed =
    match.near === undefined
      ? 2 * Math.max(tilePixel, length(affine.across))
      : Math.max((match.near + ALIGNMENT_PIXELS) * tilePixel, MISALIGNMENT_SHARE * shorterSide);
  return offset(affine, match.affine, size).units > allowed;
}

/** The position that is nearest to a pixel match, or undefined if there are none. */
export function closestTo<T extends { readonly affine: Affine }>(
  match: PixelMatch,
  size: Size,
  positions: readonly T[],
): T | undefined {
  const distance = ({ affine }: T): number => offset(match.affine, affine, size).units;
  return positions.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** Where a picture's own pixels match the tiles, or undefined if no search has found it. */
export function pixelMatchOf(folder: Folder, { dir, name }: FileIn, pixelSize?: number): PixelMatch | undefined {
  const image = folder.image(name, dir);
  const asPiece = pixelSize ? undefined : image.asPiece?.found;
  return asPiece ?? onTiles(image)?.found;
}

/**
 * The position of a slice, worked out from a sibling slice that has been found or placed. An exact match is preferred.
 * Undefined if the siblings disagree with each other.
 */
function matchBySiblingSlices(folder: Folder, name: string, pixelSize?: number): Clues['found'] {
  const { dir, memory } = folder;
  const { files = [], sliceLayouts = [] } = slicesWith(folder, name) ?? {};
  const matchOf = (file: string): (PixelMatch & { sibling: string }) | undefined => {
    const placedAt = memory.of(file)?.historyEntries.find((entry) => memory.isPictureOf(entry, file))?.geoTransform;
    const match = pixelMatchOf(folder, { dir, name: file }, pixelSize) ?? (placedAt && { affine: placedAt });
    return match && { ...match, sibling: file };
  };
  const matches = files.map(matchOf).filter(isDefined);
  const anchor = matches.find(({ near }) => near === undefined) ?? matches[0];
  if (!anchor || anchor.sibling === name) return undefined;
  for (const { windows } of sliceLayouts) {
    const windowOf = (file: string): Window => windows.get(file) as Window;
    const { x, y } = windowOf(anchor.sibling);
    const whole = { ...anchor.affine, corner: toMap(anchor.affine, -x, -y) };
    const positionOf = (file: string): Affine => placeWindow(whole, windowOf(file), windowOf(file), 'exact');
    const disagree = matches.some((match) =>
      contradicts(folder, match, positionOf(match.sibling), windowOf(match.sibling)),
    );
    if (!disagree) return { ...anchor, affine: positionOf(name) };
  }
  return undefined;
}

/** The position that GDAL reads for a picture, or undefined if we wrote it for an earlier picture of the same name. */
export function ownPositionOf(folder: Folder, { dir, name }: FileIn): Affine | undefined {
  const { memory } = folder;
  const remembered = dir === folder.dir ? memory.of(name) : undefined;
  const placing = remembered?.historyEntries.find(({ did }) => did === 'placed') ?? remembered?.canvas;
  return placing && !memory.isPictureOf(placing, name) ? undefined : gdalViewOf(dir, name).affine;
}

/** Two pixel sizes count as equal if they differ by less than this share. */
const PIXEL_SIZE_TOLERANCE = 1e-3;

function hasPixelSize({ across }: Affine, pixelSize: number): boolean {
  return Math.abs(length(across) / pixelSize - 1) < PIXEL_SIZE_TOLERANCE;
}

/** Whether a position starts at the base and has the pixel size that the user gave, as far as those were given. */
function agreesWithUser({ base, pixelSize }: PlacementHints, geoTransform: Affine): boolean {
  const startsAtBase = !base || length(relativePosition(base.tile.affine, geoTransform)) <= 1;
  return startsAtBase && (!pixelSize || hasPixelSize(geoTransform, pixelSize));
}

/** Gathers the evidence for a picture's position from the folder's memory and the searches made so far. */
export function cluesAbout(folder: Folder, picture: FileIn, hints: PlacementHints): Clues {
  const { dir, name } = picture;
  const size = dir.header(name);
  const isInFolder = dir === folder.dir;
  const isAllowed = (geoTransform: Affine): boolean => agreesWithUser(hints, geoTransform);
  const known = knownPositionsOf(folder, picture, size, { isAllowed, afresh: hints.afresh });
  const mayBePiece = isInFolder && !hints.base && !known.byName.some(isTrustedByName);

  const ownMatch = pixelMatchOf(folder, picture, hints.pixelSize);
  const isExact = ownMatch !== undefined && ownMatch.near === undefined;
  const bySiblings = isInFolder && !isExact ? matchBySiblingSlices(folder, name, hints.pixelSize) : undefined;
  const found = bySiblings ?? ownMatch;

  const image = folder.image(name, dir);
  const previous = previousExport(folder, name);
  const thumbnail = found || known.byBytes || hints.afresh ? undefined : thumbnailIn(image);
  const fitting = [...known.byName, ...known.bySize].map(({ affine }) => affine);
  const onPrevious = previous && thumbnail && matchPreviousExport(previous, { ...size, thumbnail }, fitting);
  return {
    folder,
    picture,
    name,
    size,
    hints,
    known,
    pieces: mayBePiece ? piecePositions(folder, name).filter(({ affine }) => isAllowed(affine)) : [],
    previous,
    position: hints.position === 'ignore' ? undefined : ownPositionOf(folder, picture),
    found,
    onLayer: image.onLayers?.found,
    onPreviousExport: onPrevious && isAllowed(onPrevious.affine) ? onPrevious : undefined,
  };
}
