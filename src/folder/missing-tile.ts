// The doubt that a tile is missing between the base and its neighbour, so that the step to it is not the base's size.
import { clamp } from '../common/collections.ts';
import { type Affine, inPixels } from '../geo/affine.ts';
import { ALIGNMENT_TOLERANCE, type Axis, type Corners, type Georeferenced, samePixelSize } from '../geo/neighbours.ts';

/**
 * With no base image to go by: the size of a tile, if there is a sign that `pixels` spans several. `imageSize` is that
 * of the neighbour's image, in the base's pixels.
 */
export function tileSizeIfGap<T extends Georeferenced>(
  base: Affine,
  other: Affine,
  axis: Axis,
  pixels: number,
  imageSize: number | undefined,
  all: Corners<T>,
): number | undefined {
  if (imageSize) {
    const tiles = Math.round(pixels / imageSize);
    const alike = samePixelSize(base, other, axis);
    if (Math.abs(pixels - tiles * imageSize) <= ALIGNMENT_TOLERANCE && (alike || tiles === 1))
      return tiles > 1 ? imageSize : undefined;
  }
  return shorterStep(base, axis, pixels, all);
}

export function describeMissingTile(step: string): string {
  return `other tiles here suggest a step of ${step}, so one may be missing between them`;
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

/** How far past a whole number of steps the tiles of the base's pixel size lie. Those on a step are left out. */
function offsetsFromStep<T extends Georeferenced>(
  base: Affine,
  axis: Axis,
  step: number,
  { tiles, coordinates: xy }: Corners<T>,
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
function shorterStep<T extends Georeferenced>(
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
      (size) => Math.abs(beyond - Math.round(beyond / size) * size) <= ALIGNMENT_TOLERANCE,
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
