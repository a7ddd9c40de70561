// Stores search results in the folder's memory and reads them back. A result is valid until the picture or the tiles
// change.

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

/** The version of the search. Increase it when the search improves, so that pictures are searched for again. */
const SEARCH_VERSION = 1;
const TILE_SAMPLES = 3;

const tileKeys = new WeakMap<readonly ReferenceTile[], string>();

/** A hash of the tiles' names, sizes, positions and sampled contents. */
function keyOfTiles(tiles: readonly ReferenceTile[]): string {
  const lineOf = ({ file, size, affine }: ReferenceTile): string => {
    const dir = new DiskDirectory(path.dirname(file), []);
    const name = path.basename(file);
    return JSON.stringify([name, size, affine, hashIn(dir, name, TILE_SAMPLES)]);
  };
  const key = tileKeys.get(tiles) ?? hashOf(tiles.map(lineOf).sort().join());
  tileKeys.set(tiles, key);
  return key;
}

/** A hash of everything besides the picture that a search's result depends on. */
function keyOf(tiles: readonly ReferenceTile[], { asks, scales, pixelSize, brief }: Question): string {
  return hashOf(JSON.stringify([SEARCH_VERSION, asks, scales, pixelSize, brief, keyOfTiles(tiles)]));
}

/**
 * The picture's file name if this search can be remembered, or else undefined. Comparisons with a cell, checks for
 * damage and searches for pictures in other folders are never remembered.
 */
function nameIfRememberable({ dir }: Folder, { file, asks, raster }: Question): string | undefined {
  return asks !== 'inCell' && !raster && path.dirname(file) === dir.path ? path.basename(file) : undefined;
}

/** The result of the same search in an earlier run, or undefined if the folder's memory has none. */
export function rememberedAnswer(
  folder: Folder,
  tiles: readonly ReferenceTile[],
  question: Question,
): SearchResult | undefined {
  const name = nameIfRememberable(folder, question);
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

/**
 * The search key and file identity to store with a new result, or undefined if it cannot be remembered. Call this
 * before the search starts, because the picture may be exported again while it runs.
 */
export function searchIdentity(
  folder: Folder,
  tiles: readonly ReferenceTile[],
  question: Question,
): SearchResult['fresh'] {
  const name = nameIfRememberable(folder, question);
  return name === undefined ? undefined : { key: () => keyOf(tiles, question), identity: folder.dir.identity(name) };
}

/**
 * The memory entries for this run's new searches. Only pictures for which `isLeftOver` is true are included: those that
 * will still be unplaced after the write.
 */
export function searchEntries({ dir, evidence }: Folder, isLeftOver: (name: string) => boolean): PlannedEntry[] {
  const entries: PlannedEntry[] = [];
  for (const [file, { asPiece, quickly, anywhere, onLayers }] of evidence.searchResults) {
    const name = path.basename(file);
    for (const result of [asPiece, quickly, anywhere, onLayers]) {
      if (!result?.fresh || !isLeftOver(name)) continue;
      const header = headerOf(dir, name);
      if (!header) continue;
      const { found, turn, repeats, thumbnail, fresh } = result;
      const search = { key: fresh.key(), near: found?.near, showsTile: found?.showsTile, turn, repeats };
      const { width, height } = header;
      entries.push({
        did: 'searched',
        file: name,
        width,
        height,
        geoTransform: found?.affine,
        search,
        thumbnail,
        identity: fresh.identity,
      });
    }
  }
  return entries;
}
