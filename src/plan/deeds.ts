// What a plan gives the folder to remember.

import { type CutChoices, type Settings, USUAL_CUT } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import type { PlannedDeed, ToRemember } from '../disk/memorise.ts';
import { changes } from '../disk/planned-file.ts';
import { searchDeeds } from '../evidence/remembered-searches.ts';
import type { Folder } from '../folder/folder.ts';
import { parseCrs } from '../formats/crs/crs.ts';
import type { Deed, How, MemoryEntry } from '../formats/memory-entry.ts';
import type { Affine } from '../geo/affine.ts';
import type { Grid } from '../geo/layout.ts';
import type { Whereabouts } from '../identify/ground/whereabouts.ts';
import { type Plan, segmentsOf } from './plan.ts';

export function howPlaced({ origin, crs, sidecars }: Settings, layer?: string): How {
  return { origin, crs: crs?.definition, sidecars, layer };
}

export function howCut(settings: Settings, cut: CutChoices, layer: string, grid: Grid | undefined): How {
  const { format, resample, compression, quality, size, skipBlank, skipClear } = cut;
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
    skipClear,
  };
}

/** The settings for doing it again. What has been `given` this time wins. */
export function settingsAgain(how: How | undefined, given: Settings): Settings {
  const { origin = given.origin, crs, sidecars = true, grid, overlap, pixelSize, layer, size, ...coding } = how ?? {};
  const {
    format = USUAL_CUT.format,
    resample = USUAL_CUT.resample,
    compression,
    quality,
    skipBlank,
    skipClear,
  } = coding;
  return {
    ...given,
    origin: given.update?.origin ?? origin,
    crs: given.crs ?? (crs === undefined ? undefined : parseCrs(crs)),
    sidecars,
    grid,
    overlap,
    pixelSize: pixelSize ? { value: pixelSize } : undefined,
    cut: { format, resample, compression, quality, skipBlank, skipClear, layer, size },
  };
}

export function deedFor({ dir }: Folder, did: Deed['did'], file: string, ground: Affine, how: How): PlannedDeed {
  const { width, height } = dir.header(file);
  return { did, file, width, height, ground, how, identity: dir.identity(file) };
}

/** The plan's own, those of its tiles less what is remembered already, and the searches for pictures that get no place. */
export function deedsOf({ tiles, remembers = [] }: Plan, folder: Folder): ToRemember[] {
  const { memory } = folder;
  const deeds = [...groupBy(tiles, ({ deed }) => deed)].flatMap(([deed, same]) => {
    // A copy belongs to the entry that is carried over with it.
    const files = same.flatMap((tile) => tile.files).filter(({ copyOf }) => !copyOf);
    // A segment or a world file that is kept may be of another picture.
    if (!deed || files.some(({ kind, action }) => action === 'keep' && (kind === 'image' || kind === 'world')))
      return [];
    const isKnown = memory
      .of(deed.file)
      ?.deeds.some((each) => each.did === deed.did && memory.isPictureOf(each, deed.file));
    return isKnown && !files.some(changes) ? [] : { deed, files };
  });
  if (folder.evidence.looks.size === 0) return [...remembers, ...deeds];
  const done = new Set([...deeds.map(({ deed }) => deed.file), ...tiles.flatMap(segmentsOf).map(({ image }) => image)]);
  return [
    ...remembers,
    ...deeds,
    ...searchDeeds(folder, (name) => !done.has(name)).map((deed) => ({ deed, files: [] })),
  ];
}

/** A CRS that had to be given for a canvas holds for its exports too. */
export function withKnownCrs<S extends Settings>(settings: S, { crs }: Whereabouts): S {
  return settings.crs || !crs ? settings : { ...settings, crs: parseCrs(crs) };
}

/** Is the picture with these deeds on the map as it is, and not cut? */
export function isOnlyPlaced(deeds: readonly MemoryEntry[]): boolean {
  return deeds.length > 0 && deeds.every(({ did }) => did === 'placed');
}
