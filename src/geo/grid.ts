import { type Affine, length, type Size, times, toMap, type Vec } from './affine.ts';

export type Origin = 'exact' | 'legacy';

/** A base tile divided N×N. `extent` is the base's size in its own pixels. */
export interface Grid {
  readonly base: Affine;
  readonly extent: Size;
  readonly divisor: number;
}

/** The size of one cell on the ground. */
export function cellSize({ base, extent, divisor }: Grid): Size {
  return {
    width: (extent.width * length(base.across)) / divisor,
    height: (extent.height * length(base.down)) / divisor,
  };
}

/** The pixels a cell holds at a given ground width of a pixel. Not always whole. */
export function pixelsAt({ base, extent, divisor }: Grid, pixelSize: number): Size {
  const scale = length(base.across) / pixelSize / divisor;
  return { width: extent.width * scale, height: extent.height * scale };
}

/** Where an image of `pixels` lies when it fills the cell at (col, row), counted from 1. */
export function placeCell(grid: Grid, col: number, row: number, pixels: Size, origin: Origin): Affine {
  const { base, extent, divisor } = grid;
  const scale: Vec = { x: extent.width / divisor / pixels.width, y: extent.height / divisor / pixels.height };
  // The legacy formula keeps the centre of the base's larger pixel as the centre of the segment's first.
  const lead = origin === 'legacy' ? 0.5 : 0;
  return {
    corner: toMap(
      base,
      ((col - 1) * extent.width) / divisor + lead * (1 - scale.x),
      ((row - 1) * extent.height) / divisor + lead * (1 - scale.y),
    ),
    across: times(base.across, scale.x),
    down: times(base.down, scale.y),
  };
}
