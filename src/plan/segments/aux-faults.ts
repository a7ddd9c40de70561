// What is wrong with a segment's `.aux.xml`, or missing from it.
import { InputError } from '../../common/errors.ts';
import type { Directory } from '../../folder/directory.ts';
import { type GdalView, gdalView, type OtherSidecars, otherSidecarsOf, readAux } from '../../folder/gdal-view.ts';
import { type Aux, statisticsIn } from '../../formats/aux-read.ts';
import { type Crs, crsLabel, sameCrs, withCode } from '../../formats/crs/crs.ts';
import { imageType } from '../../formats/file-types.ts';
import { type Affine, offset } from '../../geo/affine.ts';
import { apart, type Unit } from '../../geo/measure.ts';
import type { Cell } from '../../identify/cell.ts';
import type { Finding } from '../../notes/notes.ts';
import type { Inheritance } from './inheritance.ts';
import { type Planning, SAME_PLACE } from './plan-world-file.ts';

/** A segment, as it will be once its world file is written. */
export interface Target extends Pick<Cell, 'image' | 'header' | 'pixels' | 'handsOff'> {
  readonly affine: Affine;
  /** It has no world file yet. */
  readonly isNew: boolean;
  /** The image itself is being made, so nothing that was said of an earlier one holds. */
  readonly isMade: boolean;
}

/** A segment's `.aux.xml`, as it is now. */
export interface Existing {
  readonly name: string;
  readonly aux?: Aux;
  readonly broken?: InputError;
  readonly others: OtherSidecars;
}

function viewWith({ image, header, affine }: Target, aux: Aux | undefined, others: OtherSidecars): GdalView {
  return gdalView({ format: header?.format ?? imageType(image).format, header, aux, world: affine, ...others });
}

/** What would beat the world file and put the image elsewhere. */
function overrideIn(view: GdalView, { name, others }: Existing, target: Target, unit?: Unit): Finding | undefined {
  const { byControlPoints, unread, affine, from = 'world' } = view;
  if (byControlPoints)
    return { kind: 'override', file: name, message: `The control points in ${name} override the world file.` };
  if (unread)
    return { kind: 'override', file: unread, message: `${unread}, which is not read here, overrides the world file.` };
  const gap = affine && offset(target.affine, affine, target.pixels);
  if (from === 'world' || !gap || gap.pixels <= SAME_PLACE) return undefined;
  const file = { aux: name, tags: target.image, tab: others.tab?.file ?? '' }[from];
  const what = { aux: 'The GeoTransform', tags: 'The GeoTIFF position', tab: 'The position' }[from];
  const message = `${what} in ${file} overrides the world file and puts the image ${apart(gap, unit)} out of place.`;
  return { kind: 'override', file, message, offset: gap };
}

function lackOfCrs(wanted: Crs, image: string, { name, aux }: Existing): Finding {
  let cause = `it should have ${crsLabel(wanted)}`;
  if (aux?.ignored) cause = `GDAL ignores ${name}, which does not start with <PAMDataset> in UTF-8`;
  else if (aux?.esriCrs) cause = `ArcGIS's control points in ${name} take it away`;
  return { kind: 'lacks-crs', file: image, message: `${image} has no CRS: ${cause}.` };
}

function otherCrs(wanted: Crs, found: Crs, image: string, { name, aux }: Existing): Finding {
  const message = `${(aux?.esriCrs ?? aux?.crs) ? name : image} gives the CRS as ${crsLabel(withCode(found))}, not ${crsLabel(wanted)}.`;
  return { kind: 'other-crs', file: name, message };
}

function existingAux(dir: Directory, image: string): Existing {
  const others = otherSidecarsOf(dir, image);
  const name = dir.at(`${image}.aux.xml`);
  if (!name) return { name: `${image}.aux.xml`, others };
  const read = readAux(dir, name);
  return read instanceof InputError ? { name, broken: read, others } : { name, aux: read, others };
}

/** A segment that has been placed, or that says for itself what is clear, is not given the base's no-data value. */
function noDataToAdd(
  { noData }: Inheritance,
  { header, isNew, isMade }: Target,
  aux: Aux | undefined,
): ReadonlyMap<number, string> {
  if (noData.size === 0 || isMade) return noData;
  const hasItsOwn = header?.noData !== undefined || header?.alpha || header?.masked || header?.palette;
  return new Map(
    [...noData].filter(([band]) => isNew && !hasItsOwn && band <= (header?.bands ?? band) && !aux?.noData.has(band)),
  );
}

export interface AuxFaults {
  readonly existing: Existing;
  /** What GDAL gives the image now, and what it would once the file is edited. */
  readonly crs?: Crs;
  readonly crsOnceEdited?: Crs;
  readonly overridden?: Finding;
  readonly lacking?: Finding;
  readonly differing?: Finding;
  readonly unreadable?: Finding;
  /** The values that it should be given. */
  readonly noData: ReadonlyMap<number, string>;
  /** It describes an image that is being replaced. */
  readonly outdated: boolean;
  readonly needsEdit: boolean;
}

/** GDAL reads a WebP's world file only from 3.12. */
export function needsPositionInAux({ header }: Target): boolean {
  return header?.format === 'webp';
}

export function auxFaults({ files, base, inherited }: Planning, target: Target): AuxFaults {
  const { image, isMade } = target;
  const existing = existingAux(files.dir, image);
  const { name, aux, broken, others } = existing;
  const now = viewWith(target, aux, others);
  // A file that GDAL ignores is put right by any edit, and whatever it holds then comes to life.
  const onceEdited = aux?.ignored ? viewWith(target, { ...aux, ignored: false }, others) : now;

  const wanted = inherited.crs;
  const lacking = wanted && !now.crs ? lackOfCrs(wanted, image, existing) : undefined;
  const wrongCrs = wanted && [onceEdited.crs, onceEdited.olderCrs].find((held) => held && !sameCrs(wanted, held));
  const differing = wrongCrs && otherCrs(wanted, wrongCrs, image, existing);
  const noData = noDataToAdd(inherited, target, aux);
  const outdated = isMade && aux !== undefined && statisticsIn(aux).length + aux.noData.size > 0;
  const lacksPosition = needsPositionInAux(target) && !aux?.transform;
  const adds = Boolean(lacking ?? differing) || noData.size > 0 || outdated || lacksPosition;
  const override = (view: GdalView): Finding | undefined => overrideIn(view, existing, target, base.crs?.unit);
  const overridden = override(now) ?? (adds && !files.keep ? override(onceEdited) : undefined);
  // GDAL forgives broken XML that we cannot read, so a position in it might still override.
  const unreadable: Finding | undefined = broken && { kind: 'unreadable-sidecar', file: name, message: broken.message };
  const needsEdit = adds || Boolean(overridden ?? unreadable);
  return {
    existing,
    crs: now.crs,
    crsOnceEdited: onceEdited.crs,
    overridden,
    lacking,
    differing,
    unreadable,
    noData,
    outdated,
    needsEdit,
  };
}

/** Would the image's own tags, or another program's sidecar, beat its world file even with no `.aux.xml`? */
export function isOverriddenWithoutAux(target: Target, existing: Existing): boolean {
  return overrideIn(viewWith(target, undefined, existing.others), existing, target) !== undefined;
}
