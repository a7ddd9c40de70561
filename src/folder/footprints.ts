// The area that each candidate tile covers, and what those areas show about which candidates really are tiles.
// A "series" is a set of candidates whose names share a template, as the tiles of one download do.

import { groupBy, isDefined, remember } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import type { Affine, Size } from '../geo/affine.ts';
import { sameShape, withinAPixel } from '../geo/fit.ts';
import { ALIGNMENT_TOLERANCE, relativePosition } from '../geo/neighbours.ts';
import { area, edgeDistance, intersection, type Window, wholeOf, windowOf } from '../geo/window.ts';
import { type PlacedTile, ROUNDING, type Tile, tileHeader } from './tile.ts';

/** The identity transform. A window measured against it is in map coordinates. */
export const ON_THE_MAP: Affine = { corner: { x: 0, y: 0 }, across: { x: 1, y: 0 }, down: { x: 0, y: 1 } };

/** The fraction by which real tiles may overlap. A crop that lies across four tiles still has a quarter of itself on one. */
const MAX_TILE_OVERLAP = 0.2;
/** Edges this many pixels apart count as the same edge. The legacy origin shifts an image by up to that much. */
const EDGE_TOLERANCE = 1;
/** How many tiles of a series are compared to see whether they form a grid. */
const GRID_SAMPLE_SIZE = 8;

/**
 * A tile's name with each number or short code replaced by `9`. The tiles of one download share a template.
 *
 * @example `92XJ7-92MKF` and `A1-B2` both give `9-9`, and `crop12` gives `crop9`.
 */
export function nameTemplateOf({ stem }: Tile): string {
  return fold(stem).replace(/[\p{L}\d]+/gu, (part) => {
    const isWord = part.length > 2 && !/\d/.test(part);
    if (isWord) return part;
    const leadingWord = /^\p{L}{3,}/u.exec(part)?.[0] ?? '';
    return `${leadingWord}9`;
  });
}

/** The smallest gap between these pixel coordinates, ignoring ones that nearly coincide. Infinity if there is no gap. */
function smallestGap(coordinates: readonly number[]): number {
  const sorted = coordinates.toSorted((a, b) => a - b);
  const gaps = sorted.map((value, i) => value - (sorted[i - 1] ?? value));
  return gaps.filter((gap) => gap > EDGE_TOLERANCE).reduce((smallest, gap) => Math.min(smallest, gap), Infinity);
}

interface Footprint {
  readonly tile: Tile;
  readonly series: readonly Tile[];
  /** The bounding box, in map coordinates. */
  readonly box: Window;
  /** Whether it is known to be a tile, or belongs to a series that forms a grid. */
  readonly isTrusted: boolean;
}

export class Footprints {
  private readonly seriesByTemplate: Map<string, Tile[]>;
  private readonly spacingByTemplate = new Map<string, Size | undefined>();

  constructor(
    tiles: readonly Tile[],
    private readonly readPosition: (tile: Tile) => PlacedTile | undefined,
  ) {
    this.seriesByTemplate = groupBy(tiles, nameTemplateOf);
  }

  /** The smallest spacing across and down between the tiles of a series, in pixels. Undefined if all are in one place. */
  private spacingOfSeries(template: string): Size | undefined {
    const series = this.seriesByTemplate.get(template) ?? [];
    const [first, ...rest] = series.map((tile) => this.readPosition(tile)).filter(isDefined);
    if (!first) return undefined;
    const positions = [{ x: 0, y: 0 }, ...rest.map(({ affine }) => relativePosition(first.affine, affine))];
    const width = smallestGap(positions.map(({ x }) => x));
    const height = smallestGap(positions.map(({ y }) => y));
    if (width === Infinity && height === Infinity) return undefined;
    // A single row or column shows only one spacing, so its tiles are assumed to be square.
    return { width: width === Infinity ? height : width, height: height === Infinity ? width : height };
  }

  /** A tile's size in its own pixels: the size of its image, or else a guess from the spacing of its series. */
  sizeOf(tile: Tile): Size | undefined {
    const imageSize = tileHeader(tile);
    if (imageSize) return imageSize;
    const template = nameTemplateOf(tile);
    return remember(this.spacingByTemplate, template, () => this.spacingOfSeries(template));
  }

  /** The area that `other` covers, in the pixel coordinates of `tile`. If its size is unknown, it counts as one pixel. */
  private windowOn(tile: Tile, other: Tile): Window | undefined {
    const tileAffine = this.readPosition(tile)?.affine;
    const otherAffine = this.readPosition(other)?.affine;
    if (!tileAffine || !otherAffine) return undefined;
    return windowOf(tileAffine, otherAffine, this.sizeOf(other) ?? { width: 1, height: 1 });
  }

