// Planning a tile is synchronous. This file fetches what it needs from the pixels, before and after.

import type { Choices, Settings } from '../../choices/choices.ts';
import { attempt, orNothing } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import { isAnswered, type Look } from '../../evidence/question.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Tile } from '../../folder/tile.ts';
import type { Cell } from '../../identify/cell.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { cellsToCompare, piecesToLookAt } from '../../identify/questions.ts';
import type { Plan, TilesPlan } from '../plan.ts';
import { planBatch, tilesWithImages } from './plan-batch.ts';
import { planOne } from './plan-tile.ts';

/** Matches against their tiles the unplaced images whose names do not settle which cell they belong in. */
export function lookAtPieces(lookout: Lookout, tiles: readonly Choices[], watch: Watch): Promise<Folder> {
  const { folder } = lookout;
  // Only our own naming schemes identify a cell for certain. Other names, and a --pattern, may mislead.
  const hasUnclearImages = ({ base }: Choices): boolean =>
    Boolean(base.image) &&
    folder
      .imagesOf(base)
      .some(({ role, file }) => (role !== 'segment' || folder.pattern) && !folder.image(file).hasPosition);
  const looks = tiles
    .filter(hasUnclearImages)
    .flatMap(
      (choices) => orNothing(attempt(() => piecesToLookAt(folder, measureBase(folder, choices).base, choices))) ?? [],
    );
  return lookout.look(looks, 'Comparing pieces with their tile', watch);
}

/** The comparisons of segments with their cells that `--verify` asks for, and that have not been made yet. */
export function comparisonsDue(folder: Folder, { tiles }: Plan): Look[] {
  const isUncompared = ({ match, header }: Cell): boolean => !match && header !== undefined;
  return tiles
    .filter(
      ({ choices, layers }) => choices.verify && !choices.cut && layers.some(({ cells }) => cells.some(isUncompared)),
    )
    .map(({ base, layers }) =>
      cellsToCompare(
        folder,
        base,
        layers.flatMap(({ cells }) => cells.filter(isUncompared)),
      ),
    )
    .filter(({ queries }) => queries.some((question) => !isAnswered(folder.evidence, question)));
}

export function compare(lookout: Lookout, looks: readonly Look[], watch: Watch): Promise<Folder> {
  return lookout.look(looks, 'Comparing segments with their tile', watch);
}

/** Calls `plan` once unclear images have been matched, and again after any comparisons for `--verify`. */
async function planWithPixels(
  lookout: Lookout,
  tiles: readonly Choices[],
  plan: (folder: Folder) => TilesPlan | Promise<TilesPlan>,
  watch: Watch,
): Promise<TilesPlan> {
  const folder = await lookAtPieces(lookout, tiles, watch);
  const first = await plan(folder);
  const due = tiles[0]?.verify === 'now' ? comparisonsDue(folder, first) : [];
  return due.length === 0 ? first : plan(await compare(lookout, due, watch));
}

/** The world files for the segments that one tile already has. */
export function planSegmentsOf(lookout: Lookout, choices: Choices, watch: Watch): Promise<TilesPlan> {
  return planWithPixels(lookout, [choices], (folder) => planOne(folder, choices), watch);
}

export function planManyTiles(
  lookout: Lookout,
  tiles: readonly Tile[],
  settings: Settings,
  watch: Watch,
): Promise<TilesPlan> {
  const choices = tiles.map((base) => ({ ...settings, base }));
  return planWithPixels(lookout, choices, (folder) => planBatch(folder, tiles, settings, watch), watch);
}

/** Plans every tile that has segment images. */
export function planAllTiles(lookout: Lookout, settings: Settings, watch: Watch): Promise<TilesPlan> {
  return planManyTiles(lookout, tilesWithImages(lookout.folder), settings, watch);
}
