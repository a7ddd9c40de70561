// The CRS functions that need the EPSG registry, or a parser for WKT or GeoTIFF keys. This module is loaded on demand.

import fs from 'node:fs';
import zlib from 'node:zlib';
import { remember } from '../../common/collections.ts';
import { distFile } from '../../common/dist.ts';
import type { GeoKeys } from '../headers/image-header.ts';
import { axisDirectionsIn, type CrsParameters, parseParameters, sameParameters } from './parameters.ts';
import { sameDatum } from './shift.ts';
import { CrsTable, crsNameIn, datumNameIn, methodNameIn, normaliseName, type RegistryEntry } from './table.ts';
import { definitionFromKeys } from './user-defined.ts';

const table = new CrsTable(zlib.gunzipSync(fs.readFileSync(distFile('crs-table.gz'))).toString());
const parametersCache = new Map<string, CrsParameters | undefined>();
const codesCache = new Map<string, number[]>();

export function wktOf(code: number): string | undefined {
  return table.byCode.get(code)?.wkt;
}

export function nameOf(code: number): string {
  return table.byCode.get(code)?.name ?? `EPSG:${code}`;
}

export function definitionOfKeys(keys: GeoKeys, code: number | undefined): string | undefined {
  return definitionFromKeys(keys, code, table);
}

function cachedParameters(text: string): CrsParameters | undefined {
  return remember(parametersCache, text, () => parseParameters(text, table));
}

/** The code that a definition states, such as `EPSG:2193`: either the whole text, or the authority that ends a WKT. */
function statedCode(text: string): string | undefined {
  const [, authority, code] =
    /^(\w+):(\w+)$/.exec(text) ?? /(?:AUTHORITY|ID)\s*\[\s*"(\w+)"\s*,\s*"?(\w+)"?\s*\]\s*\]$/.exec(text) ?? [];
  return authority && `${authority.toUpperCase()}:${code}`;
}

function registryEntryFor(text: string | undefined): RegistryEntry | undefined {
  return table.byCode.get(Number(/^EPSG:(\d+)$/.exec(text ?? '')?.[1]));
}

/** Whether a WKT has the same CRS name as a registry entry, in either EPSG's or ESRI's spelling. */
function isNamedAs(text: string, { name, esriWkt }: RegistryEntry): boolean {
  return [normaliseName(name), crsNameIn(esriWkt)].includes(crsNameIn(text));
}

/**
 * The parameters of a definition, or an empty list if it cannot be parsed. An EPSG code gives up to two sets: one from
 * GDAL's WKT and one from ESRI's.
 */
function parameterVariants(text: string): CrsParameters[] {
  const listed = registryEntryFor(text);
  const all = (listed ? [listed.wkt, listed.esriWkt] : [text]).flatMap(
    (each) => (each && cachedParameters(each)) || [],
  );
  // GDAL takes the axes that a text leaves out from the CRS whose code or name it has.
  const byName = (): RegistryEntry | undefined =>
    table.entriesOnDatum(table.datumOf(text)).find((each) => each.axes && isNamedAs(text, each));
  const named = listed ?? (axisDirectionsIn(text) ? undefined : (registryEntryFor(statedCode(text)) ?? byName()));
  return named?.axes ? all.map((each) => ({ ...each, axes: named.axes })) : all;
}

/** The code of every EPSG CRS that is equivalent to the definition. */
function matchingCodes(text: string): number[] {
  return remember(codesCache, text, () => {
    const [ours] = parameterVariants(text);
    if (!ours) return [];
    const fits = ({ code }: RegistryEntry): boolean =>
      parameterVariants(`EPSG:${code}`).some((other) => sameParameters(ours, other, table));
    return table
      .entriesOnDatum(ours.datum.name)
      .filter(fits)
      .map(({ code }) => code);
  });
}

/** Whether the `dataAxisToSRSAxisMapping` in `mapping` makes GDAL read a world file's X as northing or latitude. */
export function isSwapped(text: string, mapping: string): boolean {
  const listed = registryEntryFor(text);
  const usual = listed && listed.wkt !== listed.esriWkt && !listed.axes && !/stere|laea|aeqd/.test(listed.method);
  const order = usual ? axisDirectionsIn(listed.wkt) || 'ne' : axisDirectionsIn(text);
  return `${order} ${mapping.replace(/\s/g, '').slice(0, 3)}`.match(/^(?:ne 1,2|en 2,1)$/) !== null;
}

