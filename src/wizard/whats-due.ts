// What the first screen can tell of an update without reading any pixels.

import type { Settings } from '../choices/choices.ts';
import { groupBy } from '../common/collections.ts';
import { count, grouped } from '../common/text.ts';
import type { Lookout } from '../evidence/lookout.ts';
import { hasKind } from '../notes/notes.ts';
import type { PictureRecord } from '../plan/survey/picture-record.ts';
import { isWaiting, quickSurvey } from '../plan/survey/quick-survey.ts';

export interface Due {
  readonly exports: readonly PictureRecord[];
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

export function whatsDue(lookout: Lookout, settings: Settings): Due {
  const { pictures, notices, newTiles, staleFiles } = quickSurvey(lookout, settings);
  const mislaid = notices.filter((note) => hasKind([note], 'in-subfolder', 'unsupported-format', 'twin-export'));
  return {
    exports: pictures.filter(isWaiting).map((each) => (each.forgottenCut ? { ...each, state: 'changed' } : each)),
    tiles: newTiles,
    stale: staleFiles,
    gone: pictures.filter(({ state }) => state === 'gone').map(({ file }) => file),
    mislaid: mislaid.flatMap(({ files }) => files),
  };
}

export function isAnythingDue({ exports, tiles, stale }: Due): boolean {
  return exports.length > 0 || tiles.length > 0 || stale.length > 0;
}

/** `2 new, 1 changed`. */
export function tallyOf(exports: readonly PictureRecord[]): string {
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
