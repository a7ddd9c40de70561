// The folder as it will be once some parts of an update are written, so that the next part can be planned on it.

import type { Settings } from '../../choices/choices.ts';
import { isDefined, unique } from '../../common/collections.ts';
import { DirectoryAfter } from '../../disk/directory-after.ts';
import { type Folder, readFolder } from '../../folder/folder.ts';
import type { ImageHeader } from '../../formats/headers/image-header.ts';
import { type Part, segmentsOf, type TilePlan } from '../plan.ts';
import { includedFiles, includedPlans } from './inclusion.ts';
import { leftOutEntries } from './set-aside.ts';

/** The headers that the tiles' segments have, or will have once they are cut, by file name. */
function segmentHeaders(tiles: readonly TilePlan[]): Map<string, ImageHeader> {
  const headers = new Map<string, ImageHeader>();
  for (const { image, header } of tiles.flatMap(segmentsOf)) {
    if (header) headers.set(image, header);
  }
  return headers;
}

/**
 * The folder as it will be once the included parts are written. Every export among the parts counts as an export there,
 * even if it is held back. `staged` maps the final name of each file that is already made to its temporary path.
 */
export function folderAfterWriting(
  folder: Folder,
  parts: readonly Part[],
  { ticks }: Settings,
  staged?: ReadonlyMap<string, string>,
): Folder {
  const plans = includedPlans(parts);
  const tiles = plans.flatMap((plan) => plan.tiles);
  const dir = new DirectoryAfter(folder.dir, includedFiles(parts), segmentHeaders(tiles), staged);

  const isUntickedNewExport = ({ name, exports }: Part): boolean =>
    exports?.state === 'new' && ticks?.get(name) === false;
  const newEntries = [
    ...plans.flatMap(({ remembers = [] }) => remembers).filter((entry) => 'did' in entry),
    ...leftOutEntries(folder, parts.filter(isUntickedNewExport)),
    ...unique(tiles.map(({ historyEntry }) => historyEntry).filter(isDefined)),
  ];
  const exportFiles = parts.flatMap(({ exports }) => exports?.files ?? []);
  const memory = folder.memory.assuming(newEntries, exportFiles);
  return readFolder(dir, folder.tilesDir, folder.pattern, memory).knowing(folder.evidence);
}