/**
 * The EPSG code that is equivalent to a definition, if any. Among several, it prefers one with the same method, then
 * one that is not deprecated, then one with the same name, then the lowest.
 */
export function epsgCodeOf(text: string): number | undefined {
  // Replacing the text with a code would lose any explicit datum shift, grid or vertical CRS.
  if (/TOWGS84(?:\[|=)[^\]+]*[1-9]|nadgrids=[^@]|COMPD_CS|VERTCS/i.test(text)) return undefined;
  const [ours] = parameterVariants(text);
  const hasSameMethod = (code: number): boolean => ours?.method === parameterVariants(`EPSG:${code}`)[0]?.method;

  const rank = (each: RegistryEntry): number =>
    4 * Number(!hasSameMethod(each.code)) + Number(!isNamedAs(text, each)) + 2 * Number(each.deprecated);
  const listed = matchingCodes(text).flatMap((code) => table.byCode.get(code) ?? []);
  return listed.sort((a, b) => rank(a) - rank(b))[0]?.code;
}

/** A WKT's method, datum and numbers as one string, for comparing CRSs that cannot be parsed, such as local grids. */
function numericFingerprint(text: string): string {
  return `${methodNameIn(text)} ${datumNameIn(text)} ${(text.replace(/"[^"]*"|(?:AUTHORITY|ID|ORDER|CS)\s*\[[^\]]*\]/g, '').match(/-?\d[\d.]*(?:e[-+]?\d+)?/gi) ?? []).map(Number)}`;
}

/** Whether two definitions (codes, WKT or PROJ text) describe the same CRS. */
export function sameDefinition(a: string, b: string): boolean {
  const first = parameterVariants(a);
  const second = parameterVariants(b);
  if (first.some((one) => second.some((other) => sameParameters(one, other, table)))) return true;
  const one = first[0];
  const other = second[0];
  if (one?.datum.shift && other?.datum.shift && !sameDatum(one.datum, other.datum, table)) return false;
  const sameCode = statedCode(a) !== undefined && statedCode(a) === statedCode(b);
  const isWkt = (text: string): boolean => text.includes('[');
  if (first.length === 0 || second.length === 0)
    return sameCode || (isWkt(a) && isWkt(b) && numericFingerprint(a) === numericFingerprint(b));
  // WKT 2 has names for projections and their parameters that the older wordings do not share.
  if (sameCode && [a, b].some((text) => /^\w+CRS/.test(text)))
    return first[0]?.values.x0?.toFixed(1) === second[0]?.values.x0?.toFixed(1);
  const codesFor = (text: string): number[] =>
    matchingCodes((/^\w+CRS/.test(text) && statedCode(text)?.startsWith('EPSG:') && statedCode(text)) || text);
  return codesFor(a).some((code) => codesFor(b).includes(code));
}

/**
 * Finds the EPSG codes whose names match every word of the text, either as a part of the name or by its initials:
 * `nztm` finds New Zealand Transverse Mercator.
 */
export function searchByName(text: string, limit: number): number[] {
  const words = text.split(/\s+/).map(normaliseName).filter(Boolean);
  const scored = [...table.byCode.values()].flatMap(({ code, name, esriWkt, deprecated }) => {
    const initials =
      name
        .replace(/^.* \/ /, '')
        .match(/\b[a-z]|\d+/gi)
        ?.join('')
        .toLowerCase() ?? '';
    const names = `${normaliseName(name)} ${crsNameIn(esriWkt)}`;
    const found = words.length > 0 && words.every((word) => names.includes(word) || initials.startsWith(word));
    return found ? { code, rank: 1000 * Number(deprecated || name.includes(' + ')) + name.length } : [];
  });
  return scored
    .sort((a, b) => a.rank - b.rank)
    .slice(0, limit)
    .map(({ code }) => code);
}
