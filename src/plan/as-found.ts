// A segment image as GDAL would open it now, whatever any plan says.
import { attempt, orNothing } from '../common/errors.ts';
import type { Affine } from '../geo/affine.ts';
import { type Crs, crsFromEpsg } from '../sidecar/crs.ts';
import { readPam } from './base.ts';
import { type Directory, type ImageHeader, worldFilesOf } from './directory.ts';
import { readWorldFile } from './tile.ts';

export interface AsFound {
  readonly affine?: Affine;
  readonly crs?: Crs;
  readonly noData?: string;
}

export function asFound(dir: Directory, image: string, header: ImageHeader): AsFound {
  const auxName = dir.at(`${image}.aux.xml`);
  const read = auxName ? orNothing(attempt(() => readPam(dir, auxName))) : undefined;
  const pam = read?.ignored ? undefined : read;
  const world = worldFilesOf(dir, image)
    .map((file) => orNothing(attempt(() => readWorldFile(dir, file))))
    .find((file) => file && !file.gdalTrouble);
  return {
    affine:
      header.format === 'png'
        ? (world?.affine ?? pam?.transform)
        : (pam?.transform ?? header.transform ?? world?.affine),
    crs: pam?.crs ?? (header.epsg ? crsFromEpsg(header.epsg) : undefined),
    noData: pam?.noData.get(1) ?? header.noData,
  };
}
