// Detects a missing tile between the base tile and its nearest neighbour. If there is one, the step (the distance from
// corner to corner) spans several tiles, and must not be used as the base tile's size.
import { clamp } from '../common/collections.ts';
import { type Affine, inPixels } from '../geo/affine.ts';
import { ALIGNMENT_TOLERANCE, type Axis, type Corners, type Georeferenced, samePixelSize } from '../geo/neighbours.ts';

/** One tile that starts at a half, a third or a quarter of the step is enough to show a gap. */
const SIMPLE_FRACTIONS = [2, 3, 4];
/**
 * Any two offsets share some small factor by chance, so a small factor is not accepted as a tile size. It must be at
 * least 1/100 of the step, or else 256 pixels.
 */
const MAX_TILES_IN_A_STEP = 100;
const SMALL_TILE_PIXELS = 256;
/** The tiles of one download start on whole pixels, to within this rounding error in their world files. */
const WHOLE_PIXEL_TOLERANCE = 0.25;

/**
 * The real size of a tile, if there is a sign that the step to the neighbour spans more than one; otherwise undefined.
 * This is used when the base tile has no image to give its size. All lengths are in the base tile's pixels.
 */
export function tileSizeIfGap<T extends Georeferenced>(
  base: Affine,
  neighbour: Affine,
  axis: Axis,
  step: number,
  neighbourImageSize: number | undefined,
  allTiles: Corners<T>,
): number | undefined {
  if (neighbourImageSize) {
    const tileCount = Math.round(step / neighbourImageSize);
    const fitsStep = Math.abs(step - tileCount * neighbourImageSize) <= ALIGNMENT_TOLERANCE;
    const isConclusive = fitsStep && (tileCount === 1 || samePixelSize(base, neighbour, axis));
    if (isConclusive) return tileCount > 1 ? neighbourImageSize : undefined;
  }
  return tileSizeFromOtherTiles(base, axis, step, allTiles);
}

/** The clause that tells the user about a suspected gap. `tileSize` is a length with its unit. */
export function describeMissingTile(tileSize: string): string {
  return `other tiles here suggest a step of ${tileSize}, so one may be missing between them`;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/**
 * Each tile's distance from the base tile along the axis, modulo `step`, in pixels. Tiles that lie a whole number of
 * steps away are left out, and so are those with another pixel size.
 */
function offsetsFromStep<T extends Georeferenced>(
  base: Affine,
  axis: Axis,
  step: number,
  { tiles, coordinates }: Corners<T>,
): number[] {
  const component = axis === 'across' ? 'x' : 'y';
  const pixelsPerMapX = inPixels(base, { x: 1, y: 0 })[component];
  const pixelsPerMapY = inPixels(base, { x: 0, y: 1 })[component];
  const { x: left, y: top } = base.corner;
  const offsets: number[] = [];
  for (let i = 0; i < tiles.length; i++) {
    const dx = (coordinates[2 * i] as number) - left;
    const dy = (coordinates[2 * i + 1] as number) - top;
    const distance = dx * pixelsPerMapX + dy * pixelsPerMapY;
    const offset = distance - Math.floor(distance / step) * step;
    const isWholeStepsAway = offset < 0.5 || Math.round(offset) >= Math.round(step);
    if (!isWholeStepsAway && samePixelSize(base, (tiles[i] as T).affine, axis)) offsets.push(offset);
  }
  return offsets;
}

/**
 * The size of a tile in pixels, if the positions of other tiles show that `step` spans more than one; otherwise undefined.
 *
 *     [base] . . . . [right]     The step is 9600 pixels. The tile in the next row
 *            [other]             starts 4800 along, so tiles are 4800 wide.
 *
 * A cropped edge tile also starts between steps, but at an arbitrary place. So a single tile is evidence only if it starts
 * at a simple fraction of the step, or exactly one tile from either end. Otherwise two tiles must agree.
 */
function tileSizeFromOtherTiles<T extends Georeferenced>(
  base: Affine,
  axis: Axis,
  step: number,
  allTiles: Corners<T>,
): number | undefined {
  const wholeStep = Math.round(step);
  const minTileSize = clamp(wholeStep / MAX_TILES_IN_A_STEP, 2, SMALL_TILE_PIXELS);
  const earlierOffsets = new Set<number>();
  for (const offset of offsetsFromStep(base, axis, step, allTiles)) {
    const wholeOffset = Math.round(offset);
    if (earlierOffsets.has(wholeOffset)) continue;
    const simpleSize = SIMPLE_FRACTIONS.map((parts) => step / parts).find(
      (size) => Math.abs(offset - Math.round(offset / size) * size) <= ALIGNMENT_TOLERANCE,
    );
    if (simpleSize) return simpleSize;
    // This is the largest tile size that puts both this tile and the neighbour on the base tile's grid.
    const size = gcd(wholeStep, wholeOffset);
    if (size < minTileSize || Math.abs(offset - wholeOffset) > WHOLE_PIXEL_TOLERANCE) continue;
    if (wholeOffset === size || wholeOffset === wholeStep - size) return size;
    for (const earlierOffset of earlierOffsets) {
      const agreedSize = gcd(size, earlierOffset);
      if (agreedSize >= minTileSize) return agreedSize;
    }
    earlierOffsets.add(wholeOffset);
  }
  return undefined;
}
