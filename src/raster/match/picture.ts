// An image file as grey pixels, decoded no more finely than is needed.

import type Sharp from 'sharp';
import { minus, type Size, type Vec } from '../../geo/affine.ts';
import { area, intersection, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { openImage, openTop, tolerantly } from '../open-image.ts';
import { drawAveraged, emptyGrey, type Grey } from './grey.ts';

export interface PictureFile {
  readonly file: string;
  readonly size: Size;
  readonly progressive?: boolean;
}

/** A picture up to this size is held whole for a close look. Of a larger one, only the parts that are asked for. */
const HELD_PIXELS = 40e6;
/** A thumbnail this large costs little more than a tiny one, and serves most needs. */
const THUMBNAIL_PIXELS = 1e6;
const CACHE_BYTES = 250e6;

export class Picture {
  private thumbnail?: { shrink: number; grey: Promise<Grey> };
  private whole?: Promise<Grey>;

  constructor(
    private readonly sharp: typeof Sharp,
    private readonly source: PictureFile,
  ) {}

  get size(): Size {
    return this.source.size;
  }

  /** Each close look at it means decoding it from the top again. A progressive JPEG is held whole at any size. */
  get isHuge(): boolean {
    return area(this.size) > HELD_PIXELS && !this.source.progressive;
  }

  get bytes(): number {
    return area(this.size) * (Number(Boolean(this.whole)) + (this.thumbnail ? 1 / this.thumbnail.shrink ** 2 : 0));
  }

  /** The whole picture goes first, since the thumbnail is needed far more often. */
  release(): void {
    if (!this.whole) this.thumbnail = undefined;
    this.whole = undefined;
  }

  private async decode(
    step: (image: ReturnType<typeof Sharp>) => ReturnType<typeof Sharp>,
    rows?: number,
  ): Promise<Grey> {
    const { file, progressive } = this.source;
    const { data, info } = await tolerantly(file, () =>
      step(rows && progressive ? openTop(this.sharp, file, rows) : openImage(this.sharp, file))
        .flatten({ background: 'gray' })
        .toColourspace('b-w')
        .raw()
        .toBuffer({ resolveWithObject: true }),
    );
    return { data, width: info.width, height: info.height };
  }

  /** A copy with at least one pixel for every `step` of its own, and how many of its own each of those is. */
  async shrunk(step: number): Promise<{ grey: Grey; shrink: Vec }> {
    const { width, height } = this.size;
    if (!this.thumbnail || this.thumbnail.shrink > Math.max(1, step)) {
      const shrink = Math.min(
        2 ** Math.floor(Math.log2(step)),
        2 ** Math.ceil(Math.log2(area(this.size) / THUMBNAIL_PIXELS) / 2),
      );
      const [across, down] = [width, height].map((side) => Math.max(1, Math.round(side / shrink)));
      const grey = this.decode((image) =>
        shrink > 1 ? image.resize(across, down, { fit: 'fill', kernel: 'linear' }) : image,
      );
      this.thumbnail = { shrink: Math.max(1, shrink), grey };
    }
    const grey = await this.thumbnail.grey;
    return { grey, shrink: { x: width / grey.width, y: height / grey.height } };
  }

  /** Its own pixels around a window, and where the first of them is. */
  async around(window: Window): Promise<{ grey: Grey; at: Vec }> {
    const [x, y] = [Math.floor(window.x) - 1, Math.floor(window.y) - 1];
    const part = intersection(wholeOf(this.size), {
      x,
      y,
      width: Math.ceil(window.width) + 3,
      height: Math.ceil(window.height) + 3,
    });
    if (!part) return { grey: emptyGrey({ width: 1, height: 1 }), at: { x: -1, y: -1 } };
    if (this.thumbnail?.shrink === 1) return { grey: await this.thumbnail.grey, at: { x: 0, y: 0 } };
    const nearTheTop = part.y + part.height < this.size.height / 8;
    if (this.whole || !(this.isHuge || nearTheTop)) {
      this.whole ??= this.decode((image) => image);
      return { grey: await this.whole, at: { x: 0, y: 0 } };
    }
    const { width, height } = part;
    return {
      grey: await this.decode((image) => image.extract({ left: part.x, top: part.y, width, height }), part.y + height),
      at: part,
    };
  }

  /** Draws a window of it over the whole of `into`. */
  async draw(window: Window, into: Grey<Float32Array>, closely: boolean): Promise<Grey<Float32Array>> {
    if (closely) {
      const { grey, at } = await this.around(window);
      return drawAveraged(grey, { ...window, ...minus(window, at) }, into);
    }
    const { grey, shrink } = await this.shrunk(Math.min(window.width / into.width, window.height / into.height));
    return drawAveraged(grey, scaleWindow(window, { x: 1 / shrink.x, y: 1 / shrink.y }), into);
  }
}

/** Keeps the pictures that were used last. */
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
