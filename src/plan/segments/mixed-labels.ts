// A canvas can join tiles whose CRS labels differ. All the segments of its exports then have one of those CRSs, so that
// they make one layer, and those that lie on a tile with the other label are not at fault.

import { attempt, unlessError } from '../../common/errors.ts';
import { fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import { type Crs, sameCrs } from '../../formats/crs/crs.ts';
import { tilesUnder } from '../../identify/span.ts';

/** Whether the segment was cut, with a chosen CRS, from an export that also lies on a tile labelled `crs`. */
export function isCrsOfItsExport(folder: Folder, segment: string, crs: Crs): boolean {
  return folder.memory.validEntries.some((entry) => {
    const { did, how, geoTransform } = entry;
    if (did !== 'cut' || !how?.crs || !geoTransform || !fold(segment).startsWith(fold(`${how.layer}-`))) return false;
    const labels = tilesUnder(folder, geoTransform, entry).map(
      (tile) => unlessError(attempt(() => readTileFacts(tile)))?.crs,
    );
    return labels.some((label) => label && sameCrs(label, crs));
  });
}
