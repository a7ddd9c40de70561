// Lengths and sizes in words.
import type { Offset, Size } from './affine.ts';
import { roughly } from './decimal.ts';
import type { Side } from './neighbours.ts';

export type Unit = 'm' | '°' | 'ft';

export const BESIDE: Record<Side, string> = { right: 'right of', left: 'left of', down: 'below', up: 'above' };

/** With no CRS, nothing says that the map is in metres. */
export function measure(value: number, unit: Unit | undefined, digits?: number): string {
  return `${roughly(value, digits)}${unit === '°' ? '' : ' '}${unit ?? 'units'}`;
}

export function dimensions({ width, height }: Size): string {
  return `${roughly(width)}×${roughly(height)}`;
}

export function apart({ units, pixels }: Offset, unit: Unit | undefined): string {
  return `${measure(units, unit, 4)} (${roughly(pixels, 4)} pixels)`;
}
