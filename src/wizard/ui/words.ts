// How the wizard words lengths and directions.

import { clamp } from '../../common/collections.ts';
import type { Affine } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { measure, type Unit } from '../../geo/measure.ts';
import type { Side } from '../../geo/neighbours.ts';

/** A length on the map. Where the unit is unknown, it is a bare number. */
export function distance(value: number, unit: Unit | undefined, digits?: number): string {
  return unit ? measure(value, unit, digits) : roughly(value, digits);
}

/** Takes the word "units" out of a message that was written for the command line, but not out of a file's name. */
export function withBareNumbers(message: string): string {
  return message.replace(/(\d) units\b(?!\.\w)/g, '$1');
}

const COMPASS: Record<Side, string> = { right: 'east', left: 'west', down: 'south', up: 'north' };
const IN_IMAGE: Record<Side, string> = { right: 'to the right', left: 'to the left', down: 'below', up: 'above' };

/** A side of a tile: as a compass direction if the tile has north at its top, and otherwise as it is in the image. */
export function directionOf({ across, down }: Affine, side: Side): string {
  const isNorthUp = across.x > 0 && across.y === 0 && down.x === 0 && down.y < 0;
  return isNorthUp ? COMPASS[side] : IN_IMAGE[side];
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Coordinates to about a hundredth of a pixel. All have the same number of decimals, and no more than they need. */
export function roundedCoordinates(coordinates: readonly string[], pixelSize: number): string[] {
  const mostDecimals = clamp(Math.ceil(-Math.log10(pixelSize / 100) - 1e-9), 0, 15);
  const decimalsNeeded = (text: string): number =>
    Number(text).toFixed(mostDecimals).split('.')[1]?.replace(/0+$/, '').length ?? 0;
  const decimals = coordinates.reduce((most, text) => Math.max(most, decimalsNeeded(text)), 0);
  return coordinates.map((text) => Number(text).toFixed(decimals));
}
