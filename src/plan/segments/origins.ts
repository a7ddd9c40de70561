// Which origin the segments that are already placed have. Eras of the two kinds lie a pixel or two apart.
import { spread } from '../../common/collections.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Tile } from '../../folder/tile.ts';
import { stemOf } from '../../formats/file-types.ts';
import { sameScale } from '../../geo/scale.ts';
import { type Origin, otherOrigin } from '../../geo/window.ts';
import { hasKind, type Note } from '../../notes/notes.ts';
import { type Segment, segmentsOf, type TilePlan } from '../plan.ts';

/** A map is made one way throughout, so a few tiles speak for all. */
const TILES_SAMPLED = 12;

interface OriginTally {
  readonly same: number;
  readonly other: number;
}

/** At the base's own pixel size the two origins are one. */
function originMatters({ window, pixels }: Segment): boolean {
  return !sameScale(pixels.width / window.width, 1);
}

/** How many placed segments have the plans' origin, and how many the other. */
function tallyOrigins(tiles: readonly TilePlan[], counts: (segment: Segment) => boolean = () => true): OriginTally {
  let [same, other] = [0, 0];
  for (const segment of tiles.flatMap(segmentsOf)) {
    if (!originMatters(segment) || !counts(segment)) continue;
    if (hasKind(segment.findings, 'other-origin')) other++;
    else if (segment.state === 'unchanged') same++;
  }
  return { same, other };
}

/** The origin that most of the placed segments have. `planned` is that of the plans, and wins a tie. */
export function commonestOrigin(
  tiles: readonly TilePlan[],
  planned: Origin,
  counts?: (segment: Segment) => boolean,
): Origin {
  const { same, other } = tallyOrigins(tiles, counts);
  return other > same ? otherOrigin(planned) : planned;
}

export function tilesToSample(folder: Folder, except: readonly TilePlan[] = []): Tile[] {
  const planned = new Set(except.map(({ base }) => base.tile.name));
  const hasPlaced = (tile: Tile): boolean =>
    folder.imagesOf(tile).some(({ file }) => folder.dir.hasWorldFile(stemOf(file)));
  return spread(
    folder.tiles.filter((tile) => !planned.has(tile.name) && hasPlaced(tile)),
    TILES_SAMPLED,
  );
}

/** `others` are plans, with the same origin, of tiles or layers that this run leaves alone. */
export function mixedOriginNotes(tiles: readonly TilePlan[], others: () => readonly TilePlan[]): Note[] {
  const writes = (segment: Segment): boolean =>
    (segment.state === 'new' || segment.state === 'replace') && originMatters(segment);
  const origin = tiles.find((tile) => tile.layers.some(({ cells }) => cells.some(writes)))?.choices.origin;
  if (!origin) return [];
  const kept = tallyOrigins(tiles, ({ state }) => state === 'kept').other;
  const rest = kept > 0 ? [] : others();
  const written = new Set(rest.length > 0 ? tiles.flatMap(segmentsOf).map(({ image }) => image) : []);
  if (kept + tallyOrigins(rest, ({ image }) => !written.has(image)).other === 0) return [];
  const other = otherOrigin(origin);
  const message = `Other segments here have the ${other} origin, so these would lie a pixel or two off them.`;
  return [{ kind: 'mixed-origin', message, files: [], remedy: { to: 'use-origin', with: other } }];
}
