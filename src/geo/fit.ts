// Whether an image has the right size and shape for the cell of the grid that it is meant to fill.
import { type Affine, length, type Size } from './affine.ts';
import { dimensions, measure, type Unit } from './measure.ts';
import { pixelsAt, sizeInMapUnits } from './window.ts';

/** A tolerance of one pixel, plus a little for floating-point error. */
const ONE_PIXEL = 1 + 1e-6;

export function withinAPixel(a: Size, b: Size): boolean {
  return Math.abs(a.width - b.width) <= ONE_PIXEL && Math.abs(a.height - b.height) <= ONE_PIXEL;
}

/** Whether the two have the same aspect ratio: at some scale, `shape` is within a pixel of `image` in width and height. */
export function sameShape(image: Size, shape: Size): boolean {
  return Math.abs(image.width * shape.height - image.height * shape.width) <= ONE_PIXEL * (shape.width + shape.height);
}

/**
 * Whether an image has the aspect ratio of a window, measured either in the base tile's pixels or in map units. The two
 * differ if the tile's pixels are not square, and an editor may have kept those pixels or made them square.
 */
export function hasShapeOf(image: Size, base: Affine, window: Size): boolean {
  return sameShape(image, window) || sameShape(image, sizeInMapUnits(base, window));
}

/**
 * Whether the cell is exactly 2, 3, … times too wide or too high for the image's aspect ratio. That happens when a tile's
 * size was measured across a missing neighbour.
 */
export function spansGap(image: Size, cell: Size): boolean {
  const ratio = (cell.width * image.height) / (cell.height * image.width);
  const timesTooWide = Math.max(1, Math.round(ratio));
  const timesTooHigh = Math.max(1, Math.round(1 / ratio));
  if (timesTooWide * timesTooHigh <= 1) return false;
  return sameShape(image, { width: cell.width / timesTooWide, height: cell.height / timesTooHigh });
}

/** The size that has the window's aspect ratio and the given width. */
function sizeAtWidth(window: Size, width: number): Size {
  return { width, height: Math.round((width * window.height) / window.width) };
}

/**
 * Why an image does not fit its cell, as text to follow the file name; undefined if it fits.
 *
 * `usualSize` is the size of most images in its layer, `window` is the cell in the base tile's pixels, and `pixelSize`
 * is the one that the user asked for, if any.
 */
export function misfit(
  image: Size,
  usualSize: Size,
  base: Affine,
  window: Size,
  pixelSize: number | undefined,
  unit?: Unit,
): string | undefined {
  const cell = sizeInMapUnits(base, window);
  const describe = (cause: string, advice: string): string => `is ${dimensions(image)} pixels, ${cause}. ${advice}`;
  const fittingPixelSize = (): string => `pixel size ${measure(cell.width / image.width, unit)}`;
  if (!hasShapeOf(image, base, window)) {
    const pixelSizeForHeight = (cell.height / image.height) * (length(base.across) / length(base.down));
    return describe(
      `not the shape of its cell (${measure(cell.width, unit)} by ${measure(cell.height, unit)})`,
      `Its width fits at ${fittingPixelSize()} and its height at ${measure(pixelSizeForHeight, unit)}. ` +
        `Check the neighbours, or export it again at ${dimensions(sizeAtWidth(window, usualSize.width))}.`,
    );
  }
  if (pixelSize !== undefined && !withinAPixel(image, pixelsAt(base, window, pixelSize))) {
    const neededSize = dimensions(pixelsAt(base, window, pixelSize));
    return describe(
      `but at ${measure(pixelSize, unit)} a pixel its cell needs ${neededSize}`,
      `It fits at ${fittingPixelSize()}.`,
    );
  }
  if (withinAPixel(image, usualSize)) return undefined;
  return describe(
    `but the rest of its layer is ${dimensions(usualSize)}`,
    `It fits at ${fittingPixelSize()}; if it was cropped, export it again.`,
  );
}

/**
 * How far a picture may lie from its cell and still count as being in it, in the base tile's pixels. The tolerance is
 * generous because old photos are aligned by hand: a tenth of the cell or 16 pixels, but never over a quarter of it.
 */
export function cellSlack({ width, height }: Size): number {
  const shorterSide = Math.min(width, height);
  return Math.min(shorterSide / 4, Math.max(shorterSide / 10, 16));
}
