// Where a picture lies on the tiles. A wrong answer is the one thing to avoid, so any doubt gives no answer.

import type Sharp from 'sharp';
import { InputError } from '../../common/errors.ts';
import type { Looked } from '../../folder/known-image.ts';
import { type Affine, length, minus, type Vec } from '../../geo/affine.ts';
import { cellSlack } from '../../geo/fit.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import type { Sighting } from '../../geo/sighting.ts';
import { area, placeWindow } from '../../geo/window.ts';
import { decodeFailure } from '../decode/decoded.ts';
import { readThrough, suitsSharp } from '../decode/with-geotiff.ts';
import type { RasterFile } from '../jobs.ts';
import { confirm, confirmTopEdge } from './confirm.ts';
import type { Peak } from './correlate.ts';
import { type Ground, type GroundTile, groundsOf } from './ground.ts';
import { type Picture, type PictureFile, Pictures } from './picture.ts';
import type { ScaleHints } from './scales.ts';
import { scalesFor } from './scales.ts';
import { CANDIDATES, footprint, search, type Trial, trialOf } from './search.ts';

export interface Query extends PictureFile, ScaleHints {
  /** Where it most likely lies. That is tried first. */
  readonly guess?: Affine;
  /** Where its name puts it. Only that scale is tried, and the question is whether it lies there. */
  readonly cell?: Affine;
  /** Set if damage to it is to be reported. */
  readonly raster?: RasterFile;
}

export interface Search {
  /** The first is the one that the pictures are said to belong to. */
  readonly tiles: readonly GroundTile[];
  readonly queries: readonly Query[];
}

/** The sides of the thumbnails that are tried in turn. The larger finds a picture that is mostly covered. */
const [QUICK, THOROUGH] = [48, 128];
/** The best place must score this much more than the next before it is believed without the tile's own pixels. */
const CLEAR = 1.5;
/** And this much more than the last candidate, which stands for chance, to be worth a close look. */
const ABOVE_CHANCE = 1.2;
/** A place that scores at least this share of the best could be the true one. */
const RIVAL = 0.5;

interface Candidate {
  readonly trial: Trial;
  readonly peak: Peak;
}

function affineAt({ ground, picture, scale }: Pick<Trial, 'ground' | 'picture' | 'scale'>, { x, y }: Vec): Affine {
  return placeWindow(ground.affine, { x, y, ...footprint({ picture, scale }) }, picture.size, 'exact');
}

function scaleOn(ground: Ground, affine: Affine): Vec {
  return {
    x: length(ground.affine.across) / length(affine.across),
    y: length(ground.affine.down) / length(affine.down),
  };
}

/** Two downloads of the same ground give the same place twice. */
async function candidatesOf(trials: readonly Trial[], onProgress?: (fraction: number) => void): Promise<Candidate[]> {
  const all: Candidate[] = [];
  for (const trial of trials) for (const peak of await search(trial, onProgress)) all.push({ trial, peak });
  const kept: Candidate[] = [];
  for (const one of all.sort((a, b) => b.peak.score - a.peak.score)) {
    const { trial, peak } = one;
    const same = (other: Candidate): boolean =>
      length(minus(relativePosition(trial.ground.affine, affineAt(other.trial, other.peak)), peak)) <= 3 * trial.step;
    if (!kept.some(same)) kept.push(one);
  }
  return kept.slice(0, CANDIDATES);
}

function leadOver(candidates: readonly Candidate[], rank: number): number {
  return (
    (candidates[0]?.peak.score ?? 0) /
    (candidates[Math.min(rank, Math.max(1, candidates.length - 1))]?.peak.score ?? 1e-9)
  );
}

/** `several` means that the ground repeats, and no other scale need be tried. */
async function decide(candidates: readonly Candidate[]): Promise<Sighting | 'several' | undefined> {
  const [best] = candidates;
  if (!best || !(leadOver(candidates, CANDIDATES - 1) >= ABOVE_CHANCE)) return undefined;
  const sightings: Sighting[] = [];
  for (const { trial, peak } of candidates.filter((each) => each.peak.score >= RIVAL * best.peak.score)) {
    const found = await confirm(trial, peak);
    const believed = found && (found.near === undefined || (peak === best.peak && leadOver(candidates, 1) >= CLEAR));
    if (believed) sightings.push({ affine: affineAt(trial, found), near: found.near });
  }
  return sightings.length > 1 ? 'several' : sightings[0];
}

