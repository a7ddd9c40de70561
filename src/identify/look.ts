// Asks the pixels where images lie. The answers are kept with the folder, and identification then reads them from there.

import path from 'node:path';
import { NoSharpError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { type Directory, type FileIn, headerOf } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { type PlacedTile, tileHeader } from '../folder/tile.ts';
import type { ImageFormat } from '../formats/file-types.ts';
import { relativePosition } from '../geo/neighbours.ts';
import { grown, intersection, placeWindow, wholeOf, windowOf } from '../geo/window.ts';
import type { Settings } from '../plan/choices.ts';
import { cannotDecode } from '../plan/cut-source.ts';
import type { GroundTile } from '../raster/match/ground.ts';
import type { Answer, Query } from '../raster/match/locate.ts';
import type { PictureFile } from '../raster/match/picture.ts';
import type { Base, Cell } from './cell.ts';
import { identify } from './layers.ts';
import { comparisonKey } from './match.ts';

const DECODABLE: readonly ImageFormat[] = ['jpg', 'png', 'tif', 'webp', 'gif'];

export function pictureFile(dir: Directory, image: string | undefined): PictureFile | undefined {
  const header = headerOf(dir, image);
  const usable = image && header && DECODABLE.includes(header.format);
  return usable
    ? {
        file: path.join(dir.path, image),
        size: { width: header.width, height: header.height },
        progressive: header.progressive,
      }
    : undefined;
}

function groundTile(tile: PlacedTile): GroundTile | undefined {
  const picture = pictureFile(tile.imageDir, tile.image);
  return picture && { ...picture, affine: tile.affine };
}

/** The tiles that can be looked at: all of them, or `base` and those that touch it, with `base` first. */
export function groundTiles(folder: Folder, base?: Base): GroundTile[] {
  const { tiles } = folder.cornersWithImages;
  if (!base) return tiles.flatMap((tile) => groundTile(tile) ?? []);
  const reach = grown(wholeOf(base.size), 2);
  const touches = (tile: PlacedTile): boolean => {
    const { x, y } = relativePosition(base.tile.affine, tile.affine);
    // This spares reading the header of every tile in the folder.
    const size =
      Math.abs(x) <= 3 * base.size.width && Math.abs(y) <= 3 * base.size.height ? tileHeader(tile) : undefined;
    return size !== undefined && intersection(reach, windowOf(base.tile.affine, tile.affine, size)) !== undefined;
  };
  const around = tiles.filter((tile) => tile.name !== base.tile.name && touches(tile));
  return [base.tile, ...around].flatMap((tile) => groundTile(tile) ?? []);
}

/** A search whose answers are to be kept under these keys. */
export interface Look {
  readonly tiles: readonly GroundTile[];
  readonly queries: readonly (Query & { readonly key: string })[];
}

/** Nothing is looked for twice. Without sharp, nothing is found, and the folder keeps the reason. */
export async function look(folder: Folder, looks: readonly Look[], what: string, watch: Watch): Promise<void> {
  const { sightings } = folder;
  const searches = looks
    .map(({ tiles, queries }) => ({ tiles, queries: queries.filter(({ key }) => !sightings.has(key)) }))
    .filter(({ queries }) => queries.length > 0);
  const possible = searches.filter(({ tiles, queries }) => tiles.length > 0 || queries.some(({ raster }) => raster));
  let answers: Answer[] = [];
  try {
    if (possible.length > 0)
      answers = await (await import('../raster/run-worker.ts')).runWorker('locate', possible, what, watch);
  } catch (error) {
    if (!(error instanceof NoSharpError)) throw error;
    folder.cannotLook = error.message;
  }
  for (const { key } of searches.flatMap(({ queries }) => queries)) sightings.set(key, undefined);
  for (const [i, { key }] of possible.flatMap(({ queries }) => queries).entries()) {
    const { seen, damage } = answers[i] ?? {};
    sightings.set(key, seen);
    if (damage) folder.damage.set(key, damage);
  }
}

/** For other programs' pieces whose order, overlap or padding only their pixels can settle. */
export function piecesToLookAt(folder: Folder, base: Base, settings: Settings): Look | undefined {
  if (!groundTile(base.tile)) return undefined;
  const queries = identify(folder, base, settings).toLookAt.flatMap(({ files, scales }) =>
    files.flatMap((key) => {
      const picture = pictureFile(folder.dir, key);
      return picture ? { ...picture, key, scales } : [];
    }),
  );
  return queries.length > 0 ? { tiles: groundTiles(folder, base), queries } : undefined;
}

/** For comparing each segment with its cell. */
export function cellsToCompare(folder: Folder, base: Base, cells: readonly Cell[]): Look {
  const queries = cells.flatMap((cell) => {
    const picture =
      cell.hasImage && !folder.sightings.get(cell.image) ? pictureFile(folder.dir, cell.image) : undefined;
    return picture
      ? {
          ...picture,
          key: comparisonKey(cell),
          raster:
            cell.header && !cannotDecode(cell.header)
              ? { dir: folder.dir.path, source: cell.image, header: cell.header }
              : undefined,
          cell: placeWindow(base.tile.affine, cell.window, picture.size, 'exact'),
        }
      : [];
  });
  return { tiles: groundTile(base.tile) ? groundTiles(folder, base) : [], queries };
}

/** For a search at any scale, which one command or screen makes and the next may use again. */
export function anywhereKey({ dir, name }: FileIn): string {
  return `${dir.path}/${name}`;
}
