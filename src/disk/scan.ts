import fs from 'node:fs';
import path from 'node:path';
import { globbySync, type Options } from 'globby';
import { unique } from '../common/collections.ts';
import { InputError, LimitError } from '../common/errors.ts';
import { grouped, naturalSort, some } from '../common/text.ts';
import type { Directory } from '../plan/directory.ts';
import { Folder } from '../plan/folder.ts';
import { IMAGE_TYPES, LIMITS, WORLD_EXTENSIONS } from '../plan/formats.ts';
import type { Pattern } from '../plan/pattern.ts';
import { DiskDirectory } from './directory.ts';
import { explained } from './os-error.ts';

export interface Where {
  readonly dir: string;
  readonly tiles?: string;
  readonly pattern?: Pattern;
}

const OURS = [...WORLD_EXTENSIONS, ...IMAGE_TYPES.keys(), 'xml', 'prj', 'vrt'];

/** Lists a folder for globby, and gives up at the limit, where `readdirSync` would read on to the end. */
function entriesOf(dir: string): fs.Dirent[] {
  const entries: fs.Dirent[] = [];
  const handle = fs.opendirSync(dir, { bufferSize: 1024 });
  try {
    for (let entry = handle.readSync(); entry; entry = handle.readSync()) {
      if (entries.push(entry) <= LIMITS.folderFiles) continue;
      throw new LimitError(
        `${dir} holds over ${grouped(LIMITS.folderFiles)} files, which is the limit. Split it into smaller folders.`,
      );
    }
    return entries;
  } finally {
    handle.closeSync();
  }
}

/** Names that start with a dot are left out: macOS leaves a `._NAME.jgw` beside each real one on a shared disk. */
function glob(cwd: string, within: string, extensions: readonly string[], options: Options = {}): string[] {
  return globbySync(`${within}*.@(${extensions.join('|')})`, {
    cwd,
    caseSensitiveMatch: false,
    expandDirectories: false,
    followSymbolicLinks: false,
    onlyFiles: false,
    unique: false,
    fs: { readdirSync: entriesOf as never },
    ...options,
  });
}

export function scanDirectory(dir: string): Directory {
  try {
    // globby takes a missing folder for an empty one.
    fs.opendirSync(dir).closeSync();
    return new DiskDirectory(dir, glob(dir, '', OURS));
  } catch (error) {
    throw explained(error, `Cannot open the folder ${dir}`);
  }
}

export function scan({ dir, tiles, pattern }: Where): Folder {
  return new Folder(scanDirectory(dir), tiles && tiles !== dir ? scanDirectory(tiles) : undefined, pattern);
}

/** For the commands that need a tile to work from. */
export function requireTiles(folder: Folder): Folder {
  if (folder.tiles.length > 0) return folder;
  const below = glob(folder.dir.path, '*/', WORLD_EXTENSIONS, { suppressErrors: true });
  const folders = naturalSort(unique(below.map((file) => path.dirname(file))), String);
  const segments = folder.segmentWorldFiles.length > 0 ? " The world files here are all segments' own." : '';
  throw new InputError(
    `No tiles in ${folder.places}: looked for world files (${WORLD_EXTENSIONS.map((extension) => `.${extension}`).join(' ')}).` +
      `${segments} Run it in the tiles' folder, or name that with -C DIR or --tiles DIR.` +
      (folders.length > 0 ? ` There are some in ${some(folders)}.` : ''),
  );
}
