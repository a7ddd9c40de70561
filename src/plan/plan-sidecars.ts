// What is written beside a segment so that GDAL gives it a CRS and does not override its world file.
import { remember } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import type { Directory } from '../folder/directory.ts';
import { type GdalView, gdalView, readAux } from '../folder/gdal-view.ts';
import type { Aux } from '../formats/aux-read.ts';
import { type AuxChange, editAux, newAux } from '../formats/aux-write.ts';
import { type Crs, crsLabel, sameCrs } from '../formats/crs.ts';
import { imageType } from '../formats/file-types.ts';
import { type Affine, offset } from '../geo/affine.ts';
import { apart, type Unit } from '../geo/measure.ts';
import type { Cell } from '../identify/cell.ts';
import type { Finding } from './notes.ts';
import { type Planning, SAME_PLACE } from './plan-world-file.ts';

/** A segment, as it will be once its world file is written. */
interface Target extends Pick<Cell, 'image' | 'header' | 'pixels' | 'handsOff'> {
  readonly affine: Affine;
  /** It has no world file yet. */
  readonly isNew: boolean;
}

/** A segment's `.aux.xml`, as it is now. */
interface Existing {
  readonly name: string;
  readonly aux?: Aux;
  readonly broken?: InputError;
}

function viewWith({ image, header, affine }: Target, aux: Aux | undefined): GdalView {
  return gdalView({ format: header?.format ?? imageType(image).format, header, aux, world: affine });
}

/** What would beat the world file and put the image elsewhere. */
function overrideIn(view: GdalView, auxName: string, target: Target, unit?: Unit): Finding | undefined {
  if (view.byControlPoints) {
    return { kind: 'override', file: auxName, message: `The control points in ${auxName} override the world file.` };
  }
  const gap = view.affine && view.from !== 'world' ? offset(target.affine, view.affine, target.pixels) : undefined;
  if (!gap || gap.pixels <= SAME_PLACE) return undefined;
  const [file, what] =
    view.from === 'aux' ? [auxName, 'The GeoTransform in'] : [target.image, 'The GeoTIFF position in'];
  const message = `${what} ${file} overrides the world file and puts the image ${apart(gap, unit)} out of place.`;
  return { kind: 'override', file, message, offset: gap };
}

function lackOfCrs(wanted: Crs, image: string, { name, aux }: Existing): Finding {
  const cause = aux?.crs
    ? `GDAL ignores ${name}, which does not start with <PAMDataset> in UTF-8`
    : `it should have ${crsLabel(wanted)}`;
  return { kind: 'lacks-crs', file: image, message: `${image} has no CRS: ${cause}.` };
}

function otherCrs(wanted: Crs, found: Crs, image: string, { name, aux }: Existing): Finding {
  const message = `${aux?.crs ? name : image} gives the CRS as ${crsLabel(found)}, not ${crsLabel(wanted)}.`;
  return { kind: 'other-crs', file: name, message };
}

function existingAux(dir: Directory, image: string): Existing {
  const name = dir.at(`${image}.aux.xml`);
  if (!name) return { name: `${image}.aux.xml` };
  const read = readAux(dir, name);
  return read instanceof InputError ? { name, broken: read } : { name, aux: read };
}

/** Most segments of most tiles get the very same new file. */
const crsOnly = new Map<Crs, string>();

function freshAux(change: AuxChange): string {
  const { crs, position, noData } = change;
  return crs && !position && !noData?.size ? remember(crsOnly, crs, () => newAux(change)) : newAux(change);
}

function planAux({ files, base, inherited }: Planning, target: Target): Finding[] {
  const { image, header } = target;
  const existing = existingAux(files.dir, image);
  const { name, aux, broken } = existing;
  const now = viewWith(target, aux);
  // A file that GDAL ignores is put right by any edit, and whatever it holds then comes to life.
  const onceEdited = aux?.ignored ? viewWith(target, { ...aux, ignored: false }) : now;

  const wanted = inherited.crs;
  const lacking = wanted && !now.crs ? lackOfCrs(wanted, image, existing) : undefined;
  const held = onceEdited.crs;
  const differing = wanted && held && !sameCrs(wanted, held) ? otherCrs(wanted, held, image, existing) : undefined;
  const noData = new Map(
    [...inherited.noData].filter(
      ([band]) => !target.handsOff && band <= (header?.bands ?? band) && !aux?.noData.has(band),
    ),
  );
  const adds = Boolean(lacking ?? differing) || noData.size > 0;
  const override = (view: GdalView): Finding | undefined => overrideIn(view, name, target, base.crs?.unit);
  const overridden = override(now) ?? (adds && !files.keep ? override(onceEdited) : undefined);
  // GDAL forgives broken XML that we cannot read, so a position in it might still override.
  const unreadable: Finding | undefined = broken && { kind: 'unreadable-sidecar', file: name, message: broken.message };
  const findings = [overridden, lacking, differing, unreadable].filter((finding) => finding !== undefined);
  if (!adds && findings.length === 0) {
    if (aux) files.add(name, 'aux', 'unchanged');
    return findings;
  }

  // Images are never changed, so a TIFF's wrong tags are outranked by a right position in the sidecar.
  const position = overridden && (override(viewWith(target, undefined)) ? target.affine : 'drop');
  const change: AuxChange = { crs: differing || !held ? wanted : undefined, noData, position };
  const optional = !target.isNew && findings.length === 0;
  if (aux) files.add(name, 'aux', overridden || differing ? 'replace' : 'update', editAux(aux, change), optional);
  else files.add(name, 'aux', broken ? 'replace' : 'create', freshAux(change), optional);
  return findings;
}

export function planSidecars(planning: Planning, target: Target): Finding[] {
  const { files, inherited } = planning;
  const findings = planAux(planning, target);
  for (const { kind, from, content, nameFor } of target.handsOff ? [] : inherited.copies) {
    const file = nameFor(target.image);
    const optional = !target.isNew || files.dir.at(file) !== undefined;
    if (files.addExact(file, kind, content, optional) !== 'replace') continue;
    findings.push({ kind: 'other-sidecar', file, message: `${file} differs from the base's ${from}.` });
  }
  return findings;
}
