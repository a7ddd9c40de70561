// The first, rough look: a thumbnail of the picture, tried everywhere on a thumbnail of the ground.

import { type Size, times, type Vec } from '../../geo/affine.ts';
import type { Strip } from '../../geo/layout.ts';
import { area, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import type { Content } from './content.ts';
import { bestPlaces, highest, type Peak, powerOfTwo, spectrumOf } from './correlate.ts';
import { centred, type Edges, edgesOf } from './edges.ts';
import { emptyGrey } from './grey.ts';
import type { Picture } from './picture.ts';
import type { ReferenceMosaic } from './reference-mosaic.ts';

/** A picture, on one ground at one scale. */
export interface Trial {
  readonly picture: Picture;
  readonly content: Content;
  readonly mosaic: ReferenceMosaic;
  /** The picture's pixels for each of the ground's. */
  readonly scale: Vec;
  /** The ground's pixels for each of a thumbnail's. */
  readonly step: number;
}

export const CANDIDATES = 5;
/** The close look that follows has to search this far around. */
const LARGEST_STEP = 128;
/** A thumbnail narrower than this says too little. */
const LEAST_SIDE = 20;
/** The pixels of ground thumbnail that one trial may take: so much for each tile, but no less than this in all. */
const PIXELS_PER_TILE = 0.6e6;
const LEAST_PIXELS = 1e6;
/** Up to this much of a picture may hang off the edge of the tiles, each way. */
const OVERHANG = 0.6;
const USUAL_BLOCK = 256;

export function footprint({ picture, scale }: Pick<Trial, 'picture' | 'scale'>): Size {
  return { width: picture.size.width / scale.x, height: picture.size.height / scale.y };
}

/** The picture's content, in the ground's pixels from the picture's top left. */
export function contentOnGround({ content, scale }: Pick<Trial, 'content' | 'scale'>): Window {
  return scaleWindow(content.window, { x: 1 / scale.x, y: 1 / scale.y });
}

/** Steps come in a few sizes only, 8, 11.3, 16 and so on, so that many looks can share thumbnails and the ground's blocks. */
export function usualStep(step: number): number {
  return Math.SQRT2 ** Math.round(2 * Math.log2(step));
}

/** With a thumbnail that shows about `side` pixels of content each way. Nothing if that would be too small or too large to find. */
export function trialOf(
  subject: Pick<Trial, 'picture' | 'content'>,
  mosaic: ReferenceMosaic,
  scale: Vec,
  side: number,
): Trial | undefined {
  const size = contentOnGround({ ...subject, scale });
  const shown = area(size) * subject.content.share;
  const narrowest = Math.min(size.width, size.height);
  const budget = Math.max(LEAST_PIXELS, PIXELS_PER_TILE * mosaic.tiles.length);
  const wanted = Math.min(Math.sqrt(shown) / side, narrowest / (side / 2), LARGEST_STEP);
  const affordable = Math.max(wanted, Math.sqrt(mosaic.pixels / budget));
  const step = Math.max(1, 1 / scale.x, usualStep(affordable));
  const fits = narrowest / step >= LEAST_SIDE && shown * (1 - OVERHANG) ** 2 <= mosaic.pixels;
  return fits ? { ...subject, mosaic, scale, step } : undefined;
}

export async function thumbnailOf(trial: Trial): Promise<Edges> {
  const { picture, content, scale, step } = trial;
  const { width, height } = contentOnGround(trial);
  const size = { width: Math.floor(width / step), height: Math.floor(height / step) };
  const window = { ...scaleWindow(wholeOf(size), times(scale, step)), x: content.window.x, y: content.window.y };
  return centred(edgesOf(await picture.draw(window, emptyGrey(size), false)));
}

/**
 * How the ground is cut into blocks along one axis, in thumbnail pixels. A block serves `places` positions.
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

/** The likeliest places for the picture's top left, in the ground's pixels, best first. */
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
  // Only blocks that touch a tile are tried, so the empty ground beside a corridor costs nothing.
  const blocks = new Map<string, Vec>();
  for (const { x, y, width, height } of tiles) {
    const range = ({ first, places }: typeof across, start: number, size: number, side: number): number[] => {
      const [from = 0, to = 0] = [start - OVERHANG * side, start + size - (1 - OVERHANG) * side].map((at) =>
        Math.floor((at - first) / places),
      );
      return Array.from({ length: Math.max(1, to - from + 1) }, (_, i) => first + (from + i) * places);
    };
    for (const top of range(down, y, height, thumbnail.height)) {
      for (const left of range(across, x, width, thumbnail.width)) blocks.set(`${left},${top}`, { x: left, y: top });
    }
  }

  const size = { width: across.block, height: down.block };
  const spectrum = spectrumOf(thumbnail, size);
  const peaks: Peak[] = [];
  for (const [done, block] of [...blocks.values()].entries()) {
    const under = await mosaic.spectrum(scaleWindow({ ...block, ...size }, { x: step, y: step }), size);
    const found = bestPlaces(under, spectrum, { width: across.places, height: down.places }, CANDIDATES);
    peaks.push(...found.map(({ x, y, score }) => ({ x: x + block.x, y: y + block.y, score })));
    onProgress?.((done + 1) / blocks.size);
  }
  const content = contentOnGround(trial);
  return highest(peaks, CANDIDATES).map(({ x, y, score }) => ({
    x: x * step - content.x,
    y: y * step - content.y,
    score,
  }));
}
