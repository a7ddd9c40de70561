// Gives transparent pixels the colour of the nearest visible pixel, which is called bleeding. The colour under a mask
// matters: JPEG makes ringing artefacts at a sharp edge, and QGIS may take a pixel's colour from an overview but its
// mask from the full-size image, one pixel away.
import type { Raster } from '../resample/fill.ts';

/** How many pixels colours are extended under a mask before white begins. GDAL shrinks a JPEG by up to this factor. */
export const BLEED_PIXELS = 8;
/**
 * A pixel whose alpha is below this fraction is transparent in a mask, and any other is fully opaque. It is low, so
 * that a near-infrared band that was mistaken for alpha does not hide the photo.
 */
export const MASK_ALPHA_THRESHOLD = 1 / 8;
/** The distance that marks a pixel that has not been given a colour yet. */
const UNCOLOURED = 255;
/**
 * For each distance, the distance of the next pixel along. It stops below `UNCOLOURED`, so that a coloured pixel is
 * never `UNCOLOURED`.
 */
const NEXT_DISTANCE = Uint8Array.from({ length: UNCOLOURED + 1 }, (_, at) => (at < UNCOLOURED - 1 ? at + 1 : at));

/** The lowest alpha value, at the raster's bit depth, that is visible in a one-bit mask. */
export function minVisibleAlpha({ format }: Raster): number {
  return Math.ceil(MASK_ALPHA_THRESHOLD * format.max);
}

/**
 * Makes one bleeding pass, from the top left if `direction` is 1 and from the bottom right if it is -1. A transparent
 * pixel takes the colour of the previous one in its row or column, if that gives a shorter path to a visible pixel.
 */
function bleedPass(
  { samples, width, height, format: { bands } }: Raster,
  distance: Uint8Array,
  reach: number,
  direction: 1 | -1,
): void {
  let i = direction > 0 ? 0 : distance.length - 1;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i += direction) {
      if (distance[i] === 0) continue;
      const byRow = x > 0 ? NEXT_DISTANCE[distance[i - direction]!]! : UNCOLOURED;
      const byColumn = y > 0 ? NEXT_DISTANCE[distance[i - direction * width]!]! : UNCOLOURED;
      const next = Math.min(byRow, byColumn);
      if (next >= distance[i]! || next > reach) continue;
      distance[i] = next;
      const from = i - (next === byRow ? direction : direction * width);
      for (let band = 0; band < bands - 1; band++) samples[i * bands + band] = samples[from * bands + band]!;
    }
  }
}

/**
 * Colours the transparent pixels within `reach` of a visible pixel, and paints the others white. Alpha is unchanged.
 * `coloured` lists the indexes of transparent pixels that already have their colour.
 */
export function bleed(raster: Raster, reach = Infinity, coloured: Iterable<number> = []): void {
  const { samples, width, height, format } = raster;
  if (!format.alpha) return;
  const { bands, max } = format;
  const minAlpha = minVisibleAlpha(raster);
  const distance = new Uint8Array(width * height);
  let transparentCount = 0;
  for (let i = 0; i < distance.length; i++) {
    if (samples[(i + 1) * bands - 1]! >= minAlpha) continue;
    distance[i] = UNCOLOURED;
    transparentCount++;
  }
  if (transparentCount === 0) return;
  for (const i of coloured) distance[i] = 0;

  // One pass in each direction finds the nearest visible pixel by Manhattan distance.
  for (const direction of [1, -1] as const) bleedPass(raster, distance, reach, direction);
  for (let i = 0; i < distance.length; i++) {
    if (distance[i] === UNCOLOURED) for (let band = 0; band < bands - 1; band++) samples[i * bands + band] = max;
  }
}
