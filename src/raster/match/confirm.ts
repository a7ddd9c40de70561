// Checks a rough position by comparing patches at full resolution, and either refines or rejects it.

import { length, minus, type Vec } from '../../geo/affine.ts';
import { area, grown, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { patchesAround, scorePatches, spreadOut, wellScoring } from './choose-patches.ts';
import { alignToFit, type Confirmed, exactWindow, nearWindow } from './conclude.ts';
import { type Fit, fitTo, largestAgreeingGroup, patchSpan } from './fit.ts';
import {
  alignPatch,
  comparedPixelSize,
  excerptsFor,
  findPatch,
  type PatchMatch,
  SEARCH_RADIUS,
  showsTile,
} from './patch.ts';
import { contentInMosaic, sizeInMosaic, type Trial } from './search.ts';

/** A trial, and the position (`at`) of the picture's top-left corner in mosaic pixels. */
export interface Pose {
  readonly trial: Trial;
  readonly at: Vec;
}

/** A patch's side in compared pixels. With the search radius on each side, it just fills an FFT of 128. */
const PATCH_SIDE = 96;
/** A patch's side when thumbnails are compared. With the search radius on each side, it just fills an FFT of 64. */
const COARSE_SIDE = 32;
/** The side and the greatest number of the patches that `fitWithSmallPatches` uses. */
const SMALL_SIDE = 32;
const SMALL_PATCHES = 160;
/** The first coarse comparison shrinks the picture to about this many pixels each way. */
const COARSE_PIXELS = 144;
const FIRST_PATCHES = 6;
const MAX_PATCHES = 30;
const COARSE_PATCHES = 14;
/** The most patches to take from a picture that must be decoded again for each patch. */
const SLOW_PATCHES = 6;
/** Patches of a different photo agree if their positions differ by no more than this many compared pixels. */
const AGREEMENT_DISTANCE = 3;
/** The smallest relative error in scale that is corrected, when the patches show the tile's own pixels. */
const MIN_STRETCH_ON_TILE = 0.0007;
/** The smallest relative error in scale that is corrected, when the patches show a different photo. */
const MIN_STRETCH_ON_OTHER_PHOTO = 0.002;
/** How many times the scale may be corrected and the patches measured again. */
const MAX_RESCALES = 2;

/** The pose in which the picture exactly covers `window`. */
function rescaled({ trial }: Pose, window: Window): Pose {
  const { width, height } = trial.picture.size;
  return {
    trial: { ...trial, scale: { x: width / window.width, y: height / window.height } },
    at: { x: window.x, y: window.y },
  };
}

/** The pose corrected by a fit. If the fit is too imprecise to give a scale for each axis, both get the same one. */
function refined(pose: Pose, fit: Fit, unit: number): Pose {
  const { width, height } = sizeInMosaic(pose.trial);
  const spread = (axis: keyof Vec): number => patchSpan(fit, axis) ** 2 + 1e-9;
  const stretch =
    (spread('x') * (fit.window.width / width) + spread('y') * (fit.window.height / height)) /
    (spread('x') + spread('y'));
  return rescaled(
    pose,
    fit.error < unit / 4
      ? fit.window
      : alignToFit(fit, { width, height }, { width: width * stretch, height: height * stretch }),
  );
}

/** The matches of those patches that are found. If `coarse` is given, thumbnails with that pixel size are compared. */
async function findPatches({ trial, at }: Pose, patches: readonly Window[], coarse?: number): Promise<PatchMatch[]> {
  return (await Promise.all(patches.map((patch) => findPatch(trial, patch, at, coarse)))).filter(
    (match) => match !== undefined,
  );
}

/** The size of a thumbnail pixel in the first coarse comparison, in mosaic pixels. */
export function coarsestUnit(trial: Trial): number {
  return Math.max(
    comparedPixelSize(trial),
    Math.sqrt(area(contentInMosaic(trial)) * trial.content.share) / COARSE_PIXELS,
  );
}

/** Fits the picture's position and scale from thumbnails alone. Undefined if too few patches agree. */
export async function coarseFit(pose: Pose, unit: number): Promise<Fit | undefined> {
  const patches = spreadOut(await scorePatches(pose.trial, pose.at, COARSE_SIDE * unit), COARSE_PATCHES);
  const agreed = largestAgreeingGroup(await findPatches(pose, patches, unit), 1.2 * unit, true);
  return agreed.length >= 4 ? fitTo(agreed, sizeInMosaic(pose.trial)) : undefined;
}

/**
 * Refines a rough scale on thumbnails, each five times finer than the last, until patches can be compared at full
 * resolution. Undefined if even the first thumbnails do not match.
 */
async function zoomIn(start: Pose): Promise<Pose | undefined> {
  let pose = start;
  let unit = coarsestUnit(pose.trial);
  do {
    const fit = await coarseFit(pose, unit);
    if (!fit) return pose === start ? undefined : pose;
    pose = refined(pose, fit, unit);
    unit /= 5;
  } while (unit > 3 * comparedPixelSize(pose.trial));
  return pose;
}

/** Matches patches that lie in one horizontal strip, which is decoded only once. Keeps those that show the tile. */
async function matchInOneStrip(pose: Pose, patches: readonly Window[]): Promise<PatchMatch[]> {
  const { picture, scale } = pose.trial;
  const top = Math.min(...patches.map(({ y }) => y));
  const bottom = Math.max(...patches.map(({ y, height }) => y + height));
  await picture.around(
    scaleWindow(
      grown(
        { x: 0, y: top, width: sizeInMosaic(pose.trial).width, height: bottom - top },
        SEARCH_RADIUS * comparedPixelSize(pose.trial),
      ),
      scale,
    ),
  );
  return (await findPatches(pose, patches)).filter(showsTile);
}

/**
 * The picture's window if it is a canvas of whole tiles at a plain scale, or else undefined. Only the topmost row of
 * good patches is checked, which avoids decoding the rest.
 */
async function confirmAsWholeTiles(pose: Pose, scales: readonly Vec[]): Promise<Window | undefined> {
  const goodPatches = wellScoring(await scorePatches(pose.trial, pose.at, PATCH_SIDE * comparedPixelSize(pose.trial)));
  const top = Math.min(...goodPatches.map(({ y }) => y));
  const tileMatches = await matchInOneStrip(
    pose,
    spreadOut(
      goodPatches.filter(({ y }) => y === top),
      4,
    ),
  );
  const window =
    tileMatches.length >= 2 ? exactWindow(pose.trial, fitTo(tileMatches, sizeInMosaic(pose.trial)), scales) : undefined;
  return window && pose.trial.mosaic.isWholeTiles(window) ? window : undefined;
}

/**
 * The largest group of matches that agree on the picture's position, or none if the group is too small. One patch can
 * match by chance, but several will not do so at the same position.
 */
function consistentMatches(found: readonly PatchMatch[], tried: number, unit: number): PatchMatch[] {
  const shifted = largestAgreeingGroup(found, (SEARCH_RADIUS / 3) * unit, false);
  const stretched = largestAgreeingGroup(found, AGREEMENT_DISTANCE * unit, true);
  if (stretched.length >= 4 && stretched.length >= shifted.length) return stretched;
  return shifted.length >= Math.max(2, Math.min(3, tried / 2)) ? shifted : [];
}

/**
 * A fit from many small patches around the matches that show the tile, or undefined if too few of them match. Where
 * only a narrow strip of the tile is visible, small patches still lie far enough apart across it to give the scale.
 */
async function fitWithSmallPatches({ trial }: Pose, tileMatches: readonly PatchMatch[]): Promise<Fit | undefined> {
  const side = SMALL_SIDE * comparedPixelSize(trial);
  const size = sizeInMosaic(trial);
  const matches: PatchMatch[] = [];
  const centres = tileMatches.map(({ middle }) => middle);
  for (const patch of patchesAround(centres, side, size, SMALL_PATCHES)) {
    const nearest = tileMatches.reduce((a, b) =>
      length(minus(a.middle, patch)) < length(minus(b.middle, patch)) ? a : b,
    );
    matches.push(alignPatch(trial, ...(await excerptsFor(trial, patch, nearest, 0)), patch, nearest));
  }
  const good = matches.filter(showsTile);
  return good.length >= 6 ? fitTo(good, size) : undefined;
}

/**
 * Measures the picture's position at the pose's scale, adding patches until the result is exact or none are left. If
 * the scale proves wrong and `mayRescale` is set, it returns a corrected pose to measure again. Undefined means that
 * the picture is not there.
 */
async function measure(pose: Pose, scales: readonly Vec[], mayRescale: boolean): Promise<Confirmed | Pose | undefined> {
  const { trial } = pose;
  const unit = comparedPixelSize(trial);
  const size = sizeInMosaic(trial);
  const patches = spreadOut(
    await scorePatches(trial, pose.at, PATCH_SIDE * unit),
    trial.picture.isSlow ? SLOW_PATCHES : MAX_PATCHES,
  );
  const found: PatchMatch[] = [];
  let result: Confirmed | undefined;
  for (let tried = 0; tried < patches.length; ) {
    const next = patches.slice(tried, tried + Math.max(FIRST_PATCHES, tried));
    found.push(...(await findPatches(pose, next)));
    tried += next.length;
    const tileMatches = found.filter(showsTile);
    const measures =
      tileMatches.length >= 2 ? tileMatches : consistentMatches(found, Math.min(tried, FIRST_PATCHES), unit);
    if (measures.length === 0 && tileMatches.length === 0) return result;
    if (measures.length === 0) continue;
    const isLast = tried === patches.length && tileMatches.length > 0 && !trial.picture.isHuge;
    const largePatchFit = fitTo(measures, size);
    const smallPatchFit = isLast ? await fitWithSmallPatches(pose, tileMatches) : undefined;
    const fit = smallPatchFit && smallPatchFit.error < largePatchFit.error ? smallPatchFit : largePatchFit;
    const usesTilePixels = measures === tileMatches || fit === smallPatchFit;
    // A wrong scale blurs each patch and biases it towards its most detailed part, so the patches are measured again.
    const stretch = Math.max(
      Math.abs(fit.window.width / size.width - 1),
      Math.abs(fit.window.height / size.height - 1),
    );
    const stretchUncertainty = (4 * fit.error) / Math.max(size.width, size.height);
    const minStretch = usesTilePixels ? MIN_STRETCH_ON_TILE : MIN_STRETCH_ON_OTHER_PHOTO;
    const isScaleWrong = stretch > Math.max(stretchUncertainty, minStretch);
    if (mayRescale && isScaleWrong) return refined(pose, fit, unit);
    const exact = usesTilePixels ? exactWindow(trial, fit, scales) : undefined;
    if (exact) return { window: exact };
    result = nearWindow(trial, fit, scales, usesTilePixels);
  }
  return result;
}

/**
 * Checks and refines a candidate position. Returns undefined if the picture is not there. `scales` are the exact scales
 * that the picture is likely to have. The pose's scale is one of them, unless `rough` is set.
 */
export async function confirm(start: Pose, scales: readonly Vec[], rough = false): Promise<Confirmed | undefined> {
  let pose: Pose | undefined = start;
  // Thumbnails are cheap to compare, so they must confirm a huge picture before it is decoded.
  if (rough || start.trial.picture.isHuge || start.trial.step > 2 * SEARCH_RADIUS * comparedPixelSize(start.trial)) {
    pose = (await zoomIn(start)) ?? (rough || start.trial.picture.isHuge ? undefined : start);
    if (!pose) return undefined;
    const isScaleClose =
      Math.abs(pose.trial.scale.x / start.trial.scale.x - 1) * sizeInMosaic(pose.trial).width <=
      SEARCH_RADIUS * comparedPixelSize(pose.trial);
    const sizeBefore = sizeInMosaic(start.trial);
    const sizeAfter = sizeInMosaic(pose.trial);
    // If the thumbnails agree with the starting scale, keep that exact scale and take only their centre position.
    if (!rough && isScaleClose)
      pose = {
        trial: start.trial,
        at: {
          x: pose.at.x + (sizeAfter.width - sizeBefore.width) / 2,
          y: pose.at.y + (sizeAfter.height - sizeBefore.height) / 2,
        },
      };
  }
  const whole = pose.trial.picture.isHuge ? await confirmAsWholeTiles(pose, scales) : undefined;
  if (whole) return { window: whole };
  for (let round = 0; ; round++) {
    const result: Confirmed | Pose | undefined = await measure(pose, scales, round < MAX_RESCALES);
    if (!result || 'window' in result) return result;
    pose = result;
  }
}

/** Whether the picture lies exactly at `window`. Only its top edge is read, which is quick at any picture size. */
export async function confirmTopEdge(subject: Pick<Trial, 'picture' | 'mosaic'>, window: Window): Promise<boolean> {
  const { picture } = subject;
  const content = { window: wholeOf(picture.size), share: 1 };
  const trial = {
    ...subject,
    content,
    scale: { x: picture.size.width / window.width, y: picture.size.height / window.height },
  };
  const unit = comparedPixelSize(trial);
  const side = Math.min(PATCH_SIDE * unit, Math.floor(Math.min(window.width, window.height) / 2.5));
  const excerpts = await excerptsFor(trial, { x: 0, y: 0, width: window.width, height: side }, window, 0);
  const patches = [0, 0.33, 0.67, 1].map((along) => ({
    x: Math.floor(along * (window.width - side)),
    y: 0,
    width: side,
    height: side,
  }));
  const tileMatches = patches.map((patch) => alignPatch(trial, ...excerpts, patch, window)).filter(showsTile);
  return (
    tileMatches.length >= 2 &&
    tileMatches.every((match) => length(minus(match, window)) <= 0.15 * unit + 0.75 / trial.scale.x)
  );
}
