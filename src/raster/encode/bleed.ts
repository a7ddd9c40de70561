// What lies under a mask still matters: JPEG rings at it, and QGIS may take a pixel's colour from an overview but its
// mask from the full-size image, a pixel away. So clear pixels get the colour of the nearest that shows.
import type { Raster } from '../resample/fill.ts';

/** In pixels: how far colours run on under a mask before the white starts. GDAL shrinks a JPEG by up to this much. */
export const BLEED = 8;
/** A pixel with less alpha than this share is clear in a mask. More shows in full, as near-infrared taken for alpha must. */
export const FAINTEST = 1 / 8;
const FAR = 255;
/** By distance: that of a pixel one further on. Only one that has no colour is FAR. */
const FURTHER = Uint8Array.from({ length: FAR + 1 }, (_, at) => (at < FAR - 1 ? at + 1 : at));

export function leastShown({ format }: Raster): number {
  return Math.ceil(FAINTEST * format.max);
}

/**
 * One pass, from the top left if `way` is 1 and from the bottom right if it is -1. A clear pixel takes the colour of the
 * one before it in its row or its column, if that leads nearer to a pixel that shows.
 */
function sweep(
  { samples, width, height, format: { bands } }: Raster,
  distance: Uint8Array,
  reach: number,
  way: 1 | -1,
): void {
  let i = way > 0 ? 0 : distance.length - 1;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i += way) {
      if (distance[i] === 0) continue;
      const byRow = x > 0 ? FURTHER[distance[i - way]!]! : FAR;
      const byColumn = y > 0 ? FURTHER[distance[i - way * width]!]! : FAR;
      const next = Math.min(byRow, byColumn);
      if (next >= distance[i]! || next > reach) continue;
      distance[i] = next;
      const from = i - (next === byRow ? way : way * width);
      for (let band = 0; band < bands - 1; band++) samples[i * bands + band] = samples[from * bands + band]!;
    }
  }
}

/**
 * Colours the clear pixels within `reach` of one that shows, and paints the rest white. Alpha stays as it is.
 * `coloured` are clear pixels that have their colour already.
 */
export function bleed(raster: Raster, reach = Infinity, coloured: Iterable<number> = []): void {
  const { samples, width, height, format } = raster;
  if (!format.alpha) return;
  const { bands, max } = format;
  const least = leastShown(raster);
  const distance = new Uint8Array(width * height);
  let clear = 0;
  for (let i = 0; i < distance.length; i++) {
    if (samples[(i + 1) * bands - 1]! >= least) continue;
    distance[i] = FAR;
    clear++;
  }
  if (clear === 0) return;
  for (const i of coloured) distance[i] = 0;

  // There and back finds the nearest by city blocks.
  for (const way of [1, -1] as const) sweep(raster, distance, reach, way);
  for (let i = 0; i < distance.length; i++) {
    if (distance[i] === FAR) for (let band = 0; band < bands - 1; band++) samples[i * bands + band] = max;
  }
}
