import { unique } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { fitsXml } from '../common/text.ts';
import type { Unit } from '../geo/measure.ts';

/** A coordinate reference system, kept as the text that GDAL will be given. */
export interface Crs {
  /** WKT, or `EPSG:2193`. */
  readonly definition: string;
  readonly name: string;
  readonly epsg?: number;
  readonly unit?: Unit;
  /** GDAL's `dataAxisToSRSAxisMapping`, where the source had one. */
  readonly axisMapping?: string;
}

const WELL_KNOWN: Record<number, [string, Unit]> = {
  2193: ['NZGD2000 / New Zealand Transverse Mercator 2000', 'm'],
  3857: ['WGS 84 / Pseudo-Mercator', 'm'],
  4167: ['NZGD2000', '°'],
  4326: ['WGS 84', '°'],
  27200: ['NZGD49 / New Zealand Map Grid', 'm'],
  27700: ['OSGB36 / British National Grid', 'm'],
};

function wellKnown(epsg: number): [string, Unit] | undefined {
  const [hemisphere, zone] = [Math.floor(epsg / 100), epsg % 100];
  const utm = (hemisphere === 326 || hemisphere === 327) && zone >= 1 && zone <= 60;
  return utm ? [`WGS 84 / UTM zone ${zone}${hemisphere === 326 ? 'N' : 'S'}`, 'm'] : WELL_KNOWN[epsg];
}

export function crsFromEpsg(epsg: number): Crs {
  const definition = `EPSG:${epsg}`;
  const [name, unit] = wellKnown(epsg) ?? [definition];
  return { definition, name, epsg, unit };
}

/** What a person types for `--crs`. */
export function parseEpsg(text: string): Crs {
  const epsg = Number(/^(?:epsg\s*:{0,2}\s*)?(\d{4,5})$/i.exec(text.trim())?.[1]);
  if (epsg >= 1024 && epsg <= 32767) return crsFromEpsg(epsg);
  throw new InputError(`"${text}" is not an EPSG code. Give one such as EPSG:3857 or 2193.`);
}

function wktUnit(wkt: string): Unit | undefined {
  const last = [...wkt.matchAll(/UNIT\s*\[\s*"([^"]*)"/gi)].at(-1)?.[1] ?? '';
  if (/^(?:m|met(?:re|er)s?)$/i.test(last)) return 'm';
  if (/f(?:oo|ee)t/i.test(last)) return 'ft';
  return /degree/i.test(last) ? '°' : undefined;
}

/** The text of an `<SRS>` or a `.prj`; nothing if it is no form that GDAL reads. */
export function parseCrs(text: string, axisMapping?: string): Crs | undefined {
  const definition = text.trim().replaceAll('\u00a0', ' ');
  const code = /^(?:EPSG:|urn:ogc:def:crs:EPSG:[\d.]*:)(\d+)$/i.exec(definition)?.[1];
  if (code) return { ...crsFromEpsg(Number(code)), axisMapping };
  if (/^(?:\+proj=[ -~]+|(?:[A-Z]+:[\w.:+]+))$/.test(definition)) return { definition, name: definition, axisMapping };
  const name = /^(?:ESRI::)?[A-Z_]*(?:CS|CRS)\s*\[\s*(?:[A-Z]+\s*\[\s*)*"([^"]*)"/i.exec(definition)?.[1];
  const bare = definition.replace(/"[^"]*"/g, '');
  if (name === undefined || !fitsXml(definition) || bare.split('[').length !== bare.split(']').length) return undefined;
  const epsg = /(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/i.exec(definition)?.[1];
  return {
    definition,
    name: name.replaceAll('_', ' '),
    epsg: epsg === undefined ? undefined : Number(epsg),
    unit: wktUnit(definition),
    axisMapping,
  };
}

export function crsLabel({ name, epsg, definition }: Crs): string {
  return epsg === undefined || name === definition ? name : `${name} (EPSG:${epsg})`;
}

/** The ellipsoid, projection and unit figures of a WKT, which survive GDAL rewriting its names. */
function figures(wkt: string): string {
  const bare = wkt.replace(/"[^"]*"/g, '').replace(/\b(?:AUTHORITY|ID|TOWGS84|BBOX|ORDER|CS)\s*\[[^\]]*\]/g, '');
  const numbers = (bare.match(/(?<=,\s{0,9})-?\d[\d.]*(?:e[-+]?\d+)?/gi) ?? []).map(Number);
  return unique(numbers.filter((n) => n !== 0 && n !== 1).map((n) => n.toPrecision(11)))
    .sort()
    .join();
}

/** Without a copy of the EPSG registry, a code and a WKT that carries no code count as different. */
export function sameCrs(a: Crs, b: Crs): boolean {
  if (a.definition === b.definition) return true;
  if (a.epsg !== undefined && b.epsg !== undefined) return a.epsg === b.epsg;
  const first = figures(a.definition);
  return first !== '' && first === figures(b.definition);
}