async function find(
  query: Query,
  picture: Picture,
  grounds: readonly Ground[],
  onProgress: (fraction: number) => void,
): Promise<Sighting | undefined> {
  const tried = new Set<string>();
  let near: Sighting | undefined;
  for (const [pass, side] of [QUICK, THOROUGH].entries()) {
    const lists = grounds.map((ground) => scalesFor(query, ground, side === THOROUGH));
    const most = Math.max(0, ...lists.map((list) => list.length));
    for (let i = 0; i < most; i++) {
      const trials = grounds.flatMap((ground, g) => {
        const scale = lists[g]?.[i];
        return (scale && trialOf(picture, ground, { x: scale, y: scale }, side)) || [];
      });
      const key = `${i} ${trials.map(({ step }) => step)}`;
      if (tried.has(key)) continue;
      tried.add(key);
      const found = await decide(
        await candidatesOf(trials, (part) => onProgress((pass * most + i + part) / (2 * most))),
      );
      if (found === 'several') return undefined;
      if (found && found.near === undefined) return found;
      // A scale close to the true one can give a near match, so the others are still tried.
      if (found && (found.near ?? 0) < (near?.near ?? Infinity)) near = found;
    }
  }
  return near;
}

/** `home` is the segment's own tile, and `grounds` has those around it too. */
async function verify(
  cell: Affine,
  picture: Picture,
  home: Ground,
  grounds: readonly Ground[],
): Promise<Sighting | undefined> {
  const expected = relativePosition(home.affine, cell);
  const scale = scaleOn(home, cell);
  const slack = cellSlack(footprint({ picture, scale }));
  const rounds: [readonly Ground[], number][] = [
    [[home], QUICK],
    [[home], THOROUGH],
    [grounds, QUICK],
    [grounds, THOROUGH],
  ];
  for (const [where, side] of rounds) {
    const candidates = await candidatesOf(
      where.flatMap((ground) => trialOf(picture, ground, scaleOn(ground, cell), side) ?? []),
    );
    const [best] = candidates;
    if (!best) continue;
    const affine = affineAt(best.trial, best.peak);
    // Of all the places, chance would hardly pick the named one, so this needs no close look.
    const atHome = length(minus(relativePosition(home.affine, affine), expected)) <= slack;
    if (atHome && leadOver(candidates, 1) >= CLEAR) return { affine, near: best.trial.step };
    const found = await decide(candidates);
    if (found === 'several') return undefined;
    if (!found) continue;
    if (length(minus(relativePosition(home.affine, found.affine), expected)) <= slack) return found;
    // If any of it shows its own cell's ground, it is not accused.
    const own = trialOf(picture, home, scale, THOROUGH);
    return own && (await confirm(own, expected)) ? undefined : found;
  }
  return undefined;
}

async function locate(
  query: Query,
  picture: Picture,
  home: Ground,
  grounds: readonly Ground[],
  onProgress: (fraction: number) => void,
): Promise<Sighting | undefined> {
  const { guess, cell } = query;
  if (cell) return verify(cell, picture, home, grounds);
  if (
    guess &&
    (await confirmTopEdge({ picture, ground: home, scale: scaleOn(home, guess) }, relativePosition(home.affine, guess)))
  ) {
    return { affine: guess };
  }
  return find(query, picture, grounds, onProgress);
}

/** The thumbnail that a comparison needs anyway takes in every pixel. */
async function damageIn(sharp: typeof Sharp, picture: Picture, raster: RasterFile): Promise<string | undefined> {
  const failure = await (suitsSharp(raster)
    ? picture.shrunk(Math.sqrt(area(picture.size)) / THOROUGH).then(
        () => undefined,
        (error) => decodeFailure(raster.source, error),
      )
    : readThrough(sharp, raster).catch((error: Error) => error));
  return failure instanceof InputError ? failure.message : undefined;
}

/** One answer for each query, in turn. */
export async function locateAll(
  sharp: typeof Sharp,
  searches: readonly Search[],
  onProgress: (fraction: number) => void,
): Promise<Looked[]> {
  const pictures = new Pictures(sharp);
  const total = searches.reduce((sum, { queries }) => sum + queries.length, 0);
  const results: Looked[] = [];
  for (const { tiles, queries } of searches) {
    const [[home], grounds] = [groundsOf(tiles.slice(0, 1), pictures), groundsOf(tiles, pictures)];
    for (const [index, query] of queries.entries()) {
      // The next segment is decoded on the other core meanwhile.
      const next = queries[index + 1];
      if (next?.cell)
        pictures
          .get(next)
          .shrunk(Math.sqrt(area(next.size)) / THOROUGH)
          .catch(() => undefined);
      const report = (part: number): void => onProgress((results.length + part) / total);
      const picture = pictures.get(query);
      const damage = query.raster && (await damageIn(sharp, picture, query.raster));
      const seen = home && !damage ? await locate(query, picture, home, grounds, report).catch(unlessOurs) : undefined;
      results.push({ seen, damage });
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
