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
export interface Target extends Pick<Cell, 'image' | 'header' | 'pixels' | 'isExternallyPlaced'> {
  readonly affine: Affine;
  /** True if the segment has no world file yet. */
  readonly isNew: boolean;
  /** True if this plan writes the image itself, so that an existing sidecar describes an older picture. */
  readonly isMade: boolean;
}

/** A segment's `.aux.xml`, as it is now. */
export interface Existing {
  readonly name: string;
  readonly aux?: Aux;
  readonly broken?: InputError;
  readonly others: OtherSidecars;
}

/** How GDAL would read the segment, given its planned world file and this `.aux.xml`. */
function viewWith({ image, header, affine }: Target, aux: Aux | undefined, others: OtherSidecars): GdalView {
  return gdalView({ format: header?.format ?? imageType(image).format, header, aux, world: affine, ...others });
}

/** A finding if GDAL would use something other than the world file, and so draw the image in the wrong place. */
function overrideIn(view: GdalView, { name, others }: Existing, target: Target, unit?: Unit): Finding | undefined {
  const { byControlPoints, unread, affine, from = 'world' } = view;
  if (byControlPoints)
    return { kind: 'override', file: name, message: `The control points in ${name} override the world file.` };
  if (unread)
    return {
      kind: 'override',
      file: unread,
      message: `${unread}, which segments-tui cannot read, overrides the world file.`,
    };
  if (from === 'world' || !affine) return undefined;
  const gap = offset(target.affine, affine, target.pixels);
  if (gap.pixels <= SAME_PLACE) return undefined;
  const file = { aux: name, tags: target.image, tab: others.tab?.file ?? '' }[from];
  const what = { aux: 'The GeoTransform', tags: 'The GeoTIFF position', tab: 'The position' }[from];
  const message = `${what} in ${file} overrides the world file and puts the image ${apart(gap, unit)} out of place.`;
  return { kind: 'override', file, message, offset: gap };
}

/** The finding for an image that has no CRS, with the reason if its `.aux.xml` is to blame. */
function lackOfCrs(wanted: Crs, image: string, { name, aux }: Existing): Finding {
  let cause = `it should have ${crsLabel(wanted)}`;
  if (aux?.ignored) cause = `GDAL ignores ${name}, which does not start with <PAMDataset> in UTF-8`;
  else if (aux?.esriCrs) cause = `ArcGIS's control points in ${name} hide it from GDAL`;
  return { kind: 'lacks-crs', file: image, message: `${image} has no CRS: ${cause}.` };
}

/** The finding for an image whose CRS is not the wanted one. */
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

/**
 * The tile's no-data values that the segment should get, by band. It gets none if it is already placed, or if it has
 * transparency of its own.
 */
function noDataToAdd(
  { noData }: Inheritance,
  { header, isNew, isMade }: Target,
  aux: Aux | undefined,
): ReadonlyMap<number, string> {
  if (noData.size === 0 || isMade) return noData;
  const hasItsOwn = header?.noData !== undefined || header?.alpha || header?.masked || header?.palette;
  if (!isNew || hasItsOwn) return new Map();
  const bandCount = header?.bands ?? Infinity;
  return new Map([...noData].filter(([band]) => band <= bandCount && !aux?.noData.has(band)));
}

export interface AuxFaults {
  readonly existing: Existing;
  /** The CRS that GDAL gives the image now. */
  readonly crs?: Crs;
  /** The CRS that GDAL would give it once the `.aux.xml` is rewritten in a form that GDAL reads. */
  readonly crsOnceEdited?: Crs;
  /** Something overrides the world file. */
  readonly overridden?: Finding;
  /** The image has no CRS. */
  readonly lacking?: Finding;
  /** The image has the wrong CRS. */
  readonly differing?: Finding;
  /** The `.aux.xml` cannot be parsed. */
  readonly unreadable?: Finding;
  /** The no-data values to add, by band. */
  readonly noData: ReadonlyMap<number, string>;
  /** True if the `.aux.xml` holds statistics or no-data values of an image that is being replaced. */
  readonly outdated: boolean;
  readonly needsEdit: boolean;
}

/** Whether the position must also go in the `.aux.xml`. GDAL before 3.12 does not read a WebP's world file. */
export function needsPositionInAux({ header }: Target): boolean {
  return header?.format === 'webp';
}

/** Compares a segment's `.aux.xml` with what the segment needs: the right CRS, and nothing that moves it. */
export function auxFaults({ files, base, inherited, mayKeepCrs }: Planning, target: Target): AuxFaults {
  const { image, isMade } = target;
  const existing = existingAux(files.dir, image);
  const { name, aux, broken, others } = existing;
  const now = viewWith(target, aux, others);
  // Any edit rewrites the file in a form that GDAL reads, so contents that GDAL ignores now would start to count.
  const onceEdited = aux?.ignored ? viewWith(target, { ...aux, ignored: false }, others) : now;

  const wanted = inherited.crs;
  const lacking = wanted && !now.crs ? lackOfCrs(wanted, image, existing) : undefined;
  const wrongCrs = wanted && [onceEdited.crs, onceEdited.olderCrs].find((held) => held && !sameCrs(wanted, held));
  const isWrong = wrongCrs && (isMade || !mayKeepCrs?.(image, wrongCrs));
  const differing = isWrong ? otherCrs(wanted, wrongCrs, image, existing) : undefined;
  const noData = noDataToAdd(inherited, target, aux);
  const outdated = isMade && aux !== undefined && statisticsIn(aux).length + aux.noData.size > 0;
  const lacksPosition = needsPositionInAux(target) && !aux?.transform;
  const mustAdd = Boolean(lacking ?? differing) || noData.size > 0 || outdated || lacksPosition;
  const override = (view: GdalView): Finding | undefined => overrideIn(view, existing, target, base.crs?.unit);
  const overridden = override(now) ?? (mustAdd && !files.keep ? override(onceEdited) : undefined);
  // GDAL accepts some broken XML that we cannot parse, so a position in it might still override the world file.
  const unreadable: Finding | undefined = broken && { kind: 'unreadable-sidecar', file: name, message: broken.message };
  const needsEdit = mustAdd || Boolean(overridden ?? unreadable);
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

/** Whether the image's own tags, or another program's sidecar, override its world file even with no `.aux.xml`. */
export function isOverriddenWithoutAux(target: Target, existing: Existing): boolean {
  return overrideIn(viewWith(target, undefined, existing.others), existing, target) !== undefined;
}