  /** Whether `other` overlaps `tile`, at least with its first pixel. If the tile's size is unknown, only its corner counts. */
  startsOn(tile: Tile, other: Tile): boolean {
    const window = this.windowOn(tile, other);
    if (!window) return false;
    const { width, height } = this.sizeOf(tile) ?? { width: 2 * EDGE_TOLERANCE, height: 2 * EDGE_TOLERANCE };
    return (
      window.x + window.width > EDGE_TOLERANCE / 2 &&
      window.y + window.height > EDGE_TOLERANCE / 2 &&
      window.x < width - EDGE_TOLERANCE &&
      window.y < height - EDGE_TOLERANCE
    );
  }

  /** Whether the two have the same edges on the map. If the size of `tile` is unknown, only their corners are compared. */
  coverSameArea(tile: Tile, other: Tile): boolean {
    const window = this.windowOn(tile, other);
    return window !== undefined && edgeDistance(window, wholeOf(this.sizeOf(tile) ?? window)) <= 2 * EDGE_TOLERANCE;
  }

  /**
   * Whether the two have the same geotransform and aspect ratio, even if their sizes differ. That is what an enlarged
   * picture looks like when it has been given a copy of its tile's world file.
   */
  private haveSameWorldFile(tile: Tile, other: Tile): boolean {
    const window = this.windowOn(tile, other);
    const tileSize = this.sizeOf(tile);
    const otherSize = this.sizeOf(other);
    if (!window || !tileSize || !otherSize) return false;
    return edgeDistance(window, wholeOf(otherSize)) <= ROUNDING && sameShape(tileSize, otherSize);
  }

  /** Whether two tiles cover areas of one size, and lie either in one row or column or a whole number of tiles apart. */
  private areOnOneGrid(tile: Tile, other: Tile): boolean {
    const window = this.windowOn(tile, other);
    const size = this.sizeOf(tile);
    if (!window || !size || !withinAPixel(window, size)) return false;
    const tilesApart = [window.x / size.width, window.y / size.height];
    const areWholeTilesApart = tilesApart.every(
      (tiles) => Math.abs(tiles - Math.round(tiles)) * Math.min(size.width, size.height) <= EDGE_TOLERANCE,
    );
    const shareRowOrColumn = Math.min(Math.abs(window.x), Math.abs(window.y)) <= ALIGNMENT_TOLERANCE;
    const barelyOverlap = Math.max(...tilesApart.map(Math.abs)) >= 1 - MAX_TILE_OVERLAP;
    return (areWholeTilesApart || shareRowOrColumn) && barelyOverlap;
  }

  /** Whether any two of the first few tiles of a series lie on one grid. */
  private formsGrid(series: readonly Tile[]): boolean {
    const sample = series.slice(0, GRID_SAMPLE_SIZE);
    return sample.some((tile, i) => sample.slice(i + 1).some((other) => this.areOnOneGrid(tile, other)));
  }

  /** The footprint of every candidate whose position and size are known. */
  private allFootprints(certainTiles: ReadonlySet<Tile>): Footprint[] {
    const footprints: Footprint[] = [];
    for (const series of this.seriesByTemplate.values()) {
      const isGrid = this.formsGrid(series);
      for (const tile of series) {
        const affine = this.readPosition(tile)?.affine;
        const size = this.sizeOf(tile);
        if (!affine || !size) continue;
        const isTrusted = isGrid || certainTiles.has(tile);
        footprints.push({ tile, series, isTrusted, box: windowOf(ON_THE_MAP, affine, size) });
      }
    }
    return footprints;
  }

  /**
   * Finds the crops and canvases: images that overlap a tile of another series. Of two candidates that overlap, the tile
   * is the one that is certain or belongs to a grid; failing that the larger; and if they coincide, the older.
   */
  lyingOnTiles(isOlder: (tile: Tile, other: Tile) => boolean, findCertainTiles: () => ReadonlySet<Tile>): Set<Tile> {
    if (this.seriesByTemplate.size < 2) return new Set();
    const liesOn = (image: Footprint, other: Footprint): boolean => {
      if (other.series === image.series) return false;
      const overlap = area(intersection(image.box, other.box));
      if (overlap <= MAX_TILE_OVERLAP * Math.min(area(image.box), area(other.box))) return false;
      if (other.isTrusted) return true;
      const coincide = this.coverSameArea(other.tile, image.tile) || this.haveSameWorldFile(other.tile, image.tile);
      return coincide ? isOlder(other.tile, image.tile) : area(other.box) > area(image.box);
    };
    const footprints = this.allFootprints(findCertainTiles());
    // A trusted tile is never excluded: two grids over the same area are two downloads, and both consist of tiles.
    const untrustedImages = footprints.filter(({ isTrusted, tile }) => !isTrusted && tile.image);
    const onTiles = untrustedImages.filter((image) => footprints.some((other) => liesOn(image, other)));
    return new Set(onTiles.map(({ tile }) => tile));
  }
}
