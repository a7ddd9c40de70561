import fs from 'node:fs';
import path from 'node:path';
import { remember } from '../common/collections.ts';
import { EmptyFileError, InputError, LimitError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { fold, grouped, isGarbled } from '../common/text.ts';
import type { Directory } from '../folder/directory.ts';
import { extensionOf, formatOfBytes, stemOf, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import { EMPTY, HeaderError, type ImageHeader, type ReadAt } from '../formats/headers/image-header.ts';
import { readHeader } from '../formats/headers/read-header.ts';
import { looksLikeSegment } from '../names/names.ts';
import { fileReader } from './file-reader.ts';
import { explained } from './os-error.ts';
import { beginWork, discard, leftoverWorkFolders, STORE } from './store.ts';

/** Without O_NONBLOCK, opening a named pipe waits for ever. */
const READ = fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0);

/** A file's size and modification time as one string, used to detect that it has changed. */
export function stampOf(stats: fs.Stats): string {
  return `${stats.size} ${stats.mtimeMs}`;
}

/** A file's size, modification time and change time as they are now, or undefined if it cannot be reached. */
export function currentIdentity(file: string): string | undefined {
  try {
    const stats = fs.statSync(file);
    return `${stampOf(stats)} ${stats.ctimeMs}`;
  } catch {
    return undefined;
  }
}

/** Throws unless this is a regular file, and not a link, folder or device. */
export function refuseUnlessFile(name: string, stats: fs.Stats): void {
  if (stats.isFile()) return;
  const what = stats.isSymbolicLink() ? 'a symbolic link, and nothing is written through one' : 'not a file';
  throw new InputError(`${name} is ${what}. Move it out of the way.`);
}

function binarySize(bytes: number): string {
  return bytes >= 2 ** 20 ? `${Math.round(bytes / 2 ** 20)} MiB` : `${bytes / 2 ** 10} KiB`;
}

/** A folder on disk, with a fixed list of file names that can be looked up regardless of case. */
export class DiskDirectory implements Directory {
  private readonly headers = new Map<string, ImageHeader>();
  private readonly identities = new Map<string, string | undefined>();
  private readonly byFolded = new Map<string, string>();
  private readonly worldStems = new Set<string>();
  private readonly extensions = new Set<string>();
  /** Names that differ from an earlier one only by case. */
  private readonly caseDuplicates = new Set<string>();

  constructor(
    readonly path: string,
    readonly names: readonly string[],
    readonly entries = names.length,
  ) {
    for (const name of names) {
      const folded = fold(name);
      if (this.byFolded.has(folded)) this.caseDuplicates.add(name);
      else this.byFolded.set(folded, name);
      const extension = extensionOf(folded);
      this.extensions.add(extension);
      if (WORLD_EXTENSIONS.includes(extension)) this.worldStems.add(stemOf(folded));
    }
  }

  find(name: string): string | undefined {
    return this.caseDuplicates.size > 0 && this.caseDuplicates.has(name) ? name : this.byFolded.get(fold(name));
  }

  at(name: string): string | undefined {
    const found = this.find(name);
    // Only the disk knows whether it tells names apart by case.
    return found === undefined || found === name || fs.existsSync(path.join(this.path, name)) ? found : undefined;
  }

  hasAny(extension: string): boolean {
    return this.extensions.has(extension);
  }

  hasWorldFile(stem: string): boolean {
    return this.worldStems.has(fold(stem));
  }

  private open<T>(name: string, use: (fd: number) => T): T {
    let fd: number | undefined;
    try {
      fd = fs.openSync(this.path + path.sep + name, READ);
      return use(fd);
    } catch (error) {
      throw explained(error, `Cannot read ${name}`);
    } finally {
      if (fd !== undefined) fs.closeSync(fd);
    }
  }

  read(name: string, limit: number): Buffer {
    return this.open(name, (fd) => {
      const stats = fs.fstatSync(fd);
      refuseUnlessFile(name, stats);
      // Of a file over the limit, only enough is read to tell whether it is a renamed image.
      const buffer = Buffer.allocUnsafe(stats.size > limit ? 10 : stats.size);
      const bytes = buffer.subarray(0, fs.readSync(fd, buffer, 0, buffer.length, 0));
      if (stats.size <= limit) return bytes;
      const format = formatOfBytes(bytes);
      const cause = format ? `${name}, line 1: this is a .${format} image that was renamed, and` : `${name} is`;
      throw new LimitError(
        `${cause} over the limit of ${binarySize(limit)} for its kind of file. Replace it or move it away.`,
      );
    });
  }

  inspect<T>(name: string, parse: (read: ReadAt, size: number) => T): T | undefined {
    this.rememberIdentity(name);
    try {
      return this.open(name, (fd) => parse(fileReader(fd), fs.fstatSync(fd).size));
    } catch (error) {
      if (error instanceof HeaderError || error instanceof InputError) return undefined;
      throw error;
    }
  }

  header(name: string): ImageHeader {
    return remember(this.headers, name, () => {
      this.rememberIdentity(name);
      try {
        const header = this.open(name, (fd) => readHeader(fileReader(fd)));
        if (header.width * header.height <= LIMITS.imagePixels) return header;
        const size = `${grouped(header.width)}×${grouped(header.height)}`;
        throw new LimitError(
          `${name} is ${size} pixels, over the limit of ${LIMITS.imagePixels / 1e9} gigapixels. Export it in parts.`,
        );
      } catch (error) {
        if (!(error instanceof HeaderError)) throw error;
        const message = `The size of ${name} cannot be read: ${error.message}. Export it again.`;
        throw error.message === EMPTY ? new EmptyFileError(message) : new InputError(message);
      }
    });
  }

  modified(name: string): number {
    try {
      return fs.statSync(path.join(this.path, name)).mtimeMs;
    } catch (error) {
      throw explained(error, `Cannot read ${name}`);
    }
  }

  freeBytes(): number {
    try {
      const { blocks, bavail, bsize } = fs.statfsSync(this.path);
      // Some network disks report a size of zero.
      return blocks > 0 ? bavail * bsize : Infinity;
    } catch {
      return Infinity;
    }
  }

  async withScratch<T>(work: (scratch: string) => Promise<T>): Promise<T> {
    let scratch: string | undefined;
    try {
      leftoverWorkFolders(this.path).forEach(discard);
      scratch = beginWork(this.path);
      return await work(scratch);
    } catch (error) {
      throw explained(error, `Cannot make scratch files in ${path.join(this.path, STORE)}`);
    } finally {
      if (scratch) discard(scratch);
    }
  }

  /**
   * Takes a picture's identity before it is first read, so that the writer can tell if it was saved again at any time
   * since. Segments are skipped: there may be thousands, and they are placed by their names.
   */
  private rememberIdentity(name: string): void {
    if (!looksLikeSegment(name)) this.identity(name);
  }

  identity(name: string): string | undefined {
    if (!this.identities.has(name)) this.identities.set(name, currentIdentity(this.path + path.sep + name));
    return this.identities.get(name);
  }

  stamp(name: string): string {
    const stats = fs.lstatSync(path.join(this.path, name), { throwIfNoEntry: false });
    if (!stats && isGarbled(name)) throw explained({ code: 'ENOENT' }, `Cannot replace ${name}`);
    if (!stats) throw new InputError(`${name} has gone since the folder was read. Run the command again.`);
    refuseUnlessFile(name, stats);
    return stampOf(stats);
  }
}
