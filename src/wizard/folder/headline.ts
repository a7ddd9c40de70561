// The sentence at the top of the folder screen, which says what is left to do.

import { count } from '../../common/text.ts';
import { LAYER_FILE } from '../../formats/qlr.ts';
import { hasKind } from '../../notes/notes.ts';
import type { FolderSummary } from '../../plan/survey/quick-survey.ts';
import { joinWithAnd } from '../../report/file-counts.ts';
import type { MapRow } from './map-table.ts';

export interface Headline {
  readonly text: string;
  readonly isUpToDate?: boolean;
}

function countWaiting(rows: readonly MapRow[]): number {
  return rows.filter(({ attention }) => attention === 'waiting').length;
}

/** How many pictures the user must move, rename or export again before an update can take them. */
function countBlocked({ folder, notices }: FolderSummary, exports: readonly MapRow[]): number {
  const misplaced = notices.filter((note) => hasKind([note], 'in-subfolder', 'unsupported-format', 'clashing-export'));
  return (
    exports.filter(({ attention }) => attention === 'blocked').length +
    misplaced.flatMap(({ files }) => files).length +
    folder.orphans.length
  );
}

export function headlineOf(summary: FolderSummary, exports: readonly MapRow[], segments: readonly MapRow[]): Headline {
  const counts = [
    { noun: 'export', number: countWaiting(exports) },
    { noun: 'layer', number: countWaiting(segments) },
    { noun: 'new tile', number: summary.newTiles.length },
  ].filter(({ number }) => number > 0);
  if (counts.length > 0) {
    const verb = counts.length === 1 && counts[0]?.number === 1 ? 'is' : 'are';
    return {
      text: `${joinWithAnd(counts.map(({ number, noun }) => count(number, noun)))} ${verb} waiting to go on the map.`,
    };
  }
  const blocked = countBlocked(summary, exports);
  if (blocked > 0) return { text: `${count(blocked, 'picture')} cannot go on the map yet.` };
  if (summary.staleFiles.length > 0) return { text: 'The files for QGIS are out of date.' };
  if (exports.length + segments.length === 0) return { text: 'Nothing is on the map yet.' };
  if (!summary.folder.dir.find(LAYER_FILE))
    return { text: `Everything is placed. An update makes ${LAYER_FILE}, to open in QGIS.` };
  return { text: 'The map is up to date.', isUpToDate: true };
}
