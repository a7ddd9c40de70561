// A GeoTIFF's CRS where its keys say more than a code.
import { toProj4 } from 'geotiff-geokeys-to-proj4';
import type { GeoKeys } from '../headers/image-header.ts';
import { projWords } from './essence.ts';
import { GEO_KEY, GEOGRAPHIC_MODEL, METRE, USER_DEFINED } from './geo-keys.ts';
import type { CrsTable } from './table.ts';

/** By EPSG's code. */
const UNITS: Record<number, [name: string, metres: number]> = {
  9001: ['metre', 1],
  9002: ['foot', 0.3048],
  9003: ['US survey foot', 1200 / 3937],
};
/** WKT's names for PROJ's methods. */
const METHODS: Record<string, string> = {
  tmerc: 'Transverse_Mercator',
  lcc: 'Lambert_Conformal_Conic_2SP',
  aea: 'Albers_Conic_Equal_Area',
  laea: 'Lambert_Azimuthal_Equal_Area',
  poly: 'Polyconic',
  cass: 'Cassini_Soldner',
  sterea: 'Oblique_Stereographic',
};
const PARAMETERS = {
  lat_0: 'latitude_of_origin',
  lon_0: 'central_meridian',
  lat_1: 'standard_parallel_1',
  lat_2: 'standard_parallel_2',
  k: 'scale_factor',
  k_0: 'scale_factor',
};
/** The library's names for the keys, which run on from these numbers. */
const KEY_NAMES: Record<number, string> = {
  1024: 'GTModelType GTRasterType',
  2048: 'GeographicType GeogCitation GeogGeodeticDatum GeogPrimeMeridian GeogLinearUnits GeogLinearUnitSize GeogAngularUnits GeogAngularUnitSize GeogEllipsoid GeogSemiMajorAxis GeogSemiMinorAxis GeogInvFlattening GeogAzimuthUnits GeogPrimeMeridianLong',
  3072: 'ProjectedCSType PCSCitation Projection ProjCoordTrans ProjLinearUnits ProjLinearUnitSize ProjStdParallel1 ProjStdParallel2 ProjNatOriginLong ProjNatOriginLat ProjFalseEasting ProjFalseNorthing ProjFalseOriginLong ProjFalseOriginLat ProjFalseOriginEasting ProjFalseOriginNorthing ProjCenterLong ProjCenterLat ProjCenterEasting ProjCenterNorthing ProjScaleAtNatOrigin ProjScaleAtCenter ProjAzimuthAngle ProjStraightVertPoleLong ProjRectifiedGridAngle',
};

function unitOfKeys(keys: GeoKeys): [string, number] | undefined {
  const size = Number(keys[GEO_KEY.unitSize]);
  return UNITS[Number(keys[GEO_KEY.linearUnits] ?? METRE)] ?? (size > 0 ? ['unknown', size] : undefined);
}

