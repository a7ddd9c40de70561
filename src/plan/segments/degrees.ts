// Finds coordinates that do not suit their CRS's unit. Degrees taken for metres, for example, draw the image
// microscopically small and in the wrong place.

import { type Crs, crsLabel } from '../../formats/crs/crs.ts';
import { type Affine, looksLikeDegrees } from '../../geo/affine.ts';

/** Whether the coordinates look like degrees, although the CRS is in metres or feet. */
export function isDegreesAsLength(affine: Affine, { unit }: Crs): boolean {
  return (unit === 'm' || unit === 'ft') && looksLikeDegrees(affine);
}

/** The largest coordinate that can be in degrees: a full circle, with some margin. */
const MAX_DEGREES = 361;

/** Whether the CRS is in degrees, although the coordinates are too large for that. */
export function isTooLargeForDegrees({ corner }: Affine, { unit }: Crs): boolean {
  return unit === '°' && Math.max(Math.abs(corner.x), Math.abs(corner.y)) > MAX_DEGREES;
}

export function degreesMessage(file: string, crs: Crs): string {
  return `The coordinates of ${file} look like degrees, but ${crsLabel(crs)} is in ${crs.unit === 'm' ? 'metres' : 'feet'}, and coordinates are not converted. Give the CRS that it was made in, such as EPSG:4326.`;
}
