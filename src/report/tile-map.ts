// A map of a folder's tiles in characters, laid out from their coordinates.
import { unique } from '../common/collections.ts';
import type { PlacedTile } from '../folder/tile.ts';
import { length, type Size } from '../geo/affine.ts';
import type { Window } from '../geo/window.ts';

export interface TileMap {
  readonly size: Size;
  /** The characters that each tile covers. Tiles may share them. */
  readonly places: ReadonlyMap<string, Window>;
}

/** In tiles. A longer gap is drawn this long, so that one far-off tile does not squash the rest. */
const LONGEST_STEP = 4;
/** In characters, with the gap beside it. */
const LARGEST_TILE: Size = { width: 7, height: 3 };

/** Each value as a number of tiles from the lowest, where the usual gap between values is one tile. */
function inTiles(values: readonly number[]): number[] {
  const sorted = unique(values.map(Math.round)).sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((value, i) => value - (sorted[i] as number));
  const real = gaps.filter((gap) => gap > 1).sort((a, b) => a - b);
  const usual = real[(real.length - 1) >> 1] ?? 1;
  let along = 0;
  const steps = new Map(
    sorted.map((value, i) => {
      along += Math.min(LONGEST_STEP, (gaps[i - 1] ?? 0) / usual);
      return [value, Math.round(along)];
    }),
  );
  return values.map((value) => steps.get(Math.round(value)) ?? 0);
}

/** Where a folder has too many tiles for a character each, each axis is shrunk as far as it needs. */
export function layOutTiles(tiles: readonly PlacedTile[], room: Size): TileMap {
  const [first] = tiles;
  // North is up, whichever way the images are stored.
  const pixel = first ? length(first.affine.across) : 1;
  const xs = inTiles(tiles.map(({ affine }) => affine.corner.x / pixel));
  const ys = inTiles(tiles.map(({ affine }) => -affine.corner.y / pixel));
  const [columns, rows] = [xs, ys].map((steps) => steps.reduce((most, step) => Math.max(most, step), 0) + 1) as [
    number,
    number,
  ];
  const charsEach = (space: number, parts: number, most: number): number =>
    parts > space ? space / parts : Math.min(most, Math.floor((space + 1) / parts), Math.floor(space / parts) + 1);
  const high = charsEach(room.height, rows, LARGEST_TILE.height);
  const wide = charsEach(room.width, columns, Math.min(LARGEST_TILE.width, Math.ceil(2 * high) + 1));
  const inked = (side: number): number => Math.max(1, Math.floor(side) - 1);
  const places = tiles.map(({ name }, i): [string, Window] => [
    name,
    {
      x: Math.floor((xs[i] as number) * wide),
      y: Math.floor((ys[i] as number) * high),
      width: inked(wide),
      height: inked(high),
    },
  ]);
  const size = {
    width: Math.floor((columns - 1) * wide) + inked(wide),
    height: Math.floor((rows - 1) * high) + inked(high),
  };
  return { size, places: new Map(places) };
}

/** Later marks are drawn over earlier ones. */
export function drawMarks(lines: readonly string[], marks: Iterable<[Window | undefined, string]>): string[] {
  const canvas = lines.map((line) => line.split(''));
  for (const [at, mark] of marks) {
    for (let row = at?.y ?? 0; at && row < at.y + at.height; row++)
      canvas[row]?.fill(mark, Math.max(0, at.x), Math.max(0, at.x + at.width));
  }
  return canvas.map((chars) => chars.join(''));
}

export function blankLines({ width, height }: Size): string[] {
  return Array<string>(height).fill(' '.repeat(width));
}
