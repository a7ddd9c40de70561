// Which parts of a picture to look at closely.

import { clamp, spread } from '../../common/collections.ts';
import { length, minus, type Size, type Vec } from '../../geo/affine.ts';
import { positionsIn, squareGrid } from '../../geo/layout.ts';
import { area, type Window } from '../../geo/window.ts';
import { agreement, edgesOf } from './edges.ts';
import { unitOf } from './patch.ts';
import { contentOnGround, type Trial, thumbnailOf, usualStep } from './search.ts';

/** The picture is weighed in up to this many parts each way, to find where the ground shows best. */
const PARTS = 16;
/** In a thumbnail of about this many pixels each way. */
const SIDE = 128;

/** Patches of `side` of the ground's pixels, by how well the picture agrees there with the ground under it, best first. */
export async function weighPatches(rough: Trial, at: Vec, side: number): Promise<(Window & { score: number })[]> {
  const content = contentOnGround(rough);
  const wanted = usualStep(Math.sqrt(area(content)) / SIDE);
  const trial = { ...rough, step: Math.min(rough.step, Math.max(unitOf(rough), wanted)) };
  const { mosaic, step } = trial;
  const ours = await thumbnailOf(trial);
  const under = { x: at.x + content.x, y: at.y + content.y, width: ours.width * step, height: ours.height * step };
  const theirs = edgesOf(await mosaic.read(under, ours));
  const [width, height] = [content.width, content.height].map((length) => Math.min(side, Math.floor(length / 2.5))) as [
    number,
    number,
  ];
  // In the thumbnail, a part must be a few pixels across to say anything.
  const part = {
    width: clamp(Math.round(width / step), 6, ours.width),
    height: clamp(Math.round(height / step), 6, ours.height),
  };
  const patches = positionsIn(squareGrid(PARTS)).map(({ col, row }) => {
    const x = Math.round(((ours.width - part.width) * (col - 1)) / (PARTS - 1));
    const y = Math.round(((ours.height - part.height) * (row - 1)) / (PARTS - 1));
    return {
      x: Math.round(content.x + clamp((x + part.width / 2) * step - width / 2, 0, content.width - width)),
      y: Math.round(content.y + clamp((y + part.height / 2) * step - height / 2, 0, content.height - height)),
      width,
      height,
      score: agreement(ours, theirs, { x, y, ...part }),
    };
  });
  return patches.sort((a, b) => b.score - a.score);
}

export function goodAmong<P extends { score: number }>(weighed: readonly P[]): P[] {
  return weighed.filter(({ score }) => score >= 0.6 * (weighed[0]?.score ?? 0));
}

/** Good ones as far apart as they come, so that a wrong scale cannot hide, and then the next best. */
export function spreadOut(weighed: readonly (Window & { score: number })[], most: number): Window[] {
  const chosen: Window[] = [];
  // `room` is the distance to the nearest that has been chosen.
  let left = weighed.map((patch) => ({ patch, room: Infinity }));
  const good = new Set(goodAmong(weighed));
  const worth = ({ patch, room }: (typeof left)[number]): number => (good.has(patch) ? room * patch.score ** 2 : -1);
  while (chosen.length < most && left.length > 0) {
    const { patch: next } = left.reduce((best, each) => (worth(each) > worth(best) ? each : best));
    chosen.push(next);
    for (const each of left) each.room = Math.min(each.room, length(minus(each.patch, next)));
    left = left.filter(({ patch, room }) => patch !== next && room >= Math.min(patch.width, patch.height) / 2);
  }
  return chosen;
}

/** Up to `most` small patches that cover these and the ground around them, with no overlap. */
export function patchesAround(middles: readonly Vec[], side: number, within: Size, most: number): Window[] {
  const cells = middles.flatMap(({ x, y }) =>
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
