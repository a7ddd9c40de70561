import { remember } from '../../common/collections.ts';
import type { GeoKeys } from '../headers/image-header.ts';
import { type Crs, crsFromEpsg, parseCrs, registry, withCode } from './crs.ts';

export const GEO_KEY = {
  modelType: 1024,
  citation: 1026,
  geographic: 2048,
  geographicCitation: 2049,
  datum: 2050,
  meridian: 2051,
  angularUnits: 2054,
  meridianLongitude: 2061,
  toWgs84: 2062,
  projected: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnits: 3076,
  unitSize: 3077,
  standardParallel: 3078,
};
export const USER_DEFINED = 32767;
export const METRE = 9001;
export const GEOGRAPHIC_MODEL = 2;

export function codeInKeys(keys: GeoKeys): number | undefined {
  const code = Number(keys[keys[GEO_KEY.modelType] === GEOGRAPHIC_MODEL ? GEO_KEY.geographic : GEO_KEY.projected]);
  return code > 0 && code < USER_DEFINED ? code : undefined;
}

const known = new Map<string, Crs | undefined>();

export function crsFromGeoKeys(keys: GeoKeys): Crs | undefined {
  return remember(known, JSON.stringify(keys), () => {
    const code = codeInKeys(keys);
    const plain = code === undefined ? undefined : crsFromEpsg(code);
    const units = keys[GEO_KEY.linearUnits];
    const usualUnits = units === undefined || plain?.unit === '°' || (units === METRE && plain?.unit === 'm');
    if (plain && (usualUnits || plain.unlisted)) return plain;
    if (code === undefined && keys[GEO_KEY.modelType] === undefined) return undefined;
    const crs = parseCrs(registry().definitionOfKeys(keys, code) ?? '');
    return crs && withCode(crs);
  });
}
