// All that planning needs to know about a picture's transparency, from one pass over its pixels.

import fs from 'node:fs';
import path from 'node:path';
import type Sharp from 'sharp';
import { unpackMask } from '../../formats/jpeg/mask.ts';
import { type Window, wholeOf } from '../../geo/window.ts';
import { decode } from '../decode/decode.ts';
import { decodeFailure } from '../decode/decoded.ts';
import { retryPastHarmlessWarnings } from '../decode/open-image.ts';
import { canDecodeWithSharp } from '../decode/with-geotiff.ts';
import type { RasterFile } from '../jobs.ts';
import { type AlphaMap, alphaMapOf, alphaMapOfDecoded, alphaOfBlock, BLOCK_SIDE } from './alpha-map.ts';
import { paintedAreaOfAlpha, paintedAreaOfMask } from './painted-area.ts';
import { LEAST_ALPHA_IN_MASK } from './transparent-pieces.ts';

export interface Transparency {
  readonly alphaMap: AlphaMap;
  /** Rectangles, in the picture's pixels, that cover all that is visible. Empty if it is wholly transparent. */
  readonly painted: readonly Window[];
  /** Some area is semi-transparent, as when a photo is feathered or is left at less than full opacity. */
  readonly hasSoftEdges: boolean;
}

/** An alpha that is closer than this to 0 or to 255 looks fully transparent or fully opaque. */
const ALPHA_TOLERANCE = 8;
/** The side of a test square, in pixels. The anti-aliased edge of a rotated or scaled photo is narrower than this. */
const SQUARE_SIDE = 4;
const MIN_SOFT_SQUARES = 16;

/** How many test squares in a block are semi-transparent at all four corners. */
function countSoftSquares(alpha: Uint8Array, { width, height }: Window): number {
  const isSoft = (at: number): boolean => alpha[at]! >= ALPHA_TOLERANCE && alpha[at]! <= 255 - ALPHA_TOLERANCE;
  const corners = [0, SQUARE_SIDE, SQUARE_SIDE * BLOCK_SIDE, SQUARE_SIDE * BLOCK_SIDE + SQUARE_SIDE];
  let squares = 0;
  for (let y = 0; y + SQUARE_SIDE < height; y += SQUARE_SIDE) {
    for (let x = 0; x + SQUARE_SIDE < width; x += SQUARE_SIDE) {
      if (corners.every((corner) => isSoft(y * BLOCK_SIDE + x + corner))) squares++;
    }
  }
  return squares;
}

/** Whether enough of the picture is semi-transparent to be more than an anti-aliased edge. */
function hasSoftArea(map: AlphaMap): boolean {
  const hardPatterns = new Set<number>();
  let squares = 0;
  for (const block of map.blocks) {
    if (hardPatterns.has(block.pattern)) continue;
    const inBlock = countSoftSquares(alphaOfBlock(map, block), block.window);
    if (inBlock === 0) hardPatterns.add(block.pattern);
    squares += inBlock;
    if (squares >= MIN_SOFT_SQUARES) return true;
  }
  return false;
}

/** Whether an alpha band that sharp can read is the file's only kind of transparency, as in whatever GIMP exports. */
export function hasPlainAlpha(file: RasterFile): boolean {
  const { header, noData, maskFile } = file;
  return Boolean(header.alpha && !header.masked && !maskFile) && noData === undefined && canDecodeWithSharp(file);
}

async function readAlphaMap(sharp: typeof Sharp, file: RasterFile, scratch?: string): Promise<AlphaMap | undefined> {
  const filePath = path.join(file.dir, file.source);
  if (hasPlainAlpha(file))
    return alphaMapOf(sharp, filePath).catch((error) => Promise.reject(decodeFailure(file.source, error)));
  if (scratch === undefined) return undefined;
  return retryPastHarmlessWarnings(filePath, async () => {
    const image = await decode(sharp, file, path.join(scratch, 'decoded'), false);
    const map = await alphaMapOfDecoded(image, file.header);
    await image.finish();
    return map;
  });
}

/**
 * Decodes the whole file, and so throws if it is damaged anywhere. Returns null if the file can only be decoded through
 * a `scratch` folder, and none is given.
 */
export async function readTransparency(
  sharp: typeof Sharp,
  file: RasterFile,
  scratch?: string,
): Promise<Transparency | null> {
  const alphaMap = await readAlphaMap(sharp, file, scratch);
  if (!alphaMap) return null;
  const hasSoftEdges = hasSoftArea(alphaMap);
  // A picture with hard edges is cut into JPEGs, whose masks drop the faintest pixels.
  const minAlpha = hasSoftEdges ? ALPHA_TOLERANCE : LEAST_ALPHA_IN_MASK;
  return { alphaMap, hasSoftEdges, painted: paintedAreaOfAlpha(alphaMap, file.header, minAlpha) };
}

/**
 * Reads only the painted area of a file, or returns null as `readTransparency` does. A JPEG with a mask after its end,
 * as most segments are, does not have to be decoded.
 */
export async function readPaintedArea(
  sharp: typeof Sharp,
  file: RasterFile,
  scratch?: string,
): Promise<readonly Window[] | null> {
  const { dir, source, header, maskStart, maskFile } = file;
  if (!maskStart || maskFile) return (await readTransparency(sharp, file, scratch))?.painted ?? null;
  const bits = unpackMask(fs.readFileSync(path.join(dir, source)).subarray(maskStart, -4), header);
  return bits ? paintedAreaOfMask(bits, header) : [wholeOf(header)];
}
