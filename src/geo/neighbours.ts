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
export interface Atlas<T> {
  readonly tiles: readonly T[];
  readonly xy: Float64Array;
}

export function atlasOf<T extends Placed>(tiles: readonly T[]): Atlas<T> {
  return { tiles, xy: Float64Array.from(tiles.flatMap(({ affine }) => [affine.corner.x, affine.corner.y])) };
}

/** The nearest tile in line on each side. It may be more than one tile away: see `shorterStep`. */
export function nearest<T extends Placed>(base: Affine, { tiles, xy }: Atlas<T>): Partial<Record<Side, Neighbour<T>>> {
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
    if (step < (found[side]?.step ?? Infinity)) found[side] = { tile: tiles[i] as T, step };
  }
  return found;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/**
 * A whole fraction of `step` on which other tiles of the same pixel size lie: the sign that `step` spans a gap.
 *
 *     [base] . . . . [right]     step = 2 tiles, and only the tile
 *            [other]             in the next row shows it
 *
 * A cropped edge tile also lies off the step, at an arbitrary place. So one tile counts only at a simple fraction, or
 * a single small step away; any other fraction needs two tiles that agree.
 */
export function shorterStep<T extends Placed>(
  base: Affine,
  axis: Axis,
  step: number,
  atlas: Atlas<T>,
): number | undefined {
  const whole = Math.round(step);
  const smallest = Math.max(2, Math.min(whole / 100, 256));
  const key = axis === 'across' ? 'x' : 'y';
  const [byX, byY] = [inPixels(base, { x: 1, y: 0 })[key], inPixels(base, { x: 0, y: 1 })[key]];
  const { x: left, y: top } = base.corner;
  const { tiles, xy } = atlas;
  const seen = new Set<number>();
  for (let i = 0; i < tiles.length; i++) {
    const along = ((xy[2 * i] as number) - left) * byX + ((xy[2 * i + 1] as number) - top) * byY;
    const beyond = along - Math.floor(along / step) * step;
    const rest = Math.round(beyond);
    if (rest === 0 || rest >= whole || seen.has(rest)) continue;
    if (length(minus((tiles[i] as T).affine[axis], base[axis])) > length(base[axis]) * 1e-3) continue;
    for (const parts of [2, 3, 4]) {
      const pitch = step / parts;
      if (Math.abs(beyond - Math.round(beyond / pitch) * pitch) <= IN_LINE) return pitch;
    }
    const pitch = gcd(whole, rest);
    if (pitch < smallest || Math.abs(beyond - rest) > 0.25) continue;
    if (rest === pitch || rest === whole - pitch) return pitch;
    for (const other of seen) if (gcd(pitch, other) >= smallest) return gcd(pitch, other);
    seen.add(rest);
  }
  return undefined;
}
