// The part of an image that shows anything. A segment at a photo's edge is mostly clear, and needs no work there.

import fs from 'node:fs';
import path from 'node:path';
import { unpackMask } from '../../formats/jpeg/mask.ts';
import type { Size } from '../../geo/affine.ts';
import { pixelsAround } from '../../geo/pixels-around.ts';
import { grown, type Window, wholeOf } from '../../geo/window.ts';
import { leastShown } from '../encode/bleed.ts';
import type { RasterFile } from '../jobs.ts';
import type { Raster } from '../resample/fill.ts';

/** With `margin` pixels all round. One pixel stands for an image that shows nothing. */
function boxOfRows(size: Size, margin: number, endsOf: (y: number) => [left: number, right: number]): Window {
  const rows = Array.from({ length: size.height }, (_, y) => {
    const [left, right] = endsOf(y);
    return left < right ? [grown({ x: left, y, width: right - left, height: 1 }, margin)] : [];
  });
  return pixelsAround(rows.flat(), size) ?? { x: 0, y: 0, width: 1, height: 1 };
}

/** Round what a mask would show of it. */
export function shownBoxOf(raster: Raster, margin: number): Window {
  const { samples, width, format } = raster;
  if (!format.alpha) return wholeOf(raster);
  const { bands } = format;
  const least = leastShown(raster);
  return boxOfRows(raster, margin, (y) => {
    const first = (y * width + 1) * bands - 1;
    let [left, right] = [0, width];
    while (left < right && samples[first + left * bands]! < least) left++;
    while (left < right && samples[first + (right - 1) * bands]! < least) right--;
    return [left, right];
  });
}

/** Round what the mask after a JPEG's end shows, to the nearest byte of it. Of any other file, the whole. */
export function maskedBoxOf({ dir, source, header, maskStart, maskFile }: RasterFile, margin: number): Window {
  if (!maskStart || maskFile) return wholeOf(header);
  const bits = unpackMask(fs.readFileSync(path.join(dir, source)).subarray(maskStart, -4), header);
  if (!bits) return wholeOf(header);
  return boxOfRows(header, margin, (y) => {
    const first = y * header.width;
    let [left, right] = [Math.floor(first / 8), Math.ceil((first + header.width) / 8)];
    while (left < right && bits[left] === 0) left++;
    while (left < right && bits[right - 1] === 0) right--;
    return [8 * left - first, 8 * right - first];
  });
}

/** Moves a window's pixels to the start of the raster's own samples. */
export function cropInPlace({ samples, width, format }: Raster, box: Window): Raster {
  const line = box.width * format.bands;
  for (let y = 0; y < box.height; y++) {
    const start = ((box.y + y) * width + box.x) * format.bands;
    if (start > y * line) samples.copyWithin(y * line, start, start + line);
  }
  return { width: box.width, height: box.height, format, samples: samples.subarray(0, line * box.height) };
}
