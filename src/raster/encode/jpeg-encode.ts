import type Sharp from 'sharp';
import type { Size, Vec } from '../../geo/affine.ts';
import { area } from '../../geo/window.ts';
import { colourspace } from '../decode/with-sharp.ts';
import type { Raster } from '../resample/fill.ts';
import { minVisibleAlpha } from './bleed.ts';

/** Where a raster lies in a larger image, and that image's size. */
interface EnclosingImage {
  readonly at: Vec;
  readonly size: Size;
}

/** A sharp image of the raster's samples, which keeps their bands and bit depth. */
export function rasterToSharp(
  sharp: typeof Sharp,
  { width, height, samples, format }: Raster,
): ReturnType<typeof Sharp> {
  const space = colourspace(format.bands, format.max > 255);
  return sharp(samples, { raw: { width, height, channels: format.bands as 1 | 2 | 3 | 4 }, limitInputPixels: false })
    .pipelineColourspace(space)
    .toColourspace(space);
}

/**
 * Separates a raster into its colours and a one-bit mask, overwriting its samples. The mask covers the larger image
 * `within`, which is transparent outside the raster. No mask is returned if every pixel is visible.
 */
export function splitOffMask(
  raster: Raster,
  firstBit: 'low' | 'high',
  within: EnclosingImage = { at: { x: 0, y: 0 }, size: raster },
): { opaque: Raster; mask?: Uint8Array } {
  const { samples, format, width, height } = raster;
  if (!format.alpha) return { opaque: raster };
  const colours = format.bands - 1;
  const mask = new Uint8Array(Math.ceil(area(within.size) / 8));
  let visibleCount = 0;
  const minAlpha = minVisibleAlpha(raster);
  const flip = firstBit === 'low' ? 0 : 7;
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    const first = (within.at.y + y) * within.size.width + within.at.x;
    for (let pixel = first; pixel < first + width; pixel++, from += colours + 1) {
      if (samples[from + colours]! >= minAlpha) {
        mask[pixel >>> 3]! |= 1 << ((pixel & 7) ^ flip);
        visibleCount++;
      }
      for (let band = 0; band < colours; band++) samples[to++] = samples[from + band]!;
    }
  }
  const opaque = {
    ...raster,
    format: { ...format, bands: colours, alpha: false },
    samples: samples.subarray(0, area(raster) * colours),
  };
  return { opaque, mask: visibleCount < area(within.size) ? mask : undefined };
}

/**
 * Encodes an opaque raster as a baseline JPEG. With `within`, it is padded with white to the size of that larger image.
 */
export function jpegOf(sharp: typeof Sharp, raster: Raster, quality: number, within?: EnclosingImage): Promise<Buffer> {
  const image = rasterToSharp(sharp, raster);
  if (within) {
    const { at, size } = within;
    const right = size.width - at.x - raster.width;
    const bottom = size.height - at.y - raster.height;
    image.extend({ left: at.x, top: at.y, right, bottom, background: 'white' });
  }
  // Optimised coding would hold the whole image a second time, to save a few per cent.
  return image.jpeg({ quality, progressive: false, optimiseCoding: false }).toBuffer();
}
