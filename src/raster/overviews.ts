// Makes a VRT's overviews directly from its segments. Each segment is decoded only once, if memory allows.

import fs from 'node:fs';
import path from 'node:path';
import type Sharp from 'sharp';
import { colourBands } from '../formats/headers/image-header.ts';
import { holdsJpeg } from '../formats/headers/tiff-directory.ts';
import { minus } from '../geo/affine.ts';
import { pixelsAround } from '../geo/pixels-around.ts';
import { area, grown, intersection, onWholePixels, scaleWindow, type Window, wholeOf } from '../geo/window.ts';
import { visibleBoxOfJpegMask } from './alpha/shown-box.ts';
import { decode } from './decode/decode.ts';
import { allocateSamples, decodeFailure } from './decode/decoded.ts';
import { openImage, retryPastHarmlessWarnings } from './decode/open-image.ts';
import { canDecodeWithSharp } from './decode/with-geotiff.ts';
import { colourspace } from './decode/with-sharp.ts';
import { isOpaque, type OverviewJob, type RasterFile } from './jobs.ts';
import { baselineCopyIfLarge } from './jpeg/streamed.ts';
import { fillPiece, type Raster } from './resample/fill.ts';
import { paste } from './tiff/halve.ts';
import { drawingOrder, type PyramidSource, writePyramid } from './tiff/pyramid.ts';

const CACHE_BYTES = 500e6;
/**
 * With more 512-pixel tiles than this, larger tiles are used, so that a sparse layer's tile offset tables stay small.
 */
const MAX_SMALL_TILES = 1e6;
/** Overviews with up to this many drawn pixels are stored without loss. Larger ones may use JPEG. */
const JPEG_FROM_PIXELS = 16e6;
const JPEG_QUALITY = 85;
/** How many segments are decoded on other cores before they are needed. */
const DECODED_AHEAD = 2;

/** A segment, and where it is drawn in the largest overview. */
interface SegmentPart {
  readonly file: RasterFile;
  /** Where the segment is drawn, in the pixels of the largest overview. */
  readonly window: Window;
  /** The part of the file that is drawn in `window`, in the file's own pixels. */
  readonly from: Window;
  /** How many pixels of `window` are still to be drawn. */
  pixelsLeft: number;
  raster?: Promise<Raster>;
}

/**
 * The part to draw for a file that covers `whole`. Any transparent border around its mask's visible area is left out.
 */
function segmentPartOf(file: RasterFile, whole: Window): SegmentPart {
  const scale = { x: whole.width / file.header.width, y: whole.height / file.header.height };
  const visible = scaleWindow(visibleBoxOfJpegMask(file, 1), scale);
  const box = pixelsAround([grown(visible, 1)], whole) as Window;
  const from = area(box) < area(whole) ? scaleWindow(box, { x: 1 / scale.x, y: 1 / scale.y }) : wholeOf(file.header);
  return { file, window: { ...box, x: whole.x + box.x, y: whole.y + box.y }, from, pixelsLeft: area(box) };
}

/** Decodes a segment and scales it down to its size in the largest overview. */
async function decodeShrunk(
  sharp: typeof Sharp,
  { file, window, from }: SegmentPart,
  scratch: string,
  keepNoData: boolean,
): Promise<Raster> {
  const { header } = file;
  const size = { width: window.width, height: window.height };
  if (isOpaque(file) && header.dataType === 'Byte' && !header.cmyk && canDecodeWithSharp(file)) {
    const bands = colourBands(header);
    const input = await baselineCopyIfLarge(path.join(file.dir, file.source), header, `${scratch}.jpg`);
    const image = openImage(sharp, input).resize(size.width, size.height, {
      fit: 'fill',
      kernel: 'linear',
    });
    const samples = await image
      .toColourspace(colourspace(bands, false))
      .raw()
      .toBuffer()
      .catch((error) => Promise.reject(decodeFailure(file.source, error)))
      .finally(() => fs.rmSync(`${scratch}.jpg`, { force: true }));
    return {
      ...size,
      format: { bands, max: 255, alpha: false },
      samples: new Uint8Array(samples.buffer, samples.byteOffset, samples.length),
    };
  }
  const source = await decode(sharp, file, scratch, keepNoData);
  const piece = { name: file.source, pixels: size, covered: wholeOf(size), window: from };
  const raster = await fillPiece(
    source,
    header,
    piece,
    'linear',
    allocateSamples(source.format, area(size) * source.format.bands),
  );
  await source.finish();
  return raster;
}

