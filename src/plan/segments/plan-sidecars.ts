// What is written beside a segment so that GDAL gives it a CRS and does not override its world file.

import { remember } from '../../common/collections.ts';
import { type AuxChange, editAux, newAux } from '../../formats/aux-write.ts';
import type { Crs } from '../../formats/crs/crs.ts';
import type { Finding } from '../../notes/notes.ts';
import { type AuxFaults, auxFaults, isOverriddenWithoutAux, needsPositionInAux, type Target } from './aux-faults.ts';
import type { Planning } from './plan-world-file.ts';

interface Sidecars {
  readonly findings: Finding[];
  /** What GDAL gives the image now. */
  readonly crs?: Crs;
}

/** Most segments of most tiles get the very same new file. */
const crsOnly = new Map<Crs, string>();

function freshAux(change: AuxChange): string {
  const { crs, position, noData } = change;
  return crs && !position && !noData?.size ? remember(crsOnly, crs, () => newAux(change)) : newAux(change);
}

/** ArcGIS's transform goes whenever the CRS or the position is changed. */
function losesEsri({ existing, overridden, lacking, differing }: AuxFaults): boolean {
  return Boolean(existing.aux?.esri.length && (overridden ?? lacking ?? differing));
}

function changeFor(faults: AuxFaults, target: Target, wanted: Crs | undefined): AuxChange {
  const { existing, overridden, differing, crsOnceEdited, noData, outdated } = faults;
  // Images and other programs' files are never changed, so a wrong position in one is outranked by a right one here.
  const holdsPosition = needsPositionInAux(target) || (overridden && isOverriddenWithoutAux(target, existing));
  const position = holdsPosition ? target.affine : overridden && 'drop';
  const usual = differing || !crsOnceEdited ? wanted : undefined;
  // Its CRS must not go with ArcGIS's transform.
  const crs = losesEsri(faults) ? (wanted ?? existing.aux?.esriCrs) : usual;
  return { crs, noData, position, dropStatistics: outdated, dropNoData: outdated };
}

function planAux(planning: Planning, target: Target): Sidecars {
  const { files, inherited } = planning;
  const faults = auxFaults(planning, target);
  const {
    existing: { name, aux, broken },
    crs,
    overridden,
    lacking,
    differing,
    unreadable,
  } = faults;
  const findings = [overridden, lacking, differing, unreadable].filter((finding) => finding !== undefined);
  if (!faults.needsEdit) {
    if (aux) files.add(name, 'aux', 'unchanged');
    return { findings, crs };
  }
  const change = changeFor(faults, target, inherited.crs);
  const optional = !target.isNew && !target.isMade && findings.length === 0;
  const replaces = Boolean(overridden ?? differing);
  if (losesEsri(faults) && !replaces)
    findings.push({
      kind: 'other-sidecar',
      file: name,
      message: `${name} holds an ArcGIS transform that hides the CRS.`,
    });
  if (aux) files.add(name, 'aux', replaces || losesEsri(faults) ? 'replace' : 'update', editAux(aux, change), optional);
  else files.add(name, 'aux', broken ? 'replace' : 'create', freshAux(change), optional);
  return { findings, crs };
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
