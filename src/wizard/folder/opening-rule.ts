// Whether the wizard opens on the folder screen or on step 1.

import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { type Tile, tileHeader } from '../../folder/tile.ts';
import { LAYER_FILE } from '../../formats/qlr.ts';
import { isWaiting, quickSurvey } from '../../plan/survey/quick-survey.ts';
import type { State } from '../state.ts';

/**
 * Whether an image that is named after the tile waits for the five steps. One that is a whole export of another size
 * than the tile waits for an update instead.
 */
function hasWaitingSegments(folder: Folder, tile: Tile): boolean {
  return folder.imagesOf(tile).some(({ file, role }) => {
    if (folder.image(file).hasPosition) return false;
    return role !== 'era' || headerOf(folder.dir, file)?.width === tileHeader(tile)?.width;
  });
}

/** True if the folder has canvases, exports or layers, and no segments are waiting. */
export function opensOnFolderScreen({ job, settings }: State): boolean {
  const folder = job.scanned;
  if (folder.tiles.some((tile) => hasWaitingSegments(folder, tile))) return false;
  const hasHistory = folder.memory.all.some(({ historyEntries, canvas }) => historyEntries.length > 0 || canvas);
  if (hasHistory || folder.dir.find(LAYER_FILE)) return true;
  return quickSurvey(job.matcher, settings).pictures.some(isWaiting);
}
