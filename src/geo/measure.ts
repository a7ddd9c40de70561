// Formats lengths and sizes for messages.
import type { Offset, Size } from './affine.ts';
import { roughly } from './decimal.ts';
import type { Side } from './neighbours.ts';

export type Unit = 'm' | '°' | 'ft';

/** Each side as a preposition: "the tile right of A-1". */
export const BESIDE: Record<Side, string> = { right: 'right of', left: 'left of', down: 'below', up: 'above' };

/** A length with its unit: `0.4 m`. Without a CRS the unit is unknown, and the result is `0.4 units`. */
export function measure(value: number, unit: Unit | undefined, digits?: number): string {
  return `${roughly(value, digits)}${unit === '°' ? '' : ' '}${unit ?? 'units'}`;
}

/** A size as `4800×7200`. */
export function dimensions({ width, height }: Size): string {
  return `${roughly(width)}×${roughly(height)}`;
}

/** An offset in both map units and pixels: `0.2 m (2 pixels)`. */
export function apart({ units, pixels }: Offset, unit: Unit | undefined): string {
  return `${measure(units, unit, 4)} (${roughly(pixels, 4)} pixels)`;
}
