// Works out where GDAL draws an image, and in which CRS. Only this file knows GDAL's order of precedence.

import { attempt, type InputError, unlessError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { type Aux, parseAux } from '../formats/aux-read.ts';
import type { Crs } from '../formats/crs/crs.ts';
import { crsFromGeoKeys } from '../formats/crs/geo-keys.ts';
import { readErdasAux } from '../formats/erdas-aux.ts';
import { type ImageFormat, imageType, stemOf } from '../formats/file-types.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import { parseTab } from '../formats/mapinfo-tab.ts';
import { isPossibleNoData } from '../formats/no-data.ts';
import { type Affine, sizeKey } from '../geo/affine.ts';
import { type Directory, headerOf, sidecarForGdal, worldFilesOf } from './directory.ts';
import { readWorldFile } from './tile.ts';

/** The sidecar files of other programs that GDAL reads. */
export interface OtherSidecars {
  /** A MapInfo `.tab` file. Its position is `unread` if its control points fit no single transform. */
  readonly tab?: { readonly file: string; readonly position: Affine | 'unread' };
  /** The name of an ERDAS `.aux` file that GDAL takes a position from. We cannot read that position. */
  readonly erdas?: string;
}

/** Everything that could give an image a position or a CRS. */
export interface Georeferencing extends OtherSidecars {
  readonly format: ImageFormat;
  readonly header?: ImageHeader;
  readonly aux?: Aux;
  readonly world?: Affine;
}

type PositionSource = 'aux' | 'tags' | 'tab' | 'world';

/** The position, CRS and no-data value that GDAL gives an image. */
export interface GdalView {
  readonly affine?: Affine;
  /** The source that `affine` comes from. */
  readonly from?: PositionSource;
  /** Whether GDAL uses control points in the `.aux.xml` instead, which take precedence over every other source. */
  readonly byControlPoints: boolean;
  /** A file that GDAL would follow instead, and that we cannot read. */
  readonly unread?: string;
  /** The CRS in GDAL 3.10 and later. */
  readonly crs?: Crs;
  /** The CRS in earlier versions of GDAL, which prefer `<SRS>` to ArcGIS's CRS. */
  readonly olderCrs?: Crs;
  readonly noData?: string;
}

/** For each format, the sources of a position in the order in which GDAL tries them. */
const PRECEDENCE: Record<ImageFormat, readonly PositionSource[]> = {
  jpg: ['aux', 'world', 'tab'],
  png: ['world', 'aux'],
  tif: ['aux', 'tags', 'tab', 'world'],
  jp2: ['aux', 'tags', 'world'],
  bmp: ['world', 'aux'],
  gif: ['world', 'aux'],
  webp: ['aux', 'world'],
};

/** Applies GDAL's order of precedence to an image's sources of georeferencing. */
export function gdalView({ format, header, aux: sidecar, tab, erdas, world }: Georeferencing): GdalView {
  const aux = sidecar?.ignored ? undefined : sidecar;
  const positions = { aux: aux?.transform, tags: header?.transform, tab: tab?.position, world };
  const from = PRECEDENCE[format].find((source) => positions[source]);
  const position = from && positions[from];
  const crsInTags = header?.geoKeys && crsFromGeoKeys(header.geoKeys);
  // If ArcGIS stored control points, GDAL gives its CRS to those points and not to the image.
  const isCrsForControlPoints = aux?.esriCrs && aux.esriCrsIsForControlPoints;
  const noData = aux?.noData.get(1) ?? header?.noData;
  return {
    affine: position === 'unread' ? world : position,
    from,
    byControlPoints: format === 'tif' && Boolean(aux?.controlPoints.length),
    unread: (sidecar ? undefined : erdas) ?? (position === 'unread' ? tab?.file : undefined),
    crs: isCrsForControlPoints ? crsInTags : (aux?.esriCrs ?? aux?.crs ?? crsInTags),
    olderCrs: aux?.crs ?? (isCrsForControlPoints ? undefined : aux?.esriCrs) ?? crsInTags,
    noData: noData !== undefined && isPossibleNoData(noData, header) ? noData : undefined,
  };
}

const NO_SIDECARS: OtherSidecars = {};

/**
 * Whether GDAL takes the image's position from the ERDAS `.aux` file `name`. LINZ Data Service supplies one that names
 * no image, which GDAL ignores.
 */
function isPlacedByErdas(dir: Directory, name: string, image: string): boolean {
  const aux = dir.inspect(name, readErdasAux);
  if (!aux?.hasDependent || !aux.hasPosition) return false;
  const header = headerOf(dir, image);
  // GDAL counts the bands of CMYK and palette images differently, so the file is assumed to apply.
  if (!header || header.cmyk || header.palette) return true;
  return aux.layers.length === header.bands && aux.layers.some((layer) => sizeKey(layer) === sizeKey(header));
}

/** The MapInfo and ERDAS sidecars that GDAL would use for an image. */
export function otherSidecarsOf(dir: Directory, image: string): OtherSidecars {
  if (!dir.hasAny('tab') && !dir.hasAny('aux')) return NO_SIDECARS;
  const textOf = (file: string): string | undefined =>
    unlessError(attempt(() => dir.read(file, LIMITS.sidecarBytes)))?.toString('latin1');
  const file = sidecarForGdal(dir, stemOf(image), 'tab');
  const position = file && parseTab(textOf(file) ?? '');
  const erdas = [stemOf(image), image]
    .map((stem) => sidecarForGdal(dir, stem, 'aux'))
    .filter((name) => name !== undefined)
    .find((name) => isPlacedByErdas(dir, name, image));
  return { tab: file && position ? { file, position } : undefined, erdas };
}

export function readAux(dir: Directory, name: string): Aux | InputError {
  const bytes = dir.read(name, LIMITS.sidecarBytes);
  return attempt(() => parseAux(name, bytes));
}

/** An image's parsed `.aux.xml`, or undefined if it is missing or unreadable. */
export function auxOf(dir: Directory, image: string): Aux | undefined {
  const name = dir.at(`${image}.aux.xml`);
  return name ? unlessError(attempt(() => readAux(dir, name))) : undefined;
}

/** How GDAL would open an image as it is on disk now, without any planned changes. */
export function gdalViewOf(dir: Directory, image: string, header = headerOf(dir, image)): GdalView {
  const aux = auxOf(dir, image);
  const world = worldFilesOf(dir, image)
    .map((file) => unlessError(attempt(() => readWorldFile(dir, file))))
    .find((file) => file && !file.gdalTrouble);
  return gdalView({
    format: header?.format ?? imageType(image).format,
    header,
    aux,
    world: world?.affine,
    ...otherSidecarsOf(dir, image),
  });
}

/**
 * The position of an image that has no world file, from its tags or sidecars. It is opened only if it could have one.
 */
export function ownPosition(dir: Directory, image: string): Affine | undefined {
  const mayHaveOne =
    PRECEDENCE[imageType(image).format].includes('tags') || dir.hasAny('tab') || dir.at(`${image}.aux.xml`);
  return mayHaveOne ? gdalViewOf(dir, image).affine : undefined;
}

export function isGeoreferenced(dir: Directory, image: string): boolean {
  return worldFilesOf(dir, image).length > 0 || ownPosition(dir, image) !== undefined;
}
