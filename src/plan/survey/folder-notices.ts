// The notices about a folder as a whole. `update`, `check` and the wizard all show this one list.

import { groupBy } from '../../common/collections.ts';
import { fold, listNames, naturalSort } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import { isOnlySampled } from '../../folder/fingerprint.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { Note } from '../../notes/notes.ts';
import { layeredNotices } from '../exports/picture-notes.ts';
import { subfolderNotices } from '../exports/subfolders.ts';
import { unsupportedFormatNotices } from '../exports/unsupported-formats.ts';
import { isOnlyPlaced } from '../history-entries.ts';

/** One notice for all the exports that were deleted or moved away, and whose layers stay. */
export function goneNotices(files: readonly string[]): Note[] {
  if (files.length === 0) return [];
  const message =
    files.length === 1
      ? `${files[0]} is no longer in this folder. Its layer stays on the map.`
      : `${listNames(files)} are no longer in this folder. Their layers stay on the map.`;
  return [{ kind: 'export-gone', message, files, remedy: { to: 'prune' } }];
}

/**
 * Notices for exports whose names differ only in case, as they can on Linux. They would give one layer, so only one of
 * them is used.
 */
function caseClashNotices(folder: Folder): Note[] {
  const notices: Note[] = [];
  for (const file of folder.withRole('export')) {
    const used = folder.memory.of(file)?.file;
    if (used === file) continue;
    const message = `${file} is not on the map, as its name differs from ${used} only in capitals. Delete or rename one of them.`;
    notices.push({ kind: 'clashing-export', message, files: [file] });
  }
  return notices;
}

/**
 * Notices for exports with one name in two formats, such as K1942.jpg and K1942.png, of which at least one is placed
 * whole. Two that are both cut need no notice: they either share their layer, or clash and are held back.
 */
export function sharedNameNotices({ memory }: Folder): Note[] {
  const onMap = memory.present.filter(({ historyEntries }) => historyEntries.length > 0);
  return [...groupBy(onMap, ({ file }) => fold(stemOf(file))).values()]
    .filter((namesakes) => namesakes.length > 1 && namesakes.some(({ historyEntries }) => isOnlyPlaced(historyEntries)))
    .map((namesakes) => {
      const files = naturalSort(namesakes, ({ file }) => file).map(({ file }) => file);
      const message = `${listNames(files)} have the same layer name, so one may hide the other. Delete or rename the one that you no longer want.`;
      return { kind: 'shared-name', message, files };
    });
}

/**
 * Notices for TIFFs that may have been edited without it being detected. Version 1 of the memory kept only samples of a
 * large file. An edit shifts all the later bytes of a JPEG or a PNG, so samples are enough for those, but an edit to a
 * TIFF may fall between them.
 */
function sampledNotices({ dir, memory }: Folder): Note[] {
  const notices: Note[] = [];
  for (const { file, historyEntries } of memory.present) {
    const cut = historyEntries.find(({ did }) => did === 'cut');
    if (!cut?.fingerprint || headerOf(dir, file)?.format !== 'tif') continue;
    if (!isOnlySampled(dir, file, cut.fingerprint) || !memory.isPictureOf(cut, file)) continue;
    const message = `${file} has been saved or copied since it was cut. It seems unchanged, but only samples of it were kept to compare it with. If you edited it, export it again as a PNG, and delete the TIFF.`;
    notices.push({ kind: 'changed-export', message, files: [file] });
  }
  return notices;
}

export function folderNotices(folder: Folder): Note[] {
  return [
    ...goneNotices(folder.memory.gone.map(({ file }) => file)),
    ...subfolderNotices(folder),
    ...unsupportedFormatNotices(folder),
    ...sampledNotices(folder),
    ...caseClashNotices(folder),
    ...sharedNameNotices(folder),
    ...layeredNotices(folder),
  ];
}
