// Whether some segments show just what a picture does. It compares the mean colours of small blocks, so that JPEG's
// losses do not count.

import fs from 'node:fs';
import type Sharp from 'sharp';
import { unpackMask } from '../../formats/jpeg/mask.ts';
import { minus, type Size } from '../../geo/affine.ts';
import { area, grown, intersection, outside, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { openImage, retryPastHarmlessWarnings } from '../decode/open-image.ts';
import { averaged, type Grey } from './grey.ts';
import { Picture, type PictureFile } from './picture.ts';

export interface LayerImage extends PictureFile {
  /** In the picture's pixels. */
  readonly window: Window;
  /** Where a JPEG's mask starts. */
  readonly maskStart?: number;
}

export interface SameRequest {
  readonly picture: PictureFile;
  readonly segments: readonly LayerImage[];
}

/** Both sides are shrunk until the picture has no more pixels than this. */
const HELD_PIXELS = 32e6;
/** A progressive JPEG takes 6 bytes a pixel to decode, so one past this size is compared in grey. */
const HELD_PROGRESSIVE = 100e6;
/** A block's side, in the pixels of whichever is coarser once it is shrunk. */
const BLOCK = 8;
/** In levels out of 255: how far one block may be off, and all of a segment's on average. */
const [ONE_BLOCK, ON_AVERAGE] = [20, 3];
const [CLEAR, OPAQUE] = [8, 247];

/** An image, shrunk. `colours` is red, green and blue, or grey alone. */
interface Thumbnail {
  readonly colours: readonly Grey[];
  readonly alpha: Grey;
  /** The size that it stands for. */
  readonly whole: Size;
}

async function thumbnailOf(sharp: typeof Sharp, { file, size }: PictureFile, shrink: number): Promise<Thumbnail> {
  const [width, height] = [Math.ceil(size.width / shrink), Math.ceil(size.height / shrink)];
  const rgba = await retryPastHarmlessWarnings(file, () =>
    openImage(sharp, file)
      .resize(width, height, { fit: 'fill', kernel: 'linear', fastShrinkOnLoad: false })
      .toColourspace('srgb')
      .ensureAlpha()
      .raw()
      .toBuffer(),
  );
  const band = (first: number): Grey => {
    const data = new Uint8Array(width * height);
    for (let i = 0; i < data.length; i++) data[i] = rgba[4 * i + first]!;
    return { width, height, data };
  };
  return { colours: [0, 1, 2].map(band), alpha: band(3), whole: size };
}

async function greyThumbnailOf(sharp: typeof Sharp, picture: PictureFile, step: number): Promise<Thumbnail> {
  const { grey, shrink } = await new Picture(sharp, picture).shrunk(step);
  const alpha = { ...grey, data: new Uint8Array(area(grey)).fill(255) };
  return { colours: [grey], alpha, whole: { width: grey.width * shrink.x, height: grey.height * shrink.y } };
}

/** As JPEG weighs the colours. */
function inGrey({ colours }: Thumbnail): Grey {
  const [red, green, blue] = colours as [Grey, Grey, Grey];
  const data = Float32Array.from(red.data, (r, i) => 0.299 * r + 0.587 * green.data[i]! + 0.114 * blue.data[i]!);
  return { ...red, data };
}

/** sharp does not see the mask that GDAL keeps at a JPEG's end. */
function applyMask({ file, size, maskStart }: LayerImage, { width, height, data }: Grey): void {
  const bits = maskStart === undefined ? undefined : unpackMask(fs.readFileSync(file).subarray(maskStart, -4), size);
  if (!bits) return;
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * size.height) / height) * size.width;
    for (let x = 0; x < width; x++) {
      const bit = row + Math.floor(((x + 0.5) * size.width) / width);
      data[y * width + x] = (bits[Math.floor(bit / 8)]! >> (bit % 8)) & 1 ? 255 : 0;
    }
  }
}

/** The mean of each block of a window, which is in the pixels of `whole`. */
function means(band: Grey, whole: Size, window: Window, blocks: Size): Float32Array {
  return averaged(band, scaleWindow(window, { x: band.width / whole.width, y: band.height / whole.height }), blocks)
    .data;
}

function blocksIn({ width, height }: Size, side: number): Size {
  return { width: Math.max(1, Math.floor(width / side)), height: Math.max(1, Math.floor(height / side)) };
}

/** `window` is the segment's, and `shared` the part of it that is on the picture. */
function agrees(picture: Thumbnail, segment: Thumbnail, window: Window, shared: Window, side: number): boolean {
  const blocks = blocksIn(shared, side);
  const ofPicture = (band: Grey): Float32Array => means(band, picture.whole, shared, blocks);
  const ofSegment = (band: Grey): Float32Array => means(band, window, { ...shared, ...minus(shared, window) }, blocks);
  const [alpha, itsAlpha] = [ofPicture(picture.alpha), ofSegment(segment.alpha)];
  // A mask has nothing between clear and opaque.
  const showsOtherGround = (own: number, i: number): boolean => Math.abs(own - itsAlpha[i]!) > 128 + CLEAR;
  if (alpha.some(showsOtherGround)) return false;

  const colours = picture.colours.length === 1 ? [inGrey(segment)] : segment.colours;
  return picture.colours.every((band, b) => {
    const theirs = ofSegment(colours[b] as Grey);
    const gaps = ofPicture(band)
      .map((own, i) => Math.abs(own - theirs[i]!))
      .filter((_, i) => Math.min(alpha[i]!, itsAlpha[i]!) >= OPAQUE);
    const total = gaps.reduce((sum, gap) => sum + gap, 0);
    return total <= ON_AVERAGE * gaps.length && gaps.every((gap) => gap <= ONE_BLOCK);
  });
}

/** Ground that is clear, or of one colour, needs no segment. */
function isBlank(picture: Thumbnail, window: Window, side: number): boolean {
  const of = (band: Grey): Float32Array => means(band, picture.whole, window, blocksIn(window, side));
  const isFlat = (levels: Float32Array): boolean => levels.every((level) => Math.abs(level - levels[0]!) <= CLEAR);
  return of(picture.alpha).every((alpha) => alpha <= CLEAR) || picture.colours.map(of).every(isFlat);
}

export async function isSamePicture(
  sharp: typeof Sharp,
  { picture, segments }: SameRequest,
  onProgress: (fraction: number) => void,
): Promise<boolean> {
  const { size, progressive } = picture;
  const shrink = 2 ** Math.max(0, Math.ceil(Math.log2(area(size) / HELD_PIXELS) / 2));
  const coarsest = Math.max(...segments.map(({ window, size: { width } }) => window.width / width));
  const side = BLOCK * Math.max(shrink, Math.round(coarsest));
  const own = await (progressive && area(size) > HELD_PROGRESSIVE
    ? greyThumbnailOf(sharp, picture, shrink)
    : thumbnailOf(sharp, picture, shrink));

  for (const [i, segment] of segments.entries()) {
    const shared = intersection(segment.window, wholeOf(size));
    if (!shared) continue;
    const theirs = await thumbnailOf(sharp, segment, Math.max(1, (shrink * segment.size.width) / segment.window.width));
    applyMask(segment, theirs.alpha);
    if (!agrees(own, theirs, segment.window, shared, side)) return false;
    onProgress((i + 1) / segments.length);
  }
  const covered = segments.map(({ window }) => grown(window, side));
  return outside(wholeOf(size), covered).every((window) => isBlank(own, window, side));
}
