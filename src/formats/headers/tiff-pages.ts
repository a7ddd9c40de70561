import type { ReadAt } from './image-header.ts';
import { SUBFILE, TAG, type TiffDirectory, tiffDirectories } from './tiff-directory.ts';

const THUMBNAIL_SIDE = 256;

/** A thumbnail need not say that it is one. It is small, has the picture's shape, and has no name or place as a layer has. */
function isThumbnail({ first, values }: TiffDirectory, picture: TiffDirectory): boolean {
  if (first(TAG.subfileType, 0) & SUBFILE.page) return false;
  if (values(TAG.pageName, 1).length > 0) return false;
  const [width, height] = [first(TAG.width, 0), first(TAG.height, 0)];
  const scale = width / picture.first(TAG.width, 1);
  if (scale >= 1 || Math.max(width, height) > THUMBNAIL_SIDE) return false;
  return Math.abs(height - scale * picture.first(TAG.height, 1)) <= 1;
}

/** How many pictures a TIFF holds, leaving out masks, overviews and thumbnails. GDAL draws only the first. */
export function tiffPages(read: ReadAt): number {
  const [picture, ...rest] = tiffDirectories(read);
  if (!picture) return 0;
  const further = rest.filter(({ first }) => !(first(TAG.subfileType, 0) & (SUBFILE.overview | SUBFILE.mask)));
  return 1 + further.filter((page) => !isThumbnail(page, picture)).length;
}
