import { attempt, type InputError, LimitError, orNothing } from '../common/errors.ts';
import { imageType, stemOf } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';

/** All that planning may know of a folder on disk. Reads throw `InputError`. */
export interface Directory {
  readonly path: string;
  readonly names: readonly string[];
  /** The file of this name in any case, as GDAL finds a world file. */
  find(name: string): string | undefined;
  /** The file that opening this very name would reach, as GDAL finds an `.aux.xml`. */
  at(name: string): string | undefined;
  /** Whether any kind of world file has this stem: one look-up in place of four. */
  hasWorldFile(stem: string): boolean;
  read(name: string, limit: number): Buffer;
  header(name: string): ImageHeader;
  /** In milliseconds. */
  modified(name: string): number;
  freeBytes(): number;
  /** Changes when the file does. Throws for a link or a folder, neither of which may be replaced. */
  stamp(name: string): string;
}

/** A file, and the folder that it is in. */
export interface FileIn {
  readonly dir: Directory;
  readonly name: string;
}

/** The world files that GDAL would try for an image, in its order. */
export function worldFilesOf(dir: Directory, image: string): string[] {
  const stem = stemOf(image);
  if (!dir.hasWorldFile(stem)) return [];
  const found: string[] = [];
  for (const extension of imageType(image).worlds) {
    const name = dir.find(`${stem}.${extension}`);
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
