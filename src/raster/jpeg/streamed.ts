// Pixels from a progressive JPEG, which libjpeg would hold whole at 2 bytes a sample. It is given baseline parts instead.

import fs from 'node:fs';
import { InputError } from '../../common/errors.ts';
import { HeaderError, type ImageHeader } from '../../formats/headers/image-header.ts';
import { CorruptJpeg } from '../../formats/jpeg/markers.ts';
import type { Size, Vec } from '../../geo/affine.ts';
import { area, type Window, wholeOf } from '../../geo/window.ts';
import { type OpenFile, openForJob } from '../open-files.ts';
import { CoefficientRows, withJpeg } from './coefficient-rows.ts';
import { recoded, splitProgressive } from './recode.ts';

/** Up to this size, holding one whole takes 25 MB and is quicker. */
const HELD_PIXELS = 4e6;

export function isStreamed(size: Size, progressive: boolean | undefined): boolean {
  return progressive === true && area(size) > HELD_PIXELS;
}

/** Nothing if the file is of a kind that only libjpeg reads, or is damaged, which libjpeg will then say. */
export function unlessUnusual(error: unknown): undefined {
  if (error instanceof InputError || error instanceof CorruptJpeg || error instanceof HeaderError) return undefined;
  throw error;
}

/** Reads every scan to its end, and throws if it is damaged. */
export function readEveryScan(file: string): Promise<void> {
  return withJpeg(file, (fd) => new CoefficientRows(fd, 'all').finish());
}

/** What to give sharp in place of a file: for a large progressive JPEG, a baseline copy at the path `copy`. */
export async function withoutProgression(file: string, header: ImageHeader, copy: string): Promise<string> {
  if (!isStreamed(header, header.progressive)) return file;
  fs.rmSync(copy, { force: true });
  return splitProgressive(file, [{ file: copy, window: wholeOf(header) }]).then(
    () => copy,
    (error) => unlessUnusual(error) ?? file,
  );
}

/** Grey, with one pixel for every `blocks` blocks each way. It covers those blocks, even where they pass the edge. */
export function dcThumbnail(file: string, blocks: number): Promise<Size & { data: Uint8Array }> {
  return withJpeg(file, async (fd) => {
    const source = new CoefficientRows(fd, 'thumbnail');
    const { jpeg, planes } = source;
    const { coefficients, stride, down } = planes[0]!;
    const [across, lines] = [Math.ceil(jpeg.width / 8), Math.ceil(jpeg.height / 8)];
    const [width, height] = [Math.ceil(across / blocks), Math.ceil(lines / blocks)];
    const sums = new Float32Array(width * height);
    for (let line = 0; line < lines; line++) {
      if (line % down === 0) await source.load(line / down);
      const [from, to] = [(line % down) * stride, Math.floor(line / blocks) * width];
      for (let x = 0; x < across; x++) sums[to + Math.floor(x / blocks)]! += coefficients[64 * (from + x)]!;
    }
    const levels = new Uint8ClampedArray(sums.length);
    for (let i = 0; i < sums.length; i++) {
      const count =
        Math.min(blocks, across - (i % width) * blocks) * Math.min(blocks, lines - Math.floor(i / width) * blocks);
      // A DC value is eight times its block's mean, less the middle grey.
      levels[i] = 128 + (sums[i]! * jpeg.dcStep) / (8 * count);
    }
    return { width, height, data: new Uint8Array(levels.buffer) };
  });
}

/** Grey windows of one file, each as a small baseline JPEG. The file stays open, so that no row is read twice over. */
export class GreyWindows {
  private opened?: OpenFile & { source?: CoefficientRows };
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly file: string) {}

  /** `at` is where the JPEG starts, on the edge of a unit at or before the window. */
  get(window: Window): Promise<{ jpeg: Buffer; at: Vec }> {
    const result = this.queue.then(async () => {
      this.opened ??= openForJob(this.file, 'r');
      this.opened.source ??= new CoefficientRows(this.opened.fd, 'grey');
      const { source } = this.opened;
      const { unit } = source.jpeg;
      const at = { x: window.x - (window.x % unit.width), y: window.y - (window.y % unit.height) };
      const whole = { ...at, width: window.x + window.width - at.x, height: window.y + window.height - at.y };
      return { jpeg: await recoded(source, whole, true), at };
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
