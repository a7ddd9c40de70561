// What is written beside a segment so that GDAL gives it a CRS and does not override its world file.

import { remember } from '../../common/collections.ts';
import { type AuxChange, editAux, newAux } from '../../formats/aux-write.ts';
import type { Crs } from '../../formats/crs/crs.ts';
import type { Finding } from '../../notes/notes.ts';
import { type AuxFaults, auxFaults, isOverriddenWithoutAux, needsPositionInAux, type Target } from './aux-faults.ts';
import type { Planning } from './plan-world-file.ts';

interface Sidecars {
  readonly findings: Finding[];
  /** The CRS that GDAL gives the image now. */
  readonly crs?: Crs;
}

/** The text of a new `.aux.xml` that holds only a CRS. It is cached because most segments get the same one. */
const auxTextByCrs = new Map<Crs, string>();

/** The text of a new `.aux.xml`. */
function newAuxText(change: AuxChange): string {
  const { crs, position, noData } = change;
  return crs && !position && !noData?.size ? remember(auxTextByCrs, crs, () => newAux(change)) : newAux(change);
}

/** Whether the edit removes ArcGIS's transform from the `.aux.xml`, as any change of CRS or position does. */
function dropsArcGisTransform({ existing, overridden, lacking, differing }: AuxFaults): boolean {
  return Boolean(existing.aux?.esri.length && (overridden ?? lacking ?? differing));
}

/** The edit that fixes these faults in an `.aux.xml`. */
function changeFor(faults: AuxFaults, target: Target, wanted: Crs | undefined): AuxChange {
  const { existing, overridden, differing, crsOnceEdited, noData, outdated } = faults;
  // We never change images or other programs' files. A wrong position in one is overridden by putting the right
  // position in the `.aux.xml`, which GDAL reads first.
  const holdsPosition = needsPositionInAux(target) || (overridden && isOverriddenWithoutAux(target, existing));
  let position: AuxChange['position'];
  if (holdsPosition) position = target.affine;
  else if (overridden) position = 'drop';
  const crsToSet = differing || !crsOnceEdited ? wanted : undefined;
  // ArcGIS stores the CRS inside its transform, so the CRS is written again when the transform is removed.
  const crs = dropsArcGisTransform(faults) ? (wanted ?? existing.aux?.esriCrs) : crsToSet;
  return { crs, noData, position, dropStatistics: outdated, dropNoData: outdated };
}

/** Adds a segment's `.aux.xml` to the plan: created, edited or left unchanged. */
function planAux(planning: Planning, target: Target): Sidecars {
  const { files, inherited } = planning;
  const faults = auxFaults(planning, target);
  const { crs, overridden, lacking, differing, unreadable } = faults;
  const { name, aux, broken } = faults.existing;
  const findings = [overridden, lacking, differing, unreadable].filter((finding) => finding !== undefined);
  if (!faults.needsEdit) {
    if (aux) files.add(name, 'aux', 'unchanged');
    return { findings, crs };
  }
  const change = changeFor(faults, target, inherited.crs);
  const optional = !target.isNew && !target.isMade && findings.length === 0;
  const replaces = Boolean(overridden ?? differing);
  const dropsTransform = dropsArcGisTransform(faults);
  if (dropsTransform && !replaces) {
    const message = `${name} holds an ArcGIS transform that hides the CRS.`;
    findings.push({ kind: 'other-sidecar', file: name, message });
  }
  if (aux) files.add(name, 'aux', replaces || dropsTransform ? 'replace' : 'update', editAux(aux, change), optional);
  else files.add(name, 'aux', broken ? 'replace' : 'create', newAuxText(change), optional);
  return { findings, crs };
}

/** Adds a segment's `.aux.xml`, and its copies of the tile's sidecars, to the plan. */
export function planSidecars(planning: Planning, target: Target): Sidecars {
  const { files, inherited } = planning;
  const sidecars = planAux(planning, target);
  for (const { kind, from, content, nameFor } of target.isExternallyPlaced ? [] : inherited.copies) {
    const file = nameFor(target.image);
    const optional = !target.isNew || files.dir.at(file) !== undefined;
    if (files.addExact(file, kind, content, optional) !== 'replace') continue;
    sidecars.findings.push({ kind: 'other-sidecar', file, message: `${file} differs from the base's ${from}.` });
  }
  return sidecars;
}
