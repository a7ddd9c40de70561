// Makes a canvas of any size in little memory, by painting and encoding one strip of rows at a time.

import fs from 'node:fs';
import path from 'node:path';
import type Sharp from 'sharp';
import { type BaselineJpeg, readBaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { MARKER, restartMarker, withRestarts } from '../../formats/jpeg/markers.ts';
import type { Size } from '../../geo/affine.ts';
import { allocateSamples } from '../decode/decoded.ts';
import { openImage, retryPastHarmlessWarnings } from '../decode/open-image.ts';
import { colourspace } from '../decode/with-sharp.ts';
import { jpegOf } from '../encode/jpeg-encode.ts';
import type { CanvasJob } from '../jobs.ts';
import { toFile } from '../jpeg/bit-writer.ts';
import type { Raster } from '../resample/fill.ts';
import type { PixelFormat } from '../resample/resample.ts';
import { pathForSharp } from '../sharp-path.ts';
import { Painter } from './painter.ts';

const STRIP_BYTES = 48e6;
/** The side, in pixels, of the largest MCU (minimum coded unit) in the JPEGs that are written here. */
const MCU_SIDE = 16;
/** The most MCUs that JPEG allows between two restart markers. */
const MAX_RESTART_INTERVAL = 0xffff;
const BIG_TIFF_BYTES = 3.5e9;
/** The numbers that libvips uses in a `.v` header for the file type, the sample type and the colour space. */
const VIPS = { magic: 0x08f2a6b6, uint8: 0, uint16: 2, grey8: 1, grey16: 26, rgb8: 22, rgb16: 25 };

/** The height of a strip: a whole number of MCUs that fits in the memory budget and in one JPEG restart interval. */
function stripHeight({ width }: Size, { bands, max }: PixelFormat): number {
  const unit = bands === 1 ? MCU_SIDE / 2 : MCU_SIDE;
  const maxRows = Math.min(
    STRIP_BYTES / (width * bands * (max > 255 ? 2 : 1)),
    (unit * MAX_RESTART_INTERVAL) / Math.ceil(width / unit),
  );
  return MCU_SIDE * Math.max(1, Math.floor(maxRows / MCU_SIDE));
}

/**
 * Paints the canvas strip by strip, and passes each to `use`. The next strip is painted while `use` is still running.
 */
async function forEachStrip(
  painter: Painter,
  size: Size,
  use: (strip: Raster, index: number) => Promise<void>,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const height = Math.min(size.height, stripHeight(size, painter.format));
  const buffers = [0, 1].map(() => allocateSamples(painter.format, size.width * height * painter.format.bands));
  let previousUse = Promise.resolve();
  for (let index = 0, top = 0; top < size.height; index++, top += height) {
    const [strip] = await Promise.all([
      painter.paint(top, Math.min(height, size.height - top), buffers[index % 2]!),
      previousUse,
    ]);
    previousUse = use(strip, index);
    onProgress(top / size.height);
  }
  await previousUse;
  await painter.release();
}

/** Writes the canvas as a JPEG. Each strip is encoded separately, and their data is joined with restart markers. */
async function writeAsJpeg(
  sharp: typeof Sharp,
  painter: Painter,
  { size, quality }: CanvasJob,
  file: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const write = toFile(file);
  const add = async (strip: Raster, index: number): Promise<void> => {
    const bytes = await jpegOf(sharp, strip, quality);
    const { unit, dataStart, standardHeaderFor } = readBaselineJpeg((at, length) =>
      bytes.subarray(at, at + length),
    ) as BaselineJpeg;
    const interval = Math.ceil(strip.width / unit.width) * Math.ceil(strip.height / unit.height);
    write(index > 0 ? Buffer.from([0xff, restartMarker(index - 1)]) : withRestarts(standardHeaderFor(size), interval));
    write(bytes.subarray(dataStart, -2));
  };
  await forEachStrip(painter, size, add, onProgress);
  write(Buffer.from([0xff, MARKER.end]));
}

/** The header of an uncompressed file in libvips's own `.v` format, which libvips can read a part at a time. */
function vipsHeader({ width, height }: Size, { bands, max }: PixelFormat): Buffer {
  const is16Bit = max > 255;
  const grey = is16Bit ? VIPS.grey16 : VIPS.grey8;
  const rgb = is16Bit ? VIPS.rgb16 : VIPS.rgb8;
  const sampleType = is16Bit ? VIPS.uint16 : VIPS.uint8;
  const header = Buffer.alloc(64);
  const fields = [VIPS.magic, width, height, bands, 0, sampleType, 0, bands < 3 ? grey : rgb];
  for (const [i, value] of fields.entries()) header.writeInt32LE(value, 4 * i);
  // The horizontal and vertical resolutions follow: 72 dpi, in pixels per millimetre.
  for (const at of [32, 36]) header.writeFloatLE(72 / 25.4, at);
  return header;
}

/** Paints the canvas to an uncompressed scratch file, and then has sharp convert that to PNG or TIFF. */
async function writeAsPngOrTiff(
  sharp: typeof Sharp,
  painter: Painter,
  job: CanvasJob,
  file: string,
  scratch: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const { format } = painter;
  const raw = path.join(scratch, 'canvas.v');
  fs.writeFileSync(raw, vipsHeader(job.size, format));
  await forEachStrip(
    painter,
    job.size,
    ({ samples }) => fs.promises.appendFile(raw, new Uint8Array(samples.buffer, 0, samples.byteLength)),
    (fraction) => onProgress(fraction / 2),
  );
  const space = colourspace(format.bands, format.max > 255);
  const image = openImage(sharp, raw).pipelineColourspace(space).toColourspace(space);
  const bigtiff = fs.statSync(raw).size > BIG_TIFF_BYTES;
  await (job.format === 'png'
    ? image.png({ compressionLevel: 3, adaptiveFiltering: true })
    : image.tiff({ compression: 'deflate', bigtiff })
  ).toFile(pathForSharp(file));
  fs.rmSync(raw);
}

/** Decodes the job's tiles and writes them to `file` as one image. */
export async function makeCanvas(
  sharp: typeof Sharp,
  job: CanvasJob,
  file: string,
  scratch: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const paint = (): Promise<void> => {
    fs.rmSync(file, { force: true });
    const attemptScratch = fs.mkdtempSync(path.join(scratch, 'canvas-'));
    const painter = new Painter(sharp, job, attemptScratch);
    return job.format === 'jpg'
      ? writeAsJpeg(sharp, painter, job, file, onProgress)
      : writeAsPngOrTiff(sharp, painter, job, file, attemptScratch, onProgress);
  };
  await retryPastHarmlessWarnings(
    job.tiles.map(({ file: { dir, source } }) => path.join(dir, source)),
    paint,
  );
}
