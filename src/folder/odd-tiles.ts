// Finds the "tiles" that may really be exports. If the folder's memory is lost, an export with a world file can be
// mistaken for a tile. Its size gives a reason to suspect that, and only a pixel match can confirm it.

import { groupBy } from '../common/collections.ts';
import { length, type Size, sizeKey } from '../geo/affine.ts';
import { area, intersection, type Window, windowOf } from '../geo/window.ts';
import type { Folder } from './folder.ts';
import { ON_THE_MAP } from './footprints.ts';
import { type PlacedTile, type Tile, tileHeader } from './tile.ts';

interface MeasuredTile {
  readonly tile: PlacedTile;
  /** The image's size in pixels. */
  readonly size: Size;
  /** The bounding box, in map coordinates. */
  readonly box: Window;
}

interface Classification {
  /** The names of the tiles that share their size and pixel size with a tile elsewhere on the map. */
  readonly usualNames: ReadonlySet<string>;
  readonly suspects: readonly PlacedTile[];
}

/** The classification of each scan's list of tiles, which is computed only once. */
const cache = new WeakMap<readonly Tile[], Classification>();

/** Whether more than half of the smaller tile lies within the other. */
function mostlyOverlap(a: MeasuredTile, b: MeasuredTile): boolean {
  return area(intersection(a.box, b.box)) > 0.5 * Math.min(area(a.box), area(b.box));
}

function classify({ cornersWithImages, dir }: Folder): Classification {
  const measured: MeasuredTile[] = [];
  for (const tile of cornersWithImages.tiles) {
    const size = tileHeader(tile);
    if (size) measured.push({ tile, size, box: windowOf(ON_THE_MAP, tile.affine, size) });
  }
  const bySize = groupBy(measured, ({ tile, size }) => `${sizeKey(size)} ${length(tile.affine.across).toPrecision(4)}`);
  const coversSeveralPlaces = (group: readonly MeasuredTile[]): boolean =>
    group.some((member) => !mostlyOverlap(member, group[0] as MeasuredTile));
  const usual = new Set([...bySize.values()].filter(coversSeveralPlaces).flat());

  const liesOnLikelierTile = (suspect: MeasuredTile): boolean =>
    measured.some(
      (other) =>
        other !== suspect &&
        mostlyOverlap(suspect, other) &&
        (usual.has(other) || area(other.size) < area(suspect.size)),
    );
  const suspects = measured.filter(
    (candidate) => !usual.has(candidate) && candidate.tile.imageDir === dir && liesOnLikelierTile(candidate),
  );
  return { usualNames: new Set([...usual].map(({ tile }) => tile.name)), suspects: suspects.map(({ tile }) => tile) };
}

function classificationOf(folder: Folder): Classification {
  const classification = cache.get(folder.tiles) ?? classify(folder);
  cache.set(folder.tiles, classification);
  return classification;
}

/** The tiles that may really be exports: they have an unusual size, and overlap a usual or smaller tile. */
export function oddTiles(folder: Folder): readonly PlacedTile[] {
  return classificationOf(folder).suspects;
}

/** Whether a tile elsewhere on the map has the same size and pixel size as this one. */
export function isOfUsualSize(folder: Folder, { name }: Tile): boolean {
  return classificationOf(folder).usualNames.has(name);
}
