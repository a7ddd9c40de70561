// Checks whether a set of segments shows the same image as a picture. It compares the mean colours of small blocks, so
// that JPEG compression makes no difference.

import fs from 'node:fs';
import type Sharp from 'sharp';
import { unpackMask } from '../../formats/jpeg/mask.ts';
import { minus, type Size } from '../../geo/affine.ts';
import { area, grown, intersection, outside, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { openImage, retryPastHarmlessWarnings } from '../decode/open-image.ts';
import { averaged, type Grey } from './grey.ts';
import { Picture, type PictureFile } from './picture.ts';

export interface LayerImage extends PictureFile {
  /** The area that the segment covers, in the picture's pixels. */
  readonly window: Window;
  /** The byte offset of the mask at the end of a JPEG, if it has one. */
  readonly maskStart?: number;
}

export interface SameRequest {
  readonly picture: PictureFile;
  readonly segments: readonly LayerImage[];
}

/** The picture and the segments are shrunk until the picture has no more pixels than this. */
const MAX_PIXELS = 32e6;
/** A progressive JPEG takes 6 bytes a pixel to decode, so one past this size is compared in grey. */
const MAX_PROGRESSIVE_PIXELS = 100e6;
/** A block's side, in pixels of the coarser image after shrinking. */
const BLOCK = 8;
/** The most that one block may differ, in levels out of 255. */
const MAX_BLOCK_DIFFERENCE = 20;
/** The most that a segment's blocks may differ on average, in levels out of 255. */
const MAX_MEAN_DIFFERENCE = 3;
/** Levels this close count as equal, so an alpha up to this value is transparent. */
const LEVEL_TOLERANCE = 8;
const MIN_OPAQUE_ALPHA = 247;

/** An image, shrunk. `colours` is red, green and blue, or grey alone. */
interface Thumbnail {
  readonly colours: readonly Grey[];
  readonly alpha: Grey;
  /** The size of the image before it was shrunk. */
  readonly whole: Size;
}

async function thumbnailOf(sharp: typeof Sharp, { file, size }: PictureFile, shrink: number): Promise<Thumbnail> {
  const width = Math.ceil(size.width / shrink);
  const height = Math.ceil(size.height / shrink);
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

/** Converts a colour thumbnail to grey, with the weights that JPEG uses. */
function inGrey({ colours }: Thumbnail): Grey {
  const [red, green, blue] = colours as [Grey, Grey, Grey];
  const data = Float32Array.from(red.data, (r, i) => 0.299 * r + 0.587 * green.data[i]! + 0.114 * blue.data[i]!);
  return { ...red, data };
}

/** Overwrites an alpha band with the mask that GDAL stores at the end of a JPEG, which sharp does not read. */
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
function blockMeans(band: Grey, whole: Size, window: Window, blocks: Size): Float32Array {
  return averaged(band, scaleWindow(window, { x: band.width / whole.width, y: band.height / whole.height }), blocks)
    .data;
}

function blocksIn({ width, height }: Size, side: number): Size {
  return { width: Math.max(1, Math.floor(width / side)), height: Math.max(1, Math.floor(height / side)) };
}

/**
 * Whether a segment has the same transparency and colours as the picture, in blocks of `side` picture pixels. `window`
 * is the area that the segment covers, and `shared` is the part of it that lies on the picture.
 */
function agrees(picture: Thumbnail, segment: Thumbnail, window: Window, shared: Window, side: number): boolean {
  const blocks = blocksIn(shared, side);
  const ofPicture = (band: Grey): Float32Array => blockMeans(band, picture.whole, shared, blocks);
  const ofSegment = (band: Grey): Float32Array =>
    blockMeans(band, window, { ...shared, ...minus(shared, window) }, blocks);
  const alpha = ofPicture(picture.alpha);
  const segmentAlpha = ofSegment(segment.alpha);
  // A mask rounds alpha to transparent or opaque, so alpha may differ by half its range.
  const alphaDiffers = (level: number, i: number): boolean =>
    Math.abs(level - segmentAlpha[i]!) > 128 + LEVEL_TOLERANCE;
  if (alpha.some(alphaDiffers)) return false;

  const colours = picture.colours.length === 1 ? [inGrey(segment)] : segment.colours;
  return picture.colours.every((band, b) => {
    const segmentLevels = ofSegment(colours[b] as Grey);
    const differences = ofPicture(band)
      .map((level, i) => Math.abs(level - segmentLevels[i]!))
      .filter((_, i) => Math.min(alpha[i]!, segmentAlpha[i]!) >= MIN_OPAQUE_ALPHA);
    const total = differences.reduce((sum, difference) => sum + difference, 0);
    return (
      total <= MAX_MEAN_DIFFERENCE * differences.length &&
      differences.every((difference) => difference <= MAX_BLOCK_DIFFERENCE)
    );
  });
}

/** Whether a window of the picture is transparent or of one colour. Such an area needs no segment. */
function isBlank(picture: Thumbnail, window: Window, side: number): boolean {
  const meansOf = (band: Grey): Float32Array => blockMeans(band, picture.whole, window, blocksIn(window, side));
  const isFlat = (levels: Float32Array): boolean =>
    levels.every((level) => Math.abs(level - levels[0]!) <= LEVEL_TOLERANCE);
  return (
    meansOf(picture.alpha).every((alpha) => alpha <= LEVEL_TOLERANCE) || picture.colours.map(meansOf).every(isFlat)
  );
}

/** Whether every segment matches the picture, and the picture is blank wherever there is no segment. */
export async function isSamePicture(
  sharp: typeof Sharp,
  { picture, segments }: SameRequest,
  onProgress: (fraction: number) => void,
): Promise<boolean> {
  const { size, progressive } = picture;
  const shrink = 2 ** Math.max(0, Math.ceil(Math.log2(area(size) / MAX_PIXELS) / 2));
  const coarsest = Math.max(...segments.map(({ window, size: { width } }) => window.width / width));
  const side = BLOCK * Math.max(shrink, Math.round(coarsest));
  const pictureThumbnail = await (progressive && area(size) > MAX_PROGRESSIVE_PIXELS
    ? greyThumbnailOf(sharp, picture, shrink)
    : thumbnailOf(sharp, picture, shrink));

  for (const [i, segment] of segments.entries()) {
    const shared = intersection(segment.window, wholeOf(size));
    if (!shared) continue;
    const segmentThumbnail = await thumbnailOf(
      sharp,
      segment,
      Math.max(1, (shrink * segment.size.width) / segment.window.width),
    );
    applyMask(segment, segmentThumbnail.alpha);
    if (!agrees(pictureThumbnail, segmentThumbnail, segment.window, shared, side)) return false;
    onProgress((i + 1) / segments.length);
  }
  const covered = segments.map(({ window }) => grown(window, side));
  return outside(wholeOf(size), covered).every((window) => isBlank(pictureThumbnail, window, side));
}
