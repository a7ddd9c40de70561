import { remember } from '../../common/collections.ts';
import type { GeoKeys } from '../headers/image-header.ts';
import { type Crs, crsFromEpsg, parseCrs, registry, withCode } from './crs.ts';
import { GEO_KEY, GEOGRAPHIC_MODEL, METRE, USER_DEFINED } from './geo-key-numbers.ts';

/** The EPSG code that GeoTIFF keys give for the CRS, or undefined if it is missing or user-defined. */
function codeInKeys(keys: GeoKeys): number | undefined {
  const code = Number(keys[keys[GEO_KEY.modelType] === GEOGRAPHIC_MODEL ? GEO_KEY.geographic : GEO_KEY.projected]);
  return code > 0 && code < USER_DEFINED ? code : undefined;
}

const crsCache = new Map<string, Crs | undefined>();

/** The CRS that a GeoTIFF's keys describe, or undefined if they describe none that can be read. */
export function crsFromGeoKeys(keys: GeoKeys): Crs | undefined {
  return remember(crsCache, JSON.stringify(keys), () => {
    const code = codeInKeys(keys);
    const epsgCrs = code === undefined ? undefined : crsFromEpsg(code);
    const units = keys[GEO_KEY.linearUnits];
    const hasDefaultUnits = units === undefined || epsgCrs?.unit === '°' || (units === METRE && epsgCrs?.unit === 'm');
    if (epsgCrs && (hasDefaultUnits || epsgCrs.unlisted)) return epsgCrs;
    if (code === undefined && keys[GEO_KEY.modelType] === undefined) return undefined;
    const crs = parseCrs(registry().definitionOfKeys(keys, code) ?? '');
    return crs && withCode(crs);
  });
}
