// Builds the definition of a GeoTIFF's CRS when its keys hold more than a plain EPSG code.
import { toProj4 } from 'geotiff-geokeys-to-proj4';
import type { GeoKeys } from '../headers/image-header.ts';
import { GEO_KEY, GEOGRAPHIC_MODEL, METRE, USER_DEFINED } from './geo-key-numbers.ts';
import { parseProjOptions } from './parameters.ts';
import type { CrsTable } from './table.ts';

/** The name and length in metres of each linear unit, keyed by EPSG code. */
const UNITS: Record<number, [name: string, metres: number]> = {
  9001: ['metre', 1],
  9002: ['foot', 0.3048],
  9003: ['US survey foot', 1200 / 3937],
};
const [DEGREE, GRAD, GREENWICH] = [[9102, 9122], 9105, 8901] as const;

/** The GeoTIFF keys that can hold each projection parameter, in the order that GDAL tries them. */
const LATITUDE = [3081, 3085, 3089];
const LONGITUDE = [3095, 3080, 3084, 3088];
const SCALE = [3092, 3093];
/** Maps the WKT name of each projection parameter to the GeoTIFF keys that can hold its value. */
type Parameters = Record<string, readonly number[]>;
const FALSE_ORIGIN: Parameters = { false_easting: [3082, 3090, 3086], false_northing: [3083, 3091, 3087] };
const ORIGIN: Parameters = { latitude_of_origin: LATITUDE, central_meridian: LONGITUDE };
const SCALED: Parameters = { ...ORIGIN, scale_factor: SCALE };
const CENTRE: Parameters = { latitude_of_center: LATITUDE, longitude_of_center: LONGITUDE };
const PARALLELS: Parameters = { standard_parallel_1: [3078], standard_parallel_2: [3079] };
const TRUE_SCALE_PARALLEL: Parameters = { standard_parallel_1: [3078], central_meridian: LONGITUDE };

/** The supported projections, keyed by GeoTIFF's number for each. The tests check each one against GDAL. */
const METHODS: Record<number, [name: string, parameters: Parameters]> = {
  1: ['Transverse_Mercator', SCALED],
  7: ['Mercator_1SP', { central_meridian: LONGITUDE, scale_factor: SCALE }],
  8: ['Lambert_Conformal_Conic_2SP', { ...ORIGIN, ...PARALLELS }],
  9: ['Lambert_Conformal_Conic_1SP', SCALED],
  10: ['Lambert_Azimuthal_Equal_Area', CENTRE],
  11: ['Albers_Conic_Equal_Area', { ...CENTRE, ...PARALLELS }],
  12: ['Azimuthal_Equidistant', CENTRE],
  13: ['Equidistant_Conic', { ...CENTRE, ...PARALLELS }],
  14: ['Stereographic', SCALED],
  15: ['Polar_Stereographic', SCALED],
  16: ['Oblique_Stereographic', SCALED],
  17: ['Equirectangular', { ...ORIGIN, ...TRUE_SCALE_PARALLEL }],
  18: ['Cassini_Soldner', ORIGIN],
  19: ['Gnomonic', ORIGIN],
  21: ['Orthographic', ORIGIN],
  22: ['Polyconic', ORIGIN],
  23: ['Robinson', { longitude_of_center: LONGITUDE }],
  24: ['Sinusoidal', { longitude_of_center: LONGITUDE }],
  25: ['VanDerGrinten', { central_meridian: LONGITUDE }],
  26: ['New_Zealand_Map_Grid', ORIGIN],
  28: ['Cylindrical_Equal_Area', TRUE_SCALE_PARALLEL],
};
const MERCATOR = 7;
/** The EPSG code of WGS 72BE. GDAL 3.6 reads it as an unnamed datum, which puts it 17 m away. */
const MISREAD_BY_GDAL = 4324;
/** GeoTIFF's projection numbers, keyed by PROJ's names. Used when a projection is given by its EPSG code. */
const PROJ_METHODS: Record<string, number> = {
  tmerc: 1,
  lcc: 8,
  laea: 10,
  aea: 11,
  sterea: 16,
  cass: 18,
  poly: 22,
  nzmg: 26,
};
/** The key names that geotiff-geokeys-to-proj4 uses. Each list names consecutive keys, from the given number on. */
const KEY_NAMES: Record<number, string> = {
  1024: 'GTModelType GTRasterType',
  2048: 'GeographicType GeogCitation GeogGeodeticDatum GeogPrimeMeridian GeogLinearUnits GeogLinearUnitSize GeogAngularUnits GeogAngularUnitSize GeogEllipsoid GeogSemiMajorAxis GeogSemiMinorAxis GeogInvFlattening GeogAzimuthUnits GeogPrimeMeridianLong',
  3072: 'ProjectedCSType PCSCitation Projection ProjCoordTrans ProjLinearUnits ProjLinearUnitSize ProjStdParallel1 ProjStdParallel2 ProjNatOriginLong ProjNatOriginLat ProjFalseEasting ProjFalseNorthing ProjFalseOriginLong ProjFalseOriginLat ProjFalseOriginEasting ProjFalseOriginNorthing ProjCenterLong ProjCenterLat ProjCenterEasting ProjCenterNorthing ProjScaleAtNatOrigin ProjScaleAtCenter ProjAzimuthAngle ProjStraightVertPoleLong ProjRectifiedGridAngle',
};

