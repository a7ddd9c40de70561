// Where a picture lies on the tiles. Any doubt gives no answer.

import type Sharp from 'sharp';
import type { SearchResult } from '../../folder/known-image.ts';
import { type Affine, sizeKey, type Vec } from '../../geo/affine.ts';
import { area, windowOf } from '../../geo/window.ts';
import type { RasterFile } from '../jobs.ts';
import { confirmTopEdge } from './confirm.ts';
import { contentOf } from './content.ts';
import { damageIn } from './damage.ts';
import { candidatesOf, type Decision, decide, QUICK, THOROUGH } from './decide.ts';
import { type Picture, type PictureFile, Pictures } from './picture.ts';
import { placementsOf, type ReferenceMosaic, type ReferenceTile } from './reference-mosaic.ts';
import { likelyScales, makesSmall, roughScales, type ScaleHints, worthFinerSearch } from './scales.ts';
import { footprint, type Trial, trialOf } from './search.ts';
import { makeThumbnail } from './thumbnail.ts';
import { scaleOn, verify } from './verify.ts';

/** A place that the picture may well have. */
export interface Guess {
  readonly affine: Affine;
  /** What it rests on, such as an order of pieces. Once one picture bears that out, it is the first guess for the rest. */
  readonly label?: string;
}

export interface Query extends PictureFile, ScaleHints {
  /** These are tried before any search. */
  readonly guesses?: readonly Guess[];
  /** Its ground is known to be the first guess, so only a quick look is taken for pixels that say otherwise. */
  readonly brief?: boolean;
  /** Where its name puts it. Only that scale is tried, and the question is whether it lies there. */
  readonly cell?: Affine;
  /** Set if damage to it is to be reported. */
  readonly raster?: RasterFile;
  /** Set if the answer is to include a thumbnail of the picture. */
  readonly wantsThumbnail?: boolean;
}

export interface Search {
  /** The first is the one that the pictures are said to belong to. */
  readonly tiles: readonly ReferenceTile[];
  readonly queries: readonly Query[];
}

function likelyWhere(small: boolean): typeof likelyScales {
  return (query, mosaic) => likelyScales(query, mosaic).filter((scale) => makesSmall(query, scale) === small);
}

function guessedScale({ guesses = [] }: Query, mosaic: ReferenceMosaic): Vec[] {
  return guesses.slice(0, 1).map(({ affine }) => scaleOn(mosaic, affine));
}

const PASSES = [
  { side: QUICK, scalesOf: likelyWhere(false), rough: false },
  { side: QUICK, scalesOf: roughScales, rough: true },
  { side: QUICK, scalesOf: likelyWhere(true), rough: false },
  { side: THOROUGH, scalesOf: worthFinerSearch, rough: false },
];
const BRIEF_PASSES = [
  { side: QUICK, scalesOf: guessedScale, rough: false },
  { side: QUICK, scalesOf: likelyWhere(false), rough: false },
];
/** A near match that is good to this share of the picture's side ends the search. */
const NEAR_ENOUGH = 0.05;

async function find(
  query: Query,
  subject: Pick<Trial, 'picture' | 'content'>,
  mosaics: readonly ReferenceMosaic[],
  onProgress: (fraction: number) => void,
): Promise<Decision> {
  const tried = new Set<string>();
  let best: Decision = {};
  const passes = query.brief ? BRIEF_PASSES : PASSES;
  for (const [pass, { side, scalesOf, rough }] of passes.entries()) {
    const lists = mosaics.map((mosaic) => scalesOf(query, mosaic));
    const most = Math.max(0, ...lists.map((list) => list.length));
    for (let i = 0; i < most; i++) {
      const trials = mosaics.flatMap((mosaic, g) => {
        const scale = lists[g]?.[i];
        return (scale && trialOf(subject, mosaic, scale, side)) || [];
      });
      const key = JSON.stringify([rough, trials.map(({ scale, step }) => [scale, step])]);
      if (tried.has(key) || !trials[0]) continue;
      tried.add(key);
      const candidates = await candidatesOf(trials, (part) => onProgress((pass + (i + part) / most) / passes.length));
      const found = await decide(candidates, (mosaic) => likelyScales(query, mosaic), rough);
      const near = found?.found?.near ?? 0;
      if (found && (found.found?.showsTile || near <= NEAR_ENOUGH * Math.sqrt(area(footprint(trials[0])))))
        return found;
      if (found && near < (best.found?.near ?? Infinity)) best = found;
    }
  }
  return best;
}

