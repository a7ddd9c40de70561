import fs from 'node:fs';
import type Sharp from 'sharp';
import { withJpegMask } from '../../formats/jpeg/mask.ts';
import { times } from '../../geo/affine.ts';
import { cropInPlace, visibleBoxOf } from '../alpha/shown-box.ts';
import type { CutJob } from '../jobs.ts';
import type { Raster } from '../resample/fill.ts';
import { pathForSharp } from '../sharp-path.ts';
import { paste } from '../tiff/halve.ts';
import { writePyramid } from '../tiff/pyramid.ts';
import { BLEED_PIXELS, bleed } from './bleed.ts';
import { jpegOf, rasterToSharp, splitOffMask } from './jpeg-encode.ts';
import { TIFF_QUALITY } from './jpeg-quality.ts';

const JPEG_TILE = 512;

/** Encodes a raster as a JPEG, followed by a mask if any pixel is transparent. The raster's samples are overwritten. */
async function maskedJpeg(sharp: typeof Sharp, raster: Raster, quality: number): Promise<Buffer> {
  const box = visibleBoxOf(raster, BLEED_PIXELS);
  const part = cropInPlace(raster, box);
  bleed(part, BLEED_PIXELS);
  const within = { at: box, size: raster };
  const { opaque, mask } = splitOffMask(part, 'low', within);
  const jpeg = await jpegOf(sharp, opaque, quality, within);
  return mask ? withJpegMask(jpeg, mask, raster) : jpeg;
}

/** Writes a raster to `file`, in the format and at the quality that the job asks for. */
export async function encode(sharp: typeof Sharp, raster: Raster, job: CutJob, file: string): Promise<void> {
  const { format, quality } = job;
  const jpegOptions = job.compression === 'jpeg' ? { quality } : undefined;
  // libvips takes half the time of `writePyramid`, but it writes no mask and lets transparent pixels tint overviews.
  if (format === 'tif' && jpegOptions && quality <= TIFF_QUALITY && !raster.format.alpha) {
    const tiles = { tile: true, tileWidth: JPEG_TILE, tileHeight: JPEG_TILE, pyramid: true };
    await rasterToSharp(sharp, raster)
      .tiff({ compression: 'jpeg', quality, ...tiles })
      .toFile(pathForSharp(file));
    return;
  }
  if (format === 'tif') {
    const options = { size: raster, format: raster.format, jpeg: jpegOptions, tileSide: jpegOptions ? JPEG_TILE : 256 };
    return writePyramid(sharp, file, options, {
      has: () => true,
      draw: async (window, tile) => paste(raster, times(window, -1), tile),
    });
  }
  const bytes =
    format === 'png'
      ? rasterToSharp(sharp, raster).png({ adaptiveFiltering: true, compressionLevel: 3 }).toBuffer()
      : maskedJpeg(sharp, raster, quality);
  fs.writeFileSync(file, await bytes, { flag: 'wx' });
}
