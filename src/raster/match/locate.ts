// Finds where a picture lies on the tiles. A doubtful match is reported as no match.

import type Sharp from 'sharp';
import type { SearchResult } from '../../folder/known-image.ts';
import { type Affine, sizeKey, type Vec } from '../../geo/affine.ts';
import { area, windowOf } from '../../geo/window.ts';
import type { RasterFile } from '../jobs.ts';
import { confirmTopEdge } from './confirm.ts';
import { contentOf } from './content.ts';
import { damageIn } from './damage.ts';
import { candidatesOf, type Decision, decide, QUICK_THUMBNAIL_SIDE, THOROUGH_THUMBNAIL_SIDE } from './decide.ts';
import { type Picture, type PictureFile, Pictures } from './picture.ts';
import { groupIntoMosaics, type ReferenceMosaic, type ReferenceTile } from './reference-mosaic.ts';
import { likelyScales, makesSmall, roughScales, type ScaleHints, worthFinerSearch } from './scales.ts';
import { sizeInMosaic, type Trial, trialOf } from './search.ts';
import { makeThumbnail } from './thumbnail.ts';
import { scaleOn, verify } from './verify.ts';

/** A likely position for the picture. */
export interface Guess {
  readonly affine: Affine;
  /**
   * Names the assumption behind the guess, such as an order of pieces. Once it proves right for one picture, guesses
   * with the same label are tried first for the others.
   */
  readonly label?: string;
}

export interface Query extends PictureFile, ScaleHints {
  /** Positions to try before any search. */
  readonly guesses?: readonly Guess[];
  /** Whether the first guess is already trusted, so that only a quick search is made for pixels that contradict it. */
  readonly brief?: boolean;
  /** The position that the file name implies. If set, the search only checks that position, at that scale. */
  readonly cell?: Affine;
  /** Set if the file is also to be checked for damage. */
  readonly raster?: RasterFile;
  /** Set if the answer is to include a thumbnail of the picture. */
  readonly wantsThumbnail?: boolean;
}

export interface Search {
  /** The tiles to search. The first is the tile that the pictures are expected to belong to. */
  readonly tiles: readonly ReferenceTile[];
  readonly queries: readonly Query[];
}

/**
 * A function that lists the likely scales at which the picture covers a small area, or else those where it does not.
 */
function likelyScalesFilter(isSmall: boolean): typeof likelyScales {
  return (query, mosaic) => likelyScales(query, mosaic).filter((scale) => makesSmall(query, scale) === isSmall);
}

/** The scale of the query's first guess, as a list that is empty if there is no guess. */
function guessedScale({ guesses = [] }: Query, mosaic: ReferenceMosaic): Vec[] {
  return guesses.slice(0, 1).map(({ affine }) => scaleOn(mosaic, affine));
}

/** The passes of a full search, in order. `side` is the thumbnail's side, and `rough` marks approximate scales. */
const PASSES = [
  { side: QUICK_THUMBNAIL_SIDE, scalesOf: likelyScalesFilter(false), rough: false },
  { side: QUICK_THUMBNAIL_SIDE, scalesOf: roughScales, rough: true },
  { side: QUICK_THUMBNAIL_SIDE, scalesOf: likelyScalesFilter(true), rough: false },
  { side: THOROUGH_THUMBNAIL_SIDE, scalesOf: worthFinerSearch, rough: false },
];
const BRIEF_PASSES = [
  { side: QUICK_THUMBNAIL_SIDE, scalesOf: guessedScale, rough: false },
  { side: QUICK_THUMBNAIL_SIDE, scalesOf: likelyScalesFilter(false), rough: false },
];
/** An approximate match ends the search if its error is within this fraction of the picture's side. */
const NEAR_ENOUGH = 0.05;

/** Searches the mosaics at one scale after another until a match is good enough. Failing that, returns the best. */
async function searchAllScales(
  query: Query,
  subject: Pick<Trial, 'picture' | 'content'>,
  mosaics: readonly ReferenceMosaic[],
  onProgress: (fraction: number) => void,
): Promise<Decision> {
  const tried = new Set<string>();
  let best: Decision = {};
  const passes = query.brief ? BRIEF_PASSES : PASSES;
  for (const [pass, { side, scalesOf, rough }] of passes.entries()) {
    const scaleLists = mosaics.map((mosaic) => scalesOf(query, mosaic));
    const scaleCount = Math.max(0, ...scaleLists.map((list) => list.length));
    for (let i = 0; i < scaleCount; i++) {
      const trials = mosaics
        .map((mosaic, index) => {
          const scale = scaleLists[index]?.[i];
          return scale && trialOf(subject, mosaic, scale, side);
        })
        .filter((trial) => trial !== undefined);
      const key = JSON.stringify([rough, trials.map(({ scale, step }) => [scale, step])]);
      if (tried.has(key) || !trials[0]) continue;
      tried.add(key);
      const candidates = await candidatesOf(trials, (part) =>
        onProgress((pass + (i + part) / scaleCount) / passes.length),
      );
      const decision = await decide(candidates, (mosaic) => likelyScales(query, mosaic), rough);
      if (!decision) continue;
      const error = decision.found?.near ?? 0;
      const acceptableError = NEAR_ENOUGH * Math.sqrt(area(sizeInMosaic(trials[0])));
      if (decision.found?.showsTile || error <= acceptableError) return decision;
      if (error < (best.found?.near ?? Infinity)) best = decision;
    }
  }
  return best;
}

