// Makes a canvas, of any size, in little memory.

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

const BAND_BYTES = 48e6;
/** In pixels: the side of the largest unit that a JPEG of ours has. */
const UNIT = 16;
const LONGEST_INTERVAL = 0xffff;
const BIG_TIFF_BYTES = 3.5e9;

function bandHeight({ width }: Size, { bands, max }: PixelFormat): number {
  const unit = bands === 1 ? UNIT / 2 : UNIT;
  const mostRows = Math.min(
    BAND_BYTES / (width * bands * (max > 255 ? 2 : 1)),
    (unit * LONGEST_INTERVAL) / Math.ceil(width / unit),
  );
  return UNIT * Math.max(1, Math.floor(mostRows / UNIT));
}

/** One band is painted while the one before is being used. */
async function eachBand(
  painter: Painter,
  size: Size,
  use: (band: Raster, index: number) => Promise<void>,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const height = Math.min(size.height, bandHeight(size, painter.format));
  const buffers = [0, 1].map(() => allocateSamples(painter.format, size.width * height * painter.format.bands));
  let using = Promise.resolve();
  for (let index = 0, top = 0; top < size.height; index++, top += height) {
    const [band] = await Promise.all([
      painter.paint(top, Math.min(height, size.height - top), buffers[index % 2]!),
      using,
    ]);
    using = use(band, index);
    onProgress(top / size.height);
  }
  await using;
  await painter.release();
}

/** Each band is a JPEG of its own. Restart markers between their coded blocks make one JPEG of them all. */
async function asJpeg(
  sharp: typeof Sharp,
  painter: Painter,
  { size, quality }: CanvasJob,
  file: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const write = toFile(file);
  const add = async (band: Raster, index: number): Promise<void> => {
    const bytes = await jpegOf(sharp, band, quality);
    const { unit, dataStart, usualHeaderFor } = readBaselineJpeg((at, length) =>
      bytes.subarray(at, at + length),
    ) as BaselineJpeg;
    const interval = Math.ceil(band.width / unit.width) * Math.ceil(band.height / unit.height);
    write(index > 0 ? Buffer.from([0xff, restartMarker(index - 1)]) : withRestarts(usualHeaderFor(size), interval));
    write(bytes.subarray(dataStart, -2));
  };
  await eachBand(painter, size, add, onProgress);
  write(Buffer.from([0xff, MARKER.end]));
}

/** Of libvips's own format, which it reads a part at a time. */
function vipsHeader({ width, height }: Size, { bands, max }: PixelFormat): Buffer {
  const isDeep = max > 255;
  const [grey, rgb] = isDeep ? [26, 25] : [1, 22];
  const header = Buffer.alloc(64);
  const fields = [0x08f2a6b6, width, height, bands, 0, isDeep ? 2 : 0, 0, bands < 3 ? grey : rgb];
  for (const [i, value] of fields.entries()) header.writeInt32LE(value, 4 * i);
  for (const at of [32, 36]) header.writeFloatLE(72 / 25.4, at);
  return header;
}

async function asPngOrTiff(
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
  await eachBand(
    painter,
    job.size,
    ({ samples }) => fs.promises.appendFile(raw, new Uint8Array(samples.buffer, 0, samples.byteLength)),
    (part) => onProgress(part / 2),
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

export async function makeCanvas(
  sharp: typeof Sharp,
  job: CanvasJob,
  file: string,
  scratch: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const paint = (): Promise<void> => {
    fs.rmSync(file, { force: true });
    const own = fs.mkdtempSync(path.join(scratch, 'canvas-'));
    const painter = new Painter(sharp, job, own);
    return job.format === 'jpg'
      ? asJpeg(sharp, painter, job, file, onProgress)
      : asPngOrTiff(sharp, painter, job, file, own, onProgress);
  };
  await retryPastHarmlessWarnings(
    job.tiles.map(({ file: { dir, source } }) => path.join(dir, source)),
    paint,
  );
}