function unitOfKeys(keys: GeoKeys): [string, number] | undefined {
  const size = Number(keys[GEO_KEY.unitSize]);
  return UNITS[Number(keys[GEO_KEY.linearUnits] ?? METRE)] ?? (size > 0 ? ['unknown', size] : undefined);
}

/**
 * The definition of an EPSG CRS converted to another unit. The false origin is converted too, so that it does not move.
 * Returns the plain code if the unit is already right.
 */
function inUnits(code: number, wkt: string, [name, metres]: [string, number]): string {
  const last = [...wkt.matchAll(/UNIT\["[^"]*",([\d.]+)/g)].at(-1);
  const oldMetres = Number(last?.[1]);
  if (!last || Math.abs(oldMetres / metres - 1) < 1e-9) return `EPSG:${code}`;
  const start = wkt
    .slice(0, last.index)
    .replace(
      /("false_(?:easting|northing)",)([-\d.]+)/g,
      (_, lead, value) => lead + (Number(value) * oldMetres) / metres,
    )
    .replace(/^PROJCS\["([^"]*)"/, `PROJCS["$1 in ${name}"`);
  return `${start}UNIT["${name}",${metres}]]`;
}

/**
 * Converts GeoTIFF keys to PROJ options with geotiff-geokeys-to-proj4, which knows EPSG's projections and ellipsoids by
 * code. The library misreads some explicit projection parameters, so callers pass none.
 */
function projOptionsOfKeys(keys: GeoKeys): Record<string, string | undefined> {
  const named = Object.entries(KEY_NAMES).flatMap(([first, names]) =>
    names.split(' ').map((name, i) => [`${name}GeoKey`, keys[Number(first) + i]]),
  );
  return parseProjOptions(toProj4(Object.fromEntries(named.filter(([, value]) => value !== undefined))).proj4);
}

/** Whether a key's value is an EPSG code, rather than missing or user-defined. */
function isCode(value: unknown): boolean {
  return Number(value) > 0 && Number(value) < USER_DEFINED;
}

/**
 * Expands a projection's EPSG code, such as 16059 for UTM zone 59, into the keys for its method and parameters. Returns
 * no keys if the projection is not supported.
 */
function keysOfProjection(keys: GeoKeys, metres: number): GeoKeys {
  const {
    proj = '',
    zone,
    south,
    axis = 'enu',
    ...options
  } = projOptionsOfKeys({ 1024: 1, 2048: 4326, [GEO_KEY.projection]: Number(keys[GEO_KEY.projection]) });
  if (proj === 'utm')
    return {
      3075: 1,
      3080: 6 * Number(zone) - 183,
      3092: 0.9996,
      3082: 5e5 / metres,
      3083: south === undefined ? 0 : 1e7 / metres,
    };
  const { lat_0 = 0, lon_0 = 0, lat_1 = 0, lat_2, k_0 = options.k ?? 1, x_0 = 0, y_0 = 0 } = options;
  const method = proj === 'lcc' && lat_2 === undefined ? 9 : PROJ_METHODS[proj];
  if (!method || !/^(?:en|ne)/.test(axis)) return {};
  return {
    3075: method,
    3081: lat_0,
    3080: lon_0,
    3078: lat_1,
    3079: lat_2 ?? 0,
    3092: k_0,
    3082: Number(x_0) / metres,
    3083: Number(y_0) / metres,
  };
}

/** Makes a name safe to quote in WKT, by removing double quotes and everything but printable ASCII. */
function sanitiseName(text: unknown): string {
  return String(text ?? 'unknown').replace(/[^ !#-~]/g, '');
}

/**
 * Builds the WKT of a geographic CRS that has no known code, from its ellipsoid, its shift to WGS 84 and the datum name
 * in its citation. Returns undefined if the keys do not define it reliably.
 */
function customGeographicWkt(keys: GeoKeys, table: CrsTable): string | undefined {
  const { a, b, rf } = projOptionsOfKeys({
    ...Object.fromEntries(Object.entries(keys).filter(([key]) => Number(key) < 3072)),
    1024: GEOGRAPHIC_MODEL,
  });
  const flattening = Number(keys[2059] ?? rf ?? (a === b ? 0 : Number(a) / (Number(a) - Number(b))));
  const inDegrees = DEGREE.some((code) => code === (keys[GEO_KEY.angularUnits] ?? code));
  const meridian = keys[GEO_KEY.meridian] ?? USER_DEFINED;
  if (!(Number(a) > 0) || !Number.isFinite(flattening) || !inDegrees || (isCode(meridian) && meridian !== GREENWICH))
    return undefined;
  const shift = keys[GEO_KEY.toWgs84];
  const cited = /Datum = ([^|]*)/.exec(String(keys[GEO_KEY.geographicCitation]))?.[1];
  // A code that our registry lacks could have any shift. On the GRS 80 or WGS 84 ellipsoid, the shift is almost zero.
  const isUnlisted = isCode(keys[GEO_KEY.geographic]) || isCode(keys[GEO_KEY.datum]);
  if (isUnlisted && shift === undefined && Number(a) !== 6378137) return undefined;
  const listed = table.entriesOnDatum(table.datumOf(`DATUM["${cited}"`)).length > 0;
  const datum = `DATUM["${listed ? sanitiseName(cited) : 'unknown'}",SPHEROID["unknown",${a},${flattening}]${shift === undefined ? '' : `,TOWGS84[${shift}]`}]`;
  const longitude = Number(keys[GEO_KEY.meridianLongitude] ?? 0);
  return `GEOGCS["unknown",${datum},PRIMEM["${longitude ? 'unknown' : 'Greenwich'}",${longitude}],UNIT["degree",0.0174532925199433]]`;
}

/** The WKT of the geographic CRS in a GeoTIFF's keys, or undefined if it cannot be read reliably. */
function geographicWkt(keys: GeoKeys, table: CrsTable): string | undefined {
  const code = keys[GEO_KEY.geographic];
  const datum = Number(keys[GEO_KEY.datum]);
  if (code === MISREAD_BY_GDAL) return undefined;
  // EPSG's older datums are numbered 2000 above their CRSs. GDAL misreads early satellite datums and other meridians.
  const ofDatum =
    datum > 6000 && ![6322, 6324, 6740, 6760].includes(datum) ? table.byCode.get(datum - 2000) : undefined;
  const usable = ofDatum?.wkt.startsWith('GEOGCS') && ofDatum.wkt.includes('Greenwich');
  const listed = isCode(code) ? table.byCode.get(Number(code)) : usable && ofDatum;
  // GDAL ignores a shift in the keys if it knows the datum.
  return listed ? listed.wkt : customGeographicWkt(keys, table);
}

/**
 * Writes a projection's WKT PARAMETER entries. Angles are converted from degrees, which is how GDAL 3.6 reads the keys,
 * to the geographic CRS's own unit. A missing scale is 1, and any other missing value is 0.
 */
function parametersOf(keys: GeoKeys, parameterKeys: Parameters, degreesPerUnit: number): string[] {
  return Object.entries({ ...parameterKeys, ...FALSE_ORIGIN }).map(([name, keyNumbers]) => {
    const value = Number(
      keyNumbers.map((key) => keys[key]).find((each) => each !== undefined) ?? Number(keyNumbers === SCALE),
    );
    return `PARAMETER["${name}",${keyNumbers === SCALE || name in FALSE_ORIGIN ? value : value / degreesPerUnit}]`;
  });
}

/** The CRS that a GeoTIFF's keys describe, or undefined if they cannot be read. */
export function definitionFromKeys(given: GeoKeys, code: number | undefined, table: CrsTable): string | undefined {
  const unit = unitOfKeys(given);
  const listed = code === undefined ? undefined : table.byCode.get(code);
  if (listed) return unit ? inUnits(listed.code, listed.wkt, unit) : `EPSG:${code}`;
  // ArcGIS, and GDAL too, put WKT in a citation when the keys cannot express the CRS.
  const cited = /ESRI PE String = (.*\])/.exec(`${given[GEO_KEY.projectedCitation]} ${given[GEO_KEY.citation]}`)?.[1];
  if (cited && (given[GEO_KEY.modelType] === USER_DEFINED || given[GEO_KEY.method] === undefined)) return cited;
  const geographic = geographicWkt(given, table);
  if (!geographic || given[GEO_KEY.modelType] === GEOGRAPHIC_MODEL) return geographic;
  if (!unit) return undefined;

  const byCode = given[GEO_KEY.method] === undefined && isCode(given[GEO_KEY.projection]);
  const keys = byCode ? keysOfProjection(given, unit[1]) : given;
  const hasParallel = keys[GEO_KEY.method] === MERCATOR && keys[GEO_KEY.standardParallel] !== undefined;
  const [method, parameterKeys] = hasParallel
    ? ['Mercator_2SP', TRUE_SCALE_PARALLEL]
    : (METHODS[Number(keys[GEO_KEY.method])] ?? []);
  const knownAngles = [...DEGREE, GRAD].some((each) => each === (given[GEO_KEY.angularUnits] ?? each));
  if (!parameterKeys || !knownAngles) return undefined;
  const parameters = parametersOf(keys, parameterKeys, /UNIT\["grad/i.test(geographic) ? 0.9 : 1);
  return `PROJCS["${sanitiseName(given[GEO_KEY.citation])}",${geographic},PROJECTION["${method}"],${parameters},UNIT["${unit[0]}",${unit[1]}]]`;
}
