// Decodes a TIFF through the geotiff library, to a scratch file.

import fs from 'node:fs';
import path from 'node:path';
import type Sharp from 'sharp';
import { clamp } from '../../common/collections.ts';
import { onDemand } from '../../common/dist.ts';
import { fileReader } from '../../disk/file-reader.ts';
import { colourBands, WHITE } from '../../formats/headers/image-header.ts';
import { PHOTOMETRIC, TAG, tiffDirectories } from '../../formats/headers/tiff-directory.ts';
import type { Size } from '../../geo/affine.ts';
import type { RasterFile } from '../jobs.ts';
import { closeByEndOfJob, openForJob } from '../open-files.ts';
import type { PixelFormat, Samples } from '../resample/resample.ts';
import { allocateSamples, type Decoded, decodeFailure, mapRows, scratchReader } from './decoded.ts';
import type { TiffImage } from './tiff-reader.ts';

const PIXELS_AT_ONCE = 8e6;
const FAX_COMPRESSIONS = [2, 3, 4];
/** The TIFF compression codes that sharp reads: none, LZW, JPEG, two for Deflate, PackBits and WebP. */
const SHARP_COMPRESSIONS = [1, 5, 7, 8, 32946, 32773, 50001];

/** Whether a TIFF has omitted blocks. GDAL leaves out empty blocks, and libtiff treats that as damage. */
function isSparse(file: string): boolean {
  const fd = fs.openSync(file, 'r');
  try {
    const [tags] = tiffDirectories(fileReader(fd));
    return [TAG.tileBytes, TAG.stripBytes].some((tag) => tags?.values(tag, 1e7).includes(0));
  } finally {
    fs.closeSync(fd);
  }
}

/** Whether sharp, which is much faster than geotiff, decodes this file to the same pixels as GDAL. */
export function canDecodeWithSharp({ dir, source, header, noData }: RasterFile): boolean {
  const { tiff, alpha, palette, greyPalette, cmyk } = header;
  if (!tiff || FAX_COMPRESSIONS.includes(tiff.compression)) return true;
  const colours = tiff.photometric === PHOTOMETRIC.rgb || tiff.photometric === PHOTOMETRIC.yCbCr ? 3 : 1;
  const plainBands = tiff.samples === colours + Number(Boolean(alpha)) && !cmyk && !(tiff.planar && tiff.samples > 1);
  const isWholeBytes = tiff.bits === 8 || (tiff.bits === 16 && header.dataType !== 'Float32');
  const plainValues = palette ? greyPalette || noData === undefined : isWholeBytes;
  return (
    plainBands && plainValues && SHARP_COMPRESSIONS.includes(tiff.compression) && !isSparse(path.join(dir, source))
  );
}

/** Which bands of a TIFF to read, and how to convert their samples to decoded pixels. */
interface SampleConversion {
  readonly bands: readonly number[];
  readonly format: PixelFormat;
  /** Fills `into` from the samples of `bands`. */
  convert(from: ArrayLike<number>, into: Samples): void;
}

/** Chooses how to convert a TIFF's samples (palette, CMYK, grey or RGB, at any bit depth) to decoded pixels. */
async function conversionFor(image: TiffImage, { header, noData }: RasterFile): Promise<SampleConversion> {
  const { tiff, bits, cmyk } = header;
  const max = header.dataType === 'Byte' ? 255 : 65535;
  if (tiff?.photometric === PHOTOMETRIC.palette) {
    const colours = (await image.palette()).map((rgb, index) => [...rgb, String(index) === noData ? 0 : 255]);
    const bands = noData === undefined ? 3 : 4;
    const convert = (from: ArrayLike<number>, into: Samples): void => {
      for (let i = 0; i < into.length; i++) into[i] = colours[from[Math.floor(i / bands)]!]?.[i % bands] ?? 0;
    };
    return { bands: [0], format: { bands, max: 255, alpha: bands === 4 }, convert };
  }
  if (cmyk)
    return { bands: [0, 1, 2, 3], format: { bands: 4, max, alpha: false }, convert: (from, into) => into.set(from) };
  const colours = colourBands(header);
  const bands = [...(colours === 3 ? [0, 1, 2] : [0]), ...(tiff?.alphaBand === undefined ? [] : [tiff.alphaBand])];
  const white = bits ? 2 ** bits - 1 : (WHITE[header.dataType] ?? max);
  const inverts = tiff?.photometric === PHOTOMETRIC.minIsWhite;
  const convert = (from: ArrayLike<number>, into: Samples): void => {
    into.set(from);
    if (white === max && !inverts) return;
    for (let i = 0; i < into.length; i++) {
      const value = clamp(Math.round((from[i]! * max) / white), 0, max);
      into[i] = inverts && i % bands.length === 0 ? max - value : value;
    }
  };
  return { bands, format: { bands: bands.length, max, alpha: bands.length > colours }, convert };
}

