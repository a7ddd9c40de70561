// The options that say which reading is the one.

import type { Settings } from '../choices/choices.ts';
import type { PlacedTile } from '../folder/tile.ts';
import { length } from '../geo/affine.ts';
import { plain } from '../geo/decimal.ts';
import { gridOf, gridText } from '../geo/layout.ts';
import { isPlainScale } from '../geo/scale.ts';
import type { Reading } from './readings.ts';

export interface ReadingOptions extends Pick<Settings, 'grid' | 'pixelSize' | 'overlap'> {
  readonly pattern?: string;
}

/** `exact` adds those that tell two readings of one order and grid apart. */
export function optionsFor(
  { order, layout, scale, overlap, cut }: Reading,
  tile: PlacedTile,
  exact: boolean,
): ReadingOptions {
  const basics = { pattern: order.pattern, grid: gridOf(layout) };
  if (!exact) return basics;
  const pixelSize = { value: Number((length(tile.affine.across) / scale).toPrecision(12)) };
  return { ...basics, pixelSize, overlap: cut === 'equal' ? undefined : overlap };
}

/** Does it take more than a pattern and a grid? */
export function needsExactOptions({ cut, overlap, scale }: Reading): boolean {
  return cut === 'padded' || overlap > 0 || !isPlainScale(scale);
}

export function optionsText({ pattern, grid, pixelSize, overlap }: ReadingOptions): string {
  const words = [
    // Double quotes serve in every shell, and another program's pattern has nothing in it that they would expand.
    pattern && `--pattern "${pattern}"`,
    grid && `-c ${gridText(grid)}`,
    pixelSize && `-p ${plain(pixelSize.value)}`,
    overlap !== undefined && `--overlap ${overlap}`,
  ];
  return words.filter(Boolean).join(' ');
}
