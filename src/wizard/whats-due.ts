// What the first screen can tell of an update without reading any pixels.

import type { Settings } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { count, grouped } from '../common/text.ts';
import type { Lookout } from '../evidence/lookout.ts';
import { groundTiles } from '../evidence/pictures.ts';
import { LAYER_FILE } from '../formats/qlr.ts';
import { type ExportStatus, exportsIn, isDue, picturesWithLayers } from '../plan/exports/export-states.ts';
import { recallGround } from '../plan/exports/find-ground.ts';
import { isNewerThanLayer } from '../plan/exports/forgotten-cuts.ts';
import { twinNotices } from '../plan/exports/stale-exports.ts';
import { subfolderNotices } from '../plan/exports/subfolders.ts';
import { unsupportedFormatNotices } from '../plan/exports/unsupported-formats.ts';
import { outgrownVrts, whyLayerFileIsStale } from '../plan/qgis/stale.ts';
import { newTiles } from '../plan/qgis/tiles-layer.ts';

export interface Due {
  readonly exports: readonly ExportStatus[];
  /** The tiles that QGIS does not show yet. */
  readonly tiles: readonly string[];
  /** The files for QGIS that are plainly out of date. */
  readonly stale: readonly string[];
  /** The exports whose layers could be removed. They are not due. */
  readonly gone: readonly string[];
  /** Pictures that seem meant for the map, and that the user must move, rename or export again first. */
  readonly mislaid: readonly string[];
}

export const NOTHING_DUE: Due = { exports: [], tiles: [], stale: [], gone: [], mislaid: [] };

/** Less the pictures that were left out, or have been looked for in vain. */
function exportsDue(lookout: Lookout): ExportStatus[] {
  const { folder } = lookout;
  const due = exportsIn(folder).filter((status) => isDue(status) && !folder.memory.isLeftOut(status.file));
  const tiles = due.some(({ state }) => state === 'new') ? groundTiles(folder) : [];
  const isHopeless = ({ file: name, state }: ExportStatus): boolean =>
    state === 'new' &&
    recallGround(lookout, { dir: folder.dir, name, said: { position: 'test' } }, tiles) instanceof InputError;
  const newer = picturesWithLayers(folder).filter(
    (cut) => isNewerThanLayer(folder, cut) && !folder.memory.isLeftOut(cut.file),
  );
  return [
    ...due.filter((status) => !isHopeless(status)),
    ...newer.map(({ file }) => ({ file, state: 'changed' as const })),
  ];
}

export function whatsDue(lookout: Lookout, settings: Settings): Due {
  const { folder } = lookout;
  return {
    exports: exportsDue(lookout),
    tiles: newTiles(folder, settings),
    stale: [...outgrownVrts(folder), ...(whyLayerFileIsStale(folder.dir) ? [LAYER_FILE] : [])],
    gone: folder.memory.gone.map(({ file }) => file),
    mislaid: [...subfolderNotices(folder), ...unsupportedFormatNotices(folder), ...twinNotices(folder)].flatMap(
      ({ files }) => files,
    ),
  };
}

export function isAnythingDue({ exports, tiles, stale }: Due): boolean {
  return exports.length > 0 || tiles.length > 0 || stale.length > 0;
}

/** `2 new, 1 changed`. */
export function tallyOf(exports: readonly ExportStatus[]): string {
  return [...groupBy(exports, ({ state, renamedFrom }) => (renamedFrom ? 'renamed' : state))]
    .map(([state, same]) => `${grouped(same.length)} ${state}`)
    .join(', ');
}

/** `2 exports (1 new, 1 renamed), 1 new tile, 1 deleted`. */
export function dueLabel({ exports, tiles, gone, mislaid }: Due): string {
  const items = [
    exports.length > 0 && `${count(exports.length, 'export')} (${tallyOf(exports)})`,
    tiles.length > 0 && count(tiles.length, 'new tile'),
    gone.length > 0 && `${grouped(gone.length)} deleted`,
    mislaid.length > 0 && `${count(mislaid.length, 'picture')} to move, rename or export again`,
  ];
  return items.filter(Boolean).join(', ');
}
