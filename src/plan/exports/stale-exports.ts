// Notes on exports whose layers may not show what the user last exported.

import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PictureHistory } from '../../folder/memory.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { type Size, sizeKey } from '../../geo/affine.ts';
import type { Note, NoteKind } from '../../notes/notes.ts';

/**
 * The history entries of the picture that had this name before it was saved over. A canvas's entry counts too, because
 * a canvas that is saved over keeps its world file.
 */
function outdatedHistory({ memory }: Folder, remembered: PictureHistory): MemoryEntry[] {
  const { canvas, historyEntries } = remembered;
  return canvas && historyEntries.length === 0 && !memory.isCanvas(remembered) ? [canvas] : memory.outdated(remembered);
}

function hasNewSize({ dir }: Folder, file: string, earlier: Size): boolean {
  const header = headerOf(dir, file);
  return !header || sizeKey(header) !== sizeKey(earlier);
}

/** The exports whose world file was made for a picture of another size. */
export function outgrownExports(folder: Folder): string[] {
  const isOutgrown = (history: PictureHistory): boolean =>
    outdatedHistory(folder, history).some((entry) => entry.did !== 'cut' && hasNewSize(folder, history.file, entry));
  return folder.memory.present.filter(isOutgrown).map(({ file }) => file);
}

/** The note for an export that has changed since it was placed or cut. `concerns` chooses which history entries count. */
export function staleExportNotes(
  folder: Folder,
  history: PictureHistory,
  concerns: (entry: MemoryEntry) => boolean = () => true,
): Note[] {
  const { file } = history;
  const entries = outdatedHistory(folder, history).filter(concerns);
  if (entries.length === 0) return [];
  const exportedAgain = (kind: NoteKind, detail: string): Note[] => [
    { kind, message: `${file} has been exported again ${detail}`, files: [file], remedy: { to: 'update' } },
  ];
  if (entries.some(({ did }) => did === 'cut')) {
    if (!folder.memory.isLeftOut(file))
      return exportedAgain('stale-export', 'since it was cut, so its segments show the old picture.');
    const message = `${file} was left out, so its segments show the old picture.`;
    return [{ kind: 'changed-export', message, files: [file] }];
  }
  if (entries.some((entry) => hasNewSize(folder, file, entry)))
    return exportedAgain('stale-export', 'at another size, so its world file may put it in the wrong place.');
  return exportedAgain('changed-export', 'at the same size, and keeps its place.');
}

/** The notes for all the exports that have changed since they were placed or cut. */
export function staleExports(folder: Folder, concerns?: (entry: MemoryEntry) => boolean): Note[] {
  return folder.memory.present.flatMap((history) => staleExportNotes(folder, history, concerns));
}
