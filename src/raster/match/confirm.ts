// From a rough place to a sure one, or to none.
import { clamp } from '../../common/collections.ts';
import { length, minus, type Vec } from '../../geo/affine.ts';
import { positionsIn, squareGrid } from '../../geo/layout.ts';
import type { Window } from '../../geo/window.ts';
import type { Peak } from './correlate.ts';
import { agreement, edgesOf } from './edges.ts';
import { alignPatch, excerptsFor, findPatch, type PatchMatch, unitOf } from './patch.ts';
import { footprint, type Trial, thumbnailOf } from './search.ts';

/** The picture's top left, in the ground's pixels. */
export interface Confirmed extends Vec {
  /** Where the tile's own pixels do not show: how far out it may be. */
  readonly near?: number;
}

/** The likeness of a tile's own pixels, after scaling and JPEG. Photos from different years stay well below it. */
const OWN_PIXELS = 0.85;
const PATCH_SIDE = 112;
/** The picture is weighed in up to this many parts each way, to find where the ground shows best. */
const PARTS = 12;
const LEAST_REACH = 16;

/** Parts where the rough look agreed best, as far apart as they come, so that a wrong scale cannot hide. */
async function choosePatches(trial: Trial, at: Vec, most: number): Promise<Window[]> {
  const { ground, step } = trial;
  const size = footprint(trial);
  const ours = await thumbnailOf(trial);
  const theirs = edgesOf(await ground.read({ ...at, width: ours.width * step, height: ours.height * step }, ours));
  const [width, height] = [size.width, size.height].map((side) =>
    Math.min(PATCH_SIDE * unitOf(trial), Math.floor(side / 2.5)),
  ) as [number, number];
  // In the thumbnail, a part must be a few pixels across to say anything.
  const part = {
    width: clamp(Math.round(width / step), 6, ours.width),
    height: clamp(Math.round(height / step), 6, ours.height),
  };
  const parts = positionsIn(squareGrid(PARTS)).map(({ col, row }) => {
    const x = Math.round(((ours.width - part.width) * (col - 1)) / (PARTS - 1));
    const y = Math.round(((ours.height - part.height) * (row - 1)) / (PARTS - 1));
    return {
      x: (x + part.width / 2) * step,
      y: (y + part.height / 2) * step,
      score: agreement(ours, theirs, { x, y, ...part }),
    };
  });
  const [best, ...rest] = parts.toSorted((a, b) => b.score - a.score) as [Peak, ...Peak[]];
  const good = rest.filter(({ score }) => score >= 0.65 * best.score);
  const chosen = [best];
  const room = (peak: Peak): number => Math.min(...chosen.map((other) => length(minus(peak, other))));
  const spaced = (peak: Peak): boolean => room(peak) >= Math.min(width, height) / 2;
  while (chosen.length < most) {
    const next =
      good.filter(spaced).sort((a, b) => room(b) * b.score ** 2 - room(a) * a.score ** 2)[0] ?? rest.find(spaced);
    if (!next) break;
    chosen.push(next);
  }
  return chosen.map(({ x, y }) => ({
    x: clamp(Math.round(x - width / 2), 0, size.width - width),
    y: clamp(Math.round(y - height / 2), 0, size.height - height),
    width,
    height,
  }));
}

/**
 * A picture was cut on whole pixels: the tile's, or its own if it was enlarged first. libvips, and so whatever is built
 * on it, draws an enlargement half a pixel to the right and down, so a measure may fall that much short.
 *
 * @example At ×4, 100.9 is 101: it is 0.4 of the picture's pixels short. And 100.27 is 100.25.
 */
function snapped(value: number, scale: number): number {
  const ofTile = Math.round(value);
  const gap = (value - ofTile) * scale;
  const isTile = scale <= 1 || (gap < 0.4 && gap > (Number.isInteger(Number(scale.toFixed(6))) ? -0.75 : -0.4));
  return isTile ? ofTile : Math.floor(value * scale + 0.7) / scale;
}

function middleOf(matches: readonly Vec[]): Vec {
  const middle = (values: number[]): number => {
    const sorted = values.sort((a, b) => a - b);
    return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
  };
  return { x: middle(matches.map(({ x }) => x)), y: middle(matches.map(({ y }) => y)) };
}

function spreadOf(matches: readonly Vec[]): number {
  const middle = middleOf(matches);
  return Math.max(...matches.map((match) => length(minus(match, middle))));
}

/** The place that two or more patches of the tile's own pixels all agree on. */
function exactly(trial: Pick<Trial, 'scale'>, matches: readonly PatchMatch[]): Confirmed | undefined {
  const { scale } = trial;
  const own = matches.filter(({ likeness }) => likeness >= OWN_PIXELS);
  // Scaling rounds a picture's size, which moves its far edge by up to half a pixel.
  if (own.length < 2 || spreadOf(own) > 0.15 * unitOf(trial) + 0.3 / scale.x) return undefined;
  const { x, y } = middleOf(own);
  return { x: snapped(x, scale.x), y: snapped(y, scale.y) };
}

export async function confirm(trial: Trial, at: Vec): Promise<Confirmed | undefined> {
  const unit = unitOf(trial);
  const reach = Math.max(LEAST_REACH * unit, trial.step);
  const patches = await choosePatches(trial, at, trial.picture.isHuge ? 4 : 6);
  const found = (await Promise.all(patches.map((patch) => findPatch(trial, patch, at, reach)))).filter(
    (match) => match !== undefined,
  );
  const exact = exactly(trial, found);
  if (exact || found.length < 2) return exact;
  // A patch can stand out by chance, but not in the same place as others.
  const together =
    found
      .map((match) => found.filter((other) => length(minus(match, other)) <= reach / 3))
      .sort((a, b) => b.length - a.length)[0] ?? [];
  if (together.length < Math.max(2, Math.ceil(patches.length / 2))) return undefined;
  const { x, y } = middleOf(together);
  const own = found.filter(({ likeness }) => likeness >= OWN_PIXELS);
  return { x: Math.round(x), y: Math.round(y), near: Math.max(unit, Math.ceil(2 * spreadOf([...together, ...own]))) };
}

/** Is the picture exactly at `at`? Only its top edge is read, which is quick however large it is. */
export async function confirmTopEdge(trial: Omit<Trial, 'step'>, at: Vec): Promise<boolean> {
  const size = footprint(trial);
  const side = Math.min(PATCH_SIDE * unitOf(trial), Math.floor(Math.min(size.width, size.height) / 2.5));
  const [picture, ground] = await excerptsFor(trial, { x: 0, y: 0, width: size.width, height: side }, at, 0);
  const patches = [0, 0.33, 0.67, 1].map((along) => ({
    x: Math.floor(along * (size.width - side)),
    y: 0,
    width: side,
    height: side,
  }));
  const exact = exactly(
    trial,
    patches.map((patch) => alignPatch(trial, picture, ground, patch, at)),
  );
  return exact !== undefined && length(minus(exact, at)) <= 0.5 * unitOf(trial);
}