/**
 * Locates one picture. Its guesses are tried first. Then its named cell is checked, or else the mosaics are searched.
 */
async function locate(
  query: Query,
  picture: Picture,
  ownTile: ReferenceMosaic,
  mosaics: readonly ReferenceMosaic[],
  onProgress: (fraction: number) => void,
): Promise<SearchResult> {
  const { guesses = [], cell } = query;
  for (const { affine, label } of guesses) {
    for (const mosaic of mosaics) {
      const window = windowOf(mosaic.affine, affine, picture.size);
      if (await confirmTopEdge({ picture, mosaic }, window)) return { found: { affine }, guessed: label };
    }
  }
  const content = await contentOf(picture);
  if (!content) return {};
  return cell
    ? { found: await verify(cell, { picture, content }, ownTile, mosaics) }
    : searchAllScales(query, { picture, content }, mosaics, onProgress);
}

/** A thumbnail of the picture, if the query wants one and it is cheap to make. */
async function thumbnailFor(
  query: Query,
  picture: Picture,
  { found }: SearchResult,
  tiles: readonly ReferenceTile[],
): Promise<SearchResult['thumbnail']> {
  // An exact match may have needed only the top edge. A large picture is then cut, so its segments can be searched later.
  const isUndecoded = found !== undefined && found.near === undefined && area(picture.size) > area(tiles[0]?.size);
  const content = query.wantsThumbnail && !isUndecoded ? await contentOf(picture) : undefined;
  return content && makeThumbnail(picture, content.window);
}

/** A brief search covers the tiles under the first guess, and this many of the nearest other tiles. */
const EXTRA_TILES = 32;

/** The tiles to search for a query: all of them, unless the search is brief. */
function tilesToSearch({ brief, guesses, size }: Query, tiles: readonly ReferenceTile[]): readonly ReferenceTile[] {
  const guess = brief && guesses?.[0];
  if (!guess) return tiles;
  const gaps = tiles.map((tile) => {
    const { x, y, width, height } = windowOf(guess.affine, tile.affine, tile.size);
    return { tile, gap: Math.max(0, x - size.width, y - size.height, -x - width, -y - height) };
  });
  return gaps
    .sort((a, b) => a.gap - b.gap)
    .slice(0, gaps.filter(({ gap }) => gap === 0).length + EXTRA_TILES)
    .map(({ tile }) => tile);
}

/** Locates the pictures of all the searches, and returns one result for each query, in order. */
export async function locateAll(
  sharp: typeof Sharp,
  searches: readonly Search[],
  onProgress: (fraction: number) => void,
): Promise<SearchResult[]> {
  const pictures = new Pictures(sharp);
  const total = searches.reduce((sum, { queries }) => sum + queries.length, 0);
  const results: SearchResult[] = [];
  let confirmedLabel: string | undefined;
  /** The last exact position for each picture size. Exports of one canvas for different years share a footprint. */
  const siblings = new Map<number, Guess[]>();
  for (const { tiles, queries } of searches) {
    const mosaicsFrom = (list: readonly ReferenceTile[]): [ReferenceMosaic | undefined, ReferenceMosaic[]] => [
      groupIntoMosaics(list.slice(0, 1), pictures)[0],
      groupIntoMosaics(list, pictures),
    ];
    const allMosaics = mosaicsFrom(tiles);
    for (const [index, query] of queries.entries()) {
      // Start to decode the next segment on another core. Any error is met again when its turn comes.
      const next = queries[index + 1];
      if (next?.cell)
        pictures
          .get(next)
          .shrunk(Math.sqrt(area(next.size)) / THOROUGH_THUMBNAIL_SIDE)
          .catch(() => undefined);
      const report = (part: number): void => onProgress((results.length + part) / total);
      // A picture that has a position may be among the tiles, where it would match itself.
      const others = tilesToSearch(query, tiles).filter(({ file }) => file !== query.file);
      const [ownTile, mosaics] = others.length < tiles.length ? mosaicsFrom(others) : allMosaics;
      const isPiece = Boolean(query.cell || query.scales || query.pixelSize);
      const siblingGuesses = isPiece ? [] : (siblings.get(sizeKey(query.size)) ?? []);
      const guesses = (query.guesses ?? [])
        .toSorted((a, b) => Number(b.label === confirmedLabel) - Number(a.label === confirmedLabel))
        .concat(siblingGuesses);
      const picture = pictures.get(query);
      const damage = query.raster && (await damageIn(sharp, picture, query.raster));
      const result =
        ownTile && !damage
          ? await locate({ ...query, guesses }, picture, ownTile, mosaics, report).catch(ignoreSharpError)
          : undefined;
      const thumbnail = result && (await thumbnailFor(query, picture, result, tiles).catch(ignoreSharpError));
      confirmedLabel = result?.guessed ?? confirmedLabel;
      if (result?.found && result.found.near === undefined)
        siblings.set(sizeKey(query.size), [{ affine: result.found.affine }]);
      results.push({ ...result, damage, thumbnail });
      report(0);
    }
  }
  return results;
}

/** Ignores an error from sharp, which throws plain `Error`s. Any subclass is a bug in this code, and is rethrown. */
function ignoreSharpError(error: unknown): undefined {
  if (error instanceof Error && error.constructor !== Error) throw error;
  return undefined;
}
