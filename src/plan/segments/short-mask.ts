// If a JPEG's transparency mask is shorter than GDAL expects, QGIS draws nothing of its whole layer. Segments cut
// before version 1.1.0 may have such a mask, when their width is not a multiple of 8.

import { InputError } from '../../common/errors.ts';
import type { Directory } from '../../folder/directory.ts';
import type { ImageHeader } from '../../formats/headers/image-header.ts';
import { jpegMaskStart } from '../../formats/headers/jpeg.ts';
import { maskLength, unpackMask, withJpegMask } from '../../formats/jpeg/mask.ts';
import type { Finding } from '../../notes/notes.ts';

/** The mask's offset in the file and its unpacked bits, or undefined if there is no mask or it is long enough. */
function shortMaskOf(dir: Directory, image: string, header: ImageHeader): { start: number; bits: Buffer } | undefined {
  if (header.format !== 'jpg' || header.width % 8 === 0) return undefined;
  return dir.inspect(image, (read, size) => {
    const start = jpegMaskStart(read, size);
    const bits = start && unpackMask(read(start, size - 4 - start), header);
    return bits && bits.length < maskLength(header) ? { start, bits } : undefined;
  });
}

/** A finding if this JPEG's transparency mask is too short for GDAL. */
export function shortMaskFinding(dir: Directory, image: string, header: ImageHeader): Finding | undefined {
  const message = `QGIS cannot read the mask of ${image}, and so draws nothing of its layer. Fixing it changes no pixel.`;
  return shortMaskOf(dir, image, header) && { kind: 'short-mask', file: image, message };
}

/** The same JPEG, with its picture data untouched and its mask padded to the full length. */
export function withWholeMask(dir: Directory, image: string, header: ImageHeader): Buffer {
  const mask = shortMaskOf(dir, image, header);
  const jpeg = mask && dir.inspect(image, (read) => Buffer.from(read(0, mask.start)));
  if (!jpeg) throw new InputError(`${image} has changed since the plan was made. Run the command again.`);
  return withJpegMask(jpeg, mask.bits, header);
}
