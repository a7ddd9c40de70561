import path from 'node:path';

/** Windows refuses an ordinary path of this many characters or more. */
const WINDOWS_MAX_PATH = 260;

/**
 * A path in the form that sharp can open. Node adds the `\\?\` prefix that Windows needs for long paths only in its own
 * file functions, and sharp does not use those. On other systems the path is returned unchanged.
 */
export function pathForSharp(file: string, paths: path.PlatformPath = path): string {
  return paths.resolve(file).length >= WINDOWS_MAX_PATH ? paths.toNamespacedPath(file) : file;
}
