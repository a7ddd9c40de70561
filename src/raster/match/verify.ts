// Whether a picture lies where its name or its world file says.

import { type Affine, length, minus, type Vec } from '../../geo/affine.ts';
import { cellSlack } from '../../geo/fit.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { coarseFit, coarsestUnit, confirm, type Pose } from './confirm.ts';
import { affineOf, CLEAR, candidatesOf, decide, decisionOf, leadOver, QUICK, THOROUGH } from './decide.ts';
import type { ReferenceMosaic } from './reference-mosaic.ts';
import { likelyScales, scalesAround } from './scales.ts';
import { footprint, type Trial, trialOf } from './search.ts';

type Subject = Pick<Trial, 'picture' | 'content'>;

export function scaleOn(mosaic: ReferenceMosaic, affine: Affine): Vec {
  return {
    x: length(mosaic.affine.across) / length(affine.across),
    y: length(mosaic.affine.down) / length(affine.down),
  };
}

/** It is in the right place. Only if thumbnails hint at another scale is it looked at closely. */
async function atHome(pose: Pose): Promise<PixelMatch> {
  const { trial } = pose;
  const unit = coarsestUnit(trial);
  const fit = await coarseFit(pose, unit);
  const size = footprint(trial);
  const stretch = fit
    ? Math.max(Math.abs(fit.window.width - size.width), Math.abs(fit.window.height - size.height))
    : 0;
  const found = stretch > unit / 2 ? await confirm(pose, likelyScales(trial.picture, trial.mosaic), true) : undefined;
  return (
    (found?.near === undefined && found && decisionOf(pose, found).found) || {
      affine: affineOf(pose),
      near: trial.step,
    }
  );
}

/** Its own ground at another scale, as when an enlarger has trimmed the rim. Only the tile's own pixels are believed. */
async function atOtherScale(subject: Subject, home: ReferenceMosaic, scale: Vec): Promise<PixelMatch | undefined> {
  for (const other of scalesAround(scale)) {
    const trial = trialOf(subject, home, other, QUICK);
    const { found } =
      (trial && (await decide(await candidatesOf([trial]), (mosaic) => likelyScales(subject.picture, mosaic), true))) ??
      {};
    if (found && found.near === undefined) return found;
  }
  return undefined;
}

/** `home` is the segment's own tile, and `grounds` has those around it too. */
export async function verify(
  cell: Affine,
  subject: Subject,
  home: ReferenceMosaic,
  mosaics: readonly ReferenceMosaic[],
): Promise<PixelMatch | undefined> {
  const expected = relativePosition(home.affine, cell);
  const scale = scaleOn(home, cell);
  const slack = cellSlack(footprint({ ...subject, scale }));
  const isHome = (affine: Affine): boolean => length(minus(relativePosition(home.affine, affine), expected)) <= slack;
  const scalesOn = (mosaic: ReferenceMosaic): Vec[] => [
    scaleOn(mosaic, cell),
    ...likelyScales(subject.picture, mosaic),
  ];
  const rounds: [readonly ReferenceMosaic[], number][] = [
    [[home], QUICK],
    [[home], THOROUGH],
    [mosaics, QUICK],
    [mosaics, THOROUGH],
  ];
  for (const [where, side] of rounds) {
    const candidates = await candidatesOf(
      where.flatMap((mosaic) => trialOf(subject, mosaic, scaleOn(mosaic, cell), side) ?? []),
    );
    const [best] = candidates;
    // Of all the places, chance would hardly pick the named one, so this needs no close look.
    if (best && isHome(affineOf(best)) && leadOver(candidates, 1) >= CLEAR) return atHome(best);
    const { found, repeats } = (await decide(candidates, scalesOn)) ?? {};
    if (repeats) return undefined;
    if (!found) continue;
    if (isHome(found.affine)) return found;
    // If any of it shows its own cell's ground, it is not accused.
    const own = trialOf(subject, home, scale, THOROUGH);
    const there = own && (await confirm({ trial: own, at: expected }, [scale]));
    return there && length(minus(there.window, expected)) <= slack ? undefined : found;
  }
  return atOtherScale(subject, home, scale);
}
