// Short labels for a table row: where an export goes, and how much of the map it no longer covers.

import { count } from '../common/text.ts';
import { roughly } from '../geo/decimal.ts';
import type { Destination, GroundLoss } from '../plan/plan.ts';

/** For example `Yard`, `Yard, at 2× its size`, or `A-1 and 3 more tiles` for an export that is on no canvas. */
export function destinationLabel({ canvas, scale, tiles }: Destination): string {
  if (canvas) return Math.abs(scale - 1) < 1e-3 ? canvas : `${canvas}, at ${roughly(scale, 3)}× its size`;
  const [first = 'no tile', ...others] = tiles;
  return others.length > 1 ? `${first} and ${count(others.length, 'more tile')}` : [first, ...others].join(' and ');
}

/** For example `leaves 1 tile bare`, or `leaves 20% bare` if every tile keeps some paint. */
export function lossLabel({ share, emptiedTiles }: GroundLoss): string {
  if (emptiedTiles.length > 0) return `leaves ${count(emptiedTiles.length, 'tile')} bare`;
  return `leaves ${Math.max(1, Math.round(100 * share))}% bare`;
}
