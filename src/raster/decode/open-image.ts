import path from 'node:path';
import type Sharp from 'sharp';
import { errorMessage } from '../../common/errors.ts';
import { pathForSharp } from '../sharp-path.ts';

/** The warnings that libjpeg gives for a file whose pixels it still reads in full. */
const HARMLESS_WARNING =
  /extraneous bytes before marker|Invalid SOS parameters|unknown JFIF revision|Unknown Adobe color|Inconsistent progression/i;
/** Matches a failure whose cause was lost. libvips keeps one list of errors, which another decode may empty first. */
const WARNING_WITHOUT_CAUSE = /Warning treated as error/;
const MAX_TRIES = 4;
const filesWithHarmlessWarnings = new Set<string | Buffer>();

/** Forgets which files gave harmless warnings, because a file may have been replaced since the last job. */
export function forgetHarmlessWarnings(): void {
  filesWithHarmlessWarnings.clear();
}

/**
 * Opens an image in sharp the way that GDAL reads it: with no colour profile, and not rotated by its EXIF orientation.
 */
export function openImage(sharp: typeof Sharp, file: string | Buffer): ReturnType<typeof Sharp> {
  // A warning normally counts as failure, because libjpeg only warns of corrupt data and fills the rest with grey.
  const failOn = filesWithHarmlessWarnings.has(file) ? 'truncated' : 'warning';
  const input = typeof file === 'string' ? pathForSharp(file) : file;
  return sharp(input, { limitInputPixels: false, unlimited: true, ignoreIcc: true, failOn });
}

/**
 * Runs `work`, which decodes `files`. If a harmless warning stops it, it is run again with warnings allowed for that
 * file. A failure whose cause was lost is also retried a few times.
 */
export async function retryPastHarmlessWarnings<T>(
  files: string | readonly string[],
  work: () => Promise<T>,
): Promise<T> {
  const paths = [files].flat();
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      const message = errorMessage(error).trim();
      const file = paths.find(
        (candidate) =>
          !filesWithHarmlessWarnings.has(candidate) &&
          (paths.length === 1 || message.startsWith(path.basename(candidate))),
      );
      if (HARMLESS_WARNING.test(message) && file) filesWithHarmlessWarnings.add(file);
      else if (!WARNING_WITHOUT_CAUSE.test(message) || tries >= MAX_TRIES) throw error;
    }
  }
}
