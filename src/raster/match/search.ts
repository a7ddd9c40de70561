// The first stage of a search: a thumbnail of the picture is tried at every position on a thumbnail of the mosaic.

import { type Size, times, type Vec } from '../../geo/affine.ts';
import type { Strip } from '../../geo/layout.ts';
import { area, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import type { Content } from './content.ts';
import { bestPositions, highestPeaks, type Peak, powerOfTwo, spectrumOf } from './correlate.ts';
import { centred, type Edges, edgesOf } from './edges.ts';
import { emptyGrey } from './grey.ts';
import type { Picture } from './picture.ts';
import type { ReferenceMosaic } from './reference-mosaic.ts';

/** An attempt to find a picture on one mosaic at one scale. */
export interface Trial {
  readonly picture: Picture;
  readonly content: Content;
  readonly mosaic: ReferenceMosaic;
  /** Picture pixels per mosaic pixel. */
  readonly scale: Vec;
  /** Mosaic pixels per thumbnail pixel. */
  readonly step: number;
}

/** The number of positions that a search keeps. */
export const MAX_CANDIDATES = 5;
/** The limit on a trial's `step`, since the next stage has to search that far around each candidate. */
const LARGEST_STEP = 128;
/** A thumbnail narrower than this has too little detail to match. */
const MIN_THUMBNAIL_SIDE = 20;
/** The mosaic's thumbnail may have this many pixels per tile, or `MIN_PIXEL_BUDGET` in total if that is more. */
const PIXELS_PER_TILE = 0.6e6;
const MIN_PIXEL_BUDGET = 1e6;
/** Up to this fraction of a picture's width or height may lie beyond the edge of the tiles. */
const OVERHANG = 0.6;
const USUAL_BLOCK = 256;

/** The picture's size in mosaic pixels. */
export function sizeInMosaic({ picture, scale }: Pick<Trial, 'picture' | 'scale'>): Size {
  return { width: picture.size.width / scale.x, height: picture.size.height / scale.y };
}

/** The bounding box of the picture's detail, in mosaic pixels from the picture's top-left corner. */
export function contentInMosaic({ content, scale }: Pick<Trial, 'content' | 'scale'>): Window {
  return scaleWindow(content.window, { x: 1 / scale.x, y: 1 / scale.y });
}

/** Rounds a step to a power of √2 (8, 11.3, 16 and so on), so that many trials can share thumbnails and spectra. */
export function roundStep(step: number): number {
  return Math.SQRT2 ** Math.round(2 * Math.log2(step));
}

/**
 * A trial whose thumbnail shows the picture's detail at about `side` pixels each way. Undefined if the picture would be
 * too small or too large to find at this scale.
 */
export function trialOf(
  subject: Pick<Trial, 'picture' | 'content'>,
  mosaic: ReferenceMosaic,
  scale: Vec,
  side: number,
): Trial | undefined {
  const size = contentInMosaic({ ...subject, scale });
  const detailArea = area(size) * subject.content.share;
  const narrowest = Math.min(size.width, size.height);
  const budget = Math.max(MIN_PIXEL_BUDGET, PIXELS_PER_TILE * mosaic.tiles.length);
  const wanted = Math.min(Math.sqrt(detailArea) / side, narrowest / (side / 2), LARGEST_STEP);
  const affordable = Math.max(wanted, Math.sqrt(mosaic.pixels / budget));
  const step = Math.max(1, 1 / scale.x, roundStep(affordable));
  const fits = narrowest / step >= MIN_THUMBNAIL_SIDE && detailArea * (1 - OVERHANG) ** 2 <= mosaic.pixels;
  return fits ? { ...subject, mosaic, scale, step } : undefined;
}

/** The edges of the picture's detailed part, at the trial's thumbnail resolution. */
export async function thumbnailOf(trial: Trial): Promise<Edges> {
  const { picture, content, scale, step } = trial;
  const { width, height } = contentInMosaic(trial);
  const size = { width: Math.floor(width / step), height: Math.floor(height / step) };
  const window = { ...scaleWindow(wholeOf(size), times(scale, step)), x: content.window.x, y: content.window.y };
  return centred(edgesOf(await picture.draw(window, emptyGrey(size), false)));
}

/**
 * How the mosaic is divided into FFT blocks along one axis, in thumbnail pixels. The first block starts at `first`.
 * Each is `block` long, and tests `places` positions.
 *
 * @example A thumbnail 50 wide counts as 64. In a block of 256 it fits at 192 places, so blocks start 192 apart.
 */
function blocksAlong(strips: readonly Strip[], exactSide: number): { first: number; block: number; places: number } {
  const side = 64 * Math.ceil(exactSide / 64);
  const first = Math.floor(Math.min(...strips.map(({ start }) => start)) - OVERHANG * side);
  const end = Math.max(...strips.map(({ start, length }) => start + length)) + OVERHANG * side;
  const block = Math.min(
    powerOfTwo(end - first + 1),
    Math.max(USUAL_BLOCK, powerOfTwo(side <= 256 ? 3 * side : 1.5 * side)),
  );
  return { first, block, places: Math.max(1, block - side) };
}

/** The likeliest positions for the picture's top-left corner, in mosaic pixels, best first. */
export async function search(trial: Trial, onProgress?: (fraction: number) => void): Promise<Peak[]> {
  const { mosaic, step } = trial;
  const thumbnail = await thumbnailOf(trial);

  const tiles = mosaic.tiles.map(({ window }) => scaleWindow(window, { x: 1 / step, y: 1 / step }));
  const across = blocksAlong(
    tiles.map(({ x, width }) => ({ start: x, length: width })),
    thumbnail.width,
  );
  const down = blocksAlong(
    tiles.map(({ y, height }) => ({ start: y, length: height })),
    thumbnail.height,
  );
  // Only blocks that touch a tile are searched, so the empty area beside a narrow line of tiles costs nothing.
  const blocks = new Map<string, Vec>();
  for (const { x, y, width, height } of tiles) {
    const blockStarts = ({ first, places }: typeof across, start: number, size: number, side: number): number[] => {
      const [from = 0, to = 0] = [start - OVERHANG * side, start + size - (1 - OVERHANG) * side].map((at) =>
        Math.floor((at - first) / places),
      );
      return Array.from({ length: Math.max(1, to - from + 1) }, (_, i) => first + (from + i) * places);
    };
    for (const top of blockStarts(down, y, height, thumbnail.height)) {
      for (const left of blockStarts(across, x, width, thumbnail.width))
        blocks.set(`${left},${top}`, { x: left, y: top });
    }
  }

  const size = { width: across.block, height: down.block };
  const spectrum = spectrumOf(thumbnail, size);
  const peaks: Peak[] = [];
  for (const [done, block] of [...blocks.values()].entries()) {
    const blockSpectrum = await mosaic.spectrum(scaleWindow({ ...block, ...size }, { x: step, y: step }), size);
    const found = bestPositions(blockSpectrum, spectrum, { width: across.places, height: down.places }, MAX_CANDIDATES);
    peaks.push(...found.map(({ x, y, score }) => ({ x: x + block.x, y: y + block.y, score })));
    onProgress?.((done + 1) / blocks.size);
  }
  const content = contentInMosaic(trial);
  return highestPeaks(peaks, MAX_CANDIDATES).map(({ x, y, score }) => ({
    x: x * step - content.x,
    y: y * step - content.y,
    score,
  }));
}
