// What is written beside a segment so that GDAL gives it a CRS and does not override its world file.

import { remember } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { type Affine, offset, type Size } from '../geo/affine.ts';
import { type Crs, crsFromEpsg, crsLabel, sameCrs, type Unit } from '../sidecar/crs.ts';
import type { Pam } from '../sidecar/pam.ts';
import { editPam, newPam, type PamChange } from '../sidecar/pam-edit.ts';
import { type Base, imageNames, readPam } from './base.ts';
import type { ImageHeader } from './directory.ts';
import type { Draft } from './draft.ts';
import { imageType, LIMITS, stemOf } from './formats.ts';
import type { FileKind, Finding, Settings } from './plan.ts';
import { apart } from './wording.ts';
import { SAME } from './world.ts';

interface Copy {
  readonly kind: FileKind;
  readonly from: string;
  readonly content: Buffer;
  nameFor(image: string): string;
}

/** What a base hands down to each of its segments. */
export interface Inheritance {
  readonly crs?: Crs;
  readonly noData: ReadonlyMap<number, string>;
  readonly copies: readonly Copy[];
}

export interface Target {
  readonly image: string;
  readonly header?: ImageHeader;
  readonly affine: Affine;
  readonly pixels: Size;
  readonly unit?: Unit;
  /** It has no world file yet. */
  readonly isNew: boolean;
}

export function inheritance({ tile, crs: own, noData }: Base, settings: Settings): Inheritance {
  if (!settings.sidecars) return { noData: new Map(), copies: [] };
  const crs = settings.crs ?? own;
  const copies: Copy[] = [];
  const copy = (kind: FileKind, names: string[], nameFor: Copy['nameFor']): void => {
    const from = names.flatMap((name) => tile.dir.find(name) ?? [])[0];
    if (from) copies.push({ kind, from, content: tile.dir.read(from, LIMITS.sidecarBytes), nameFor });
  };
  copy('metadata', [`${tile.stem}.xml`], (image) => `${stemOf(image)}.xml`);
  copy(
    'metadata',
    imageNames(tile).map((image) => `${image}.xml`),
    (image) => `${image}.xml`,
  );
  // A .prj that contradicts --crs would have other programs place the segment by another CRS than QGIS does.
  if (own && crs && sameCrs(own, crs)) copy('prj', [`${tile.stem}.prj`], (image) => `${stemOf(image)}.prj`);
  return { crs, noData, copies };
}

/** What GDAL would follow in place of the world file, were it to read `pam`. */
function override(name: string, pam: Pam | undefined, target: Target): Finding | undefined {
  const { image, header, affine, pixels, unit } = target;
  const format = header?.format ?? imageType(image).format;
  if (format === 'png') return undefined;
  if (format === 'tif' && pam?.controlPoints.length) {
    return { code: 'override', file: name, message: `The control points in ${name} override the world file.` };
  }
  const rival = pam?.transform ?? header?.transform;
  const gap = rival && offset(affine, rival, pixels);
  if (!gap || gap.pixels <= SAME) return undefined;
  const [file, what] = pam?.transform ? [name, 'The GeoTransform in'] : [image, 'The GeoTIFF position in'];
  const message = `${what} ${file} overrides the world file and puts the image ${apart(gap, unit)} out of place.`;
  return { code: 'override', file, message, offset: gap };
}

/** Most segments of most tiles get the very same new file. */
const crsOnly = new WeakMap<Crs, string>();

function fresh(change: PamChange): string {
  const { crs, position, noData } = change;
  return crs && !position && !noData?.size
    ? remember(crsOnly as Map<Crs, string>, crs, () => newPam(change))
    : newPam(change);
}

function planAux(draft: Draft, from: Inheritance, target: Target, findings: Finding[]): void {
  const { image, header } = target;
  const existing = draft.dir.at(`${image}.aux.xml`);
  const name = existing ?? `${image}.aux.xml`;
  const read = existing ? readPam(draft.dir, existing) : undefined;
  const pam = read instanceof InputError ? undefined : read;
  const heeded = pam?.ignored ? undefined : pam;

  const tagged = header?.epsg ? crsFromEpsg(header.epsg) : undefined;
  const current = pam?.crs ?? tagged;
  const otherCrs = from.crs && current && !sameCrs(from.crs, current);
  const lacksCrs = from.crs && !(heeded?.crs ?? tagged);
  const crs = otherCrs || !current ? from.crs : undefined;
  const noData = new Map(
    [...from.noData].filter(([band]) => band <= (header?.bands ?? band) && !pam?.noData.has(band)),
  );
  const adds = Boolean(crs || lacksCrs || noData.size > 0);

  // Rewriting a file that GDAL ignores brings to life whatever position it holds.
  const overridden = override(name, heeded, target) ?? (adds && !draft.keep ? override(name, pam, target) : undefined);
  if (overridden) findings.push(overridden);
  if (lacksCrs && from.crs) {
    const cause = pam?.crs
      ? `GDAL ignores ${name}, which does not start with <PAMDataset> in UTF-8`
      : `it should have ${crsLabel(from.crs)}`;
    findings.push({ code: 'no-crs', file: image, message: `${image} has no CRS: ${cause}.` });
  }
  // GDAL forgives broken XML that we cannot read, so a position in it might still override.
  if (!adds && !overridden && !(read instanceof InputError)) {
    if (pam) draft.add(name, 'aux', 'unchanged');
    return;
  }
  if (otherCrs && from.crs) {
    const message = `${pam?.crs ? name : image} gives the CRS as ${crsLabel(current)}, not ${crsLabel(from.crs)}.`;
    findings.push({ code: 'other-crs', file: name, message });
  }
  if (read instanceof InputError) findings.push({ code: 'unreadable-sidecar', file: name, message: read.message });

  // Images are never changed, so a TIFF's wrong tags are outranked by a right position in the sidecar.
  const position = overridden && (override(name, undefined, target) ? target.affine : 'drop');
  const change: PamChange = { crs, noData, position };
  const optional = !(target.isNew || crs || lacksCrs || overridden);
  if (!read) draft.add(name, 'aux', 'create', fresh(change), optional);
  else if (!pam) draft.add(name, 'aux', 'replace', fresh(change));
  else draft.add(name, 'aux', overridden || otherCrs ? 'replace' : 'update', editPam(pam, change), optional);
}

export function planSidecars(draft: Draft, from: Inheritance, target: Target, findings: Finding[]): void {
  planAux(draft, from, target, findings);
  for (const { kind, from: source, content, nameFor } of from.copies) {
    const file = nameFor(target.image);
    const action = draft.addExact(file, kind, content, !target.isNew || draft.dir.at(file) !== undefined);
    if (action === 'replace')
      findings.push({ code: 'other-sidecar', file, message: `${file} differs from the base's ${source}.` });
  }
}
