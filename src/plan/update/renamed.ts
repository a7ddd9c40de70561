// Renames the layer of a renamed export. The export is cut again under its new name. Earlier pictures that had the old
// name cannot be cut again, so their segments are only renamed.

import { fold } from '../../common/text.ts';
import type { FileKind, PlannedFile } from '../../disk/planned-file.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PictureHistory } from '../../folder/memory.ts';
import type { ValidEntry } from '../../folder/valid-entries.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { filesToRemove, removalOfLayer } from '../exports/removal.ts';
import { type TilesPlan, withFilesAndNotes } from '../plan.ts';

/**
 * A copy of a history entry for the export's new name, `file`. The layer is renamed too, unless the user gave it its
 * own name.
 */
export function underNewName(folder: Folder, entry: ValidEntry, file: string): ValidEntry {
  const hasUsualLayer =
    entry.did === 'cut' && fold(entry.how?.layer ?? '') === fold(folder.names.layerCutFrom(entry.file));
  return {
    ...entry,
    file,
    how: hasUsualLayer ? { ...entry.how, layer: folder.names.layerCutFrom(file) } : entry.how,
  };
}

/** The new history entry for an earlier cut, and the file changes that rename its segments. */
interface RenamedCut {
  readonly entry: MemoryEntry;
  readonly files: readonly PlannedFile[];
}

/**
 * Plans to move an earlier cut's segments into the renamed layer. Undefined if they cannot be renamed, as when a new
 * name is taken. They then stay in the old layer.
 */
function renameEarlierCut(
  folder: Folder,
  cut: ValidEntry,
  file: string,
  planned: readonly PlannedFile[],
): RenamedCut | undefined {
  const { dir } = folder;
  const { ownedFiles, ...entry } = underNewName(folder, cut, file);
  const prefixOf = (layer: string | undefined): string => (layer ? `${layer}-` : '');
  const oldPrefix = prefixOf(cut.how?.layer);
  const newPrefix = prefixOf(entry.how?.layer);
  const existing = ownedFiles.filter(({ name }) => dir.find(name));
  const renamedFiles = existing.map(({ name, kind, after }) => ({
    name: newPrefix + name.slice(oldPrefix.length),
    kind,
    after,
  }));
  if (fold(oldPrefix) === fold(newPrefix)) return { entry: { ...entry, files: renamedFiles }, files: [] };

  const isTaken = (name: string): boolean => Boolean(dir.find(name)) || planned.some((each) => each.name === name);
  const canRename = existing.every(({ name }) => fold(name).startsWith(fold(oldPrefix)));
  if (!canRename || renamedFiles.some(({ name }) => isTaken(name))) return undefined;
  const copies = renamedFiles.map(
    ({ name, kind }, i): PlannedFile => ({
      name,
      kind: kind as FileKind,
      action: 'create',
      copyOf: dir.find(existing[i]?.name ?? ''),
    }),
  );
  return { entry: { ...entry, files: renamedFiles }, files: [...copies, ...filesToRemove(folder, [cut])] };
}

/** Adds the removal and renaming of the old layer's files to the plan for a renamed export. */
export function withOldLayerRenamed(
  folder: Folder,
  plan: TilesPlan,
  file: string,
  oldHistory: PictureHistory,
): TilesPlan {
  const earlier = oldHistory.earlier
    .toReversed()
    .flatMap((cut) => renameEarlierCut(folder, cut, file, plan.files) ?? []);
  const { files, notes } = removalOfLayer(folder, oldHistory.historyEntries, plan.files);
  return {
    ...withFilesAndNotes(plan, { files: [...files, ...earlier.flatMap((each) => each.files)], notes }),
    remembers: earlier.map(({ entry }) => entry),
  };
}

/** History entries that record renamed, unpainted canvases under their new names. They list no files, as none is written. */
export function renamedCanvases({ memory }: Folder): MemoryEntry[] {
  return memory.present.flatMap((each) => {
    const canvas = memory.renamedFrom(each.file)?.canvas;
    if (!canvas || !memory.isCanvas(each)) return [];
    const { ownedFiles: _, ...entry } = canvas;
    return { ...entry, file: each.file, files: [] };
  });
}
