import type { Size } from './affine.ts';

/** The scales that people usually choose, the likeliest first. */
export const PLAIN_SCALES = [1, 4, 2, 5, 3, 8, 10, 6, 0.5, 0.25, 7, 9];
/** A pixel size is round if it is one of these times a power of ten. */
const ROUND_DIGITS = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 8];

export function sameScale(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-6 * b;
}

export function isPlainScale(scale: number): boolean {
  return [0.25, 0.5, Math.round(scale)].some((plain) => sameScale(scale, plain));
}

/** The scales from a quarter to ten that give a round pixel size, such as 0.15 from 0.4, and are not plain ones. */
export function roundPixelScales(basePixel: number): number[] {
  const power = 10 ** Math.floor(Math.log10(basePixel));
  return [0.1, 1, 10]
    .flatMap((factor) => ROUND_DIGITS.map((digits) => basePixel / (digits * factor * power)))
    .filter((scale) => scale > 0.25 && scale < 10 && !isPlainScale(scale));
}

/** The scale of `size` relative to `of`, if it is a whole number, a half or a quarter to within a pixel each way. */
export function plainScaleOf(size: Size, of: Size): number | undefined {
  const scale = size.width >= of.width ? Math.round(size.width / of.width) : 1 / Math.round(of.width / size.width);
  const across = size.width - scale * of.width;
  const down = size.height - scale * of.height;
  return isPlainScale(scale) && Math.max(Math.abs(across), Math.abs(down)) < 1 ? scale : undefined;
}
