import fs from 'node:fs';
import path from 'node:path';
import { globbySync } from 'globby';
import { unique } from '../common/collections.ts';
import { InputError, LimitError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { grouped, listNames, naturalSort } from '../common/text.ts';
import type { Directory } from '../folder/directory.ts';
import { type Folder, readFolder } from '../folder/folder.ts';
import { Memory } from '../folder/memory.ts';
import { extensionOf, IMAGE_TYPES, UNSUPPORTED_FORMATS, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import type { Pattern } from '../names/schemes/pattern.ts';
import { DiskDirectory } from './disk-directory.ts';
import { readMemory } from './memory-store.ts';
import { explained } from './os-error.ts';

/** What to scan: the working folder, the tiles' folder if that is another one, and any custom pattern of names. */
export interface Where {
  readonly dir: string;
  readonly tiles?: string;
  readonly pattern?: Pattern;
}

const KNOWN_EXTENSIONS = new Set([
  ...WORLD_EXTENSIONS,
  ...IMAGE_TYPES.keys(),
  ...UNSUPPORTED_FORMATS.keys(),
  'xml',
  'prj',
  'vrt',
  'ovr',
  'msk',
  'tab',
  'aux',
  'qlr',
]);

const LISTING = { dot: true, onlyFiles: false, expandDirectories: false, followSymbolicLinks: false };
/** Globs that match every name. A `*` alone misses names that start with a line break. */
const EVERY_NAME = ['*', '[\n\r\u2028\u2029]*'];

function namesIn(dir: string): string[] {
  // This throws if the folder is missing, which globby would report as empty.
  fs.opendirSync(dir).closeSync();
  const names = globbySync(EVERY_NAME, { ...LISTING, cwd: dir });
  if (names.length <= LIMITS.folderFiles) return names;
  throw new LimitError(
    `${dir} holds over ${grouped(LIMITS.folderFiles)} files, which is the limit. Split it into smaller folders.`,
  );
}

function filesBelow(dir: string, extensions: readonly string[], depth: number): string[] {
  const options = { deep: depth + 1, caseSensitiveMatch: false, followSymbolicLinks: false, suppressErrors: true };
  return globbySync(`*/**/*.@(${extensions.join('|')})`, { ...options, cwd: dir });
}

/** The folders below `dir`, down to `depth` levels, that hold what may be a tile. */
export function subfoldersWithTiles(dir: string, depth = 1): string[] {
  const files = filesBelow(dir, [...WORLD_EXTENSIONS, 'tif', 'tiff'], depth);
  return naturalSort(unique(files.map((file) => path.dirname(file))), String);
}

/** The pictures one folder down, by their paths from `dir`. */
export function picturesBelow(dir: string): string[] {
  return naturalSort(filesBelow(dir, [...IMAGE_TYPES.keys()], 1), String);
}

/**
 * Lists the files in a folder that this tool can use. Names that start with a dot are left out, because macOS leaves a
 * `._NAME.jgw` beside each real file on a shared disk.
 */
export function scanDirectory(dir: string): Directory {
  try {
    const all = namesIn(dir);
    return new DiskDirectory(
      dir,
      all.filter((name) => !name.startsWith('.') && KNOWN_EXTENSIONS.has(extensionOf(name))),
      all.length,
    );
  } catch (error) {
    throw explained(error, `Cannot open the folder ${dir}`);
  }
}

/** Reads the working folder, its memory, and the tiles' folder if that is another one. */
export function scan({ dir, tiles, pattern }: Where): Folder {
  const here = scanDirectory(dir);
  const memory = new Memory(here, readMemory(dir));
  const other = tiles && tiles !== dir ? scanDirectory(tiles) : undefined;
  return readFolder(here, other, pattern, memory);
}

/** Returns the folder if it has a tile. Otherwise it throws an error that says where tiles may be. */
export function requireTiles(folder: Folder): Folder {
  if (folder.tiles.length > 0) return folder;
  const folders = subfoldersWithTiles(folder.dir.path);
  const segments = folder.segmentWorldFiles.length > 0 ? " The world files here are all segments' own." : '';
  throw new InputError(
    `No tiles in ${folder.places}: looked for world files (.jgw, .pgw, .tfw, .wld and the like) and GeoTIFFs.` +
      `${segments} Run it in the tiles' folder.` +
      (folders.length > 0 ? ` There are some in ${listNames(folders)}.` : ''),
    { to: 'find-tiles' },
  );
}
