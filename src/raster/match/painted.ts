// Only the painted part of a huge, mostly transparent canvas is kept in memory, so that it is decoded just once.

import type Sharp from 'sharp';
import { minus, type Size, type Vec } from '../../geo/affine.ts';
import { pixelsAround } from '../../geo/pixels-around.ts';
import { area, grown, intersection, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { alphaMapOf } from '../alpha/alpha-map.ts';
import { openImage } from '../decode/open-image.ts';
import { averaged, type Grey } from './grey.ts';

/** Transparent pixels are compared as this grey level, which is CSS's "gray". */
const TRANSPARENT_GREY = 128;
const MAX_PIXELS = 200e6;
/** The box includes this many transparent pixels on each side, so that a thumbnail's edge is averaged with them. */
const MARGIN = 128;

/** The parts of a picture that are not transparent, or undefined unless some of its top row is transparent. */
async function readPaintedParts(sharp: typeof Sharp, file: string, size: Size): Promise<Window[] | undefined> {
  if (!(await openImage(sharp, file).metadata()).hasAlpha) return undefined;
  const topRow = openImage(sharp, file).extract({ left: 0, top: 0, width: size.width, height: 1 });
  if (!(await topRow.extractChannel('alpha').raw().toBuffer()).includes(0)) return undefined;
  return (await alphaMapOf(sharp, file)).blocks.map(({ window }) => window);
}

/**
 * The box around all that is painted, or undefined if it is too large to hold or the picture seems to be opaque.
 * If the painted parts are already `known`, the file is not read.
 */
export async function paintedBox(
  sharp: typeof Sharp,
  file: string,
  size: Size,
  known?: readonly Window[],
): Promise<Window | undefined> {
  const parts = known ?? (await readPaintedParts(sharp, file, size));
  if (!parts) return undefined;
  const withMargins = parts.map((window) => grown(window, MARGIN));
  const box = pixelsAround(withMargins, size) ?? { x: 0, y: 0, width: 1, height: 1 };
  return area(box) <= MAX_PIXELS && area(box) < area(size) ? box : undefined;
}

/** A transparent image of the given size, with `part` drawn on it at `at`. */
export function onTransparent(part: Grey, at: Vec, { width, height }: Size): Grey {
  const data = new Uint8Array(width * height).fill(TRANSPARENT_GREY);
  const shared = intersection(wholeOf({ width, height }), { ...at, width: part.width, height: part.height });
  for (let y = shared?.y ?? 0; shared && y < shared.y + shared.height; y++) {
    const start = (y - at.y) * part.width + shared.x - at.x;
    data.set(part.data.subarray(start, start + shared.width), y * width + shared.x);
  }
  return { width, height, data };
}

/** A thumbnail of a picture that is transparent except for `part`, which lies at `at`. */
export function thumbnailOnTransparent(part: Grey, at: Vec, picture: Size, thumbnail: Size): Grey {
  const scale = { x: thumbnail.width / picture.width, y: thumbnail.height / picture.height };
  const box = pixelsAround(
    [scaleWindow({ ...at, width: part.width, height: part.height }, scale)],
    thumbnail,
  ) as Window;
  const from = scaleWindow(box, { x: 1 / scale.x, y: 1 / scale.y });
  const small = averaged(part, { ...from, ...minus(from, at) }, box);
  const data = small.data.map((level) => (Number.isNaN(level) ? TRANSPARENT_GREY : Math.round(level)));
  return onTransparent({ ...small, data }, { x: box.x, y: box.y }, thumbnail);
}
