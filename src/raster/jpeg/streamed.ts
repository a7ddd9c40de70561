// Reads a large progressive JPEG in little memory. libjpeg would hold all of it, at 2 bytes a sample, so it is given
// baseline copies of the parts that are needed instead.

import fs from 'node:fs';
import { InputError } from '../../common/errors.ts';
import { HeaderError, type ImageHeader } from '../../formats/headers/image-header.ts';
import { CorruptJpeg } from '../../formats/jpeg/markers.ts';
import type { Size, Vec } from '../../geo/affine.ts';
import { area, type Window, wholeOf } from '../../geo/window.ts';
import { type OpenFile, openForJob } from '../open-files.ts';
import { CoefficientRows, withJpeg } from './coefficient-rows.ts';
import { recodeToBuffer, splitProgressive } from './recode.ts';

/** A progressive JPEG with up to this many pixels is decoded whole, which takes 25 MB and is quicker. */
const MAX_PIXELS_DECODED_WHOLE = 4e6;

/** Whether an image is a progressive JPEG that is large enough to be read a part at a time. */
export function isStreamed(size: Size, progressive: boolean | undefined): boolean {
  return progressive === true && area(size) > MAX_PIXELS_DECODED_WHOLE;
}

/**
 * Ignores an error which means that a JPEG is damaged or is of a kind that only libjpeg reads, and rethrows any other.
 * The caller then falls back on libjpeg, which reports real damage.
 */
export function ignoreUnreadableJpeg(error: unknown): undefined {
  if (error instanceof InputError || error instanceof CorruptJpeg || error instanceof HeaderError) return undefined;
  throw error;
}

/** Reads every scan of a progressive JPEG to its end, and throws if the file is damaged. */
export function readEveryScan(file: string): Promise<void> {
  return withJpeg(file, (fd) => new CoefficientRows(fd, 'all').finish());
}

/**
 * The path to give sharp for a file. For a large progressive JPEG, this writes a baseline copy at the path `copy` and
 * returns that. Otherwise, or if no copy can be made, it returns `file`.
 */
export async function baselineCopyIfLarge(file: string, header: ImageHeader, copy: string): Promise<string> {
  if (!isStreamed(header, header.progressive)) return file;
  fs.rmSync(copy, { force: true });
  return splitProgressive(file, [{ file: copy, window: wholeOf(header) }]).then(
    () => copy,
    (error) => ignoreUnreadableJpeg(error) ?? file,
  );
}

/**
 * A grey thumbnail of a progressive JPEG, made from its DC values alone. Each pixel is the mean of `blocks` × `blocks`
 * JPEG blocks, so the last row and column may reach beyond the picture's edge.
 */
export function dcThumbnail(file: string, blocks: number): Promise<Size & { data: Uint8Array }> {
  return withJpeg(file, async (fd) => {
    const source = new CoefficientRows(fd, 'thumbnail');
    const { jpeg, planes } = source;
    const { coefficients, stride, down } = planes[0]!;
    const across = Math.ceil(jpeg.width / 8);
    const lines = Math.ceil(jpeg.height / 8);
    const width = Math.ceil(across / blocks);
    const height = Math.ceil(lines / blocks);
    const sums = new Float32Array(width * height);
    for (let line = 0; line < lines; line++) {
      if (line % down === 0) await source.load(line / down);
      const from = (line % down) * stride;
      const to = Math.floor(line / blocks) * width;
      for (let x = 0; x < across; x++) sums[to + Math.floor(x / blocks)]! += coefficients[64 * (from + x)]!;
    }
    const levels = new Uint8ClampedArray(sums.length);
    for (let i = 0; i < sums.length; i++) {
      const count =
        Math.min(blocks, across - (i % width) * blocks) * Math.min(blocks, lines - Math.floor(i / width) * blocks);
      // A DC value is 8 × (the block's mean − 128).
      levels[i] = 128 + (sums[i]! * jpeg.dcStep) / (8 * count);
    }
    return { width, height, data: new Uint8Array(levels.buffer) };
  });
}

/**
 * Extracts windows of a progressive JPEG as small grey baseline JPEGs. The file stays open between windows, so that it
 * is not read from the top each time.
 */
export class GreyWindows {
  private opened?: OpenFile & { source?: CoefficientRows };
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly file: string) {}

  /** A JPEG that contains the window. `at` is its top-left corner in the source, rounded down to the edge of an MCU. */
  get(window: Window): Promise<{ jpeg: Buffer; at: Vec }> {
    const result = this.queue.then(async () => {
      this.opened ??= openForJob(this.file, 'r');
      this.opened.source ??= new CoefficientRows(this.opened.fd, 'grey');
      const { source } = this.opened;
      const { unit } = source.jpeg;
      const at = { x: window.x - (window.x % unit.width), y: window.y - (window.y % unit.height) };
      const whole = { ...at, width: window.x + window.width - at.x, height: window.y + window.height - at.y };
      return { jpeg: await recodeToBuffer(source, whole, true), at };
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  close(): void {
    this.queue = this.queue.then(() => {
      this.opened?.close();
      this.opened = undefined;
    });
  }
}
