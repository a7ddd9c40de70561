// Coordinates in degrees that are given a CRS in metres land near its false origin, with pixels of a hair's breadth.

import { type Crs, crsLabel } from '../../formats/crs/crs.ts';
import { type Affine, looksLikeDegrees } from '../../geo/affine.ts';

export function isDegreesAsLength(affine: Affine, { unit }: Crs): boolean {
  return (unit === 'm' || unit === 'ft') && looksLikeDegrees(affine);
}

export function degreesMessage(file: string, crs: Crs): string {
  return `The coordinates of ${file} look like degrees, but ${crsLabel(crs)} is in ${crs.unit === 'm' ? 'metres' : 'feet'}, and coordinates are not converted. Give the CRS that it was made in, such as EPSG:4326.`;
}
