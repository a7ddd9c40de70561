// Decides which candidate from the thumbnail search is the picture's position. No answer is better than a wrong one.

import { type Affine, length, minus, offset, type Vec } from '../../geo/affine.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { placeWindow } from '../../geo/window.ts';
import type { Confirmed } from './conclude.ts';
import { confirm, type Pose } from './confirm.ts';
import type { Peak } from './correlate.ts';
import { SEARCH_RADIUS } from './patch.ts';
import type { ReferenceMosaic } from './reference-mosaic.ts';
import { MAX_CANDIDATES, search, sizeInMosaic, type Trial } from './search.ts';

/** The thumbnail side for the first search. */
export const QUICK_THUMBNAIL_SIDE = 48;
/** The thumbnail side for the second search, which can find a picture that is mostly painted over. */
export const THOROUGH_THUMBNAIL_SIDE = 128;
/** A match without the tile's own pixels is accepted only if it scores this many times as much as the next best. */
export const MIN_CLEAR_LEAD = 1.5;
/** The best candidate is checked only if it scores this many times as much as the last, which represents chance. */
const MIN_LEAD_OVER_CHANCE = 1.2;
/** A candidate that scores at least this fraction of the best score could be the true position. */
const MIN_RIVAL_SHARE = 0.5;

export interface Candidate extends Pose {
  readonly at: Peak;
  /** The same position on other mosaics, which are other downloads of the same area. */
  readonly duplicates: Pose[];
}

/** The outcome of a search. At most one field is set. */
export interface Decision {
  readonly found?: PixelMatch;
  /** The picture's rotation in degrees, if it is rotated too far to be placed. */
  readonly turn?: number;
  /** Whether the picture matches in more than one place. */
  readonly repeats?: boolean;
}

/** The geotransform that a pose gives the picture. */
export function affineOf({ trial, at }: Pose): Affine {
  return placeWindow(trial.mosaic.affine, { x: at.x, y: at.y, ...sizeInMosaic(trial) }, trial.picture.size, 'exact');
}

/** The best positions from a thumbnail search of each trial, best first. Those at the same map position are merged. */
export async function candidatesOf(
  trials: readonly Trial[],
  onProgress?: (fraction: number) => void,
): Promise<Candidate[]> {
  const all: Candidate[] = [];
  for (const trial of trials) for (const at of await search(trial, onProgress)) all.push({ trial, at, duplicates: [] });
  const kept: Candidate[] = [];
  for (const candidate of all.sort((a, b) => b.at.score - a.at.score)) {
    const { trial, at } = candidate;
    const samePlace = kept.find(
      (other) => length(minus(relativePosition(trial.mosaic.affine, affineOf(other)), at)) <= 3 * trial.step,
    );
    if (samePlace) samePlace.duplicates.push(candidate);
    else kept.push(candidate);
  }
  return kept.slice(0, MAX_CANDIDATES);
}

/** The best candidate's score divided by that of the candidate at index `rank`, or of the last if there are fewer. */
export function leadOver(candidates: readonly Candidate[], rank: number): number {
  const other = candidates[Math.min(rank, Math.max(1, candidates.length - 1))];
  return (candidates[0]?.at.score ?? 0) / (other?.at.score ?? 1e-9);
}

/** Converts a confirmed position from mosaic pixels to map coordinates. */
export function decisionOf({ trial }: Pose, { window, near, showsTile, turn }: Confirmed): Decision {
  return turn
    ? { turn }
    : { found: { affine: placeWindow(trial.mosaic.affine, window, trial.picture.size, 'exact'), near, showsTile } };
}

/** Confirms a candidate on each download of its area. An exact match wins, and otherwise the first result does. */
async function confirmOnAny(
  candidate: Candidate,
  scalesOn: (mosaic: ReferenceMosaic) => Vec[],
  rough: boolean,
): Promise<Decision | undefined> {
  let best: Decision | undefined;
  for (const pose of [candidate, ...candidate.duplicates]) {
    const confirmed = await confirm(pose, scalesOn(pose.trial.mosaic), rough);
    if (!confirmed) continue;
    if (!confirmed.turn && confirmed.near === undefined) return decisionOf(pose, confirmed);
    best ??= decisionOf(pose, confirmed);
  }
  return best;
}

/**
 * Checks the strongest candidates at full resolution, and returns undefined if none is confirmed. `scalesOn` gives the
 * exact scales that the picture is likely to have on a mosaic. `rough` means that the candidates' scale is approximate.
 */
export async function decide(
  candidates: readonly Candidate[],
  scalesOn: (mosaic: ReferenceMosaic) => Vec[],
  rough = false,
): Promise<Decision | undefined> {
  const [best] = candidates;
  if (!best || !(leadOver(candidates, MAX_CANDIDATES - 1) >= MIN_LEAD_OVER_CHANCE)) return undefined;
  const decisions: Decision[] = [];
  for (const candidate of candidates.filter(({ at }) => at.score >= MIN_RIVAL_SHARE * best.at.score)) {
    const decision = await confirmOnAny(candidate, scalesOn, rough);
    const match = decision?.found;
    const showsTile = match && (match.near === undefined || match.showsTile);
    const isClearWinner = candidate === best && leadOver(candidates, 1) >= MIN_CLEAR_LEAD;
    if (decision && (showsTile || isClearWinner)) decisions.push(decision);
    // At a rough scale, if the best candidate fails then the weaker ones will fail too.
    if (rough && decisions.length === 0) return undefined;
  }
  const [first, ...rest] = decisions;
  const isElsewhere = ({ found }: Decision): boolean =>
    !found ||
    !first?.found ||
    offset(first.found.affine, found.affine, best.trial.picture.size).pixels >
      2 * SEARCH_RADIUS * Math.max(1, best.trial.scale.x);
  return rest.some(isElsewhere) ? { repeats: true } : first;
}
