// The ground that each would-be tile covers, and what that says about which of them are really tiles.

import { groupBy, remember } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import type { Affine, Size } from '../geo/affine.ts';
import { sameShape, withinAPixel } from '../geo/fit.ts';
import { ALIGNMENT_TOLERANCE, relativePosition } from '../geo/neighbours.ts';
import { area, edgeDistance, intersection, type Window, wholeOf, windowOf } from '../geo/window.ts';
import { type PlacedTile, ROUNDING, type Tile, tileHeader } from './tile.ts';

/** Two tiles may overlap a little. A crop that lies across four tiles has at least a quarter of itself on one. */
const MUCH_OVERLAP = 0.2;
/** In pixels. It allows for the legacy origin. */
const SAME_EDGE = 1;

/** Tiles of one download have names of one form: `92XJ7-92MKF` and `A1-B2` are both `9-9`, and `crop12` is `crop9`. */
export function nameTemplateOf({ stem }: Tile): string {
  return fold(stem).replace(/[\p{L}\d]+/gu, (word) =>
    word.length > 2 && !/\d/.test(word) ? word : `${/^\p{L}{3,}/u.exec(word)?.[0] ?? ''}9`,
  );
}

export class Footprints {
  private readonly families: Map<string, Tile[]>;
  private readonly steps = new Map<string, Size | undefined>();

  constructor(
    tiles: readonly Tile[],
    readonly place: (tile: Tile) => PlacedTile | undefined,
  ) {
    this.families = groupBy(tiles, nameTemplateOf);
  }

  /** The least step across and down between tiles of one family. */
  private familyStep(form: string): Size | undefined {
    const [first, ...rest] = (this.families.get(form) ?? []).flatMap((tile) => this.place(tile) ?? []);
    const positions = first
      ? [{ x: 0, y: 0 }, ...rest.map(({ affine }) => relativePosition(first.affine, affine))]
      : [];
    const [width, height] = (['x', 'y'] as const).map((key) => {
      const sorted = positions.map((position) => position[key]).sort((a, b) => a - b);
      const gaps = sorted.map((value, i) => value - (sorted[i - 1] ?? value));
      return gaps.reduce((least, gap) => (gap > SAME_EDGE ? Math.min(least, gap) : least), Infinity);
    }) as [number, number];
    // A single row or column is taken to be of square tiles.
    const either = Math.min(width, height);
    return either < Infinity
      ? { width: width < Infinity ? width : either, height: height < Infinity ? height : either }
      : undefined;
  }

  /** In its own pixels: its image's, or else a guess from its family. */
  sizeOf(tile: Tile): Size | undefined {
    return tileHeader(tile) ?? remember(this.steps, nameTemplateOf(tile), () => this.familyStep(nameTemplateOf(tile)));
  }

  /** Where `other` lies in the pixels of `tile`. One of unknown size counts as a single pixel. */
  private windowOn(tile: Tile, other: Tile): Window | undefined {
    const [a, b] = [this.place(tile), this.place(other)];
    return a && b && windowOf(a.affine, b.affine, this.sizeOf(other) ?? { width: 1, height: 1 });
  }

  /** Does `other` start on the tile? Where the tile's size is unknown, only its corner is known to be on it. */
  startsOn(tile: Tile, other: Tile): boolean {
    const at = this.windowOn(tile, other);
    const { width, height } = this.sizeOf(tile) ?? { width: 2 * SAME_EDGE, height: 2 * SAME_EDGE };
    return (
      at !== undefined &&
      at.x + at.width > SAME_EDGE / 2 &&
      at.y + at.height > SAME_EDGE / 2 &&
      at.x < width - SAME_EDGE &&
      at.y < height - SAME_EDGE
    );
  }

  coverSameArea(tile: Tile, other: Tile): boolean {
    const at = this.windowOn(tile, other);
    return at !== undefined && edgeDistance(at, wholeOf(this.sizeOf(tile) ?? at)) <= 2 * SAME_EDGE;
  }

  /** As a mosaic does that was given a copy of its tile's world file: the same numbers and shape, but another size. */
  private sharePosition(tile: Tile, other: Tile): boolean {
    const [at, own, theirs] = [this.windowOn(tile, other), this.sizeOf(tile), this.sizeOf(other)];
    return Boolean(at && own && theirs && edgeDistance(at, wholeOf(theirs)) <= ROUNDING && sameShape(own, theirs));
  }

  /** Does a family have two tiles of one size and pixel size, side by side or whole tiles apart? */
  private isRegular(family: readonly Tile[]): boolean {
    const few = family.slice(0, 8);
    const apart = (a: Tile, b: Tile): boolean => {
      const [at, size] = [this.windowOn(a, b), this.sizeOf(a)];
      if (!at || !size || !withinAPixel(at, size)) return false;
      const steps = [at.x / size.width, at.y / size.height];
      const onLattice = steps.every(
        (step) => Math.abs(step - Math.round(step)) * Math.min(size.width, size.height) <= SAME_EDGE,
      );
      const inLine = Math.min(Math.abs(at.x), Math.abs(at.y)) <= ALIGNMENT_TOLERANCE;
      return (onLattice || inLine) && Math.max(...steps.map(Math.abs)) >= 1 - MUCH_OVERLAP;
    };
    return few.some((a, i) => few.slice(i + 1).some((b) => apart(a, b)));
  }

  /**
   * The crops and canvases: images that lie on tiles of another family. Of two that overlap, the tile is the one that
   * is certain or of a regular family, else the larger, else the older.
   */
  lyingOnTiles(isOlder: (tile: Tile, than: Tile) => boolean, findCertain: () => ReadonlySet<Tile>): Set<Tile> {
    const found = new Set<Tile>();
    if (this.families.size < 2) return found;
    const certain = findCertain();
    const all = [...this.families.values()].flatMap((family) => {
      const regular = this.isRegular(family);
      return family.flatMap((tile) => {
        const [placed, size] = [this.place(tile), this.sizeOf(tile)];
        const established = regular || certain.has(tile);
        return placed && size ? { tile, family, established, box: windowOf(ON_THE_MAP, placed.affine, size) } : [];
      });
    });
    // Two regular families on the same ground are two downloads, and both are tiles.
    for (const one of all.filter(({ established, tile }) => !established && tile.image)) {
      const outranks = (other: typeof one): boolean => {
        const shared = other.family === one.family ? 0 : area(intersection(one.box, other.box));
        if (shared <= MUCH_OVERLAP * Math.min(area(one.box), area(other.box))) return false;
        if (other.established) return true;
        if (!this.coverSameArea(other.tile, one.tile) && !this.sharePosition(other.tile, one.tile))
          return area(other.box) > area(one.box);
        return isOlder(other.tile, one.tile);
      };
      if (all.some(outranks)) found.add(one.tile);
    }
    return found;
  }
}

export const ON_THE_MAP: Affine = { corner: { x: 0, y: 0 }, across: { x: 1, y: 0 }, down: { x: 0, y: 1 } };
