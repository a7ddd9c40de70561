// Planning a tile is synchronous. This file fetches what it needs from the pixels, before and after.

import type { Choices, Settings } from '../../choices/choices.ts';
import { attempt, unlessError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import { isAnswered, type MatchRequest } from '../../evidence/question.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Tile } from '../../folder/tile.ts';
import type { Cell } from '../../identify/cell.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { cellsToCompare, piecesToMatch } from '../../identify/questions.ts';
import type { Plan, TilesPlan } from '../plan.ts';
import { planBatch, tilesWithImages } from './plan-batch.ts';
import { planOne } from './plan-tile.ts';

/** Matches against their tiles the unplaced images whose names do not settle which cell they belong in. */
export function matchPieces(matcher: PixelMatcher, tiles: readonly Choices[], watch: Watch): Promise<Folder> {
  const { folder } = matcher;
  // Only our own naming schemes identify a cell for certain. Other names, and a --pattern, may mislead.
  const hasUnclearImages = ({ base }: Choices): boolean =>
    Boolean(base.image) &&
    folder
      .imagesOf(base)
      .some(({ role, file }) => (role !== 'segment' || folder.pattern) && !folder.image(file).hasPosition);
  const requests = tiles
    .filter(hasUnclearImages)
    .flatMap(
      (choices) => unlessError(attempt(() => piecesToMatch(folder, measureBase(folder, choices).base, choices))) ?? [],
    );
  return matcher.match(requests, 'Comparing pieces with their tile', watch);
}

/** The comparisons of segments with their cells that `--verify` asks for, and that have not been made yet. */
export function comparisonsDue(folder: Folder, { tiles }: Plan): MatchRequest[] {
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

/** Runs the comparisons that `comparisonsDue` lists, and returns the folder with their results. */
export function compare(matcher: PixelMatcher, requests: readonly MatchRequest[], watch: Watch): Promise<Folder> {
  return matcher.match(requests, 'Comparing segments with their tile', watch);
}

/** Calls `plan` once unclear images have been matched, and again after any comparisons for `--verify`. */
async function planWithPixels(
  matcher: PixelMatcher,
  tiles: readonly Choices[],
  plan: (folder: Folder) => TilesPlan | Promise<TilesPlan>,
  watch: Watch,
): Promise<TilesPlan> {
  const folder = await matchPieces(matcher, tiles, watch);
  const first = await plan(folder);
  const due = tiles[0]?.verify === 'now' ? comparisonsDue(folder, first) : [];
  return due.length === 0 ? first : plan(await compare(matcher, due, watch));
}

/** The world files for the segments that one tile already has. */
export function planSegmentsOf(matcher: PixelMatcher, choices: Choices, watch: Watch): Promise<TilesPlan> {
  return planWithPixels(matcher, [choices], (folder) => planOne(folder, choices), watch);
}

/** Plans the existing segments of these tiles, matching pixels where the names are not enough. */
export function planManyTiles(
  matcher: PixelMatcher,
  tiles: readonly Tile[],
  settings: Settings,
  watch: Watch,
): Promise<TilesPlan> {
  const choices = tiles.map((base) => ({ ...settings, base }));
  return planWithPixels(matcher, choices, (folder) => planBatch(folder, tiles, settings, watch), watch);
}

/** Plans every tile that has segment images. */
export function planAllTiles(matcher: PixelMatcher, settings: Settings, watch: Watch): Promise<TilesPlan> {
  return planManyTiles(matcher, tilesWithImages(matcher.folder), settings, watch);
}
