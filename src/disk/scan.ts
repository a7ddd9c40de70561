import fs from 'node:fs';
import { onDemand } from '../common/dist.ts';
import { InputError, LimitError } from '../common/errors.ts';
import { grouped, naturalSort, some } from '../common/text.ts';
import type { Directory } from '../folder/directory.ts';
import { Folder } from '../folder/folder.ts';
import { extensionOf, IMAGE_TYPES, LIMITS, WORLD_EXTENSIONS } from '../formats/file-types.ts';
import type { Pattern } from '../identify/schemes/pattern.ts';
import { DiskDirectory } from './disk-directory.ts';
import { explained } from './os-error.ts';

export interface Where {
  readonly dir: string;
  readonly tiles?: string;
  readonly pattern?: Pattern;
}

const OURS = new Set([
  ...WORLD_EXTENSIONS,
  ...IMAGE_TYPES.keys(),
  'xml',
  'prj',
  'vrt',
  'ovr',
  'msk',
  'tab',
  'aux',
  'qlr',
]);

/** Gives up at the limit, where `readdirSync` would read on to the end. */
function namesIn(dir: string): string[] {
  const names: string[] = [];
  const handle = fs.opendirSync(dir, { bufferSize: 1024 });
  try {
    for (let entry = handle.readSync(); entry; entry = handle.readSync()) {
      if (names.push(entry.name) <= LIMITS.folderFiles) continue;
      throw new LimitError(
        `${dir} holds over ${grouped(LIMITS.folderFiles)} files, which is the limit. Split it into smaller folders.`,
      );
    }
    return names;
  } finally {
    handle.closeSync();
  }
}

/** Names that start with a dot are left out: macOS leaves a `._NAME.jgw` beside each real one on a shared disk. */
export function scanDirectory(dir: string): Directory {
  try {
    const all = namesIn(dir);
    return new DiskDirectory(
      dir,
      all.filter((name) => !name.startsWith('.') && OURS.has(extensionOf(name))),
      all.length,
    );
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
  const { subfoldersWith } = onDemand<typeof import('../on-demand/subfolders.ts')>('subfolders');
  const folders = naturalSort(subfoldersWith(folder.dir.path, [...WORLD_EXTENSIONS, 'tif', 'tiff']), String);
  const segments = folder.segmentWorldFiles.length > 0 ? " The world files here are all segments' own." : '';
  throw new InputError(
    `No tiles in ${folder.places}: looked for world files (.jgw, .pgw, .tfw, .wld and the like) and GeoTIFFs.` +
      `${segments} Run it in the tiles' folder, or name that with -C DIR or --tiles DIR.` +
      (folders.length > 0 ? ` There are some in ${some(folders)}.` : ''),
  );
}
