// Where, and in what CRS, GDAL draws an image. This is the one place that knows its order of precedence.
import { attempt, type InputError, orNothing } from '../common/errors.ts';
import { type Aux, parseAux } from '../formats/aux-read.ts';
import { type Crs, crsFromEpsg } from '../formats/crs.ts';
import { type ImageFormat, imageType, LIMITS } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import type { Affine } from '../geo/affine.ts';
import { type Directory, headerOf, worldFilesOf } from './directory.ts';
import { readWorldFile } from './tile.ts';

/** What an image has that could place it. */
export interface Georeferencing {
  readonly format: ImageFormat;
  readonly header?: ImageHeader;
  readonly aux?: Aux;
  readonly world?: Affine;
}

export interface GdalView {
  readonly affine?: Affine;
  /** What gives `affine`. */
  readonly from?: 'aux' | 'tags' | 'world';
  /** Control points in the `.aux.xml` outrank all of those. */
  readonly byControlPoints: boolean;
  readonly crs?: Crs;
  readonly noData?: string;
}

const PRECEDENCE: Record<ImageFormat, readonly NonNullable<GdalView['from']>[]> = {
  jpg: ['aux', 'world'],
  png: ['world', 'aux'],
  tif: ['aux', 'tags', 'world'],
  jp2: ['aux', 'tags', 'world'],
  bmp: ['aux', 'world'],
  gif: ['world', 'aux'],
  webp: ['aux', 'world'],
};

export function gdalView({ format, header, aux: sidecar, world }: Georeferencing): GdalView {
  const aux = sidecar?.ignored ? undefined : sidecar;
  const positions = { aux: aux?.transform, tags: header?.transform, world };
  const from = PRECEDENCE[format].find((source) => positions[source]);
  return {
    affine: from && positions[from],
    from,
    byControlPoints: format === 'tif' && Boolean(aux?.controlPoints.length),
    crs: aux?.crs ?? (header?.epsg ? crsFromEpsg(header.epsg) : undefined),
    noData: aux?.noData.get(1) ?? header?.noData,
  };
}

export function readAux(dir: Directory, name: string): Aux | InputError {
  const bytes = dir.read(name, LIMITS.sidecarBytes);
  return attempt(() => parseAux(name, bytes));
}

/** An image as GDAL would open it now, whatever any plan says. */
export function gdalViewOf(dir: Directory, image: string, header = headerOf(dir, image)): GdalView {
  const auxName = dir.at(`${image}.aux.xml`);
  const aux = auxName ? orNothing(attempt(() => readAux(dir, auxName))) : undefined;
  const world = worldFilesOf(dir, image)
    .map((file) => orNothing(attempt(() => readWorldFile(dir, file))))
    .find((file) => file && !file.gdalTrouble);
  return gdalView({ format: header?.format ?? imageType(image).format, header, aux, world: world?.affine });
}

/** Where an image with no world file puts itself. Most images are spared being opened. */
export function ownPosition(dir: Directory, image: string): Affine | undefined {
  const mayHaveOne = PRECEDENCE[imageType(image).format].includes('tags') || dir.at(`${image}.aux.xml`);
  return mayHaveOne ? gdalViewOf(dir, image).affine : undefined;
}

export function isGeoreferenced(dir: Directory, image: string): boolean {
  return worldFilesOf(dir, image).length > 0 || ownPosition(dir, image) !== undefined;
}
