// The part of an update that brings the VRTs, the overviews and layers.qlr up to date.

import type { Settings } from '../../choices/choices.ts';
import { changes, type PlannedFile } from '../../disk/planned-file.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Part, QgisPlan, TilesPlan } from '../plan.ts';
import { planQgis } from '../qgis/plan-qgis.ts';

const QGIS_PART = 'QGIS';

/**
 * Plans the files for QGIS. `folder` and `tiles` are as the other parts will leave them, and `earlier` lists the files
 * that those parts write. A file that was edited by hand holds back only itself and the files that are made from it.
 */
export function qgisPart(
  folder: Folder,
  tiles: TilesPlan,
  settings: Settings,
  earlier: readonly PlannedFile[],
): Part & { plan: QgisPlan } {
  const wholePlan = planQgis(folder, tiles, settings);
  const tick = settings.ticks?.get(QGIS_PART);
  const acceptsDoubts = tick ?? settings.update?.force;
  const heldBack = acceptsDoubts ? [] : wholePlan.doubts.flatMap(({ files }) => files);
  const isHeldBack = (name: string): boolean => heldBack.some((file) => name === file || name.startsWith(`${file}.`));
  const writtenEarlier = new Set(earlier.filter(changes).map(({ name }) => name));
  const goesAhead = ({ name }: { name: string }): boolean =>
    tick !== false && !writtenEarlier.has(name) && !isHeldBack(name);

  const isDue = wholePlan.files.some(changes) || wholePlan.doubts.length > 0;
  return {
    name: QGIS_PART,
    action: isDue ? 'qgis' : 'none',
    what: 'the files that open every layer are brought up to date',
    plan: {
      ...wholePlan,
      files: wholePlan.files.filter(goesAhead),
      overviews: wholePlan.overviews.filter(goesAhead),
      notices: wholePlan.notices.filter(({ kind }) => kind !== 'loose' && kind !== 'no-images'),
    },
    included: tick !== false && heldBack.length === 0,
  };
}
