import { attempt, type InputError, LimitError, orNothing } from '../common/errors.ts';
import { imageType, stemOf } from '../formats/file-types.ts';
import type { ImageHeader, ReadAt } from '../formats/headers/image-header.ts';

/** All that planning may know of a folder on disk. Reads throw `InputError`. */
export interface Directory {
  readonly path: string;
  readonly names: readonly string[];
  /** How many files and folders it holds, of any kind. */
  readonly entries: number;
  /** The file of this name in any case, and however its accents are stored. */
  find(name: string): string | undefined;
  /** The file that opening this very name would reach, as GDAL finds an `.aux.xml`. */
  at(name: string): string | undefined;
  /** Whether any kind of world file has this stem: one look-up in place of four. */
  hasWorldFile(stem: string): boolean;
  hasAny(extension: string): boolean;
  /** Reads parts of a file. Nothing if it cannot be read, or ends too soon. */
  inspect<T>(name: string, look: (read: ReadAt, size: number) => T): T | undefined;
  read(name: string, limit: number): Buffer;
  header(name: string): ImageHeader;
  /** In milliseconds. */
  modified(name: string): number;
  freeBytes(): number;
  /** Lends `work` a folder for scratch files, inside this one. What a killed run leaves there is cleared by the next. */
  withScratch<T>(work: (scratch: string) => Promise<T>): Promise<T>;
  /** Changes when the file does. Throws for a link or a folder, neither of which may be replaced. */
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

/** GDAL finds a name in another case only from a listing, and only by ASCII. Without one it tries two spellings. */
export function sidecarForGdal(dir: Directory, stem: string, extension: string): string | undefined {
  const wanted = `${stem}.${extension}`;
  const found = dir.find(wanted);
  if (found === undefined || found === wanted) return found;
  const ascii = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  if (dir.entries + 2 <= GDAL_LISTING_LIMIT) return ascii(found) === ascii(wanted) ? found : dir.at(wanted);
  return dir.at(wanted) ?? dir.at(`${stem}.${extension.toUpperCase()}`);
}

/** The world files that GDAL would try for an image, in its order. */
export function worldFilesOf(dir: Directory, image: string): string[] {
  const stem = stemOf(image);
  if (!dir.hasWorldFile(stem)) return [];
  const found: string[] = [];
  for (const extension of imageType(image).worlds) {
    const name = sidecarForGdal(dir, stem, extension);
    if (name) found.push(name);
  }
  return found;
}

/** An image's header, or why it cannot be read. Past a limit there is no carrying on. */
export function tryHeader(dir: Directory, image: string): ImageHeader | InputError {
  const header = attempt(() => dir.header(image));
  if (header instanceof LimitError) throw header;
  return header;
}

/** An image's header, if it can be read. */
export function headerOf(dir: Directory, image: string | undefined): ImageHeader | undefined {
  return image === undefined ? undefined : orNothing(attempt(() => dir.header(image)));
}
