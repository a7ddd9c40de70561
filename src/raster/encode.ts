import type Sharp from 'sharp';
import type { Size } from '../geo/affine.ts';
import type { CutJob } from '../plan/cut-job.ts';
import { colourspace } from './decode.ts';
import type { PixelFormat, Samples } from './resample.ts';

const TIFF_TILE = 256;

export function encode(
  sharp: typeof Sharp,
  samples: Samples,
  size: Size,
  { bands, max }: PixelFormat,
  job: CutJob,
): Promise<Buffer> {
  const space = colourspace(bands, max > 255);
  const raw = { ...size, channels: bands as 1 | 2 | 3 | 4 };
  const image = sharp(samples, { raw, limitInputPixels: false }).pipelineColourspace(space).toColourspace(space);
  if (job.format === 'png') return image.png({ adaptiveFiltering: true, compressionLevel: 3 }).toBuffer();
  if (job.format === 'tif') {
    return image
      .tiff({ compression: 'deflate', tile: true, pyramid: true, tileWidth: TIFF_TILE, tileHeight: TIFF_TILE })
      .toBuffer();
  }
  // Optimised coding would hold the whole image a second time, to save a few per cent.
  return image
    .flatten({ background: 'white' })
    .jpeg({ quality: job.quality, progressive: false, optimiseCoding: false })
    .toBuffer();
}
