// With no memory, an export that has a position may pass for a tile. Only its pixels can tell.

import { groupBy } from '../common/collections.ts';
import { length, sizeKey } from '../geo/affine.ts';
import { area, intersection, windowOf } from '../geo/window.ts';
import type { Folder } from './folder.ts';
import { ON_THE_MAP } from './footprints.ts';
import { type PlacedTile, type Tile, tileHeader } from './tile.ts';

/** Of the smaller of two. */
const MOSTLY = 0.5;

interface Sorted {
  /** By name. */
  readonly usual: ReadonlySet<string>;
  readonly odd: readonly PlacedTile[];
}

const found = new WeakMap<readonly Tile[], Sorted>();

function sortTiles({ cornersWithImages, dir }: Folder): Sorted {
  const sized = cornersWithImages.tiles.flatMap((tile) => {
    const size = tileHeader(tile);
    return size ? { tile, size, box: windowOf(ON_THE_MAP, tile.affine, size) } : [];
  });
  type Sized = (typeof sized)[number];
  const overlap = (a: Sized, b: Sized): boolean =>
    area(intersection(a.box, b.box)) > MOSTLY * Math.min(area(a.box), area(b.box));
  const alike = groupBy(sized, ({ tile, size }) => `${sizeKey(size)} ${length(tile.affine.across).toPrecision(4)}`);
  const usual = new Set(
    [...alike.values()].flatMap((group) => (group.some((one) => !overlap(one, group[0] as Sized)) ? group : [])),
  );
  const outranks = (other: Sized, one: Sized): boolean =>
    other !== one && overlap(one, other) && (usual.has(other) || area(other.size) < area(one.size));
  const odd = sized.filter(
    (one) => !usual.has(one) && one.tile.imageDir === dir && sized.some((other) => outranks(other, one)),
  );
  return { usual: new Set([...usual].map(({ tile }) => tile.name)), odd: odd.map(({ tile }) => tile) };
}

function sorted(folder: Folder): Sorted {
  const tiles = found.get(folder.tiles) ?? sortTiles(folder);
  found.set(folder.tiles, tiles);
  return tiles;
}

/** Tiles that lie over others, and are like no other tile in size. */
export function oddTiles(folder: Folder): readonly PlacedTile[] {
  return sorted(folder).odd;
}

/** Does a tile on other ground have its size and its pixel size? */
export function isOfUsualSize(folder: Folder, { name }: Tile): boolean {
  return sorted(folder).usual.has(name);
}
