// Which of the places that the rough look found is the picture's. A wrong answer is the one thing to avoid.

import { type Affine, length, minus, offset, type Vec } from '../../geo/affine.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { placeWindow } from '../../geo/window.ts';
import type { Confirmed } from './conclude.ts';
import { confirm, type Pose } from './confirm.ts';
import type { Peak } from './correlate.ts';
import { REACH } from './patch.ts';
import type { ReferenceMosaic } from './reference-mosaic.ts';
import { CANDIDATES, footprint, search, type Trial } from './search.ts';

/** The sides of the thumbnails that are tried in turn. The larger finds a picture that is mostly covered. */
export const QUICK = 48;
export const THOROUGH = 128;
/** The best place must score this much more than the next before it is believed without the tile's own pixels. */
export const CLEAR = 1.5;
/** And this much more than the last candidate, which stands for chance, to be worth a close look. */
const ABOVE_CHANCE = 1.2;
/** A place that scores at least this share of the best could be the true one. */
const RIVAL = 0.5;

export interface Candidate extends Pose {
  readonly at: Peak;
  /** The same place on other downloads of the ground. */
  readonly twins: Pose[];
}

/** Where a picture lies; or that it lies turned, by so many degrees; or that the ground repeats. */
export interface Decision {
  readonly found?: PixelMatch;
  readonly turn?: number;
  readonly repeats?: boolean;
}

export function affineOf({ trial, at }: Pose): Affine {
  return placeWindow(trial.mosaic.affine, { x: at.x, y: at.y, ...footprint(trial) }, trial.picture.size, 'exact');
}

export async function candidatesOf(
  trials: readonly Trial[],
  onProgress?: (fraction: number) => void,
): Promise<Candidate[]> {
  const all: Candidate[] = [];
  for (const trial of trials) for (const at of await search(trial, onProgress)) all.push({ trial, at, twins: [] });
  const kept: Candidate[] = [];
  for (const one of all.sort((a, b) => b.at.score - a.at.score)) {
    const { trial, at } = one;
    const twin = kept.find(
      (other) => length(minus(relativePosition(trial.mosaic.affine, affineOf(other)), at)) <= 3 * trial.step,
    );
    (twin?.twins ?? kept).push(one);
  }
  return kept.slice(0, CANDIDATES);
}

export function leadOver(candidates: readonly Candidate[], rank: number): number {
  return (
    (candidates[0]?.at.score ?? 0) / (candidates[Math.min(rank, Math.max(1, candidates.length - 1))]?.at.score ?? 1e-9)
  );
}

export function decisionOf({ trial }: Pose, { window, near, showsTile, turn }: Confirmed): Decision {
  return turn
    ? { turn }
    : { found: { affine: placeWindow(trial.mosaic.affine, window, trial.picture.size, 'exact'), near, showsTile } };
}

/** The download whose own pixels show is the one to go by. */
async function confirmOnAny(
  candidate: Candidate,
  scalesOn: (mosaic: ReferenceMosaic) => Vec[],
  rough: boolean,
): Promise<Decision | undefined> {
  let best: Decision | undefined;
  for (const pose of [candidate, ...candidate.twins]) {
    const found = await confirm(pose, scalesOn(pose.trial.mosaic), rough);
    if (found && !found.turn && found.near === undefined) return decisionOf(pose, found);
    best ??= found && decisionOf(pose, found);
  }
  return best;
}

/** `scalesOn` gives the scales that the picture may have exactly. */
export async function decide(
  candidates: readonly Candidate[],
  scalesOn: (mosaic: ReferenceMosaic) => Vec[],
  rough = false,
): Promise<Decision | undefined> {
  const [best] = candidates;
  if (!best || !(leadOver(candidates, CANDIDATES - 1) >= ABOVE_CHANCE)) return undefined;
  const decisions: Decision[] = [];
  for (const candidate of candidates.filter(({ at }) => at.score >= RIVAL * best.at.score)) {
    const found = await confirmOnAny(candidate, scalesOn, rough);
    const showsTile = found?.found && (found.found.near === undefined || found.found.showsTile);
    if (found && (showsTile || (candidate === best && leadOver(candidates, 1) >= CLEAR))) decisions.push(found);
    // At a rough scale, a best place that comes to nothing leaves its rivals no hope.
    if (rough && decisions.length === 0) return undefined;
  }
  const [first, ...rest] = decisions;
  const isElsewhere = ({ found }: Decision): boolean =>
    !found ||
    !first?.found ||
    offset(first.found.affine, found.affine, best.trial.picture.size).pixels >
      2 * REACH * Math.max(1, best.trial.scale.x);
  return rest.some(isElsewhere) ? { repeats: true } : first;
}
