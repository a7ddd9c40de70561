// What is written beside a segment so that GDAL gives it a CRS and does not override its world file.
import { remember } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import type { Directory } from '../folder/directory.ts';
import { type GdalView, gdalView, type OtherSidecars, otherSidecarsOf, readAux } from '../folder/gdal-view.ts';
import { type Aux, statisticsIn } from '../formats/aux-read.ts';
import { type AuxChange, editAux, newAux } from '../formats/aux-write.ts';
import { type Crs, crsLabel, sameCrs, withCode } from '../formats/crs/crs.ts';
import { imageType } from '../formats/file-types.ts';
import { type Affine, offset } from '../geo/affine.ts';
import { apart, type Unit } from '../geo/measure.ts';
import type { Cell } from '../identify/cell.ts';
import type { Inheritance } from './inheritance.ts';
import type { Finding } from './notes.ts';
import { type Planning, SAME_PLACE } from './plan-world-file.ts';

/** A segment, as it will be once its world file is written. */
interface Target extends Pick<Cell, 'image' | 'header' | 'pixels' | 'handsOff'> {
  readonly affine: Affine;
  /** It has no world file yet. */
  readonly isNew: boolean;
  /** The image itself is being made, so nothing that was said of an earlier one holds. */
  readonly isMade: boolean;
}

interface Sidecars {
  readonly findings: Finding[];
  /** What GDAL gives the image now. */
  readonly crs?: Crs;
}

/** A segment's `.aux.xml`, as it is now. */
interface Existing {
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
  const cause = aux?.ignored
    ? `GDAL ignores ${name}, which does not start with <PAMDataset> in UTF-8`
    : aux?.esriCrs
      ? `ArcGIS's control points in ${name} take it away`
      : `it should have ${crsLabel(wanted)}`;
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

/** Most segments of most tiles get the very same new file. */
const crsOnly = new Map<Crs, string>();

function freshAux(change: AuxChange): string {
  const { crs, position, noData } = change;
  return crs && !position && !noData?.size ? remember(crsOnly, crs, () => newAux(change)) : newAux(change);
}

function planAux({ files, base, inherited }: Planning, target: Target): Sidecars {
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
  const adds = Boolean(lacking ?? differing) || noData.size > 0 || outdated;
  const override = (view: GdalView): Finding | undefined => overrideIn(view, existing, target, base.crs?.unit);
  const overridden = override(now) ?? (adds && !files.keep ? override(onceEdited) : undefined);
  // GDAL forgives broken XML that we cannot read, so a position in it might still override.
  const unreadable: Finding | undefined = broken && { kind: 'unreadable-sidecar', file: name, message: broken.message };
  const findings = [overridden, lacking, differing, unreadable].filter((finding) => finding !== undefined);
  if (!adds && findings.length === 0) {
    if (aux) files.add(name, 'aux', 'unchanged');
    return { findings, crs: now.crs };
  }

  // Images and other programs' files are never changed, so a wrong position in one is outranked by a right one here.
  const position = overridden && (override(viewWith(target, undefined, others)) ? target.affine : 'drop');
  // ArcGIS's transform goes whenever the CRS or the position is changed, and its CRS must not go with it.
  const losesEsri = Boolean(aux?.esri.length && (position || lacking || differing));
  const crs =
    differing || !onceEdited.crs || losesEsri ? (wanted ?? (losesEsri ? aux?.esriCrs : undefined)) : undefined;
  const change: AuxChange = { crs, noData, position, dropStatistics: outdated, dropNoData: outdated };
  const optional = !target.isNew && !isMade && findings.length === 0;
  if (losesEsri && !overridden && !differing) {
    findings.push({
      kind: 'other-sidecar',
      file: name,
      message: `${name} holds an ArcGIS transform that hides the CRS.`,
    });
  }
  if (aux)
    files.add(name, 'aux', overridden || differing || losesEsri ? 'replace' : 'update', editAux(aux, change), optional);
  else files.add(name, 'aux', broken ? 'replace' : 'create', freshAux(change), optional);
  return { findings, crs: now.crs };
}

export function planSidecars(planning: Planning, target: Target): Sidecars {
  const { files, inherited } = planning;
  const sidecars = planAux(planning, target);
  for (const { kind, from, content, nameFor } of target.handsOff ? [] : inherited.copies) {
    const file = nameFor(target.image);
    const optional = !target.isNew || files.dir.at(file) !== undefined;
    if (files.addExact(file, kind, content, optional) !== 'replace') continue;
    sidecars.findings.push({ kind: 'other-sidecar', file, message: `${file} differs from the base's ${from}.` });
  }
  return sidecars;
}
