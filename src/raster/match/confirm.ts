// From a rough place to a sure one, or to none.

import { length, minus, type Vec } from '../../geo/affine.ts';
import { area, grown, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { goodAmong, patchesAround, spreadOut, weighPatches } from './choose-patches.ts';
import { type Confirmed, exactWindow, laidOn, nearWindow } from './conclude.ts';
import { agreeing, type Fit, fitTo, reachOf } from './fit.ts';
import { alignPatch, excerptsFor, findPatch, type PatchMatch, REACH, showsTile, unitOf } from './patch.ts';
import { contentOnGround, footprint, type Trial } from './search.ts';

/** A trial, with where it puts the picture's top left in the ground's pixels. */
export interface Pose {
  readonly trial: Trial;
  readonly at: Vec;
}

/** In compared pixels. With the reach on each side, these just fill a transform of 128 and one of 64. */
const [PATCH_SIDE, COARSE_SIDE] = [96, 32];
const [SMALL_SIDE, SMALL_PATCHES] = [32, 160];
/** The first coarse look takes the picture at about this many pixels each way. */
const COARSE_PIXELS = 144;
const [FIRST_PATCHES, MOST_PATCHES, COARSE_PATCHES] = [6, 30, 14];
/** Of a picture that is decoded again for each. */
const SLOW_PATCHES = 6;
/** In compared pixels: patches of another photo agree when they lie this close. */
const AGREE = 3;

function rescaled({ trial }: Pose, window: Window): Pose {
  const { width, height } = trial.picture.size;
  return {
    trial: { ...trial, scale: { x: width / window.width, y: height / window.height } },
    at: { x: window.x, y: window.y },
  };
}

/** With too little to tell the two stretches apart, the picture keeps its shape. */
function refined(pose: Pose, fit: Fit, unit: number): Pose {
  const { width, height } = footprint(pose.trial);
  const spread = (axis: keyof Vec): number => reachOf(fit, axis) ** 2 + 1e-9;
  const stretch =
    (spread('x') * (fit.window.width / width) + spread('y') * (fit.window.height / height)) /
    (spread('x') + spread('y'));
  return rescaled(
    pose,
    fit.error < unit / 4
      ? fit.window
      : laidOn(fit, { width, height }, { width: width * stretch, height: height * stretch }),
  );
}

async function findAll({ trial, at }: Pose, patches: readonly Window[], coarse?: number): Promise<PatchMatch[]> {
  return (await Promise.all(patches.map((patch) => findPatch(trial, patch, at, coarse)))).filter(
    (match) => match !== undefined,
  );
}

export function coarsestUnit(trial: Trial): number {
  return Math.max(unitOf(trial), Math.sqrt(area(contentOnGround(trial)) * trial.content.share) / COARSE_PIXELS);
}

/** What thumbnails alone say of its scale. Nothing if too few of their patches agree. */
export async function coarseFit(pose: Pose, unit: number): Promise<Fit | undefined> {
  const patches = spreadOut(await weighPatches(pose.trial, pose.at, COARSE_SIDE * unit), COARSE_PATCHES);
  const agreed = agreeing(await findAll(pose, patches, unit), 1.2 * unit, true);
  return agreed.length >= 4 ? fitTo(agreed, footprint(pose.trial)) : undefined;
}

/** Brings a rough scale within reach of the close look, each step five times finer than the last. */
async function zoomIn(start: Pose): Promise<Pose | undefined> {
  let pose = start;
  let unit = coarsestUnit(pose.trial);
  do {
    const fit = await coarseFit(pose, unit);
    if (!fit) return pose === start ? undefined : pose;
    pose = refined(pose, fit, unit);
    unit /= 5;
  } while (unit > 3 * unitOf(pose.trial));
  return pose;
}

/** The patches in one band of the picture, which is decoded once for all of them. */
async function inOneBand(pose: Pose, patches: readonly Window[]): Promise<PatchMatch[]> {
  const { picture, scale } = pose.trial;
  const [top = 0, bottom = 0] = [
    Math.min(...patches.map(({ y }) => y)),
    Math.max(...patches.map(({ y, height }) => y + height)),
  ];
  await picture.around(
    scaleWindow(
      grown({ x: 0, y: top, width: footprint(pose.trial).width, height: bottom - top }, REACH * unitOf(pose.trial)),
      scale,
    ),
  );
  return (await findAll(pose, patches)).filter(showsTile);
}

/** A canvas of whole tiles at a plain scale is exact if its highest good row is, which spares reading the rest. */
async function asWholeTiles(pose: Pose, scales: readonly Vec[]): Promise<Window | undefined> {
  const weighed = goodAmong(await weighPatches(pose.trial, pose.at, PATCH_SIDE * unitOf(pose.trial)));
  const top = Math.min(...weighed.map(({ y }) => y));
  const own = await inOneBand(
    pose,
    spreadOut(
      weighed.filter(({ y }) => y === top),
      4,
    ),
  );
  const window = own.length >= 2 ? exactWindow(pose.trial, fitTo(own, footprint(pose.trial)), scales) : undefined;
  return window && pose.trial.mosaic.isWholeTiles(window) ? window : undefined;
}

/** A patch can stand out by chance, but not in the same place as others. */
function believed(found: readonly PatchMatch[], tried: number, unit: number): PatchMatch[] {
  const [shifted, stretched] = [agreeing(found, (REACH / 3) * unit, false), agreeing(found, AGREE * unit, true)];
  if (stretched.length >= 4 && stretched.length >= shifted.length) return stretched;
  return shifted.length >= Math.max(2, Math.min(3, tried / 2)) ? shifted : [];
}

/** Where the tile shows in a narrow strip, small patches still lie far enough apart across it to give the scale. */
async function closerFit({ trial }: Pose, own: readonly PatchMatch[]): Promise<Fit | undefined> {
  const [side, size] = [SMALL_SIDE * unitOf(trial), footprint(trial)];
  const matches: PatchMatch[] = [];
  for (const patch of patchesAround(
    own.map(({ middle }) => middle),
    side,
    size,
    SMALL_PATCHES,
  )) {
    const nearest = own.reduce((a, b) => (length(minus(a.middle, patch)) < length(minus(b.middle, patch)) ? a : b));
    matches.push(alignPatch(trial, ...(await excerptsFor(trial, patch, nearest, 0)), patch, nearest));
  }
  const good = matches.filter(showsTile);
  return good.length >= 6 ? fitTo(good, size) : undefined;
}

/** At the scale as it stands. It looks at more patches only while they could make it exact, or nearer. */
async function measure(pose: Pose, scales: readonly Vec[], mayRescale: boolean): Promise<Confirmed | Pose | undefined> {
  const { trial } = pose;
  const [unit, size] = [unitOf(trial), footprint(trial)];
  const patches = spreadOut(
    await weighPatches(trial, pose.at, PATCH_SIDE * unit),
    trial.picture.isSlow ? SLOW_PATCHES : MOST_PATCHES,
  );
  const found: PatchMatch[] = [];
  let result: Confirmed | undefined;
  for (let tried = 0; tried < patches.length; ) {
    const next = patches.slice(tried, tried + Math.max(FIRST_PATCHES, tried));
    found.push(...(await findAll(pose, next)));
    tried += next.length;
    const own = found.filter(showsTile);
    const measures = own.length >= 2 ? own : believed(found, Math.min(tried, FIRST_PATCHES), unit);
    if (measures.length === 0 && own.length === 0) return result;
    if (measures.length === 0) continue;
    const isLast = tried === patches.length && own.length > 0 && !trial.picture.isHuge;
    const [wide, closer] = [fitTo(measures, size), isLast ? await closerFit(pose, own) : undefined];
    const fit = closer && closer.error < wide.error ? closer : wide;
    const isOwn = measures === own || fit === closer;
    // A scale that is out blurs every patch and draws it towards its busiest part, so they are measured again.
    const stretch = Math.max(
      Math.abs(fit.window.width / size.width - 1),
      Math.abs(fit.window.height / size.height - 1),
    );
    const isOut = stretch > Math.max((4 * fit.error) / Math.max(size.width, size.height), isOwn ? 0.0007 : 0.002);
    if (mayRescale && isOut) return refined(pose, fit, unit);
    const exact = isOwn && exactWindow(trial, fit, scales);
    if (exact) return { window: exact };
    result = nearWindow(trial, fit, scales, isOwn);
  }
  return result;
}

/** `scales` are those that the picture may have exactly. The pose's own is one of them, unless it is `rough`. */
export async function confirm(start: Pose, scales: readonly Vec[], rough = false): Promise<Confirmed | undefined> {
  let pose: Pose | undefined = start;
  // Thumbnails are cheap, so they must bear out a huge picture before it is decoded.
  if (rough || start.trial.picture.isHuge || start.trial.step > 2 * REACH * unitOf(start.trial)) {
    pose = (await zoomIn(start)) ?? (rough || start.trial.picture.isHuge ? undefined : start);
    if (!pose) return undefined;
    const close =
      Math.abs(pose.trial.scale.x / start.trial.scale.x - 1) * footprint(pose.trial).width <=
      REACH * unitOf(pose.trial);
    const [was, now] = [footprint(start.trial), footprint(pose.trial)];
    if (!rough && close)
      pose = {
        trial: start.trial,
        at: { x: pose.at.x + (now.width - was.width) / 2, y: pose.at.y + (now.height - was.height) / 2 },
      };
  }
  const whole = pose.trial.picture.isHuge && (await asWholeTiles(pose, scales));
  if (whole) return { window: whole };
  for (let round = 0; ; round++) {
    const result: Confirmed | Pose | undefined = await measure(pose, scales, round < 2);
    if (!result || 'window' in result) return result;
    pose = result;
  }
}

/** Is the picture exactly there? Only its top edge is read, which is quick however large it is. */
export async function confirmTopEdge(subject: Pick<Trial, 'picture' | 'mosaic'>, window: Window): Promise<boolean> {
  const { picture } = subject;
  const content = { window: wholeOf(picture.size), share: 1 };
  const trial = {
    ...subject,
    content,
    scale: { x: picture.size.width / window.width, y: picture.size.height / window.height },
  };
  const unit = unitOf(trial);
  const side = Math.min(PATCH_SIDE * unit, Math.floor(Math.min(window.width, window.height) / 2.5));
  const excerpts = await excerptsFor(trial, { x: 0, y: 0, width: window.width, height: side }, window, 0);
  const patches = [0, 0.33, 0.67, 1].map((along) => ({
    x: Math.floor(along * (window.width - side)),
    y: 0,
    width: side,
    height: side,
  }));
  const own = patches.map((patch) => alignPatch(trial, ...excerpts, patch, window)).filter(showsTile);
  return own.length >= 2 && own.every((match) => length(minus(match, window)) <= 0.15 * unit + 0.75 / trial.scale.x);
}
