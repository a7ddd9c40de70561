// Finds out whether existing world files use the exact or the legacy origin. Layers made with different origins are
// drawn a pixel or two apart.
import { spread } from '../../common/collections.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Tile } from '../../folder/tile.ts';
import { stemOf } from '../../formats/file-types.ts';
import { sameScale } from '../../geo/scale.ts';
import { type Origin, otherOrigin } from '../../geo/window.ts';
import { hasKind, type Note } from '../../notes/notes.ts';
import { type Segment, segmentsOf, type TilePlan } from '../plan.ts';

/** A map normally uses one origin throughout, so a sample of tiles is enough. */
const TILES_SAMPLED = 12;

interface OriginTally {
  readonly same: number;
  readonly other: number;
}

/** Whether the two origins give different positions. They agree for a segment at the tile's own pixel size. */
function originMatters({ window, pixels }: Segment): boolean {
  return !sameScale(pixels.width / window.width, 1);
}

/** Counts the placed segments that have the origin which the tiles were planned with, and those with the other. */
function tallyOrigins(tiles: readonly TilePlan[], include: (segment: Segment) => boolean = () => true): OriginTally {
  let same = 0;
  let other = 0;
  for (const segment of tiles.flatMap(segmentsOf)) {
    if (!originMatters(segment) || !include(segment)) continue;
    if (hasKind(segment.findings, 'other-origin')) other++;
    else if (segment.state === 'unchanged') same++;
  }
  return { same, other };
}

/** The origin that most placed segments have. `planned` is the one that the tiles were planned with, and wins a tie. */
export function commonestOrigin(
  tiles: readonly TilePlan[],
  planned: Origin,
  include?: (segment: Segment) => boolean,
): Origin {
  const { same, other } = tallyOrigins(tiles, include);
  return other > same ? otherOrigin(planned) : planned;
}

/** A sample of the tiles that have placed segments, leaving out those in `except`. */
export function tilesToSample(folder: Folder, except: readonly TilePlan[] = []): Tile[] {
  const planned = new Set(except.map(({ base }) => base.tile.name));
  const hasPlaced = (tile: Tile): boolean =>
    folder.imagesOf(tile).some(({ file }) => folder.dir.hasWorldFile(stemOf(file)));
  return spread(
    folder.tiles.filter((tile) => !planned.has(tile.name) && hasPlaced(tile)),
    TILES_SAMPLED,
  );
}

/**
 * A notice if this run would write world files with one origin, while segments that it leaves alone have the other.
 * `otherPlans` gives plans, with the same origin, for tiles or layers outside this run. It is called only if needed.
 */
export function mixedOriginNotes(tiles: readonly TilePlan[], otherPlans: () => readonly TilePlan[]): Note[] {
  const isWritten = (segment: Segment): boolean =>
    (segment.state === 'new' || segment.state === 'replace') && originMatters(segment);
  const origin = tiles.find((tile) => tile.layers.some(({ cells }) => cells.some(isWritten)))?.choices.origin;
  if (!origin) return [];

  const keepsOtherOrigin = tallyOrigins(tiles, ({ state }) => state === 'kept').other > 0;
  if (!keepsOtherOrigin && !hasOtherOriginElsewhere(tiles, otherPlans())) return [];
  const other = otherOrigin(origin);
  const message = `Other segments here have the ${other} origin, so these would lie a pixel or two off them.`;
  return [{ kind: 'mixed-origin', message, files: [], remedy: { to: 'use-origin', with: other } }];
}

/** Whether `others` have a segment with the other origin that is not also in `tiles`. */
function hasOtherOriginElsewhere(tiles: readonly TilePlan[], others: readonly TilePlan[]): boolean {
  if (others.length === 0) return false;
  const planned = new Set(tiles.flatMap(segmentsOf).map(({ image }) => image));
  return tallyOrigins(others, ({ image }) => !planned.has(image)).other > 0;
}
