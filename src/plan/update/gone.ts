// Plans for exports that were deleted or moved away. People do that to free space, so the layer stays until they ask to
// remove it.

import type { Settings } from '../../choices/choices.ts';
import { count } from '../../common/text.ts';
import type { PlannedFile } from '../../disk/planned-file.ts';
import type { Folder } from '../../folder/folder.ts';
import { removalOfLayer } from '../exports/removal.ts';
import { type Part, planOf } from '../plan.ts';

/**
 * One part for each deleted export that still has segments. `planned` lists the other parts' files, which must not be
 * removed.
 */
export function goneParts(folder: Folder, { update, ticks }: Settings, planned: readonly PlannedFile[]): Part[] {
  const { path } = folder.dir;
  return folder.memory.gone.flatMap((history): Part[] => {
    const { file } = history;
    const { files, notes } = removalOfLayer(folder, [...history.historyEntries, ...history.earlier], planned);
    const segmentCount = files.filter(({ kind }) => kind === 'image').length;
    if (segmentCount === 0) return [];
    const part = { name: file, exports: { files: [file], state: 'gone' } } as const;
    const tick = ticks?.get(file);
    if (!(tick ?? update?.prune)) {
      const what = 'deleted or moved: tick it to remove its layer';
      return [{ ...part, action: 'none', idle: 'gone', what, plan: planOf('tiles', path, []), included: false }];
    }
    const what = `deleted or moved: its layer is removed (${count(segmentCount, 'segment')})`;
    const included = tick === true || notes.length === 0 || update?.force === true;
    return [{ ...part, action: 'remove', what, plan: planOf('tiles', path, [], notes, files), included }];
  });
}
