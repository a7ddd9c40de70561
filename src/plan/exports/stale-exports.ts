// Notes on exports whose layers may not show what the user last exported.

import { groupBy } from '../../common/collections.ts';
import { fold, naturalSort, some } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import { isOnlySampled } from '../../folder/fingerprint.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Remembered } from '../../folder/memory.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { type Size, sizeKey } from '../../geo/affine.ts';
import type { Note, NoteKind } from '../../notes/notes.ts';
import { isOnlyPlaced } from '../deeds.ts';

/** What was done with the picture that had this name before. A canvas that is saved over keeps its world file. */
function outdatedDeeds({ memory }: Folder, remembered: Remembered): MemoryEntry[] {
  const { canvas, deeds } = remembered;
  return canvas && deeds.length === 0 && !memory.isCanvas(remembered) ? [canvas] : memory.outdated(remembered);
}

function hasNewSize({ dir }: Folder, file: string, earlier: Size): boolean {
  const header = headerOf(dir, file);
  return !header || sizeKey(header) !== sizeKey(earlier);
}

/** Those whose world file was made for a picture of another size. */
export function outgrownExports(folder: Folder): string[] {
  return folder.memory.present.flatMap((each) =>
    outdatedDeeds(folder, each).some((deed) => deed.did !== 'cut' && hasNewSize(folder, each.file, deed))
      ? each.file
      : [],
  );
}

/** `concerns` narrows it to the deeds that made certain files. */
export function staleExports(folder: Folder, concerns = (_: MemoryEntry): boolean => true): Note[] {
  return folder.memory.present.flatMap((remembered): Note[] => {
    const { file } = remembered;
    const deeds = outdatedDeeds(folder, remembered).filter(concerns);
    const note = (kind: NoteKind, what: string): Note[] => [
      { kind, message: `${file} has been exported again${what}`, files: [file], remedy: { to: 'update' } },
    ];
    if (deeds.some(({ did }) => did === 'cut') && folder.memory.isLeftOut(file))
      return [
        {
          kind: 'changed-export',
          message: `${file} was left out, so its segments show the old picture.`,
          files: [file],
        },
      ];
    if (deeds.some(({ did }) => did === 'cut'))
      return note('stale-export', ' since it was cut, so its segments show the old picture.');
    if (deeds.some((deed) => hasNewSize(folder, file, deed)))
      return note('stale-export', ' at another size, so its world file may put it in the wrong place.');
    return deeds.length > 0 ? note('changed-export', ' at the same size, and keeps its place.') : [];
  });
}

/** On Linux, two names may differ only in capitals. They would give one layer, so only one of them counts. */
export function twinNotices(folder: Folder): Note[] {
  return folder.withRole('export').flatMap((file): Note[] => {
    const counted = folder.memory.of(file)?.file;
    const message = `${file} is not on the map, as its name differs from ${counted} only in capitals. Delete or rename one of them.`;
    return counted === file ? [] : [{ kind: 'twin-export', message, files: [file] }];
  });
}

/** As when an era is exported again in another format. Two that are both cut would clash, or else share their layer. */
export function sharedNameNotices({ memory }: Folder): Note[] {
  const onMap = memory.present.filter(({ deeds }) => deeds.length > 0);
  return [...groupBy(onMap, ({ file }) => fold(stemOf(file))).values()].flatMap((same): Note[] => {
    const files = naturalSort(
      same.map(({ file }) => file),
      String,
    );
    const isAnyWhole = same.some(({ deeds }) => isOnlyPlaced(deeds));
    const message = `${some(files)} give one layer name, and one may hide the other. Delete or rename the one that you no longer want.`;
    return files.length > 1 && isAnyWhole ? [{ kind: 'twin-export', message, files }] : [];
  });
}

/** Version 1 of the memory kept only samples of a large picture. An edit shifts a JPEG's or a PNG's bytes, but not a TIFF's. */
export function sampledNotices({ dir, memory }: Folder): Note[] {
  return memory.present.flatMap(({ file, deeds }): Note[] => {
    const cut = deeds.find(({ did }) => did === 'cut');
    const isUnsure =
      cut?.fingerprint && headerOf(dir, file)?.format === 'tif' && isOnlySampled(dir, file, cut.fingerprint);
    const message = `${file} has been saved or copied since it was cut, and seems unchanged, but only samples of it were kept. If you edited it, export it again as a PNG, and delete the TIFF.`;
    return isUnsure && memory.isPictureOf(cut, file) ? [{ kind: 'changed-export', message, files: [file] }] : [];
  });
}
