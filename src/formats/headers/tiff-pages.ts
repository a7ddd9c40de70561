import type { Vec } from '../../geo/affine.ts';
import type { ReadAt } from './image-header.ts';
import { SUBFILE, TAG, type TiffDirectory, tiffDirectories } from './tiff-directory.ts';

const MAX_THUMBNAIL_SIDE = 256;

/**
 * Whether a TIFF directory is a thumbnail of `picture`. Thumbnails are not always tagged as such, so this looks for a
 * small image of the same shape that, unlike a layer, has no name and is not marked as a page.
 */
function isThumbnail({ first, values }: TiffDirectory, picture: TiffDirectory): boolean {
  if (first(TAG.subfileType, 0) & SUBFILE.page) return false;
  if (values(TAG.pageName, 1).length > 0) return false;
  const width = first(TAG.width, 0);
  const height = first(TAG.height, 0);
  const scale = width / picture.first(TAG.width, 1);
  if (scale >= 1 || Math.max(width, height) > MAX_THUMBNAIL_SIDE) return false;
  return Math.abs(height - scale * picture.first(TAG.height, 1)) <= 1;
}

/** How many pictures a TIFF holds, leaving out masks, overviews and thumbnails. GDAL draws only the first. */
export function tiffPages(read: ReadAt): number {
  const [picture, ...rest] = tiffDirectories(read);
  if (!picture) return 0;
  const otherPages = rest.filter(({ first }) => !(first(TAG.subfileType, 0) & (SUBFILE.overview | SUBFILE.mask)));
  return 1 + otherPages.filter((page) => !isThumbnail(page, picture)).length;
}

/**
 * Where the first page began in the editor's image, in pixels, or undefined if that is the top left corner. GIMP writes a
 * TIFF at the size of its layer, and gives the offset in the position tags, in the units of the resolution.
 */
export function tiffLayerOffset(read: ReadAt): Vec | undefined {
  const [tags] = tiffDirectories(read);
  if (!tags) return undefined;
  const x = Math.round(tags.first(TAG.xPosition, 0) * tags.first(TAG.xResolution, 0));
  const y = Math.round(tags.first(TAG.yPosition, 0) * tags.first(TAG.yResolution, 0));
  return Number.isFinite(x + y) && x + y > 0 ? { x, y } : undefined;
}
