// If coordinates in degrees are given a CRS in metres, the image is drawn microscopically small, in the wrong place.

import { type Crs, crsLabel } from '../../formats/crs/crs.ts';
import { type Affine, looksLikeDegrees } from '../../geo/affine.ts';

/** Whether the coordinates look like degrees, although the CRS is in metres or feet. */
export function isDegreesAsLength(affine: Affine, { unit }: Crs): boolean {
  return (unit === 'm' || unit === 'ft') && looksLikeDegrees(affine);
}

export function degreesMessage(file: string, crs: Crs): string {
  return `The coordinates of ${file} look like degrees, but ${crsLabel(crs)} is in ${crs.unit === 'm' ? 'metres' : 'feet'}, and coordinates are not converted. Give the CRS that it was made in, such as EPSG:4326.`;
}
