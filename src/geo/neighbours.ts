// Finds the tiles next to the base tile (the one that is being divided), from their coordinates alone.
import { type Affine, inPixels, length, minus, type Vec } from './affine.ts';

export type Side = 'right' | 'left' | 'down' | 'up';
export type Axis = 'across' | 'down';

/** The two sides of a tile along each axis. The first is the direction in which pixel coordinates grow. */
export const SIDES = { across: ['right', 'left'], down: ['down', 'up'] } as const satisfies Record<Axis, Side[]>;

/** How far a neighbour may lie off the base tile's row or column, in the base tile's pixels. */
export const ALIGNMENT_TOLERANCE = 0.5;

export interface Georeferenced {
  readonly affine: Affine;
}

export interface Neighbour<T> {
  readonly tile: T;
  /** The distance between the two tiles' top-left corners, in the base tile's pixels. */
  readonly step: number;
}

/** The position of another image's top-left corner, in the base tile's pixel coordinates. */
export function relativePosition(base: Affine, other: Affine): Vec {
  return inPixels(base, minus(other.corner, base.corner));
}

/** The side of the base tile on which a relative position lies. Undefined if it is diagonal, or at the same corner. */
export function sideOf({ x, y }: Vec): Side | undefined {
  if (Math.abs(y) <= ALIGNMENT_TOLERANCE && Math.abs(x) > ALIGNMENT_TOLERANCE) return x > 0 ? 'right' : 'left';
  if (Math.abs(x) <= ALIGNMENT_TOLERANCE && Math.abs(y) > ALIGNMENT_TOLERANCE) return y > 0 ? 'down' : 'up';
  return undefined;
}

/** The distance in pixels to a relative position on the given side. Floating-point error around a whole number is removed. */
export function stepTo(position: Vec, side: Side): number {
  const step = Math.abs(side === 'right' || side === 'left' ? position.x : position.y);
  return Math.abs(step - Math.round(step)) < 1e-6 ? Math.round(step) : step;
}

/** Tiles with their top-left corners in one typed array, so that finding the neighbours of 10,000 tiles stays quick. */
export interface Corners<T> {
  readonly tiles: readonly T[];
  /** The map x and y of the first tile's corner, then those of the second, and so on. */
  readonly coordinates: Float64Array;
}

export function cornersOf<T extends Georeferenced>(tiles: readonly T[]): Corners<T> {
  return { tiles, coordinates: Float64Array.from(tiles.flatMap(({ affine }) => [affine.corner.x, affine.corner.y])) };
}

/** The nearest acceptable tile on each side of the base, in its row or column. There may be a gap between the two. */
export function nearest<T extends Georeferenced>(
  base: Affine,
  { tiles, coordinates }: Corners<T>,
  isAcceptable: (tile: T, side: Side, step: number) => boolean = () => true,
): Partial<Record<Side, Neighbour<T>>> {
  const neighbours: Partial<Record<Side, Neighbour<T>>> = {};
  // The loop does the work of relativePosition without allocating, since it runs for every pair of tiles.
  const { x: colPerMapX, y: rowPerMapX } = inPixels(base, { x: 1, y: 0 });
  const { x: colPerMapY, y: rowPerMapY } = inPixels(base, { x: 0, y: 1 });
  const { x: left, y: top } = base.corner;
  for (let i = 0; i < tiles.length; i++) {
    const dx = (coordinates[2 * i] as number) - left;
    const dy = (coordinates[2 * i + 1] as number) - top;
    const x = dx * colPerMapX + dy * colPerMapY;
    const y = dx * rowPerMapX + dy * rowPerMapY;
    if (Math.abs(x) > ALIGNMENT_TOLERANCE && Math.abs(y) > ALIGNMENT_TOLERANCE) continue;
    const side = sideOf({ x, y });
    if (!side) continue;
    const tile = tiles[i] as T;
    const step = stepTo({ x, y }, side);
    const isNearer = step < (neighbours[side]?.step ?? Infinity);
    if (isNearer && isAcceptable(tile, side, step)) neighbours[side] = { tile, step };
  }
  return neighbours;
}

/** Whether two images' pixels have the same size and direction along an axis, to within 0.1%. */
export function samePixelSize(a: Affine, b: Affine, axis: Axis): boolean {
  return length(minus(a[axis], b[axis])) <= length(a[axis]) * 1e-3;
}
