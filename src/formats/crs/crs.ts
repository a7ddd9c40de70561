import { remember } from '../../common/collections.ts';
import { onDemand } from '../../common/dist.ts';
import { InputError } from '../../common/errors.ts';
import { fitsXml } from '../../common/text.ts';
import type { Unit } from '../../geo/measure.ts';

/** A coordinate reference system, kept as the text that GDAL will be given. */
export interface Crs {
  /** The text that defines the CRS: WKT, PROJ text, or a code such as `EPSG:2193`. */
  readonly definition: string;
  readonly name: string;
  readonly epsg?: number;
  readonly unit?: Unit;
  /** Whether the CRS's code is missing from our copy of the EPSG registry. */
  readonly unlisted?: boolean;
  /** GDAL's `dataAxisToSRSAxisMapping`, where the source had one. */
  readonly axisMapping?: string;
}

/** Common codes and their units, so that most runs need not load the EPSG registry. */
const WELL_KNOWN: Record<number, [string, Unit]> = {
  2193: ['NZGD2000 / New Zealand Transverse Mercator 2000', 'm'],
  3857: ['WGS 84 / Pseudo-Mercator', 'm'],
  4167: ['NZGD2000', '°'],
  4326: ['WGS 84', '°'],
  27200: ['NZGD49 / New Zealand Map Grid', 'm'],
  27700: ['OSGB36 / British National Grid', 'm'],
};

/** The name and unit of a common CRS or a WGS 84 UTM zone, or undefined for any other code. */
function wellKnown(epsg: number): [string, Unit] | undefined {
  const hemisphere = Math.floor(epsg / 100);
  const zone = epsg % 100;
  const utm = (hemisphere === 326 || hemisphere === 327) && zone >= 1 && zone <= 60;
  return utm ? [`WGS 84 / UTM zone ${zone}${hemisphere === 326 ? 'N' : 'S'}`, 'm'] : WELL_KNOWN[epsg];
}

/** The EPSG registry and the libraries that go with it, which are loaded only if they are needed. */
export function registry(): typeof import('./crs-registry.ts') {
  return onDemand('crs-registry');
}

export function crsFromEpsg(epsg: number): Crs {
  const definition = `EPSG:${epsg}`;
  const known = wellKnown(epsg);
  const wkt = known ? undefined : registry().wktOf(epsg);
  const [name, unit] = known ?? (wkt ? [registry().nameOf(epsg), wktUnit(wkt)] : [definition]);
  return { definition, name, epsg, unit, unlisted: !known && !wkt };
}

/** Parses a CRS that the user typed: a code, WKT or PROJ text. */
export function parseTypedCrs(text: string): Crs {
  const epsg = Number(/^(?:epsg\s*:{0,2}\s*)?(\d{4,5})$/i.exec(text.trim())?.[1]);
  if (epsg >= 1024 && epsg <= 32767) return crsFromEpsg(epsg);
  const crs = /^epsg/i.test(text.trim()) ? undefined : parseCrs(text);
  if (crs) return withCode(crs);
  throw new InputError(
    `"${text}" is not an EPSG code. Give one such as EPSG:3857 or 2193, or else WKT, PROJ text or a .prj file.`,
  );
}

function projUnit(text: string): Unit | undefined {
  if (/\+proj=l(?:onglat|atlong)/.test(text)) return '°';
  if (/\+units=(?:us-)?ft|\+to_meter=0\.3048/.test(text)) return 'ft';
  return /\+units=m\b/.test(text) || !/\+(?:units|to_meter)=/.test(text) ? 'm' : undefined;
}

/** The unit of a WKT's coordinates, taken from its last UNIT. Undefined unless it is metres, feet or degrees. */
function wktUnit(wkt: string): Unit | undefined {
  const last = [...wkt.matchAll(/UNIT\s*\[\s*"([^"]*)"/gi)].at(-1)?.[1] ?? '';
  if (/^(?:m|met(?:re|er)s?)$/i.test(last)) return 'm';
  if (/f(?:oo|ee)t/i.test(last)) return 'ft';
  return /degree/i.test(last) ? '°' : undefined;
}

/** Makes a label from the projection method, for a CRS whose WKT gives it no name. */
function describeUnnamed(wkt: string): string {
  const method = /(?:PROJECTION|METHOD)\s*\[\s*"([^"]+)"/i.exec(wkt)?.[1];
  return `${method?.replaceAll('_', ' ') ?? 'a CRS'} with no name of its own`;
}

/** Parses the text of an `<SRS>` or a `.prj`. Undefined if it is in no form that GDAL reads. */
export function parseCrs(text: string, axisMapping?: string): Crs | undefined {
  const definition = text.trim().replaceAll('\u00a0', ' ');
  const code = /^(?:EPSG:|urn:ogc:def:crs:EPSG:[\d.]*:)(\d+)$/i.exec(definition)?.[1];
  if (code) return { ...crsFromEpsg(Number(code)), axisMapping };
  if (/^\+proj=[ -~]+$/.test(definition))
    return { definition, name: definition, unit: projUnit(definition), axisMapping };
  if (/^[A-Z]+:[\w.:+]+$/.test(definition)) return { definition, name: definition, axisMapping };
  const name = /^(?:ESRI::)?[A-Z_]*(?:CS|CRS)\s*\[\s*(?:[A-Z]+\s*\[\s*)*"([^"]*)"/i.exec(definition)?.[1];
  const withoutStrings = definition.replace(/"[^"]*"/g, '');
  if (
    name === undefined ||
    !fitsXml(definition) ||
    withoutStrings.split('[').length !== withoutStrings.split(']').length
  )
    return undefined;
  const epsg = /(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/i.exec(definition)?.[1];
  return {
    definition,
    name: /^(?:unknown|unnamed|)$/i.test(name) ? describeUnnamed(definition) : name.replaceAll('_', ' '),
    epsg: epsg === undefined ? undefined : Number(epsg),
    unit: wktUnit(definition),
    axisMapping,
  };
}

/** The CRS's name for display, followed by its EPSG code if it has one. */
export function crsLabel({ name, epsg, definition }: Crs): string {
  return epsg === undefined || name === definition ? name : `${name} (EPSG:${epsg})`;
}

const withCodeCache = new Map<string, Crs>();

/**
 * Replaces a CRS that states no EPSG code with the equivalent EPSG CRS, so that QGIS shows the code. Returns the CRS
 * unchanged if no code matches or its axes are swapped.
 */
export function withCode(crs: Crs): Crs {
  if (crs.epsg !== undefined) return crs;
  return remember(withCodeCache, `${crs.axisMapping}\n${crs.definition}`, () => {
    const epsg = registry().epsgCodeOf(crs.definition);
    return epsg === undefined || isSwapped(crs) ? crs : crsFromEpsg(epsg);
  });
}

function isSwapped({ definition, axisMapping }: Crs): boolean {
  return axisMapping !== undefined && registry().isSwapped(definition, axisMapping);
}

/** Whether two CRSs have the same method, datum, parameters, units and axes, whatever they are called. */
export function sameCrs(a: Crs, b: Crs): boolean {
  if (a.axisMapping !== b.axisMapping && isSwapped(a) !== isSwapped(b)) return false;
  return a.definition === b.definition || registry().sameDefinition(a.definition, b.definition);
}

/** Returns a function for grouping CRSs. It maps each CRS to the first equivalent one that it was given. */
export function firstOfSameCrs(): (crs: Crs) => Crs {
  const seen: Crs[] = [];
  return (crs) => {
    const first = seen.find((other) => sameCrs(other, crs));
    if (!first) seen.push(crs);
    return first ?? crs;
  };
}
