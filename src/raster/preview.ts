// Draws a small preview of an area of the map: the tiles, and the segments that lie over them.

import type Sharp from 'sharp';
import { minus, type Size } from '../geo/affine.ts';
import { area, intersection, onWholePixels, scaleWindow, type Window, wholeOf } from '../geo/window.ts';
import { openImage, retryPastHarmlessWarnings } from './decode/open-image.ts';
import { emptyGrey } from './match/grey.ts';
import { Picture } from './match/picture.ts';

/** An image to draw in the preview. Its window is in the preview's pixels, and may reach far beyond the preview. */
export interface PreviewSource {
  readonly file: string;
  readonly window: Window;
}

export interface PreviewRequest {
  readonly size: Size;
  readonly tiles: readonly PreviewSource[];
  readonly segments: readonly PreviewSource[];
}

/** The colours of the preview's two layers as 0xRRGGBB, row by row, with -1 where nothing is drawn. */
export interface Preview {
  readonly tiles: readonly number[];
  readonly segments: readonly number[];
}

/**
 * A progressive JPEG with more pixels than this is read a part at a time and shown in grey, because decoding it whole
 * takes 6 bytes a pixel.
 */
const MAX_PIXELS_DECODED_WHOLE = 100e6;

/** The RGBA pixels of the window `part`, taken from the picture after it has been scaled to the size `scaled`. */
async function scaledPixels(
  sharp: typeof Sharp,
  file: string,
  fullSize: Size,
  isHuge: boolean,
  scaled: Size,
  part: Window,
): Promise<Uint8Array> {
  if (isHuge) {
    const window = scaleWindow(part, { x: fullSize.width / scaled.width, y: fullSize.height / scaled.height });
    const picture = new Picture(sharp, { file, size: fullSize, progressive: true });
    const { data } = await picture.draw(window, emptyGrey(part), window.width < 8 * part.width);
    return Uint8Array.from({ length: 4 * data.length }, (_, i) => (i % 4 === 3 ? 255 : data[i >> 2]!));
  }
  const { x: left, y: top, width, height } = part;
  return retryPastHarmlessWarnings(file, () =>
    openImage(sharp, file)
      .resize(scaled.width, scaled.height, { fit: 'fill' })
      .extract({ left, top, width, height })
      .toColourspace('srgb')
      .ensureAlpha()
      .raw()
      .toBuffer(),
  );
}

/** Draws one image into the preview layer `into`, skipping pixels that are more than half transparent. */
async function draw(sharp: typeof Sharp, { file, window }: PreviewSource, size: Size, into: number[]): Promise<void> {
  const whole = onWholePixels(window);
  const scaled = { width: Math.max(1, whole.width), height: Math.max(1, whole.height) };
  const shown = intersection({ ...whole, ...scaled }, wholeOf(size));
  if (!shown) return;
  const { format, isProgressive, width, height } = await openImage(sharp, file).metadata();
  const isHuge = format === 'jpeg' && isProgressive && width * height > MAX_PIXELS_DECODED_WHOLE;
  const rgba = await scaledPixels(sharp, file, { width, height }, isHuge, scaled, { ...shown, ...minus(shown, whole) });
  for (let i = 0; i < area(shown); i++) {
    const at = (shown.y + Math.floor(i / shown.width)) * size.width + shown.x + (i % shown.width);
    if (rgba[4 * i + 3]! > 127) into[at] = (rgba[4 * i]! << 16) | (rgba[4 * i + 1]! << 8) | rgba[4 * i + 2]!;
  }
}

export async function makePreview(sharp: typeof Sharp, request: PreviewRequest): Promise<Preview> {
  const layerOf = async (sources: readonly PreviewSource[]): Promise<number[]> => {
    const pixels = Array<number>(area(request.size)).fill(-1);
    // An image that cannot be decoded leaves a gap.
    await Promise.allSettled(sources.map((source) => draw(sharp, source, request.size, pixels)));
    return pixels;
  };
  const [tiles, segments] = await Promise.all([layerOf(request.tiles), layerOf(request.segments)]);
  return { tiles, segments };
}