async function locate(
  query: Query,
  picture: Picture,
  home: ReferenceMosaic,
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
    ? { found: await verify(cell, { picture, content }, home, mosaics) }
    : find(query, { picture, content }, mosaics, onProgress);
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

/** A brief look takes in the tiles under the first guess, and this many of the nearest besides. */
const TILES_BESIDE = 32;

function withinReach({ brief, guesses, size }: Query, tiles: readonly ReferenceTile[]): readonly ReferenceTile[] {
  const guess = brief && guesses?.[0];
  if (!guess) return tiles;
  const gaps = tiles.map((tile) => {
    const { x, y, width, height } = windowOf(guess.affine, tile.affine, tile.size);
    return { tile, gap: Math.max(0, x - size.width, y - size.height, -x - width, -y - height) };
  });
  return gaps
    .sort((a, b) => a.gap - b.gap)
    .slice(0, gaps.filter(({ gap }) => gap === 0).length + TILES_BESIDE)
    .map(({ tile }) => tile);
}

/** One answer for each query, in turn. */
export async function locateAll(
  sharp: typeof Sharp,
  searches: readonly Search[],
  onProgress: (fraction: number) => void,
): Promise<SearchResult[]> {
  const pictures = new Pictures(sharp);
  const total = searches.reduce((sum, { queries }) => sum + queries.length, 0);
  const results: SearchResult[] = [];
  let borneOut: string | undefined;
  /** By size. The eras of one canvas share their ground. */
  const siblings = new Map<number, Guess[]>();
  for (const { tiles, queries } of searches) {
    const mosaicsFrom = (list: readonly ReferenceTile[]): [ReferenceMosaic | undefined, ReferenceMosaic[]] => [
      placementsOf(list.slice(0, 1), pictures)[0],
      placementsOf(list, pictures),
    ];
    const usual = mosaicsFrom(tiles);
    for (const [index, query] of queries.entries()) {
      // The next segment is decoded on the other core meanwhile.
      const next = queries[index + 1];
      if (next?.cell)
        pictures
          .get(next)
          .shrunk(Math.sqrt(area(next.size)) / THOROUGH)
          .catch(() => undefined);
      const report = (part: number): void => onProgress((results.length + part) / total);
      // A picture that has a position may be among the tiles, and would be found on itself.
      const others = withinReach(query, tiles).filter(({ file }) => file !== query.file);
      const [home, mosaics] = others.length < tiles.length ? mosaicsFrom(others) : usual;
      const isPiece = Boolean(query.cell || query.scales || query.pixelSize);
      const guesses = (query.guesses ?? [])
        .toSorted((a, b) => Number(b.label === borneOut) - Number(a.label === borneOut))
        .concat((!isPiece && siblings.get(sizeKey(query.size))) || []);
      const picture = pictures.get(query);
      const damage = query.raster && (await damageIn(sharp, picture, query.raster));
      const searchResult =
        home && !damage
          ? await locate({ ...query, guesses }, picture, home, mosaics, report).catch(unlessOurs)
          : undefined;
      const thumbnail = searchResult && (await thumbnailFor(query, picture, searchResult, tiles).catch(unlessOurs));
      borneOut = searchResult?.guessed ?? borneOut;
      if (searchResult?.found && searchResult.found.near === undefined)
        siblings.set(sizeKey(query.size), [{ affine: searchResult.found.affine }]);
      results.push({ ...searchResult, damage, thumbnail });
      report(0);
    }
  }
  return results;
}

/** sharp's errors are plain ones. Any other kind is a fault in this code. */
function unlessOurs(error: unknown): undefined {
  if (error instanceof Error && error.constructor !== Error) throw error;
  return undefined;
}
