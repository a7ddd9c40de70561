// An image file as grey pixels, decoded no more finely than is needed.

import type Sharp from 'sharp';
import { minus, type Size, times, type Vec } from '../../geo/affine.ts';
import { area, intersection, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { openImage, retryPastHarmlessWarnings } from '../decode/open-image.ts';
import { dcThumbnail, GreyWindows, ignoreUnreadableJpeg, isStreamed } from '../jpeg/streamed.ts';
import { drawAveraged, emptyGrey, type Grey, halved } from './grey.ts';
import { onTransparent, paintedBox, thumbnailOnTransparent } from './painted.ts';

export interface PictureFile {
  readonly file: string;
  readonly size: Size;
  readonly progressive?: boolean;
  /** The parts that are not transparent, if they are known already. */
  readonly painted?: readonly Window[];
}

/** A picture of up to this many pixels is decoded whole at full resolution. A larger one is decoded in parts. */
const MAX_WHOLE_PIXELS = 40e6;
/** A thumbnail this large costs little more than a tiny one, and serves most needs. */
const THUMBNAIL_PIXELS = 1e6;
const CACHE_BYTES = 250e6;

/** Part of a picture at full resolution. `at` is the position of its top-left pixel in the picture. */
export interface Excerpt {
  readonly grey: Grey;
  readonly at: Vec;
}

type Image = ReturnType<typeof Sharp>;

/** An image file that is decoded to grey on demand, and that caches its thumbnail and its full-resolution pixels. */
export class Picture {
  private thumbnail?: { shrink: number; decoding: Promise<{ grey: Grey; shrink: Vec }> };
  private whole?: Promise<Excerpt>;
  /** The last part that was decoded separately. It is reused for any window that lies inside it. */
  private part?: { window: Window; decoding: Promise<Excerpt> };
  /** The painted part of a huge picture, if it is small enough to keep in memory. */
  private painted?: Excerpt;
  private paintedBox?: Promise<Window | undefined>;
  private readonly windows?: GreyWindows;

  constructor(
    private readonly sharp: typeof Sharp,
    private readonly source: PictureFile,
  ) {
    this.windows = isStreamed(source.size, source.progressive) ? new GreyWindows(source.file) : undefined;
  }

  get size(): Size {
    return this.source.size;
  }

  /** Whether the picture is too large to decode whole. A part of it then costs more the further down it lies. */
  get isHuge(): boolean {
    return area(this.size) > MAX_WHOLE_PIXELS;
  }

  /** Whether reading any part at full resolution means decoding the file from the top again. */
  get isSlow(): boolean {
    return this.isHuge && !this.windows;
  }

  /** The approximate memory that the cached pixels take. */
  get bytes(): number {
    const share = Number(Boolean(this.whole)) + (this.thumbnail ? 1 / this.thumbnail.shrink ** 2 : 0);
    return area(this.size) * share + area(this.part?.window) + area(this.painted?.grey);
  }

  /**
   * Frees the full-resolution pixels. The thumbnail is needed far more often, so it is freed only if there are none.
   */
  release(): void {
    if (!this.whole && !this.part && !this.painted) this.thumbnail = undefined;
    this.painted = undefined;
    this.whole = undefined;
    this.part = undefined;
    this.windows?.close();
  }

  private async greyOf(open: () => Image): Promise<Grey> {
    const { data, info } = await retryPastHarmlessWarnings(this.source.file, () =>
      open().flatten({ background: 'gray' }).toColourspace('b-w').raw().toBuffer({ resolveWithObject: true }),
    );
    return { data, width: info.width, height: info.height };
  }

  /** Decodes at least `window`, which is in whole pixels. `step` may shrink the result, if it is the whole picture. */
  private async decode(window: Window, step = (image: Image): Image => image): Promise<Excerpt> {
    const { sharp, source } = this;
    const streamed = await this.windows?.get(window).catch(ignoreUnreadableJpeg);
    if (streamed) return { grey: await this.greyOf(() => step(openImage(sharp, streamed.jpeg))), at: streamed.at };
    const { x: left, y: top, width, height } = window;
    const isWhole = area(window) === area(this.size);
    const open = (): Image =>
      isWhole
        ? step(openImage(sharp, source.file))
        : openImage(sharp, source.file).extract({ left, top, width, height });
    return { grey: await this.greyOf(open), at: window };
  }

  private async paintedPart(): Promise<Excerpt | undefined> {
    if (!this.isSlow) return undefined;
    this.paintedBox ??= paintedBox(this.sharp, this.source.file, this.size, this.source.painted);
    const box = await this.paintedBox;
    if (box) this.painted ??= await this.decode(box);
    return this.painted;
  }

  private async shrinkBy(shrink: number): Promise<{ grey: Grey; shrink: Vec }> {
    const { width, height } = this.size;
    const dcImage =
      this.windows && shrink >= 8 && (await dcThumbnail(this.source.file, shrink / 8).catch(ignoreUnreadableJpeg));
    if (dcImage) return { grey: dcImage, shrink: { x: shrink, y: shrink } };
    const shrunk = (side: number): number => Math.max(1, Math.round(side / shrink));
    const small = { width: shrunk(width), height: shrunk(height) };
    const resize = (image: Image): Image =>
      shrink > 1 ? image.resize({ ...small, fit: 'fill', kernel: 'linear' }) : image;
    const painted = await this.paintedPart();
    const grey = painted
      ? thumbnailOnTransparent(painted.grey, painted.at, this.size, small)
      : (await this.decode(wholeOf(this.size), resize)).grey;
    if (!this.isHuge) this.windows?.close();
    return { grey, shrink: { x: width / grey.width, y: height / grey.height } };
  }

  /**
   * A thumbnail with at least one pixel for every `step` picture pixels. `shrink` is the actual reduction on each axis.
   */
  shrunk(step: number): Promise<{ grey: Grey; shrink: Vec }> {
    if (!this.thumbnail || this.thumbnail.shrink > Math.max(1, step)) {
      const usual = 2 ** Math.ceil(Math.log2(area(this.size) / THUMBNAIL_PIXELS) / 2);
      const shrink = Math.max(1, Math.min(2 ** Math.floor(Math.log2(step)), usual));
      this.thumbnail = { shrink, decoding: this.shrinkBy(shrink) };
    }
    return this.thumbnail.decoding;
  }

  /** Full-resolution pixels that cover a window and a small margin around it. */
  async around(window: Window): Promise<Excerpt> {
    const x = Math.floor(window.x) - 1;
    const y = Math.floor(window.y) - 1;
    const part = intersection(wholeOf(this.size), {
      x,
      y,
      width: Math.ceil(window.width) + 3,
      height: Math.ceil(window.height) + 3,
    });
    if (!part) return { grey: emptyGrey({ width: 1, height: 1 }), at: { x: -1, y: -1 } };
    if (this.thumbnail?.shrink === 1) return { grey: (await this.thumbnail.decoding).grey, at: { x: 0, y: 0 } };
    if (this.painted) return { grey: onTransparent(this.painted.grey, minus(this.painted.at, part), part), at: part };
    const nearTheTop = part.y + part.height < this.size.height / 8;
    if (this.whole || !(this.isHuge || nearTheTop)) {
      this.whole ??= this.decode(wholeOf(this.size));
      return this.whole;
    }
    if (!this.part || area(intersection(this.part.window, part)) < area(part))
      this.part = { window: part, decoding: this.decode(part) };
    return this.part.decoding;
  }

  /** Resamples a window of the picture into the whole of `into`, from a thumbnail unless `fullResolution` is set. */
  async draw(window: Window, into: Grey<Float32Array>, fullResolution: boolean): Promise<Grey<Float32Array>> {
    if (fullResolution) {
      const { grey, at } = await this.around(window);
      return drawAveraged(grey, { ...window, ...minus(window, at) }, into);
    }
    const step = Math.min(window.width / into.width, window.height / into.height);
    let { grey, shrink } = await this.shrunk(step);
    while (3 * shrink.x <= step && Math.min(grey.width, grey.height) > 16)
      [grey, shrink] = [halved(grey), times(shrink, 2)];
    return drawAveraged(grey, scaleWindow(window, { x: 1 / shrink.x, y: 1 / shrink.y }), into);
  }
}

/** A cache of pictures. When it takes too much memory, the least recently used pixels are freed. */
export class Pictures {
  private readonly open = new Map<string, Picture>();

  constructor(private readonly sharp: typeof Sharp) {}

  get(source: PictureFile): Picture {
    const picture = this.open.get(source.file) ?? new Picture(this.sharp, source);
    this.open.delete(source.file);
    this.open.set(source.file, picture);
    let bytes = [...this.open.values()].reduce((sum, each) => sum + each.bytes, 0);
    for (const [file, other] of this.open) {
      if (bytes <= CACHE_BYTES || other === picture) break;
      bytes -= other.bytes;
      other.release();
      bytes += other.bytes;
      if (other.bytes === 0) this.open.delete(file);
    }
    return picture;
  }
}
