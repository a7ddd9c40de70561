// Planning is synchronous. Whatever it needs to know from pixels is fetched here, before and after.
import { attempt, orNothing } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import type { Folder } from '../folder/folder.ts';
import { isGeoreferenced } from '../folder/gdal-view.ts';
import type { Tile } from '../folder/tile.ts';
import type { Cell } from '../identify/cell.ts';
import { cellsToCompare, type Look, look, piecesToLookAt } from '../identify/look.ts';
import type { Choices, Settings } from './choices.ts';
import { measureBase } from './measure-base.ts';
import type { Plan } from './plan.ts';
import { planCutting } from './plan-cutting.ts';
import { planOne } from './plan-tile.ts';
import { planBatch } from './plan-tiles.ts';

export async function lookAtPieces(folder: Folder, all: readonly Choices[], watch: Watch): Promise<void> {
  const mayNeed = ({ base }: Choices): boolean =>
    Boolean(base.image) &&
    folder.imagesOf(base).some(({ scheme, file }) => scheme.kind !== 'own' && !isGeoreferenced(folder.dir, file));
  const looks = all
    .filter(mayNeed)
    .flatMap(
      (choices) => orNothing(attempt(() => piecesToLookAt(folder, measureBase(folder, choices).base, choices))) ?? [],
    );
  await look(folder, looks, 'Comparing pieces with their tile', watch);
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
    .filter(({ queries }) => queries.some(({ key }) => !folder.sightings.has(key)));
}

export function compare(folder: Folder, looks: readonly Look[], watch: Watch): Promise<void> {
  return look(folder, looks, 'Comparing segments with their tile', watch);
}

export async function planWithPixels(
  folder: Folder,
  all: readonly Choices[],
  plan: () => Plan | Promise<Plan>,
  watch: Watch,
): Promise<Plan> {
  await lookAtPieces(folder, all, watch);
  const first = await plan();
  const due = all[0]?.verify === 'now' ? comparisonsDue(folder, first) : [];
  if (due.length === 0) return first;
  await compare(folder, due, watch);
  return plan();
}

export function planOneTile(folder: Folder, choices: Choices, watch: Watch): Promise<Plan> {
  return choices.cut
    ? planCutting(folder, choices, choices.cut, watch)
    : planWithPixels(folder, [choices], () => planOne(folder, choices), watch);
}

export function planManyTiles(folder: Folder, tiles: readonly Tile[], settings: Settings, watch: Watch): Promise<Plan> {
  return planWithPixels(
    folder,
    tiles.map((base) => ({ ...settings, base })),
    () => planBatch(folder, tiles, settings, watch),
    watch,
  );
}
