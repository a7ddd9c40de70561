// Carries colours across the edges of a TIFF's tiles. Where an image ends exactly at the edge of a tile, the
// transparent pixels of the next tile need its colours too (see encode/bleed.ts).

import type { Vec } from '../../geo/affine.ts';
import { minVisibleAlpha } from '../encode/bleed.ts';
import type { Raster } from '../resample/fill.ts';

/** How far beyond an image's visible pixels QGIS may take a colour from, in an overview's pixels. */
export const RIM_PIXELS = 2;

export const DIRECTIONS: readonly Vec[] = [
  { x: -1, y: 0 },
  { x: 1, y: 0 },
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];

/**
 * For each position along one side of a tile, the colour of the nearest visible pixel within `RIM_PIXELS` of it, if
 * any.
 */
export type Edge = (number[] | undefined)[];

/**
 * The index of a pixel that is `along` pixels along the side facing `towards`, and `inward` pixels in from that side.
 */
function pixelIndexAt({ width }: Raster, towards: Vec, along: number, inward: number): number {
  const across = towards.x + towards.y < 0 ? inward : width - 1 - inward;
  return towards.x === 0 ? across * width + along : along * width + across;
}

function isVisible(tile: Raster, pixel: number): boolean {
  const { bands, alpha } = tile.format;
  return !alpha || tile.samples[(pixel + 1) * bands - 1]! >= minVisibleAlpha(tile);
}

/** The colours along the side of the tile that faces `towards`. */
export function edgeColoursOf(tile: Raster, towards: Vec): Edge {
  const { bands, alpha } = tile.format;
  return Array.from({ length: tile.width }, (_, along) => {
    const inward = Array.from({ length: RIM_PIXELS }, (_, i) => pixelIndexAt(tile, towards, along, i));
    const pixel = inward.find((each) => isVisible(tile, each));
    return pixel === undefined
      ? undefined
      : [...tile.samples.subarray(pixel * bands, (pixel + 1) * bands - Number(alpha))];
  });
}

/** Copies a neighbour's edge colours to the transparent pixels on the side facing it, and returns their indexes. */
export function applyEdgeColours(tile: Raster, towards: Vec, edge: Edge): number[] {
  const coloured: number[] = [];
  for (const [along, colour] of edge.entries()) {
    const pixel = pixelIndexAt(tile, towards, along, 0);
    if (!colour || isVisible(tile, pixel)) continue;
    tile.samples.set(colour, pixel * tile.format.bands);
    coloured.push(pixel);
  }
  return coloured;
}
