import { type Affine, length, type Size } from './affine.ts';
import { dimensions, measure, type Unit } from './measure.ts';
import { groundSize, pixelsAt } from './window.ts';

/** A pixel, and a little for float noise. */
const ONE_PIXEL = 1 + 1e-6;

export function withinAPixel(a: Size, b: Size): boolean {
  return Math.abs(a.width - b.width) <= ONE_PIXEL && Math.abs(a.height - b.height) <= ONE_PIXEL;
}

/** Is there a scale at which `shape` is within a pixel of `image` each way? */
export function sameShape(image: Size, shape: Size): boolean {
  return Math.abs(image.width * shape.height - image.height * shape.width) <= ONE_PIXEL * (shape.width + shape.height);
}

/** Where the base's pixels are not square, an image may keep them or have been made square. */
export function hasShapeOf(image: Size, base: Affine, window: Size): boolean {
  return sameShape(image, window) || sameShape(image, groundSize(base, window));
}

/** Is the cell two or more times as wide, or as high, as the image's shape allows, and exactly so? */
export function spansGap(image: Size, { width, height }: Size): boolean {
  const ratio = (width * image.height) / (height * image.width);
  const [across, down] = [Math.max(1, Math.round(ratio)), Math.max(1, Math.round(1 / ratio))];
  return across * down > 1 && sameShape(image, { width: width / across, height: height / down });
}

/** The size of a cell's image that is `width` pixels wide. */
function sizeAtWidth(window: Size, width: number): Size {
  return { width, height: Math.round((width * window.height) / window.width) };
}

/** Why an image does not fit its cell, if it does not. `usual` is the size of most of its layer. */
export function misfit(
  image: Size,
  usual: Size,
  base: Affine,
  window: Size,
  pixelSize: number | undefined,
  unit?: Unit,
): string | undefined {
  const cell = groundSize(base, window);
  const describe = (cause: string, remedy: string): string => `is ${dimensions(image)} pixels, ${cause}. ${remedy}`;
  const fitting = (): string => `pixel size ${measure(cell.width / image.width, unit)}`;
  if (!hasShapeOf(image, base, window)) {
    const height = (cell.height / image.height) * (length(base.across) / length(base.down));
    return describe(
      `not the shape of its cell (${measure(cell.width, unit)} by ${measure(cell.height, unit)})`,
      `Its width fits at ${fitting()} and its height at ${measure(height, unit)}. ` +
        `Check the neighbours, or export it again at ${dimensions(sizeAtWidth(window, usual.width))}.`,
    );
  }
  if (pixelSize !== undefined && !withinAPixel(image, pixelsAt(base, window, pixelSize))) {
    const needed = dimensions(pixelsAt(base, window, pixelSize));
    return describe(`but at ${measure(pixelSize, unit)} a pixel its cell needs ${needed}`, `It fits at ${fitting()}.`);
  }
  if (withinAPixel(image, usual)) return undefined;
  return describe(
    `but the rest of its layer is ${dimensions(usual)}`,
    `It fits at ${fitting()}; if it was cropped, export it again.`,
  );
}

/** In the base's pixels: how far off its cell a picture may lie and still be in it, as an old photo laid by hand does. */
export function cellSlack({ width, height }: Size): number {
  const side = Math.min(width, height);
  return Math.min(side / 4, Math.max(side / 10, 16));
}
