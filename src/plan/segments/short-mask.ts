// A JPEG whose mask is too short for GDAL blanks its whole layer in QGIS. Those cut before 1.1.0 may have one.

import { InputError } from '../../common/errors.ts';
import type { Directory } from '../../folder/directory.ts';
import type { ImageHeader } from '../../formats/headers/image-header.ts';
import { jpegMaskStart } from '../../formats/headers/jpeg.ts';
import { maskLength, unpackMask, withJpegMask } from '../../formats/jpeg/mask.ts';
import type { Finding } from '../../notes/notes.ts';

function shortMaskOf(dir: Directory, image: string, header: ImageHeader): { start: number; bits: Buffer } | undefined {
  if (header.format !== 'jpg' || header.width % 8 === 0) return undefined;
  return dir.inspect(image, (read, size) => {
    const start = jpegMaskStart(read, size);
    const bits = start && unpackMask(read(start, size - 4 - start), header);
    return bits && bits.length < maskLength(header) ? { start, bits } : undefined;
  });
}

export function shortMaskFinding(dir: Directory, image: string, header: ImageHeader): Finding | undefined {
  const message = `QGIS cannot read the mask of ${image}, and so draws nothing of its layer. Mending it changes no pixel.`;
  return shortMaskOf(dir, image, header) && { kind: 'short-mask', file: image, message };
}

/** The same JPEG, byte for byte, with its mask made up to length. */
export function withWholeMask(dir: Directory, image: string, header: ImageHeader): Buffer {
  const mask = shortMaskOf(dir, image, header);
  const jpeg = mask && dir.inspect(image, (read) => Buffer.from(read(0, mask.start)));
  if (!jpeg) throw new InputError(`${image} has changed since the plan was made. Run the command again.`);
  return withJpegMask(jpeg, mask.bits, header);
}
