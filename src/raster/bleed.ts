// What lies under a mask still matters: JPEG rings at it, and QGIS may take a pixel's colour from an overview but its
// mask from the full-size image, a pixel away. So clear pixels get the colour of the nearest that shows.
import type { Raster } from './fill.ts';

/** A pixel with less alpha than this share is clear in a mask. More shows in full, as near-infrared taken for alpha must. */
const FAINTEST = 1 / 8;
const FAR = 255;

export function leastShown({ format }: Raster): number {
  return Math.ceil(FAINTEST * format.max);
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

  const take = (to: number, from: number): void => {
    const next = Math.min(distance[from]! + 1, FAR - 1);
    if (distance[from] === FAR || next >= distance[to]! || next > reach) return;
    distance[to] = next;
    for (let band = 0; band < bands - 1; band++) samples[to * bands + band] = samples[from * bands + band]!;
  };
  // From the top left and then back, which finds the nearest by city blocks.
  for (let i = 0; i < distance.length; i++) {
    if (distance[i] === 0) continue;
    if (i % width > 0) take(i, i - 1);
    if (i >= width) take(i, i - width);
  }
  for (let i = distance.length - 1; i >= 0; i--) {
    if (distance[i] === 0) continue;
    if (i % width < width - 1) take(i, i + 1);
    if (i + width < distance.length) take(i, i + width);
    if (distance[i] === FAR) for (let band = 0; band < bands - 1; band++) samples[i * bands + band] = max;
  }
}
