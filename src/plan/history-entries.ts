// Builds the history entries that a plan adds to the folder's memory, and reads settings back from them.

import { type CutChoices, DEFAULT_CUT, type Settings } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import type { EntryWithFiles, MemoryAddition, PlannedEntry } from '../disk/add-to-history.ts';
import { changes } from '../disk/planned-file.ts';
import { searchEntries } from '../evidence/remembered-searches.ts';
import type { Folder } from '../folder/folder.ts';
import { parseCrs } from '../formats/crs/crs.ts';
import type { HistoryEntry, How, MemoryEntry } from '../formats/memory-entry.ts';
import type { Affine } from '../geo/affine.ts';
import type { Grid } from '../geo/layout.ts';
import type { Placement } from '../identify/placement/placement.ts';
import { type Plan, segmentsOf } from './plan.ts';

/** The settings to remember for a picture that is placed whole. */
export function howPlaced({ origin, crs, sidecars }: Settings, layer?: string): How {
  return { origin, crs: crs?.definition, sidecars, layer };
}

/** The settings to remember for a picture that is cut. */
export function howCut(settings: Settings, cut: CutChoices, layer: string, grid: Grid | undefined): How {
  const { format, resample, compression, quality, size, skipBlank, isAutomatic } = cut;
  const { overlap, pixelSize } = settings;
  return {
    ...howPlaced(settings, layer),
    grid,
    size,
    overlap,
    pixelSize: pixelSize?.value,
    format,
    resample,
    compression,
    quality,
    skipBlank,
    skipClear: isAutomatic,
  };
}

/** The settings that repeat a remembered placing or cut. An origin or CRS that is `given` now overrides the old one. */
export function settingsFromHistory(how: How | undefined, given: Settings): Settings {
  const { origin = given.origin, crs, sidecars = true, grid, overlap, pixelSize, layer, size, ...output } = how ?? {};
  const {
    format = DEFAULT_CUT.format,
    resample = DEFAULT_CUT.resample,
    compression,
    quality,
    skipBlank,
    skipClear,
  } = output;
  return {
    ...given,
    origin: given.update?.origin ?? origin,
    crs: given.crs ?? (crs === undefined ? undefined : parseCrs(crs)),
    sidecars,
    grid,
    overlap,
    pixelSize: pixelSize ? { value: pixelSize } : undefined,
    cut: { format, resample, compression, quality, skipBlank, isAutomatic: skipClear, layer, size },
  };
}

/** A history entry that says what is being done with a picture, and where it lies. */
export function historyEntryFor(
  { dir }: Folder,
  did: HistoryEntry['did'],
  file: string,
  geoTransform: Affine,
  how: How,
): PlannedEntry {
  const { width, height } = dir.header(file);
  return { did, file, width, height, geoTransform, how, identity: dir.identity(file) };
}

/**
 * Whether a write should record this entry. It should not if a segment or world file is being kept, as that may be from
 * another picture, or if the entry is already recorded and no file changes.
 */
function isWorthRecording({ memory }: Folder, { historyEntry: entry, files }: EntryWithFiles): boolean {
  if (files.some(({ kind, action }) => action === 'keep' && (kind === 'image' || kind === 'world'))) return false;
  const earlierEntries = memory.of(entry.file)?.historyEntries ?? [];
  const isRecorded = earlierEntries.some(
    (earlier) => earlier.did === entry.did && memory.isPictureOf(earlier, entry.file),
  );
  return !isRecorded || files.some(changes);
}

/**
 * Everything that writing a plan adds to the folder's memory: the plan's own entries, those of its tiles, and the
 * results of pixel searches for pictures that were not placed.
 */
export function historyEntriesOf({ tiles, remembers = [] }: Plan, folder: Folder): MemoryAddition[] {
  const historyEntries: EntryWithFiles[] = [];
  for (const [historyEntry, itsTiles] of groupBy(tiles, (tile) => tile.historyEntry)) {
    // A file that is only copied to a new name is recorded by the entry that is carried over with it.
    const files = itsTiles.flatMap((tile) => tile.files).filter(({ copyOf }) => !copyOf);
    if (historyEntry && isWorthRecording(folder, { historyEntry, files })) historyEntries.push({ historyEntry, files });
  }
  if (folder.evidence.searchResults.size === 0) return [...remembers, ...historyEntries];
  const done = new Set([
    ...historyEntries.map(({ historyEntry }) => historyEntry.file),
    ...tiles.flatMap(segmentsOf).map(({ image }) => image),
  ]);
  return [
    ...remembers,
    ...historyEntries,
    ...searchEntries(folder, (name) => !done.has(name)).map((historyEntry) => ({ historyEntry, files: [] })),
  ];
}

/** Adds to the settings the CRS that the picture's canvas was made with, unless they already have one. */
export function withKnownCrs<S extends Settings>(settings: S, { crs }: Placement): S {
  return settings.crs || !crs ? settings : { ...settings, crs: parseCrs(crs) };
}

/** Whether these history entries show that a picture was placed whole, and never cut. */
export function isOnlyPlaced(historyEntries: readonly MemoryEntry[]): boolean {
  return historyEntries.length > 0 && historyEntries.every(({ did }) => did === 'placed');
}
