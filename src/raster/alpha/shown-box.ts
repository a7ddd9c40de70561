// Finds the bounding box of an image's visible pixels. A segment at a photo's edge is mostly transparent, and the
// transparent part needs no work.

import fs from 'node:fs';
import path from 'node:path';
import { unpackMask } from '../../formats/jpeg/mask.ts';
import type { Size } from '../../geo/affine.ts';
import { pixelsAround } from '../../geo/pixels-around.ts';
import { grown, type Window, wholeOf } from '../../geo/window.ts';
import { minVisibleAlpha } from '../encode/bleed.ts';
import type { RasterFile } from '../jobs.ts';
import type { Raster } from '../resample/fill.ts';

/**
 * The bounding box of the visible span of each row, which `endsOf` gives, with `margin` pixels added on every side. If
 * nothing is visible, the box is the top-left pixel.
 */
function boxOfRows(size: Size, margin: number, endsOf: (y: number) => [left: number, right: number]): Window {
  const spans: Window[] = [];
  for (let y = 0; y < size.height; y++) {
    const [left, right] = endsOf(y);
    if (left < right) spans.push(grown({ x: left, y, width: right - left, height: 1 }, margin));
  }
  return pixelsAround(spans, size) ?? { x: 0, y: 0, width: 1, height: 1 };
}

/** The bounding box, plus `margin`, of the pixels that are opaque enough to be visible in a one-bit mask. */
export function visibleBoxOf(raster: Raster, margin: number): Window {
  const { samples, width, format } = raster;
  if (!format.alpha) return wholeOf(raster);
  const { bands } = format;
  const minAlpha = minVisibleAlpha(raster);
  return boxOfRows(raster, margin, (y) => {
    const first = (y * width + 1) * bands - 1;
    let left = 0;
    let right = width;
    while (left < right && samples[first + left * bands]! < minAlpha) left++;
    while (left < right && samples[first + (right - 1) * bands]! < minAlpha) right--;
    return [left, right];
  });
}

/**
 * The bounding box, plus `margin`, of the visible pixels in the mask after a JPEG's end, rounded out to whole bytes of
 * the mask. For a file with no such mask, it is the whole image.
 */
export function visibleBoxOfJpegMask({ dir, source, header, maskStart, maskFile }: RasterFile, margin: number): Window {
  if (!maskStart || maskFile) return wholeOf(header);
  const bits = unpackMask(fs.readFileSync(path.join(dir, source)).subarray(maskStart, -4), header);
  if (!bits) return wholeOf(header);
  return boxOfRows(header, margin, (y) => {
    const first = y * header.width;
    let left = Math.floor(first / 8);
    let right = Math.ceil((first + header.width) / 8);
    while (left < right && bits[left] === 0) left++;
    while (left < right && bits[right - 1] === 0) right--;
    return [8 * left - first, 8 * right - first];
  });
}

/** Crops a raster to `box` by moving those pixels to the start of its array. The original raster is overwritten. */
export function cropInPlace({ samples, width, format }: Raster, box: Window): Raster {
  const rowLength = box.width * format.bands;
  for (let y = 0; y < box.height; y++) {
    const start = ((box.y + y) * width + box.x) * format.bands;
    if (start > y * rowLength) samples.copyWithin(y * rowLength, start, start + rowLength);
  }
  return { width: box.width, height: box.height, format, samples: samples.subarray(0, rowLength * box.height) };
}
