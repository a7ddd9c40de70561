// The options of `cut`, which `batch --cut` shares.

import { type CutChoices, DEFAULT_CUT } from '../choices/choices.ts';
import { UsageError } from '../common/errors.ts';
import { defaultQuality } from '../raster/encode/jpeg-quality.ts';
import { flagGroup, requireBaseForSpan } from './flags.ts';
import type { Job } from './job.ts';
import type { Options } from './options.ts';
import { oneOf, parseLayer, parseSize, parseWhole } from './typed-values.ts';

export const CUT_FLAG = flagGroup('Cutting:', {
  cut: { spelling: '--cut', help: 'cut every tile that has an image and no segments of that layer' },
  image: { spelling: '--image <file>', help: "a finished mosaic or canvas (default: scale the base's own image)" },
  layer: {
    spelling: '--layer <name>',
    help: "the prefix of the new names (default: from the image's name)",
    parse: parseLayer,
  },
  size: {
    spelling: '--size <px>',
    help: 'pieces of this size, as 4096 or 4096x2048, in place of -c',
    parse: parseSize,
  },
  skipBlank: { spelling: '--skip-blank', help: 'skip segments that are fully transparent or one flat colour' },
  imageFormat: {
    spelling: '--image-format <format>',
    help: 'jpg, png or tif (default: jpg)',
    parse: oneOf(['jpg', 'png', 'tif'], { jpeg: 'jpg', tiff: 'tif' }),
  },
  compression: {
    spelling: '--compression <kind>',
    help: 'for tif: deflate or jpeg (default: deflate)',
    parse: oneOf(['deflate', 'jpeg'], { jpg: 'jpeg' }),
  },
  quality: {
    spelling: '--quality <n>',
    help: `JPEG quality, 1 to 100 (default: lossless if possible, else ${defaultQuality('jpg')}, or ${defaultQuality('tif')} in a TIFF)`,
    parse: (text) => parseWhole(text, 100),
  },
  resample: {
    spelling: '--resample <method>',
    help: 'nearest, linear or cubic (default: cubic)',
    parse: oneOf(['nearest', 'linear', 'cubic'], { near: 'nearest', bilinear: 'linear' }),
  },
});

const { layer, size, skipBlank, imageFormat, compression, quality, resample } = CUT_FLAG;
/** The options that say how to cut, as opposed to what to cut. */
export const CUT_METHOD_FLAGS = [layer, size, skipBlank, imageFormat, compression, quality, resample];

/** Throws `UsageError` if the cutting options contradict each other or lack an option that they need. */
export function validateCutOptions(options: Options): void {
  if (options.size && options.counter) throw new UsageError('Give --size or -c, not both.');
  if (options.compression && (options.imageFormat ?? 'tif') !== 'tif')
    throw new UsageError('--compression is for --image-format tif.');
  if (options.span && options.image === undefined)
    throw new UsageError('--span says what a picture covers: add --image FILE.');
  requireBaseForSpan(options);
}

export function cutChoices(job: Job): CutChoices {
  const { image, layer, span, size, skipBlank, compression, quality, resample = DEFAULT_CUT.resample } = job.options;
  const format = job.options.imageFormat ?? (compression ? 'tif' : DEFAULT_CUT.format);
  return {
    layer,
    format,
    quality,
    resample,
    span,
    size,
    skipBlank,
    compression,
    mosaic: image === undefined ? undefined : job.file(image),
  };
}
