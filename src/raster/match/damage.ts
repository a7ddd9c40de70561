import path from 'node:path';
import type Sharp from 'sharp';
import { InputError } from '../../common/errors.ts';
import { area } from '../../geo/window.ts';
import { decodeFailure } from '../decode/decoded.ts';
import { openImage, retryPastHarmlessWarnings } from '../decode/open-image.ts';
import { canDecodeWithSharp, readThrough } from '../decode/with-geotiff.ts';
import type { RasterFile } from '../jobs.ts';
import { isStreamed, readEveryScan } from '../jpeg/streamed.ts';
import { THOROUGH_THUMBNAIL_SIDE } from './decide.ts';
import type { Picture } from './picture.ts';

/**
 * A message that describes damage to the picture's file, or undefined if none is found. Making the thumbnail, which the
 * search needs anyway, normally reads every pixel. A large progressive JPEG's thumbnail uses only the first scan, so
 * that file is read separately.
 */
export async function damageIn(sharp: typeof Sharp, picture: Picture, raster: RasterFile): Promise<string | undefined> {
  const { dir, source, header } = raster;
  const file = path.join(dir, source);
  const decodeAll = async (): Promise<unknown> => {
    if (!isStreamed(header, header.progressive))
      return picture.shrunk(Math.sqrt(area(header)) / THOROUGH_THUMBNAIL_SIDE);
    return readEveryScan(file).catch(() =>
      retryPastHarmlessWarnings(file, () => openImage(sharp, file).resize(8, 8, { fit: 'fill' }).raw().toBuffer()),
    );
  };
  const failure = await (canDecodeWithSharp(raster)
    ? decodeAll().catch((error) => decodeFailure(source, error))
    : readThrough(sharp, raster).catch((error: Error) => error));
  return failure instanceof InputError ? failure.message : undefined;
}