/** Writes the overviews of a VRT to the path `staged`, as a tiled TIFF whose largest level is half the VRT's size. */
export async function makeOverviews(
  sharp: typeof Sharp,
  job: OverviewJob,
  staged: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const size = { width: Math.ceil(job.size.width / 2), height: Math.ceil(job.size.height / 2) };
  const halved = { x: size.width / job.size.width, y: size.height / job.size.height };
  const parts: SegmentPart[] = [];
  for (const { file, window } of job.sources) {
    const whole = intersection(wholeOf(size), onWholePixels(scaleWindow(window, halved)));
    if (whole) parts.push(segmentPartOf(file, whole));
  }
  const totalPixels = parts.reduce((sum, { pixelsLeft }) => sum + pixelsLeft, 0);
  // The parts whose decoded pixels are in memory, with the least recently used first.
  const cached = new Set<SegmentPart>();
  const rasterOf = (part: SegmentPart): Promise<Raster> => {
    cached.delete(part);
    const scratch = `${staged}-${parts.indexOf(part)}-${part.pixelsLeft}`;
    part.raster ??= retryPastHarmlessWarnings(path.join(part.file.dir, part.file.source), () =>
      decodeShrunk(sharp, part, scratch, job.noData !== undefined),
    );
    let bytes = [...cached].reduce((sum, { window }) => sum + 4 * area(window), 0);
    for (const oldest of cached) {
      if (bytes <= CACHE_BYTES) break;
      bytes -= 4 * area(oldest.window);
      oldest.raster = undefined;
      cached.delete(oldest);
    }
    cached.add(part);
    return part.raster;
  };
  const partsIn = (window: Window): SegmentPart[] => parts.filter((part) => intersection(part.window, window));
  const overlapping = parts.some((a, i) => parts.slice(i + 1, i + 200).some((b) => intersection(a.window, b.window)));

  const defaultTileSide = totalPixels > JPEG_FROM_PIXELS ? 512 : 256;
  const tileSide = area(size) / 512 ** 2 > MAX_SMALL_TILES ? 2048 : defaultTileSide;
  const queue = parts.toSorted((a, b) => drawingOrder(a.window, b.window, tileSide));
  let drawnPixels = 0;
  let started = 0;
  const source: PyramidSource = {
    has: (window) => parts.some((part) => intersection(part.window, window)),
    fills: (window) =>
      !overlapping &&
      partsIn(window).reduce(
        (sum, part) => sum + (isOpaque(part.file) ? area(intersection(part.window, window)) : 0),
        0,
      ) === area(window),
    hasImageNearby: (window, margin) =>
      partsIn(grown(window, margin)).some((part) => !intersection(part.window, window)),
    async draw(window, tile) {
      const needed = partsIn(window);
      const last = needed.reduce((latest, part) => Math.max(latest, queue.indexOf(part)), 0);
      for (; started <= last + DECODED_AHEAD && started < queue.length; started++)
        rasterOf(queue[started] as SegmentPart).catch(() => undefined);
      for (const part of needed) {
        paste(await rasterOf(part), minus(part.window, window), tile);
        const shared = area(intersection(part.window, window));
        part.pixelsLeft -= shared;
        drawnPixels += shared;
        if (part.pixelsLeft > 0) continue;
        part.raster = undefined;
        cached.delete(part);
        onProgress(drawnPixels / totalPixels);
      }
    },
  };

  const alpha = job.noData === undefined;
  const format = { bands: job.colours + Number(alpha), max: job.is16Bit ? 0xffff : 0xff, alpha, noData: job.noData };
  const lossy =
    totalPixels > JPEG_FROM_PIXELS &&
    alpha &&
    !job.alpha &&
    !job.is16Bit &&
    job.sources.every(({ file: { header } }) => holdsJpeg(header));
  await writePyramid(
    sharp,
    staged,
    {
      size,
      format,
      tileSide,
      jpeg: lossy ? { quality: JPEG_QUALITY } : undefined,
      asMask: !job.alpha,
      description: job.fingerprint,
    },
    source,
  );
}
