// Decodes any supported image. Its transparency, of whatever kind, becomes either alpha or a no-data value.

import fs from 'node:fs';
import path from 'node:path';
import type Sharp from 'sharp';
import { unpackMask } from '../../formats/jpeg/mask.ts';
import { withTransparentIndex } from '../../formats/png-transparent-index.ts';
import type { RasterFile } from '../jobs.ts';
import { baselineCopyIfLarge } from '../jpeg/streamed.ts';
import type { Samples } from '../resample/resample.ts';
import { decodedNoData } from './decodable.ts';
import { type Decoded, damageError, mapRows } from './decoded.ts';
import { withToneConversion } from './tones.ts';
import { canDecodeWithSharp, decodeTiffMask, decodeWithGeotiff } from './with-geotiff.ts';
import { decodeWithSharp } from './with-sharp.ts';

/** Converts CMYK to RGB as GDAL does, with no colour profile: each ink simply absorbs its share of the light. */
function cmykToRgb(cmykImage: Decoded): Decoded {
  const { max } = cmykImage.format;
  return mapRows(cmykImage, { bands: 3, max, alpha: false }, (row, into) => {
    for (let i = 0, to = 0; i < row.length; i += cmykImage.format.bands) {
      for (let band = 0; band < 3; band++) into[to++] = ((max - row[i + band]!) * (max - row[i + 3]!)) / max;
    }
  });
}

/** Gives the image an alpha band if it has none, and sets alpha to 0 for each pixel that `visibilityInRow` hides. */
function withAlpha(
  image: Decoded,
  visibilityInRow: (row: Samples, y: number, x: number) => (pixel: number) => boolean,
): Decoded {
  const { bands, max, alpha } = image.format;
  const colours = bands - Number(alpha);
  return mapRows(image, { bands: colours + 1, max, alpha: true }, (row, into, y, x) => {
    const isVisible = visibilityInRow(row, y, x);
    for (let pixel = 0, to = 0; to < into.length; pixel++) {
      for (let band = 0; band < colours; band++) into[to++] = row[pixel * bands + band]!;
      const opacity = alpha ? row[pixel * bands + colours]! : max;
      into[to++] = isVisible(pixel) ? opacity : 0;
    }
  });
}

/** Makes the image transparent wherever the one-band `mask` is 0. */
function withMask(image: Decoded, mask: Decoded): Decoded {
  const masked = withAlpha(image, (row, y, x) => {
    const values = new Uint8Array(row.length / image.format.bands);
    mask.read(y, x, values);
    return (pixel) => values[pixel] !== 0;
  });
  return { ...masked, finish: () => image.finish().then(mask.finish) };
}

/** Applies the one-bit mask that is stored after the end of a JPEG, from byte `start` of the file. */
function withJpegMask(image: Decoded, { dir, source, header }: RasterFile, start: number): Decoded {
  const bits = unpackMask(fs.readFileSync(path.join(dir, source)).subarray(start, -4), header);
  if (!bits) throw damageError(source, 'its mask cannot be read');
  return withAlpha(image, (_, y, x) => (pixel) => {
    const bit = y * header.width + x + pixel;
    return ((bits[Math.floor(bit / 8)] ?? 0) & (1 << (bit % 8))) !== 0;
  });
}

/** Makes each pixel transparent if all its colour bands have the no-data value. */
function withNoDataAsAlpha(image: Decoded, noData: number): Decoded {
  const { bands, alpha } = image.format;
  const last = bands - Number(alpha) - 1;
  return withAlpha(
    image,
    (row) => (pixel) =>
      row[pixel * bands] !== noData ||
      row[pixel * bands + last] !== noData ||
      row[pixel * bands + (last >> 1)] !== noData,
  );
}

/**
 * Starts decoding a file. `scratch` is a path prefix for temporary files. A no-data value becomes alpha, unless
 * `keepNoData` is set and the image has no alpha band.
 */
export async function decode(
  sharp: typeof Sharp,
  file: RasterFile,
  scratch: string,
  keepNoData: boolean,
): Promise<Decoded> {
  const { dir, source, header, maskFile, maskStart } = file;
  const sourcePath = path.join(dir, source);
  const hasTransparentIndex = header.format === 'png' && header.palette && file.noData !== undefined;
  const input = hasTransparentIndex
    ? withTransparentIndex(fs.readFileSync(sourcePath), Number(file.noData))
    : await baselineCopyIfLarge(sourcePath, header, `${scratch}.jpg`);
  let image = await (canDecodeWithSharp(file)
    ? decodeWithSharp(sharp, file, input, `${scratch}.v`)
    : decodeWithGeotiff(sharp, file, `${scratch}.raw`));
  if (header.cmyk) image = cmykToRgb(image);
  if (maskFile || (header.tiff && header.masked))
    image = withMask(image, await decodeTiffMask(sharp, file, `${scratch}.mask`));
  else if (maskStart) image = withJpegMask(image, file, maskStart);
  const noData = decodedNoData(file);
  if (noData !== undefined) {
    const isKept = keepNoData && !image.format.alpha;
    image = isKept ? { ...image, format: { ...image.format, noData } } : withNoDataAsAlpha(image, noData);
  }
  return header.conversion ? withToneConversion(image, header.conversion) : image;
}
