// Decides which files made from exports a plan may remove or replace. No other module decides this. An export is often
// saved over, so its old segments may be all that is left of a photo. They are removed only if the same picture is made
// again, if it is renamed, or if the user asks. Removing an edited file always raises a doubt.

import { count, fold, listNames } from '../../common/text.ts';
import type { FileKind, PlannedFile } from '../../disk/planned-file.ts';
import type { Folder } from '../../folder/folder.ts';
import { cutsOf, isSameLayer } from '../../folder/memory.ts';
import type { ValidEntry } from '../../folder/valid-entries.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { HistoryEntry } from '../../formats/memory-entry.ts';
import type { VrtSource } from '../../formats/vrt-write.ts';
import { offset } from '../../geo/affine.ts';
import { footprintOverlap, liesWithin } from '../../geo/footprint.ts';
import type { Note } from '../../notes/notes.ts';
import { FileList } from '../file-list.ts';
import { type Segment, segmentsOf, type TilesPlan } from '../plan.ts';
import { filesOfSegments } from './unrecorded-layers.ts';

/** What a plan does to the files of earlier cuts. */
export interface Removal {
  readonly files: readonly PlannedFile[];
  readonly notes: readonly Note[];
}

/**
 * The earlier cuts into the same layer that the new cut, `entry`, replaces. Other cuts stay, and the new one adds to
 * their layer. Only cuts of the same file name count, or of that name in another format if that file has been deleted.
 */
export function cutsRedone({ memory }: Folder, entry: HistoryEntry): ValidEntry[] {
  const inOtherFormat = memory.gone.filter(({ file }) => fold(stemOf(file)) === fold(stemOf(entry.file)));
  const cuts = [memory.of(entry.file) ?? [], inOtherFormat]
    .flat()
    .flatMap(cutsOf)
    .filter((cut) => isSameLayer(cut, entry));
  const hasMoved = ({ geoTransform }: ValidEntry): boolean =>
    !geoTransform || !entry.geoTransform || offset(geoTransform, entry.geoTransform, entry).pixels > 0.5;
  return cuts.filter((cut, i) =>
    memory.isPictureOf(cut, entry.file)
      ? hasMoved(cut)
      : footprintOverlap(entry, cut, cuts.slice(0, i)).isMostOfSmaller,
  );
}

/** Plans the removal of all the files that these history entries own, except those whose names are in `planned`. */
export function filesToRemove(
  { dir }: Folder,
  entries: readonly ValidEntry[],
  planned: readonly PlannedFile[] = [],
  keep = false,
): PlannedFile[] {
  const files = new FileList(dir, keep);
  const isPlanned = (name: string): boolean => planned.some((file) => fold(file.name) === fold(name));
  const remove = (name: string, kind: FileKind): void => {
    const file = dir.find(name);
    if (file && !isPlanned(file)) files.add(file, kind, 'remove');
  };
  const removeSidecarsOf = (image: string): void => {
    files.removeDerivedFrom(image);
    remove(`${image}.aux.xml`, 'aux');
  };
  for (const { did, file, ownedFiles } of entries) {
    if (did === 'placed') removeSidecarsOf(file);
    for (const { name, kind } of ownedFiles) {
      if (kind !== 'aux') remove(name, kind as FileKind);
      if (kind === 'image' && !isPlanned(name)) removeSidecarsOf(name);
    }
  }
  return files.all;
}

function imagesRemoved(files: readonly PlannedFile[]): string[] {
  return files.filter(({ kind, action }) => kind === 'image' && action === 'remove').map(({ name }) => name);
}

/**
 * The segments that the plan would replace with ones that may show less, where the earlier picture is gone and so
 * cannot be cut again.
 */
function segmentsShowingLess(
  folder: Folder,
  plan: TilesPlan,
  entry: HistoryEntry,
  redone: readonly ValidEntry[],
): string[] {
  const { memory, dir } = folder;
  const keptCuts = [memory.of(entry.file) ?? [], memory.gone]
    .flat()
    .flatMap(cutsOf)
    .filter((cut) => !redone.includes(cut) && !memory.isPictureOf(cut, entry.file));
  const { alpha, masked } = dir.header(entry.file);
  const showsLess = ({ image, affine, pixels, state }: Segment): boolean => {
    const cut = keptCuts.find(({ ownedFiles }) => ownedFiles.some(({ name }) => fold(name) === fold(image)));
    if (!cut || state !== 'replace') return false;
    const isRedone = footprintOverlap(entry, cut).isMostOfBoth;
    return (Boolean(alpha || masked) && !isRedone) || !liesWithin(cut, entry, { ...pixels, geoTransform: affine });
  };
  return plan.tiles
    .flatMap(segmentsOf)
    .filter(showsLess)
    .map(({ image }) => image);
}

function noteIfAny(kind: Note['kind'], files: readonly string[], message: string): Note[] {
  return files.length > 0 ? [{ kind, message, files }] : [];
}

/** The files of earlier cuts that a new cut of an export removes, with doubts about what would be lost. */
export function removalByCut(folder: Folder, plan: TilesPlan, entry: HistoryEntry, keep: boolean): Removal {
  const { file } = entry;
  const redone = cutsRedone(folder, entry);
  const files = filesToRemove(folder, redone, plan.files, keep);
  const removed = imagesRemoved(files);
  const showingLess = segmentsShowingLess(folder, plan, entry, redone);
  return {
    files,
    notes: [
      ...noteIfAny('replace', removed, `Would remove ${listNames(removed)}, which ${file} no longer gives.`),
      ...noteIfAny(
        'shows-less',
        showingLess,
        `Would replace ${listNames(showingLess)}, cut from an earlier picture, and ${file} may show less of that area. To keep both, give it another name.`,
      ),
    ],
  };
}

/**
 * Whether this tool made the file `name` from the export `file`, or from a deleted export, and nobody has edited it
 * since.
 */
export function isOursToReplace({ memory, dir }: Folder, name: string, file: string): boolean {
  const maker = memory.makerOf(name)?.file;
  return maker !== undefined && (fold(maker) === fold(file) || !dir.find(maker));
}

/**
 * The removal for a picture that differs from the segments under it, when the folder's memory has no record of them.
 * The segments that it fully covers are removed, once the user confirms the doubt.
 */
export function removalOfForgotten(
  folder: Folder,
  plan: TilesPlan,
  entry: HistoryEntry,
  under: readonly VrtSource[],
): Removal {
  const covered = under.filter(({ header, affine }) => liesWithin({ ...header, geoTransform: affine }, entry));
  const ownedFiles = filesOfSegments(folder, covered);
  const files = filesToRemove(folder, [{ ...entry, files: ownedFiles, ownedFiles }], plan.files);
  const images = under.map(({ image }) => image);
  const message = `Would replace ${count(images.length, 'segment')} that ${entry.file} differs from: ${listNames(images)}. Nothing is remembered of how they were made, so any edits to them would be lost.`;
  return { files, notes: noteIfAny('replace', images, message) };
}

/** Removes the layer of an export that was renamed, or that the user asked to remove. Edited files raise a doubt. */
export function removalOfLayer(
  folder: Folder,
  entries: readonly ValidEntry[],
  planned: readonly PlannedFile[],
): Removal {
  const files = filesToRemove(folder, entries, planned);
  const edited = files
    .filter(({ name, kind }) => (kind === 'image' || kind === 'world') && !folder.memory.makerOf(name))
    .map(({ name }) => name);
  const message = `Would remove ${count(edited.length, 'file')} edited since ${entries[0]?.file} was put on the map: ${listNames(edited)}.`;
  return { files, notes: noteIfAny('replace', edited, message) };
}
