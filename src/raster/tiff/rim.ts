// Where the ground ends right at the edge of a TIFF's tile, the next tile's clear pixels need its colours too.

import type { Vec } from '../../geo/affine.ts';
import { leastShown } from '../encode/bleed.ts';
import type { Raster } from '../resample/fill.ts';

/** In an overview's pixels: how far from the ground QGIS may take a colour. */
export const RIM = 2;

export const DIRECTIONS: readonly Vec[] = [
  { x: -1, y: 0 },
  { x: 1, y: 0 },
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];

/** For each pixel along one side of a tile, the colour of the nearest that shows, if one is within the rim. */
export type Edge = (number[] | undefined)[];

/** The pixel that is `along` the side that faces `towards`, and `inward` of it. */
function pixelAt({ width }: Raster, towards: Vec, along: number, inward: number): number {
  const across = towards.x + towards.y < 0 ? inward : width - 1 - inward;
  return towards.x === 0 ? across * width + along : along * width + across;
}

function shows(tile: Raster, pixel: number): boolean {
  const { bands, alpha } = tile.format;
  return !alpha || tile.samples[(pixel + 1) * bands - 1]! >= leastShown(tile);
}

export function edgeOf(tile: Raster, towards: Vec): Edge {
  const { bands, alpha } = tile.format;
  return Array.from({ length: tile.width }, (_, along) => {
    const inward = Array.from({ length: RIM }, (_, i) => pixelAt(tile, towards, along, i));
    const pixel = inward.find((each) => shows(tile, each));
    return pixel === undefined
      ? undefined
      : [...tile.samples.subarray(pixel * bands, (pixel + 1) * bands - Number(alpha))];
  });
}

/** Gives a neighbour's edge to the clear pixels on the side that faces it, and returns which those are. */
export function takeEdge(tile: Raster, towards: Vec, edge: Edge): number[] {
  return edge.flatMap((colour, along) => {
    const pixel = pixelAt(tile, towards, along, 0);
    if (!colour || shows(tile, pixel)) return [];
    tile.samples.set(colour, pixel * tile.format.bands);
    return pixel;
  });
}
