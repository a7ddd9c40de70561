// The command-line options that select one arrangement of a tile's pieces.

import type { Settings } from '../choices/choices.ts';
import type { PlacedTile } from '../folder/tile.ts';
import { length } from '../geo/affine.ts';
import { plain } from '../geo/decimal.ts';
import { gridOf, gridText } from '../geo/layout.ts';
import { isPlainScale } from '../geo/scale.ts';
import type { Arrangement } from './readings.ts';

export interface ReadingOptions extends Pick<Settings, 'grid' | 'pixelSize' | 'overlap'> {
  readonly pattern?: string;
}

/**
 * The options that select an arrangement. With `exact` they include the pixel size and the overlap, which tell apart
 * two arrangements with the same numbering and grid.
 */
export function optionsFor(
  { order, layout, scale, overlap, cut }: Arrangement,
  tile: PlacedTile,
  exact: boolean,
): ReadingOptions {
  const basics = { pattern: order.pattern, grid: gridOf(layout) };
  if (!exact) return basics;
  const pixelSize = { value: Number((length(tile.affine.across) / scale).toPrecision(12)) };
  return { ...basics, pixelSize, overlap: cut === 'equal' ? undefined : overlap };
}

/** Whether a pattern and a grid are not enough to select this arrangement. */
export function needsExactOptions({ cut, overlap, scale }: Arrangement): boolean {
  return cut === 'padded' || overlap > 0 || !isPlainScale(scale);
}

/** The options as they would be typed on the command line. */
export function optionsText({ pattern, grid, pixelSize, overlap }: ReadingOptions): string {
  const words: string[] = [];
  // Double quotes work in every shell, and another program's pattern has nothing that a shell would expand inside them.
  if (pattern) words.push(`--pattern "${pattern}"`);
  if (grid) words.push(`-c ${gridText(grid)}`);
  if (pixelSize) words.push(`-p ${plain(pixelSize.value)}`);
  if (overlap !== undefined) words.push(`--overlap ${overlap}`);
  return words.join(' ');
}