/** A listed CRS in other units. Its false origin stays where it is on the ground. */
function inUnits(code: number, wkt: string, [name, metres]: [string, number]): string {
  const last = [...wkt.matchAll(/UNIT\["[^"]*",([\d.]+)/g)].at(-1);
  const was = Number(last?.[1]);
  if (!last || Math.abs(was / metres - 1) < 1e-9) return `EPSG:${code}`;
  const start = wkt
    .slice(0, last.index)
    .replace(/("false_(?:easting|northing)",)([-\d.]+)/g, (_, lead, value) => lead + (Number(value) * was) / metres)
    .replace(/^PROJCS\["([^"]*)"/, `PROJCS["$1 in ${name}"`);
  return `${start}UNIT["${name}",${metres}]]`;
}

/** Those that the library was found to read as GDAL does. It gives wrong figures for others, with no warning. */
const TRUSTED = 'longlat utm tmerc lcc laea aea aeqd eqdc sterea cass gnom ortho poly robin sinu vandg nzmg cea'.split(
  ' ',
);
const METHOD_KEY = { mercator: 7, stereographic: 14, polar: 15, equirectangular: 17, southward: 27 };

type Words = Record<string, string | undefined>;

/** What has to be put right in the library's reading; nothing if it cannot be trusted at all. */
function corrections(keys: GeoKeys, { proj = '', k_0, lat_0 }: Words): Words | undefined {
  const [method, parallel] = [keys[GEO_KEY.method], keys[GEO_KEY.standardParallel]?.toString()];
  if (method === METHOD_KEY.mercator) return { lat_ts: parallel, lat_1: undefined, k_0: parallel ? undefined : k_0 };
  if (method === METHOD_KEY.equirectangular) return { lat_ts: parallel, lat_1: undefined };
  if (method === METHOD_KEY.polar) {
    const pole = 90 * Math.sign(Number(lat_0));
    const lat_ts = pole === Number(lat_0) ? undefined : lat_0;
    return { lat_0: String(pole), lat_ts, lon_0: String(keys[GEO_KEY.poleLongitude] ?? 0) };
  }
  return method === METHOD_KEY.stereographic || (TRUSTED.includes(proj) && method !== METHOD_KEY.southward)
    ? {}
    : undefined;
}

function projOf(keys: GeoKeys): Words {
  const named = Object.entries(KEY_NAMES).flatMap(([first, names]) =>
    names.split(' ').map((name, i) => [`${name}GeoKey`, keys[Number(first) + i]]),
  );
  const words = projWords(toProj4(Object.fromEntries(named.filter(([, value]) => value !== undefined))).proj4);
  const corrected = corrections(keys, words);
  const all = { ...words, ...corrected, towgs84: keys[GEO_KEY.toWgs84]?.toString() ?? words.towgs84 };
  return corrected ? Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)) : {};
}

/** WKT where the datum is a listed one, since PROJ text cannot name most datums. Nothing if the keys cannot be read. */
export function definitionFromKeys(keys: GeoKeys, code: number | undefined, table: CrsTable): string | undefined {
  const unit = unitOfKeys(keys);
  const listed = code === undefined ? undefined : table.byCode.get(code);
  if (listed) return unit ? inUnits(listed.code, listed.wkt, unit) : `EPSG:${code}`;
  // ArcGIS, and GDAL too, put WKT in a citation when the keys have no way to say it.
  const cited = /ESRI PE String = (.*\])/.exec(`${keys[GEO_KEY.projectedCitation]} ${keys[GEO_KEY.citation]}`)?.[1];
  if (cited && (keys[GEO_KEY.modelType] === USER_DEFINED || keys[GEO_KEY.method] === undefined)) return cited;
  const { axis: _axis, no_defs: _defs, ...words } = projOf(keys);
  const isProjected = words.proj !== 'longlat';
  if (!unit || !words.proj || isProjected === (keys[GEO_KEY.modelType] === GEOGRAPHIC_MODEL)) return undefined;
  const [unitName, metres] = unit;
  const geographic = table.byCode.get(Number(keys[GEO_KEY.geographic]))?.wkt;
  const zone =
    words.proj === 'utm'
      ? {
          proj: 'tmerc',
          lon_0: `${6 * Number(words.zone) - 183}`,
          k: '0.9996',
          x_0: '500000',
          y_0: words.south === undefined ? '0' : '1e7',
        }
      : {};
  const all: typeof words = { ...words, ...zone };
  const method =
    all.proj === 'lcc' && all.lat_2 === undefined ? 'Lambert_Conformal_Conic_1SP' : METHODS[all.proj ?? ''];
  if (!geographic || !method || keys[GEO_KEY.toWgs84] !== undefined) {
    const text = Object.entries(words).map(([key, value]) => (value ? `+${key}=${value}` : `+${key}`));
    return [...text, ...(isProjected ? [`+to_meter=${metres}`] : [])].join(' ');
  }
  const angles = Object.entries(PARAMETERS).filter(
    ([key]) => all[key] !== undefined && !(key === 'lat_1' && method.endsWith('1SP')),
  );
  const parameters = [
    ...angles.map(([key, name]) => [name, Number(all[key])]),
    ['false_easting', Number(all.x_0 ?? 0) / metres],
    ['false_northing', Number(all.y_0 ?? 0) / metres],
  ];
  const name = String(keys[GEO_KEY.citation] ?? 'unknown').replace(/[^ !#-~]/g, '');
  return `PROJCS["${name}",${geographic},PROJECTION["${method}"],${parameters.map(([key, value]) => `PARAMETER["${key}",${value}],`).join('')}UNIT["${unitName}",${metres}]]`;
}
