// A small picture of a tile, and of a layer's segments in their places on it.

import type Sharp from 'sharp';
import type { Size } from '../geo/affine.ts';
import { area, onWholePixels, type Window, wholeOf } from '../geo/window.ts';
import { dcThumbnail, unlessUnusual } from './jpeg/streamed.ts';
import { openImage, tolerantly } from './open-image.ts';

export interface PreviewRequest {
  readonly size: Size;
  readonly tile?: string;
  /** Each window is in the preview's pixels, and may reach past it. */
  readonly segments: readonly { readonly file: string; readonly window: Window }[];
}

/** Colours as 0xRRGGBB, row by row, with -1 where there is nothing. */
export interface Preview {
  readonly tile: readonly number[];
  readonly segments: readonly number[];
}

/** Decoding a progressive JPEG takes 6 bytes a pixel, so past this size it is shown in grey, from its first scan. */
const HELD_PIXELS = 100e6;

async function openSmall(sharp: typeof Sharp, file: string): Promise<() => ReturnType<typeof Sharp>> {
  const { format, isProgressive, width, height } = await openImage(sharp, file).metadata();
  const isHuge = format === 'jpeg' && isProgressive && width * height > HELD_PIXELS;
  const grey = isHuge ? await dcThumbnail(file, 1).catch(unlessUnusual) : undefined;
  return () => (grey ? sharp(grey.data, { raw: { ...grey, channels: 1 } }) : openImage(sharp, file));
}

export async function makePreview(sharp: typeof Sharp, { size, tile, segments }: PreviewRequest): Promise<Preview> {
  const draw = async (file: string, window: Window, into: number[]): Promise<void> => {
    const { x: left, y: top, ...whole } = onWholePixels(window);
    const [width, height] = [Math.max(1, whole.width), Math.max(1, whole.height)];
    const image = await openSmall(sharp, file);
    const rgba = await tolerantly(file, () =>
      image().resize(width, height, { fit: 'fill' }).toColourspace('srgb').ensureAlpha().raw().toBuffer(),
    );
    for (let i = 0; i < width * height; i++) {
      const [x, y] = [left + (i % width), top + Math.floor(i / width)];
      const shows = x >= 0 && y >= 0 && x < size.width && y < size.height && rgba[4 * i + 3]! > 127;
      if (shows) into[y * size.width + x] = rgba.readUIntBE(4 * i, 3);
    }
  };
  const blank = (): number[] => Array<number>(area(size)).fill(-1);
  const preview = { tile: blank(), segments: blank() };
  // An image that cannot be decoded leaves a gap.
  await Promise.allSettled([
    tile && draw(tile, wholeOf(size), preview.tile),
    ...segments.map(({ file, window }) => draw(file, window, preview.segments)),
  ]);
  return preview;
}
