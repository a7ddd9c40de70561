// The first stage of every survey: a record for each picture, from headers, fingerprints and the memory. No pixel is read.

import { naturalSort } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { isGeoreferenced } from '../../folder/gdal-view.ts';
import type { PictureHistory } from '../../folder/memory.ts';
import type { ValidEntry } from '../../folder/valid-entries.ts';
import { layerBeyond } from '../../names/beyond.ts';
import type { Note } from '../../notes/notes.ts';
import { cutShortMessage } from '../exports/cut-short.ts';
import { staleExportNotes } from '../exports/stale-exports.ts';
import { isNewerThanLayer, type UnrecordedLayer, unrecordedLayersOf } from '../exports/unrecorded-layers.ts';
import { isOnlyPlaced } from '../history-entries.ts';
import type { ExportState, Repair } from '../plan.ts';
import { folderNotices } from './folder-notices.ts';
import { misdrawnNotes, mustBeCut } from './misdrawn.ts';
import type { PictureRecord, Survey } from './picture-record.ts';

/** Whether a segment of this cut has been deleted, or has lost a position that only cutting it again can restore. */
export function lacksSegments({ dir }: Folder, { ownedFiles }: ValidEntry): boolean {
  return ownedFiles.some(({ name, kind }) => {
    if (kind !== 'image') return false;
    const file = dir.find(name);
    // A segment that lies on a tile can be placed again by its name, but one beyond the tiles cannot.
    return !file || (layerBeyond(name) !== undefined && !isGeoreferenced(dir, file));
  });
}

function stateOf({ memory }: Folder, history: PictureHistory): ExportState {
  if (history.historyEntries.length === 0) return memory.isCanvas(history) ? 'canvas' : 'new';
  if (memory.outdated(history).length > 0) return 'changed';
  return isOnlyPlaced(history.historyEntries) ? 'placed' : 'cut';
}

function repairFor(folder: Folder, state: ExportState, { file, historyEntries }: PictureHistory): Repair | undefined {
  if (state === 'placed' && mustBeCut(folder, file)) return 'misdrawn';
  if (state === 'cut' && historyEntries.some((entry) => entry.did === 'cut' && lacksSegments(folder, entry)))
    return 'missing-segments';
  return undefined;
}

function renamedNotes({ memory }: Folder, file: string): Note[] {
  const before = memory.renamedFrom(file);
  if (!before || before.historyEntries.length === 0) return [];
  const message = `${before.file} is now called ${file}, but its layer has not been renamed.`;
  return [{ kind: 'changed-export', message, files: [file], remedy: { to: 'update' } }];
}

/** A note if a picture that is placed whole is truncated, since QGIS then draws only part of it. */
function cutShortNotes({ dir }: Folder, { file, historyEntries }: PictureHistory): Note[] {
  const message = isOnlyPlaced(historyEntries) ? cutShortMessage({ dir, name: file }) : undefined;
  return message ? [{ kind: 'undecodable', message, files: [file] }] : [];
}

function rememberedRecord(folder: Folder, history: PictureHistory): PictureRecord {
  const { file, historyEntries } = history;
  const state = stateOf(folder, history);
  return {
    file,
    state,
    entries: historyEntries,
    renamedFrom: state === 'new' || state === 'changed' ? folder.memory.renamedFrom(file)?.file : undefined,
    repair: repairFor(folder, state, history),
    isLeftOut: folder.memory.isLeftOut(file),
    notes: [
      ...staleExportNotes(folder, history),
      ...renamedNotes(folder, file),
      ...cutShortNotes(folder, history),
      ...misdrawnNotes(folder, file),
    ],
  };
}

function newerThanLayerNotes(folder: Folder, cut: UnrecordedLayer): Note[] {
  if (!isNewerThanLayer(folder, cut) || folder.memory.isLeftOut(cut.file)) return [];
  const message = `${cut.file} is newer than its segments, going by the files' times, and may have been exported again.`;
  return [{ kind: 'changed-export', message, files: [cut.file], remedy: { to: 'update' } }];
}

/** The record of a picture that the memory has no history for. */
export function unrecognisedRecord(folder: Folder, file: string, unrecordedLayer?: UnrecordedLayer): PictureRecord {
  return {
    file,
    state: unrecordedLayer ? 'cut' : 'new',
    entries: [],
    isLeftOut: folder.memory.isLeftOut(file),
    unrecordedLayer,
    notes: unrecordedLayer ? newerThanLayerNotes(folder, unrecordedLayer) : [],
  };
}

/** The pictures with no history that may be exports: those with no position, and those that have segments of their name. */
function unrecognisedRecords(folder: Folder): PictureRecord[] {
  const hasPosition = (file: string): boolean => folder.image(file).hasPosition;
  const mayBeExport = (file: string): boolean => {
    const resemblance = folder.resemblanceOf(file);
    return resemblance === undefined || resemblance === 'unmeasured copy';
  };
  const unplaced = folder.withRole('loose', 'source', 'era').filter((file) => !hasPosition(file) && mayBeExport(file));
  const positioned = folder.loose.filter((file) => hasPosition(file) && folder.resemblanceOf(file) !== 'segment');
  const cuts = new Map(unrecordedLayersOf(folder, [...unplaced, ...positioned]).map((cut) => [cut.file, cut]));
  const files = [...unplaced, ...positioned.filter((file) => cuts.has(file))];
  return files.map((file) => unrecognisedRecord(folder, file, cuts.get(file)));
}

function deletedRecord({ file, historyEntries }: PictureHistory): PictureRecord {
  return { file, state: 'gone', entries: historyEntries, isLeftOut: false, notes: [] };
}

/** Makes a record for each export, canvas and possible export in the folder, without reading pixels. */
export function surveyFiles(folder: Folder): Survey {
  const { memory } = folder;
  const records = [
    ...memory.present.map((history) => rememberedRecord(folder, history)),
    ...unrecognisedRecords(folder),
    ...memory.gone.map(deletedRecord),
  ];
  return { folder, pictures: naturalSort(records, ({ file }) => file), notices: folderNotices(folder) };
}
