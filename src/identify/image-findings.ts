// What is wrong with a segment's image itself: it is empty, unreadable, or a large progressive JPEG.

import { EmptyFileError, InputError } from '../common/errors.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import { dimensions } from '../geo/measure.ts';
import type { Finding } from '../notes/notes.ts';

/** To draw any part of a progressive JPEG, libjpeg holds the whole image in memory, with this many bytes a sample. */
const BYTES_PER_SAMPLE = 2;
const LARGE_PROGRESSIVE_BYTES = 100 * 1024 * 1024;

/** The findings for an image that is empty, unreadable, or a progressive JPEG too large for QGIS to draw safely. */
export function imageFindings(file: string, header: ImageHeader | InputError): Finding[] {
  if (header instanceof InputError) {
    return [
      { kind: header instanceof EmptyFileError ? 'empty-image' : 'unreadable-image', file, message: header.message },
    ];
  }
  if (!header.progressive || header.width * header.height * header.bands * BYTES_PER_SAMPLE < LARGE_PROGRESSIVE_BYTES)
    return [];
  const message = `${file} is a large progressive JPEG (${dimensions(header)}), which QGIS may fail to draw. Export it with "Progressive" off.`;
  return [{ kind: 'progressive', file, message }];
}
