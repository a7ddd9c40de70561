import type Sharp from 'sharp';
import { area } from '../geo/window.ts';
import { leastShown } from './bleed.ts';
import { colourspace } from './decode/with-sharp.ts';
import type { Raster } from './fill.ts';

export function sharpOf(sharp: typeof Sharp, { width, height, samples, format }: Raster): ReturnType<typeof Sharp> {
  const space = colourspace(format.bands, format.max > 255);
  return sharp(samples, { raw: { width, height, channels: format.bands as 1 | 2 | 3 | 4 }, limitInputPixels: false })
    .pipelineColourspace(space)
    .toColourspace(space);
}

/** Takes the alpha out, in place. The mask has a bit for each pixel that shows, if any does not. */
export function splitOffMask(raster: Raster, firstBit: 'low' | 'high'): { opaque: Raster; mask?: Uint8Array } {
  const { samples, format } = raster;
  if (!format.alpha) return { opaque: raster };
  const colours = format.bands - 1;
  const pixels = area(raster);
  const mask = new Uint8Array(Math.ceil(pixels / 8));
  let shown = 0;
  const least = leastShown(raster);
  for (let pixel = 0, from = 0, to = 0; pixel < pixels; pixel++, from += colours + 1) {
    if (samples[from + colours]! >= least) {
      mask[pixel >>> 3]! |= firstBit === 'low' ? 1 << (pixel & 7) : 128 >> (pixel & 7);
      shown++;
    }
    for (let band = 0; band < colours; band++) samples[to++] = samples[from + band]!;
  }
  const opaque = {
    ...raster,
    format: { ...format, bands: colours, alpha: false },
    samples: samples.subarray(0, pixels * colours),
  };
  return { opaque, mask: shown < pixels ? mask : undefined };
}

export function jpegOf(sharp: typeof Sharp, raster: Raster, quality: number): Promise<Buffer> {
  // Optimised coding would hold the whole image a second time, to save a few per cent.
  return sharpOf(sharp, raster).jpeg({ quality, progressive: false, optimiseCoding: false }).toBuffer();
}
