import type { ImageHeader } from '../formats/headers/image-header.ts';
import { jpegMaskStart } from '../formats/headers/jpeg.ts';
import type { TransparencyInfo } from '../formats/transparency-info.ts';
import { type Directory, sidecarForGdal } from './directory.ts';
import { auxOf, gdalView } from './gdal-view.ts';

/** The no-data value and the masks, besides any alpha band, by which GDAL makes an image's pixels transparent. */
export function transparencyInfoOf(dir: Directory, image: string, header: ImageHeader): TransparencyInfo {
  const maskFile = dir.hasAny('msk') ? sidecarForGdal(dir, image, 'msk') : undefined;
  const maskStart = header.format === 'jpg' ? dir.inspect(image, jpegMaskStart) : undefined;
  const { noData } = gdalView({
    format: header.format,
    header: { ...header, geoKeys: undefined },
    aux: auxOf(dir, image),
  });
  return { noData, maskFile, maskStart, masked: Boolean(header.masked || maskFile || maskStart) };
}
