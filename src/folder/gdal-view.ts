// Where, and in what CRS, GDAL draws an image. This is the one place that knows its order of precedence.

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

/** Sidecars of other programs, which GDAL heeds. */
export interface OtherSidecars {
  readonly tab?: { readonly file: string; readonly position: Affine | 'unread' };
  /** An ERDAS `.aux` that GDAL takes a position from. We do not read that. */
  readonly erdas?: string;
}

/** What an image has that could place it. */
export interface Georeferencing extends OtherSidecars {
  readonly format: ImageFormat;
  readonly header?: ImageHeader;
  readonly aux?: Aux;
  readonly world?: Affine;
}

type Place = 'aux' | 'tags' | 'tab' | 'world';

export interface GdalView {
  readonly affine?: Affine;
  /** What gives `affine`. */
  readonly from?: Place;
  /** Control points in the `.aux.xml` outrank all of those. */
  readonly byControlPoints: boolean;
  /** A file that GDAL would follow instead, and that we cannot read. */
  readonly unread?: string;
  /** In GDAL 3.10 and later. */
  readonly crs?: Crs;
  /** In earlier versions, which prefer `<SRS>` to ArcGIS's CRS. */
  readonly olderCrs?: Crs;
  readonly noData?: string;
}

const PRECEDENCE: Record<ImageFormat, readonly Place[]> = {
  jpg: ['aux', 'world', 'tab'],
  png: ['world', 'aux'],
  tif: ['aux', 'tags', 'tab', 'world'],
  jp2: ['aux', 'tags', 'world'],
  bmp: ['world', 'aux'],
  gif: ['world', 'aux'],
  webp: ['aux', 'world'],
};

export function gdalView({ format, header, aux: sidecar, tab, erdas, world }: Georeferencing): GdalView {
  const aux = sidecar?.ignored ? undefined : sidecar;
  const positions = { aux: aux?.transform, tags: header?.transform, tab: tab?.position, world };
  const from = PRECEDENCE[format].find((source) => positions[source]);
  const position = from && positions[from];
  const tagged = header?.geoKeys && crsFromGeoKeys(header.geoKeys);
  // With control points, ArcGIS's CRS becomes theirs, and the image is left with none.
  const takenByPoints = aux?.esriCrs && aux.esriCrsIsForControlPoints;
  const noData = aux?.noData.get(1) ?? header?.noData;
  return {
    affine: position === 'unread' ? world : position,
    from,
    byControlPoints: format === 'tif' && Boolean(aux?.controlPoints.length),
    unread: (sidecar ? undefined : erdas) ?? (position === 'unread' ? tab?.file : undefined),
    crs: takenByPoints ? tagged : (aux?.esriCrs ?? aux?.crs ?? tagged),
    olderCrs: aux?.crs ?? (takenByPoints ? undefined : aux?.esriCrs) ?? tagged,
    noData: noData !== undefined && isPossibleNoData(noData, header) ? noData : undefined,
  };
}

const NONE: OtherSidecars = {};

/** LINZ Data Service sends one that names no image, and so counts for nothing. */
function isPlacedByErdas(dir: Directory, name: string, image: string): boolean {
  const aux = dir.inspect(name, readErdasAux);
  if (!aux?.hasDependent || !aux.hasPosition) return false;
  const header = headerOf(dir, image);
  // GDAL counts the bands of these in its own way.
  if (!header || header.cmyk || header.palette) return true;
  return aux.layers.length === header.bands && aux.layers.some((layer) => sizeKey(layer) === sizeKey(header));
}

export function otherSidecarsOf(dir: Directory, image: string): OtherSidecars {
  if (!dir.hasAny('tab') && !dir.hasAny('aux')) return NONE;
  const textOf = (file: string): string | undefined =>
    unlessError(attempt(() => dir.read(file, LIMITS.sidecarBytes)))?.toString('latin1');
  const file = sidecarForGdal(dir, stemOf(image), 'tab');
  const position = file && parseTab(textOf(file) ?? '');
  const erdas = [stemOf(image), image]
    .flatMap((stem) => sidecarForGdal(dir, stem, 'aux') ?? [])
    .find((name) => isPlacedByErdas(dir, name, image));
  return { tab: file && position ? { file, position } : undefined, erdas };
}

export function readAux(dir: Directory, name: string): Aux | InputError {
  const bytes = dir.read(name, LIMITS.sidecarBytes);
  return attempt(() => parseAux(name, bytes));
}

export function auxOf(dir: Directory, image: string): Aux | undefined {
  const name = dir.at(`${image}.aux.xml`);
  return name ? unlessError(attempt(() => readAux(dir, name))) : undefined;
}

/** An image as GDAL would open it now, whatever any plan says. */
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

/** Where an image with no world file puts itself. Most images are spared being opened. */
export function ownPosition(dir: Directory, image: string): Affine | undefined {
  const mayHaveOne =
    PRECEDENCE[imageType(image).format].includes('tags') || dir.hasAny('tab') || dir.at(`${image}.aux.xml`);
  return mayHaveOne ? gdalViewOf(dir, image).affine : undefined;
}

export function isGeoreferenced(dir: Directory, image: string): boolean {
  return worldFilesOf(dir, image).length > 0 || ownPosition(dir, image) !== undefined;
}
