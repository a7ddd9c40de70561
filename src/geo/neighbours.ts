import { type Affine, inPixels, length, minus, type Vec } from './affine.ts';

export type Side = 'right' | 'left' | 'down' | 'up';
export type Axis = 'across' | 'down';

/** The forward side first. */
export const SIDES = { across: ['right', 'left'], down: ['down', 'up'] } as const satisfies Record<Axis, Side[]>;

/** In base pixels: how far off the base's row or column a neighbour may lie. */
export const ALIGNMENT_TOLERANCE = 0.5;

export interface Georeferenced {
  readonly affine: Affine;
}

export interface Neighbour<T> {
  readonly tile: T;
  /** Corner to corner, in base pixels. */
  readonly step: number;
}

/** Where another tile's corner lies from the base's, in base pixels. */
export function relativePosition(base: Affine, other: Affine): Vec {
  return inPixels(base, minus(other.corner, base.corner));
}

/** The side on which a position lies, if it is in the base's row or column. */
export function sideOf({ x, y }: Vec): Side | undefined {
  if (Math.abs(y) <= ALIGNMENT_TOLERANCE && Math.abs(x) > ALIGNMENT_TOLERANCE) return x > 0 ? 'right' : 'left';
  if (Math.abs(x) <= ALIGNMENT_TOLERANCE && Math.abs(y) > ALIGNMENT_TOLERANCE) return y > 0 ? 'down' : 'up';
  return undefined;
}

/** The step to a position on the given side, without the float noise that map coordinates carry. */
export function stepTo(position: Vec, side: Side): number {
  const step = Math.abs(side === 'right' || side === 'left' ? position.x : position.y);
  return Math.abs(step - Math.round(step)) < 1e-6 ? Math.round(step) : step;
}

/** Tiles' corners, packed so that searching 10,000 of them for each of 10,000 bases stays quick. */
export interface Corners<T> {
  readonly tiles: readonly T[];
  readonly coordinates: Float64Array;
}

export function cornersOf<T extends Georeferenced>(tiles: readonly T[]): Corners<T> {
  return { tiles, coordinates: Float64Array.from(tiles.flatMap(({ affine }) => [affine.corner.x, affine.corner.y])) };
}

/** The nearest tile in line on each side. It may be more than one tile away. */
export function nearest<T extends Georeferenced>(
  base: Affine,
  { tiles, coordinates }: Corners<T>,
  counts: (tile: T, side: Side, step: number) => boolean = () => true,
): Partial<Record<Side, Neighbour<T>>> {
  const found: Partial<Record<Side, Neighbour<T>>> = {};
  const { x: xByX, y: yByX } = inPixels(base, { x: 1, y: 0 });
  const { x: xByY, y: yByY } = inPixels(base, { x: 0, y: 1 });
  const { x: left, y: top } = base.corner;
  for (let i = 0; i < tiles.length; i++) {
    const dx = (coordinates[2 * i] as number) - left;
    const dy = (coordinates[2 * i + 1] as number) - top;
    const x = dx * xByX + dy * xByY;
    const y = dx * yByX + dy * yByY;
    if (Math.abs(x) > ALIGNMENT_TOLERANCE && Math.abs(y) > ALIGNMENT_TOLERANCE) continue;
    const side = sideOf({ x, y });
    if (!side) continue;
    const step = stepTo({ x, y }, side);
    if (step < (found[side]?.step ?? Infinity) && counts(tiles[i] as T, side, step))
      found[side] = { tile: tiles[i] as T, step };
  }
  return found;
}

export function samePixelSize(a: Affine, b: Affine, axis: Axis): boolean {
  return length(minus(a[axis], b[axis])) <= length(a[axis]) * 1e-3;
}
