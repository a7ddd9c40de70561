import path from 'node:path';
import type Sharp from 'sharp';
import { errorMessage } from '../../common/errors.ts';
import { pathForSharp } from '../sharp-path.ts';

/** What libjpeg warns of in a file whose pixels it still reads in full. */
const HARMLESS_WARNING =
  /extraneous bytes before marker|Invalid SOS parameters|unknown JFIF revision|Unknown Adobe color|Inconsistent progression/i;
/** libvips keeps one list of complaints, so the cause of a failure may be lost to another decode that ends first. */
const WARNING_WITHOUT_CAUSE = /Warning treated as error/;
const MAX_TRIES = 4;
const filesWithHarmlessWarnings = new Set<string | Buffer>();

/** A file may have been replaced since the last job. */
export function forgetHarmlessWarnings(): void {
  filesWithHarmlessWarnings.clear();
}

/** As GDAL reads it: with no colour profile, and not turned by its EXIF orientation. */
export function openImage(sharp: typeof Sharp, file: string | Buffer): ReturnType<typeof Sharp> {
  // libjpeg only warns of corrupt data, and carries on in grey.
  const failOn = filesWithHarmlessWarnings.has(file) ? 'truncated' : 'warning';
  const input = typeof file === 'string' ? pathForSharp(file) : file;
  return sharp(input, { limitInputPixels: false, unlimited: true, ignoreIcc: true, failOn });
}

/** Does `work` on some files, and again with warnings allowed if it stopped at a harmless one. */
export async function retryPastHarmlessWarnings<T>(
  files: string | readonly string[],
  work: () => Promise<T>,
): Promise<T> {
  const all = [files].flat();
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      const message = errorMessage(error).trim();
      const file = all.find(
        (each) => !filesWithHarmlessWarnings.has(each) && (all.length === 1 || message.startsWith(path.basename(each))),
      );
      if (HARMLESS_WARNING.test(message) && file) filesWithHarmlessWarnings.add(file);
      else if (!WARNING_WITHOUT_CAUSE.test(message) || tries >= MAX_TRIES) throw error;
    }
  }
}
