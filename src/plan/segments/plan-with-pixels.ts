// Planning is synchronous. Whatever it needs to know from pixels is fetched here, before and after.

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

export function lookAtPieces(lookout: Lookout, all: readonly Choices[], watch: Watch): Promise<Folder> {
  const { folder } = lookout;
  // Only our own names are sure of their cells. A pattern may be wrong.
  const mayNeed = ({ base }: Choices): boolean =>
    Boolean(base.image) &&
    folder
      .imagesOf(base)
      .some(({ role, file }) => (role !== 'segment' || folder.pattern) && !folder.image(file).hasPosition);
  const looks = all
    .filter(mayNeed)
    .flatMap(
      (choices) => orNothing(attempt(() => piecesToLookAt(folder, measureBase(folder, choices).base, choices))) ?? [],
    );
  return lookout.look(looks, 'Comparing pieces with their tile', watch);
}

/** The segments that are still to be compared with their cells. */
export function comparisonsDue(folder: Folder, { tiles }: Plan): Look[] {
  const due = ({ match, header }: Cell): boolean => !match && header !== undefined;
  return tiles
    .filter(({ choices, layers }) => choices.verify && !choices.cut && layers.some(({ cells }) => cells.some(due)))
    .map(({ base, layers }) =>
      cellsToCompare(
        folder,
        base,
        layers.flatMap(({ cells }) => cells.filter(due)),
      ),
    )
    .filter(({ queries }) => queries.some((question) => !isAnswered(folder.evidence, question)));
}

export function compare(lookout: Lookout, looks: readonly Look[], watch: Watch): Promise<Folder> {
  return lookout.look(looks, 'Comparing segments with their tile', watch);
}

async function planWithPixels(
  lookout: Lookout,
  all: readonly Choices[],
  plan: (folder: Folder) => TilesPlan | Promise<TilesPlan>,
  watch: Watch,
): Promise<TilesPlan> {
  const folder = await lookAtPieces(lookout, all, watch);
  const first = await plan(folder);
  const due = all[0]?.verify === 'now' ? comparisonsDue(folder, first) : [];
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
  const all = tiles.map((base) => ({ ...settings, base }));
  return planWithPixels(lookout, all, (folder) => planBatch(folder, tiles, settings, watch), watch);
}

/** Every tile that has segment images. */
export function planAllTiles(lookout: Lookout, settings: Settings, watch: Watch): Promise<TilesPlan> {
  return planManyTiles(lookout, tilesWithImages(lookout.folder), settings, watch);
}
