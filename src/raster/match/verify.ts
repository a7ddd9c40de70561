// Whether a picture lies where its name or its world file says.

import { type Affine, length, minus, type Vec } from '../../geo/affine.ts';
import { cellSlack } from '../../geo/fit.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { coarseFit, coarsestUnit, confirm, type Pose } from './confirm.ts';
import {
  affineOf,
  candidatesOf,
  decide,
  decisionOf,
  leadOver,
  MIN_CLEAR_LEAD,
  QUICK_THUMBNAIL_SIDE,
  THOROUGH_THUMBNAIL_SIDE,
} from './decide.ts';
import type { ReferenceMosaic } from './reference-mosaic.ts';
import { likelyScales, scalesAround } from './scales.ts';
import { sizeInMosaic, type Trial, trialOf } from './search.ts';

type Subject = Pick<Trial, 'picture' | 'content'>;

/** The picture pixels per mosaic pixel, for a picture with this geotransform. */
export function scaleOn(mosaic: ReferenceMosaic, affine: Affine): Vec {
  return {
    x: length(mosaic.affine.across) / length(affine.across),
    y: length(mosaic.affine.down) / length(affine.down),
  };
}

/**
 * The match for a picture that was found at its expected position. It is compared at full resolution only if the
 * thumbnails suggest a different scale.
 */
async function matchAtExpectedPosition(pose: Pose): Promise<PixelMatch> {
  const { trial } = pose;
  const unit = coarsestUnit(trial);
  const fit = await coarseFit(pose, unit);
  const size = sizeInMosaic(trial);
  const stretch = fit
    ? Math.max(Math.abs(fit.window.width - size.width), Math.abs(fit.window.height - size.height))
    : 0;
  const confirmed =
    stretch > unit / 2 ? await confirm(pose, likelyScales(trial.picture, trial.mosaic), true) : undefined;
  const exactMatch = confirmed && confirmed.near === undefined ? decisionOf(pose, confirmed).found : undefined;
  return exactMatch ?? { affine: affineOf(pose), near: trial.step };
}

/**
 * Searches the picture's own tile at slightly different scales, as when an upscaler has trimmed the border. Only an
 * exact match is accepted.
 */
async function matchAtNearbyScale(
  subject: Subject,
  ownTile: ReferenceMosaic,
  scale: Vec,
): Promise<PixelMatch | undefined> {
  for (const other of scalesAround(scale)) {
    const trial = trialOf(subject, ownTile, other, QUICK_THUMBNAIL_SIDE);
    if (!trial) continue;
    const candidates = await candidatesOf([trial]);
    const decision = await decide(candidates, (mosaic) => likelyScales(subject.picture, mosaic), true);
    const found = decision?.found;
    if (found && found.near === undefined) return found;
  }
  return undefined;
}

/**
 * Where a segment's pixels really lie, given that it is expected at `cell`. Undefined if that is uncertain. `ownTile`
 * holds only the segment's own tile, and `mosaics` also hold the tiles around it.
 */
export async function verify(
  cell: Affine,
  subject: Subject,
  ownTile: ReferenceMosaic,
  mosaics: readonly ReferenceMosaic[],
): Promise<PixelMatch | undefined> {
  const expected = relativePosition(ownTile.affine, cell);
  const scale = scaleOn(ownTile, cell);
  const slack = cellSlack(sizeInMosaic({ ...subject, scale }));
  const isAtExpectedPosition = (affine: Affine): boolean =>
    length(minus(relativePosition(ownTile.affine, affine), expected)) <= slack;
  const scalesOn = (mosaic: ReferenceMosaic): Vec[] => [
    scaleOn(mosaic, cell),
    ...likelyScales(subject.picture, mosaic),
  ];
  const rounds: [readonly ReferenceMosaic[], number][] = [
    [[ownTile], QUICK_THUMBNAIL_SIDE],
    [[ownTile], THOROUGH_THUMBNAIL_SIDE],
    [mosaics, QUICK_THUMBNAIL_SIDE],
    [mosaics, THOROUGH_THUMBNAIL_SIDE],
  ];
  for (const [searched, side] of rounds) {
    const candidates = await candidatesOf(
      searched
        .map((mosaic) => trialOf(subject, mosaic, scaleOn(mosaic, cell), side))
        .filter((trial) => trial !== undefined),
    );
    const [best] = candidates;
    // The best candidate is very unlikely to be at the expected position by chance, so it needs no further check.
    if (best && isAtExpectedPosition(affineOf(best)) && leadOver(candidates, 1) >= MIN_CLEAR_LEAD)
      return matchAtExpectedPosition(best);
    const { found, repeats } = (await decide(candidates, scalesOn)) ?? {};
    if (repeats) return undefined;
    if (!found) continue;
    if (isAtExpectedPosition(found.affine)) return found;
    // The segment is not reported as misplaced if any part of it matches at the expected position.
    const ownTileTrial = trialOf(subject, ownTile, scale, THOROUGH_THUMBNAIL_SIDE);
    const confirmed = ownTileTrial && (await confirm({ trial: ownTileTrial, at: expected }, [scale]));
    return confirmed && length(minus(confirmed.window, expected)) <= slack ? undefined : found;
  }
  return matchAtNearbyScale(subject, ownTile, scale);
}
