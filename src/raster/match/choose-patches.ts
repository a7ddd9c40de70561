// Chooses the patches of a picture that are compared with the reference mosaic at full resolution.

import { clamp, spread } from '../../common/collections.ts';
import { length, minus, type Size, type Vec } from '../../geo/affine.ts';
import { positionsIn, squareGrid } from '../../geo/layout.ts';
import { area, type Window } from '../../geo/window.ts';
import { agreement, edgesOf } from './edges.ts';
import { comparedPixelSize } from './patch.ts';
import { contentInMosaic, roundStep, type Trial, thumbnailOf } from './search.ts';

/** Patches are scored at this many positions along each axis. */
const GRID_POSITIONS = 16;
/** Patches are scored on a thumbnail that is about this many pixels wide and high. */
const THUMBNAIL_SIDE = 128;
/** A patch is good if it scores at least this fraction of the best score. */
const GOOD_SCORE_SHARE = 0.6;

/**
 * Square patches spread over the picture, scored by how well their edges agree with the mosaic, best first. `at` is the
 * picture's top-left corner and `side` the largest patch side, both in mosaic pixels.
 */
export async function scorePatches(searchTrial: Trial, at: Vec, side: number): Promise<(Window & { score: number })[]> {
  const content = contentInMosaic(searchTrial);
  const wanted = roundStep(Math.sqrt(area(content)) / THUMBNAIL_SIDE);
  const trial = { ...searchTrial, step: Math.min(searchTrial.step, Math.max(comparedPixelSize(searchTrial), wanted)) };
  const { mosaic, step } = trial;
  const pictureEdges = await thumbnailOf(trial);
  const mosaicWindow = {
    x: at.x + content.x,
    y: at.y + content.y,
    width: pictureEdges.width * step,
    height: pictureEdges.height * step,
  };
  const mosaicEdges = edgesOf(await mosaic.read(mosaicWindow, pictureEdges));
  const width = Math.min(side, Math.floor(content.width / 2.5));
  const height = Math.min(side, Math.floor(content.height / 2.5));
  // A patch must cover a few thumbnail pixels for its score to be meaningful.
  const patchInThumbnail = {
    width: clamp(Math.round(width / step), 6, pictureEdges.width),
    height: clamp(Math.round(height / step), 6, pictureEdges.height),
  };
  const patches = positionsIn(squareGrid(GRID_POSITIONS)).map(({ col, row }) => {
    const x = Math.round(((pictureEdges.width - patchInThumbnail.width) * (col - 1)) / (GRID_POSITIONS - 1));
    const y = Math.round(((pictureEdges.height - patchInThumbnail.height) * (row - 1)) / (GRID_POSITIONS - 1));
    return {
      x: Math.round(content.x + clamp((x + patchInThumbnail.width / 2) * step - width / 2, 0, content.width - width)),
      y: Math.round(
        content.y + clamp((y + patchInThumbnail.height / 2) * step - height / 2, 0, content.height - height),
      ),
      width,
      height,
      score: agreement(pictureEdges, mosaicEdges, { x, y, ...patchInThumbnail }),
    };
  });
  return patches.sort((a, b) => b.score - a.score);
}

/** The patches that score nearly as well as the best one. The list must be sorted best first. */
export function wellScoring<P extends { score: number }>(scored: readonly P[]): P[] {
  return scored.filter(({ score }) => score >= GOOD_SCORE_SHARE * (scored[0]?.score ?? 0));
}

/**
 * Chooses up to `most` patches. Good patches that lie far apart come first, because they reveal a wrong scale. The rest
 * follow in order of score.
 */
export function spreadOut(scored: readonly (Window & { score: number })[], most: number): Window[] {
  const chosen: Window[] = [];
  // `clearance` is the distance to the nearest patch that has been chosen.
  let remaining = scored.map((patch) => ({ patch, clearance: Infinity }));
  const good = new Set(wellScoring(scored));
  const priority = ({ patch, clearance }: (typeof remaining)[number]): number =>
    good.has(patch) ? clearance * patch.score ** 2 : -1;
  while (chosen.length < most && remaining.length > 0) {
    const { patch: next } = remaining.reduce((best, each) => (priority(each) > priority(best) ? each : best));
    chosen.push(next);
    for (const each of remaining) each.clearance = Math.min(each.clearance, length(minus(each.patch, next)));
    remaining = remaining.filter(
      ({ patch, clearance }) => patch !== next && clearance >= Math.min(patch.width, patch.height) / 2,
    );
  }
  return chosen;
}

/** Up to `most` non-overlapping square patches around the given centres, all inside a picture of size `within`. */
export function patchesAround(centres: readonly Vec[], side: number, within: Size, most: number): Window[] {
  const cells = centres.flatMap(({ x, y }) =>
    positionsIn(squareGrid(4)).map(({ col, row }) => ({
      x: (Math.round(x / side) + col - 3) * side,
      y: (Math.round(y / side) + row - 3) * side,
      width: side,
      height: side,
    })),
  );
  const inside = cells.filter(({ x, y }) => Math.min(x, y, within.width - side - x, within.height - side - y) >= 0);
  return spread([...new Map(inside.map((cell) => [`${cell.x} ${cell.y}`, cell])).values()], most);
}
