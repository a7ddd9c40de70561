// A search gives the same answer until the picture or the tiles change, so it need not be made twice.

import path from 'node:path';
import type { PlannedEntry } from '../disk/add-to-history.ts';
import { DiskDirectory } from '../disk/disk-directory.ts';
import { hashOf } from '../disk/record.ts';
import { headerOf } from '../folder/directory.ts';
import { hashIn } from '../folder/fingerprint.ts';
import type { Folder } from '../folder/folder.ts';
import type { SearchResult } from '../folder/known-image.ts';
import type { ReferenceTile } from '../raster/match/reference-mosaic.ts';
import type { Question } from './question.ts';

/** Goes up when the search gets better, so that what was not found is looked for again. */
const METHOD = 1;
const TILE_SAMPLES = 3;

const tileKeys = new WeakMap<readonly ReferenceTile[], string>();

function keyOfTiles(tiles: readonly ReferenceTile[]): string {
  const lineOf = ({ file, size, affine }: ReferenceTile): string => {
    const [dir, name] = [new DiskDirectory(path.dirname(file), []), path.basename(file)];
    return JSON.stringify([name, size, affine, hashIn(dir, name, TILE_SAMPLES)]);
  };
  const key = tileKeys.get(tiles) ?? hashOf(tiles.map(lineOf).sort().join());
  tileKeys.set(tiles, key);
  return key;
}

function keyOf(tiles: readonly ReferenceTile[], { asks, scales, pixelSize, brief }: Question): string {
  return hashOf(JSON.stringify([METHOD, asks, scales, pixelSize, brief, keyOfTiles(tiles)]));
}

/** Its name in the folder. Comparing with a cell, or looking for damage, is always done afresh. */
function rememberable({ dir }: Folder, { file, asks, raster }: Question): string | undefined {
  return asks !== 'inCell' && !raster && path.dirname(file) === dir.path ? path.basename(file) : undefined;
}

export function rememberedAnswer(
  folder: Folder,
  tiles: readonly ReferenceTile[],
  question: Question,
): SearchResult | undefined {
  const name = rememberable(folder, question);
  const entry = name === undefined ? undefined : folder.memory.searched(name, () => keyOf(tiles, question));
  if (!entry?.search) return undefined;
  const { near, showsTile, turn, repeats } = entry.search;
  return {
    found: entry.geoTransform && { affine: entry.geoTransform, near, showsTile },
    turn,
    repeats,
    thumbnail: entry.thumbnail,
  };
}

/** To be taken before the search starts, as the picture may be exported again meanwhile. */
export function freshMark(folder: Folder, tiles: readonly ReferenceTile[], question: Question): SearchResult['fresh'] {
  const name = rememberable(folder, question);
  return name === undefined ? undefined : { key: () => keyOf(tiles, question), identity: folder.dir.identity(name) };
}

/** The searches of this run, for the pictures that are `leftOver` once its write is done. */
export function searchEntries({ dir, evidence }: Folder, leftOver: (name: string) => boolean): PlannedEntry[] {
  return [...evidence.searchResults].flatMap(([file, { asPiece, quickly, anywhere, onLayers }]) =>
    [asPiece, quickly, anywhere, onLayers].flatMap((searchResult): PlannedEntry[] => {
      const name = path.basename(file);
      const header = searchResult?.fresh && leftOver(name) ? headerOf(dir, name) : undefined;
      if (!searchResult?.fresh || !header) return [];
      const { found, turn, repeats, thumbnail, fresh } = searchResult;
      const search = { key: fresh.key(), near: found?.near, showsTile: found?.showsTile, turn, repeats };
      const { width, height } = header;
      return [
        {
          did: 'searched',
          file: name,
          width,
          height,
          geoTransform: found?.affine,
          search,
          thumbnail,
          identity: fresh.identity,
        },
      ];
    }),
  );
}
