import { isDefined } from '../common/collections.ts';
import { attempt, type InputError, LimitError, unlessError } from '../common/errors.ts';
import { imageType, stemOf } from '../formats/file-types.ts';
import type { ImageHeader, ReadAt } from '../formats/headers/image-header.ts';

/** A read-only view of a folder on disk, which is the only access that planning has. A failed read throws `InputError`. */
export interface Directory {
  readonly path: string;
  /** The names of its files. */
  readonly names: readonly string[];
  /** How many entries of any kind the folder has, including subfolders and hidden files. */
  readonly entries: number;
  /** The real name of the file that matches this name, ignoring case and how accents are stored. */
  find(name: string): string | undefined;
  /** The real name of the file that the operating system would open by this name. GDAL finds an `.aux.xml` that way. */
  at(name: string): string | undefined;
  /** Whether there is a world file with this stem, whatever its extension. It is faster than trying each extension. */
  hasWorldFile(stem: string): boolean;
  /** Whether any file has this extension. */
  hasAny(extension: string): boolean;
  /** Lets `parse` read parts of a file, and returns its result. Undefined if the file is unreadable or ends too soon. */
  inspect<T>(name: string, parse: (read: ReadAt, size: number) => T): T | undefined;
  /** Reads a whole file. Throws if it is larger than `maxBytes`. */
  read(name: string, maxBytes: number): Buffer;
  header(name: string): ImageHeader;
  /** A file's modification time, in milliseconds. */
  modified(name: string): number;
  freeBytes(): number;
  /** Runs `work` with a temporary subfolder. If the process is killed, the next run removes what was left there. */
  withScratch<T>(work: (scratch: string) => Promise<T>): Promise<T>;
  /** A string that changes whenever the file does. Throws for a link or a folder, since neither may be replaced. */
  stamp(name: string): string;
  /**
   * Identifies the version of the file that this directory first read, or undefined if the file had gone. It differs
   * in a later scan if the file has been written to or copied, whatever time it was given.
   */
  identity(name: string): string | undefined;
}

/** A file, and the folder that it is in. */
export interface FileIn {
  readonly dir: Directory;
  readonly name: string;
}

/** GDAL lists a folder only up to this many entries, counting `.` and `..`. */
const GDAL_LISTING_LIMIT = 1000;

function lowerCaseAscii(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/**
 * The sidecar `stem.extension` as GDAL would find it, or undefined if GDAL would not. In a folder that is small enough
 * to list, GDAL ignores the case of ASCII letters. In a larger one it tries only the extension in lower and upper case.
 */
export function sidecarForGdal(dir: Directory, stem: string, extension: string): string | undefined {
  const wanted = `${stem}.${extension}`;
  const found = dir.find(wanted);
  if (found === undefined || found === wanted) return found;
  const gdalListsFolder = dir.entries + 2 <= GDAL_LISTING_LIMIT;
  if (gdalListsFolder) return lowerCaseAscii(found) === lowerCaseAscii(wanted) ? found : dir.at(wanted);
  return dir.at(wanted) ?? dir.at(`${stem}.${extension.toUpperCase()}`);
}

/** The existing world files of an image, in the order in which GDAL tries them. */
export function worldFilesOf(dir: Directory, image: string): string[] {
  const stem = stemOf(image);
  if (!dir.hasWorldFile(stem)) return [];
  return imageType(image)
    .worlds.map((extension) => sidecarForGdal(dir, stem, extension))
    .filter(isDefined);
}

/** An image's header, or the error that says why it cannot be read. An image that exceeds a limit throws instead. */
export function tryHeader(dir: Directory, image: string): ImageHeader | InputError {
  const header = attempt(() => dir.header(image));
  if (header instanceof LimitError) throw header;
  return header;
}

/** An image's header, or undefined if there is no image or it cannot be read. */
export function headerOf(dir: Directory, image: string | undefined): ImageHeader | undefined {
  return image === undefined ? undefined : unlessError(attempt(() => dir.header(image)));
}
