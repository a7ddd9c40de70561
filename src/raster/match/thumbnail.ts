// Makes thumbnails, and finds one in another. Comparing them needs no file, so it is done outside the worker.

import { clamp } from '../../common/collections.ts';
import { MAX_THUMBNAIL_SIDE, type Thumbnail } from '../../formats/thumbnail.ts';
import type { Size, Vec } from '../../geo/affine.ts';
import { area, intersection, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { bestPositions, powerOfTwo, spectrumOf } from './correlate.ts';
import { agreement, centred, type Edges, edgesOf } from './edges.ts';
import { averaged, emptyGrey, type Grey } from './grey.ts';
import type { Picture } from './picture.ts';

/** The pixels in a new thumbnail. An earlier export may fill only a small part of it. */
const FRESH_PIXELS = 192 ** 2;
/** A search has decoded at least this many pixels of the whole picture. A finer thumbnail would mean decoding it again. */
const DECODED_PIXELS = 250_000;
/** The pixels in a thumbnail that is remembered with an export. */
const REMEMBERED_PIXELS = 64 ** 2;
/** Two thumbnails are not compared over fewer pixels than this, since they could agree by chance. */
const MIN_COMPARED_PIXELS = 16 ** 2;
/** The share of a thumbnail's edges that another must have for them to show the same photo. */
const MIN_AGREEMENT = 0.2;
/** The best place must score this many times as much as the next. */
const MIN_LEAD = 1.8;

/** The size that has about so many pixels and the shape of `size`, without enlarging it. */
function reducedTo(size: Size, pixels: number): Size {
  const factor = Math.min(1, Math.sqrt(pixels / area(size)), MAX_THUMBNAIL_SIDE / Math.max(size.width, size.height));
  const reduce = (side: number): number => clamp(Math.round(side * factor), 1, MAX_THUMBNAIL_SIDE);
  return { width: reduce(size.width), height: reduce(size.height) };
}

function encoded({ width, height, data }: Grey, window: Window): Thumbnail {
  return { window, width, height, grey: Buffer.from(Uint8ClampedArray.from(data)).toString('base64') };
}

function decoded({ width, height, grey }: Thumbnail): Grey {
  const data = Buffer.alloc(width * height);
  data.write(grey, 'base64');
  return { width, height, data };
}

/** A thumbnail of the part of a picture that lies in `window`. */
export async function makeThumbnail(picture: Picture, window: Window): Promise<Thumbnail> {
  const share = area(window) / area(picture.size);
  const pixels = Math.min(FRESH_PIXELS, share * DECODED_PIXELS);
  return encoded(await picture.draw(window, emptyGrey(reducedTo(window, pixels)), false), window);
}

/** A smaller copy of a thumbnail, for the folder's memory. */
export function reducedForMemory(thumbnail: Thumbnail): Thumbnail {
  const size = reducedTo(thumbnail, REMEMBERED_PIXELS);
  return encoded(averaged(decoded(thumbnail), wholeOf(thumbnail), size), thumbnail.window);
}

/** The number of its picture's pixels that one pixel of a thumbnail is wide. */
function stepOf({ window, width }: Thumbnail): number {
  return window.width / width;
}

/** The edges in a window of the picture, at one pixel for every `step` of the picture's. */
function edgesIn(thumbnail: Thumbnail, window: Window, step: number): Edges {
  const size = { width: Math.floor(window.width / step), height: Math.floor(window.height / step) };
  const inPicture = {
    x: window.x - thumbnail.window.x,
    y: window.y - thumbnail.window.y,
    width: size.width * step,
    height: size.height * step,
  };
  const toThumbnail = { x: thumbnail.width / thumbnail.window.width, y: thumbnail.height / thumbnail.window.height };
  return centred(edgesOf(averaged(decoded(thumbnail), scaleWindow(inPicture, toThumbnail), size)));
}

function energyOf(edges: Edges): number {
  return agreement(edges, edges, wholeOf(edges)) * area(edges);
}

export interface ThumbnailMatch {
  /** Where the earlier picture's top-left corner lies, in the later picture's pixels. */
  readonly corner: Vec;
  /** How far `corner` may be out, in the same pixels. */
  readonly error: number;
  /** The share of the edges that agree, from 0 to 1. */
  readonly score: number;
}

/**
 * Where the picture of `earlier`, enlarged by `scale`, shows in the picture of `later`. Undefined if it does not show
 * clearly in just one place.
 */
export function findThumbnail(earlier: Thumbnail, later: Thumbnail, scale: number): ThumbnailMatch | undefined {
  const step = Math.max(stepOf(earlier) * scale, stepOf(later));
  if (Math.min(area(earlier.window) * scale ** 2, area(later.window)) / step ** 2 < MIN_COMPARED_PIXELS)
    return undefined;
  const toPlace = edgesIn(earlier, earlier.window, step / scale);
  const searched = edgesIn(later, later.window, step);
  if (area(toPlace) === 0 || area(searched) === 0) return undefined;

  // The correlation wraps around, so the padding lets either picture overhang the other on any side.
  const padded = {
    width: powerOfTwo(searched.width + toPlace.width),
    height: powerOfTwo(searched.height + toPlace.height),
  };
  const [best, next] = bestPositions(spectrumOf(searched, padded), spectrumOf(toPlace, padded), padded, 2);
  if (!best || best.score < MIN_LEAD * (next?.score ?? 0)) return undefined;
  const score = best.score / Math.min(energyOf(toPlace), energyOf(searched));
  if (score < MIN_AGREEMENT) return undefined;
  const x = best.x > searched.width ? best.x - padded.width : best.x;
  const y = best.y > searched.height ? best.y - padded.height : best.y;
  const corner = {
    x: later.window.x + x * step - earlier.window.x * scale,
    y: later.window.y + y * step - earlier.window.y * scale,
  };
  return { corner, error: step, score };
}

/** Whether two pictures of one size show the same photo in the same place. */
export function showSamePhoto(first: Thumbnail, second: Thumbnail): boolean {
  const shared = intersection(first.window, second.window);
  const step = Math.max(stepOf(first), stepOf(second));
  if (!shared || area(shared) / step ** 2 < MIN_COMPARED_PIXELS) return false;
  const a = edgesIn(first, shared, step);
  const b = edgesIn(second, shared, step);
  return agreement(a, b, wholeOf(a)) * area(a) > MIN_AGREEMENT * Math.sqrt(energyOf(a) * energyOf(b));
}
