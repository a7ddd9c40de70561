// A picture's alpha band, compressed so that it can be held in memory and passed between processes. It is kept in square
// blocks. Transparent blocks are left out, and equal blocks share their data, so a huge canvas with one photo on it
// takes only a few kilobytes.

import zlib from 'node:zlib';
import type Sharp from 'sharp';
import { TAG, type TiffDirectory, tiffDirectories } from '../../formats/headers/tiff-directory.ts';
import { minus, type Size } from '../../geo/affine.ts';
import { intersection, type Window, wholeOf } from '../../geo/window.ts';
import { allocateSamples, type Decoded } from '../decode/decoded.ts';
import { openImage, retryPastHarmlessWarnings } from '../decode/open-image.ts';

/** The side of a block, in pixels. The rows of a block are this long even where the picture ends sooner. */
export const BLOCK_SIDE = 256;
const TRANSPARENT_BLOCK = Buffer.alloc(BLOCK_SIDE * BLOCK_SIDE);

export interface AlphaBlock {
  /** The pixels of the picture that the block holds. */
  readonly window: Window;
  /** The index of its data in `AlphaMap.patterns`. */
  readonly pattern: number;
}

export interface AlphaMap {
  readonly blocks: readonly AlphaBlock[];
  /** Each distinct block's alpha values from 0 to 255, deflated, in base64. */
  readonly patterns: readonly string[];
}

/** Builds an alpha map from `deflated`, which has the compressed data of every block, row by row from the top left. */
function collectBlocks(size: Size, deflated: readonly Buffer[]): AlphaMap {
  const columns = Math.ceil(size.width / BLOCK_SIDE);
  const blocks: AlphaBlock[] = [];
  const patterns: string[] = [];
  // The index of each pattern seen so far, or undefined for one that is wholly transparent.
  const indexes = new Map<string, number | undefined>();
  for (const [i, data] of deflated.entries()) {
    const text = data.toString('base64');
    if (!indexes.has(text)) {
      const isTransparent = zlib.inflateSync(data).equals(TRANSPARENT_BLOCK);
      indexes.set(text, isTransparent ? undefined : patterns.push(text) - 1);
    }
    const pattern = indexes.get(text);
    const corner = { x: BLOCK_SIDE * (i % columns), y: BLOCK_SIDE * Math.floor(i / columns) };
    const window = intersection({ ...corner, width: BLOCK_SIDE, height: BLOCK_SIDE }, wholeOf(size));
    if (window && pattern !== undefined) blocks.push({ window, pattern });
  }
  return { blocks, patterns };
}

/**
 * Reads the alpha band of a file that sharp can open. This decodes the whole file, once, and needs no scratch space.
 */
export async function alphaMapOf(sharp: typeof Sharp, file: string): Promise<AlphaMap> {
  const tiff = await retryPastHarmlessWarnings(file, () =>
    openImage(sharp, file)
      .ensureAlpha()
      .extractChannel('alpha')
      .tiff({ compression: 'deflate', predictor: 'none', tile: true, tileWidth: BLOCK_SIDE, tileHeight: BLOCK_SIDE })
      .toBuffer(),
  );
  const { first, values }: TiffDirectory = tiffDirectories((at, length) => tiff.subarray(at, at + length)).next().value;
  const lengths = values(TAG.tileBytes, Infinity);
  const deflated = values(TAG.tileOffsets, Infinity).map((start, i) => tiff.subarray(start, start + lengths[i]!));
  return collectBlocks({ width: first(TAG.width, 0), height: first(TAG.height, 0) }, deflated);
}

/** Reads the alpha of an image whose mask or no-data value the decoder has turned into an alpha band. */
export async function alphaMapOfDecoded(image: Decoded, size: Size): Promise<AlphaMap> {
  const { bands, alpha, max } = image.format;
  const row = allocateSamples(image.format, size.width * bands);
  const deflated: Buffer[] = [];
  for (let top = 0; top < size.height; top += BLOCK_SIDE) {
    const height = Math.min(BLOCK_SIDE, size.height - top);
    const blocks = Array.from({ length: Math.ceil(size.width / BLOCK_SIDE) }, () => Buffer.from(TRANSPARENT_BLOCK));
    await image.ready(top + height);
    for (let y = 0; y < height; y++) {
      image.read(top + y, 0, row);
      for (let x = 0; x < size.width; x++) {
        // Rounding up keeps the faintest 16-bit pixel visible.
        const opacity = alpha ? Math.ceil((255 * row[(x + 1) * bands - 1]!) / max) : 255;
        blocks[Math.floor(x / BLOCK_SIDE)]![y * BLOCK_SIDE + (x % BLOCK_SIDE)] = opacity;
      }
    }
    deflated.push(...blocks.map((block) => zlib.deflateSync(block, { level: 1 })));
  }
  return collectBlocks(size, deflated);
}

/** The alpha values of a block, in rows of `BLOCK_SIDE`. Values beyond the block's window are meaningless. */
export function alphaOfBlock({ patterns }: AlphaMap, { pattern }: AlphaBlock): Uint8Array {
  return zlib.inflateSync(Buffer.from(patterns[pattern]!, 'base64'));
}

/** Whether any value in `part`, which is in the block's own pixels, is `minAlpha` or more. */
export function hasVisiblePixel(alpha: Uint8Array, { x, y, width, height }: Window, minAlpha: number): boolean {
  for (let start = y * BLOCK_SIDE + x; start < (y + height) * BLOCK_SIDE; start += BLOCK_SIDE) {
    for (let i = start; i < start + width; i++) if (alpha[i]! >= minAlpha) return true;
  }
  return false;
}

/** Whether any pixel of the window, which is in whole pixels, has an alpha of `minAlpha` or more, out of 255. */
export function showsIn(map: AlphaMap, window: Window, minAlpha: number): boolean {
  return map.blocks.some((block) => {
    const shared = intersection(block.window, window);
    if (!shared) return false;
    return hasVisiblePixel(alphaOfBlock(map, block), { ...shared, ...minus(shared, block.window) }, minAlpha);
  });
}