/** Decodes the whole TIFF to the file `scratch`, closes the TIFF, and returns an image that reads from that file. */
async function decodeToScratch(
  image: TiffImage,
  { width, height }: Size,
  { bands, format, convert }: SampleConversion,
  source: string,
  scratch: string,
): Promise<Decoded> {
  const { fd, close } = openForJob(scratch, 'w+');
  const step = image.blockRows * Math.max(1, Math.floor(PIXELS_AT_ONCE / (width * image.blockRows)));
  for (let top = 0; top < height; top += step) {
    const bottom = Math.min(height, top + step);
    const into = allocateSamples(format, width * (bottom - top) * format.bands);
    convert(await image.read(top, bottom, bands).catch((error) => Promise.reject(decodeFailure(source, error))), into);
    fs.writeFileSync(fd, into);
  }
  await image.close();
  return {
    format,
    read: scratchReader(fd, 0, width, format, source),
    ready: () => Promise.resolve(),
    async finish() {
      close();
      fs.rmSync(scratch);
    },
  };
}

/**
 * Opens a TIFF, or its mask, until the end of the job at the latest. geotiff is loaded only when it is first needed.
 */
async function openTiffForJob(sharp: typeof Sharp, dir: string, name: string, mask?: boolean): Promise<TiffImage> {
  const { openTiff } = onDemand<typeof import('./tiff-reader.ts')>('tiff-reader');
  try {
    const image = await openTiff(sharp, path.join(dir, name), mask);
    const close = closeByEndOfJob(image.close);
    return { ...image, close: async () => close() };
  } catch (error) {
    throw decodeFailure(name, error);
  }
}

/** Divides premultiplied colours by their alpha, as sharp does when it reads such a TIFF. */
function unpremultiplied(image: Decoded): Decoded {
  const { bands, max } = image.format;
  return mapRows(image, image.format, (row, into) => {
    for (let start = 0; start < row.length; start += bands) {
      const alpha = row[start + bands - 1]!;
      for (let i = start; i < start + bands - 1; i++)
        into[i] = alpha && Math.min(max, Math.round((row[i]! * max) / alpha));
      into[start + bands - 1] = alpha;
    }
  });
}

export async function decodeWithGeotiff(sharp: typeof Sharp, file: RasterFile, scratch: string): Promise<Decoded> {
  const image = await openTiffForJob(sharp, file.dir, file.source);
  const decoded = await decodeToScratch(image, file.header, await conversionFor(image, file), file.source, scratch);
  return file.header.tiff?.premultiplied && decoded.format.alpha ? unpremultiplied(decoded) : decoded;
}

/** Reads through a whole TIFF without keeping its pixels, and throws if it cannot be decoded. */
export async function readThrough(sharp: typeof Sharp, { dir, source, header }: RasterFile): Promise<void> {
  const image = await openTiffForJob(sharp, dir, source);
  for (let top = 0; top < header.height; top += image.blockRows) {
    await image
      .read(top, Math.min(header.height, top + image.blockRows), [0])
      .catch((error) => Promise.reject(decodeFailure(source, error)));
  }
  await image.close();
}

/** Decodes the mask in a TIFF or in a `.msk` file, as one band that is 0 where the image is transparent. */
export async function decodeTiffMask(
  sharp: typeof Sharp,
  { dir, source, header, maskFile }: RasterFile,
  scratch: string,
): Promise<Decoded> {
  const isInternal = header.format === 'tif' && header.masked;
  const name = isInternal || !maskFile ? source : maskFile;
  const conversion: SampleConversion = {
    bands: [0],
    format: { bands: 1, max: 255, alpha: false },
    convert: (from, into) => into.set(from),
  };
  return decodeToScratch(await openTiffForJob(sharp, dir, name, isInternal), header, conversion, name, scratch);
}
