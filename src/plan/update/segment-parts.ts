// The parts of an update that place segments, or correct their positions.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { count } from '../../common/text.ts';
import { changes } from '../../disk/planned-file.ts';
import { type Finding, ruleOf } from '../../notes/notes.ts';
import { type Part, planOf, type Segment, segmentsOf, type TilePlan, type TilesPlan } from '../plan.ts';
import { withInclusion } from './inclusion.ts';

function isUnplaced({ hasImage, state, placesItself }: Segment): boolean {
  return hasImage && state === 'new' && !placesItself;
}

/** Whether an update fixes this finding. A map made with the other origin is consistent, so that is left as it is. */
function isFaultToFix(finding: Finding): boolean {
  return ruleOf(finding).check === 'fault' && finding.kind !== 'other-origin';
}

function needsWork(segment: Segment): boolean {
  return isUnplaced(segment) || segment.findings.some(isFaultToFix);
}

function isDue(tile: TilePlan): boolean {
  return segmentsOf(tile).some(needsWork) && (tile.files.some(changes) || tile.doubts.length > 0);
}

/**
 * The name of the part that a tile goes in. Tiles with the same layers share a part. A tile with a doubt gets its own,
 * so that it holds back no others.
 */
function partNameFor({ name, layers, doubts }: TilePlan): string {
  const layerNames = layers.filter(({ cells }) => cells.some(needsWork)).map((layer) => layer.name || 'Segments');
  return layerNames.join(', ') + (doubts.length > 0 ? ` on ${name}` : '');
}

function describeWork(tiles: readonly TilePlan[]): string {
  const segments = tiles.flatMap(segmentsOf);
  const unplaced = segments.filter(isUnplaced).length;
  const where = `on ${count(tiles.length, 'tile')}`;
  if (unplaced > 0) return `${count(unplaced, 'segment')} ${where} placed, having no position`;
  return `${count(segments.filter(needsWork).length, 'segment')} ${where} corrected`;
}

export function segmentParts({ tiles, dir }: TilesPlan, settings: Settings): Part[] {
  return [...groupBy(tiles.filter(isDue), partNameFor)].map(([name, group]) =>
    withInclusion({ name, action: 'segments', what: describeWork(group), plan: planOf('tiles', dir, group) }, settings),
  );
}
