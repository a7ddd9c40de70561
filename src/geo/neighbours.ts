import { clamp } from '../common/collections.ts';
import { type Affine, inPixels, length, minus, type Vec } from './affine.ts';

export type Side = 'right' | 'left' | 'down' | 'up';
export type Axis = 'across' | 'down';

/** The forward side first. */
export const SIDES = { across: ['right', 'left'], down: ['down', 'up'] } as const satisfies Record<Axis, Side[]>;

/** In base pixels: how far off the base's row or column a neighbour may lie. */
export const IN_LINE = 0.5;

export interface Placed {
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
  if (Math.abs(y) <= IN_LINE && Math.abs(x) > IN_LINE) return x > 0 ? 'right' : 'left';
  if (Math.abs(x) <= IN_LINE && Math.abs(y) > IN_LINE) return y > 0 ? 'down' : 'up';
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
  readonly xy: Float64Array;
}

export function cornersOf<T extends Placed>(tiles: readonly T[]): Corners<T> {
  return { tiles, xy: Float64Array.from(tiles.flatMap(({ affine }) => [affine.corner.x, affine.corner.y])) };
}

/** The nearest tile in line on each side. It may be more than one tile away: see `shorterStep`. */
export function nearest<T extends Placed>(
  base: Affine,
  { tiles, xy }: Corners<T>,
  counts: (tile: T, side: Side, step: number) => boolean = () => true,
): Partial<Record<Side, Neighbour<T>>> {
  const found: Partial<Record<Side, Neighbour<T>>> = {};
  const { x: xByX, y: yByX } = inPixels(base, { x: 1, y: 0 });
  const { x: xByY, y: yByY } = inPixels(base, { x: 0, y: 1 });
  const { x: left, y: top } = base.corner;
  for (let i = 0; i < tiles.length; i++) {
    const dx = (xy[2 * i] as number) - left;
    const dy = (xy[2 * i + 1] as number) - top;
    const x = dx * xByX + dy * xByY;
    const y = dx * yByX + dy * yByY;
    if (Math.abs(x) > IN_LINE && Math.abs(y) > IN_LINE) continue;
    const side = sideOf({ x, y });
    if (!side) continue;
    const step = stepTo({ x, y }, side);
    if (step < (found[side]?.step ?? Infinity) && counts(tiles[i] as T, side, step))
      found[side] = { tile: tiles[i] as T, step };
  }
  return found;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** One tile that lies a half, a third or a quarter of a step along is sign enough of a gap. */
const SIMPLE_FRACTIONS = [2, 3, 4];
/** Any two offsets share some small factor by chance. A tile is taken to be at least 1/100 of the step, or 256 pixels. */
const MOST_TILES_IN_A_STEP = 100;
const SMALL_TILE = 256;
/** In pixels: tiles of one download lie on whole pixels, give or take the rounding of their world files. */
const ON_A_PIXEL = 0.25;

export function samePixelSize(a: Affine, b: Affine, axis: Axis): boolean {
  return length(minus(a[axis], b[axis])) <= length(a[axis]) * 1e-3;
}

/** How far past a whole number of steps the tiles of the base's pixel size lie. Those on a step are left out. */
function offsetsFromStep<T extends Placed>(
  base: Affine,
  axis: Axis,
  step: number,
  { tiles, xy }: Corners<T>,
): number[] {
  const key = axis === 'across' ? 'x' : 'y';
  const [byX, byY] = [inPixels(base, { x: 1, y: 0 })[key], inPixels(base, { x: 0, y: 1 })[key]];
  const { x: left, y: top } = base.corner;
  const offsets: number[] = [];
  for (let i = 0; i < tiles.length; i++) {
    const along = ((xy[2 * i] as number) - left) * byX + ((xy[2 * i + 1] as number) - top) * byY;
    const beyond = along - Math.floor(along / step) * step;
    const onAStep = beyond < 0.5 || Math.round(beyond) >= Math.round(step);
    if (!onAStep && samePixelSize(base, (tiles[i] as T).affine, axis)) offsets.push(beyond);
  }
  return offsets;
}

/**
 * The size of a tile, if other tiles show that `step` spans more than one.
 *
 *     [base] . . . . [right]     The step is 9600 pixels. The tile in the next row
 *            [other]             lies 4800 along, so tiles are 4800 wide.
 *
 * A cropped edge tile also lies off the step, but anywhere. So one tile counts only at a simple fraction of the step, or
 * just one tile away from it; at any other fraction it takes two tiles that agree.
 */
export function shorterStep<T extends Placed>(
  base: Affine,
  axis: Axis,
  step: number,
  all: Corners<T>,
): number | undefined {
  const wholeStep = Math.round(step);
  const smallestTile = clamp(wholeStep / MOST_TILES_IN_A_STEP, 2, SMALL_TILE);
  const earlier = new Set<number>();
  for (const beyond of offsetsFromStep(base, axis, step, all)) {
    const pixels = Math.round(beyond);
    if (earlier.has(pixels)) continue;
    const simple = SIMPLE_FRACTIONS.map((parts) => step / parts).find(
      (size) => Math.abs(beyond - Math.round(beyond / size) * size) <= IN_LINE,
    );
    if (simple) return simple;
    // The largest tile that would put both this tile and the neighbour on a corner.
    const size = gcd(wholeStep, pixels);
    if (size < smallestTile || Math.abs(beyond - pixels) > ON_A_PIXEL) continue;
    if (pixels === size || pixels === wholeStep - size) return size;
    for (const other of earlier) if (gcd(size, other) >= smallestTile) return gcd(size, other);
    earlier.add(pixels);
  }
  return undefined;
}
