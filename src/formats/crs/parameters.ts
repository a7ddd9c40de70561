// Reduces WKT or PROJ text to the parameters that define a CRS, so that different spellings can be compared.

import parseWkt from 'wkt-parser';
import { type Datum, sameDatum } from './shift.ts';
import { type CrsTable, methodNameIn, rawMethodNameIn } from './table.ts';

/**
 * The parameters that define a CRS.
 *
 * @example `EPSG:2193` and ArcGIS's `NZGD_2000_New_Zealand_Transverse_Mercator` both mean tmerc at 173° on NZGD2000.
 */
export interface CrsParameters {
  readonly method: string;
  readonly datum: Datum;
  /** The directions of X and Y, as in `RegistryEntry.axes`. */
  readonly axes: string;
  /** The non-zero numeric parameters, with angles in degrees and lengths in metres. */
  readonly values: Readonly<Record<string, number>>;
}

const DEGREES_PER_RADIAN = 180 / Math.PI;
const WGS84 = { a: 6378137, rf: 298.257223563 };
/** The semi-major axis (`a`, in metres) and inverse flattening (`rf`) of each ellipsoid, keyed by PROJ's name. */
const ELLIPSOIDS: Record<string, { a: number; rf: number }> = {
  wgs84: WGS84,
  grs80: { a: 6378137, rf: 298.257222101 },
  clrk66: { a: 6378206.4, rf: 294.978698214 },
  intl: { a: 6378388, rf: 297 },
  airy: { a: 6377563.396, rf: 299.3249646 },
  bessel: { a: 6377397.155, rf: 299.1528128 },
  krass: { a: 6378245, rf: 298.3 },
};
const PROJ_DATUMS: Record<string, [datum: string, ellipsoid: string]> = {
  wgs84: ['wgs1984', 'wgs84'],
  nad83: ['northamericandatum1983', 'grs80'],
  nad27: ['northamericandatum1927', 'clrk66'],
};
const PROJ_UNITS: Record<string, number> = { m: 1, ft: 0.3048, 'us-ft': 1200 / 3937, km: 1000 };
/** PROJ's names for the methods that the registry does not show under all of their names. */
const METHODS: Record<string, string> = {
  rectifiedskeworthomorphiccenter: 'omerc',
  rectifiedskeworthomorphicnaturalorigin: 'omerc',
  hotineobliquemercatorazimuthnaturalorigin: 'omerc',
  hotineobliquemercatorvarianta: 'omerc',
  hotineobliquemercatorvariantb: 'omerc',
  hotineobliquemercatorazimuthcenter: 'omerc',
  equidistantcylindrical: 'eqc',
  equirectangular: 'eqc',
  behrmann: 'cea',
  cylindricalequalarea: 'cea',
  lambertcylindricalequalarea: 'cea',
  azimuthalequidistant: 'aeqd',
  equidistantconic: 'eqdc',
  stereographic: 'stere',
  gnomonic: 'gnom',
  orthographic: 'ortho',
  robinson: 'robin',
  sinusoidal: 'sinu',
  vandergrinten: 'vandg',
  lambertconicconformal1sp: 'lcc',
  lambertconicconformal2sp: 'lcc',
  albersequalarea: 'aea',
  americanpolyconic: 'poly',
  mercatorvarianta: 'merc',
  mercatorvariantb: 'merc',
  polarstereographicvarianta: 'stere',
  polarstereographicvariantb: 'stere',
};
/** Matches the definitions of Web Mercator, which has WGS 84's datum but projects it as if it were a sphere. */
const WEB_MERCATOR =
  /Auxiliary_Sphere"|Pseudo[ _]Mercator"\s*(?:\]|,\s*ID)|\+proj=webmerc|\+proj=merc [^"]*\+b=6378137\b/i;
/** The tolerances for comparing parameters. Each amounts to a few centimetres on the ground, at most. */
const TOLERANCE: Record<string, number> = { x0: 0.01, y0: 0.01, a: 0.01, rf: 1e-4, k0: 1e-9, unit: 1e-9 };
const ANGLE_TOLERANCE = 1e-6;

type NumericParameters = Record<string, number | undefined>;

/** Normalises the different ways of stating a projection's parallels. */
function parallels(
  text: string,
  method: string,
  { lat0 = 0, lat1, lat2, latTs, rf = 0 }: NumericParameters,
): NumericParameters {
  if (method === 'lcc' || method === 'aea') {
    const one = lat1 ?? lat0;
    const other = lat2 ?? lat1 ?? lat0;
    return { lat0, lat1: Math.min(one, other), lat2: Math.max(one, other) };
  }
  const trueScaleLatitude = latTs ?? lat1;
  if (method === 'cea') return { lat1: trueScaleLatitude };
  if (method === 'merc') {
    // True to scale at 4.454° is a scale of 0.997 at the equator.
    const angle = (trueScaleLatitude ?? 0) / DEGREES_PER_RADIAN;
    const flattening = rf && 1 / rf;
    return angle ? { k0: Math.cos(angle) / Math.sqrt(1 - flattening * (2 - flattening) * Math.sin(angle) ** 2) } : {};
  }
  if (method === 'stere' && (/polar|_pole/i.test(rawMethodNameIn(text)) || Math.abs(lat0) === 90)) {
    const parallel = trueScaleLatitude ?? lat0;
    return { lat0: 90 * Math.sign(parallel), lat1: parallel };
  }
  return { lat0, lat1: trueScaleLatitude, lat2 };
}

/**
 * The method's name, with the two variants of oblique Mercator told apart. One measures from its centre and the other
 * from the equator, and these can be thousands of kilometres apart.
 */
function variantOf(text: string, method: string): string {
  if (method !== 'omerc') return method;
  const fromCentre = text.startsWith('+') ? !/no_u?off/.test(text) : /center|variant B/i.test(rawMethodNameIn(text));
  return fromCentre ? 'omerc from its centre' : method;
}

/** The first letters of the directions of X and Y, such as `sw`, or '' for the usual east and north. */
function axesIn(text: string): string {
  if (text.startsWith('+')) return /\+axis=(?!en)(\w\w)/.exec(text)?.[1] ?? (/\+czech/.test(text) ? 'ws' : '');
  if (/south.orientated/i.test(rawMethodNameIn(text))) return 'ws';
  // ESRI has no axes, and reverses Krovak's with a parameter.
  if (/"X_Scale"\s*,\s*1/.test(text)) return 'sw';
  const directions = axisDirectionsIn(text);
  return /^(?:sw|ws|wn|nw)$/.test(directions) ? directions : '';
}

/** The first letters of the directions of a WKT's two axes, in its own order: `ne` for northing and easting. */
export function axisDirectionsIn(wkt: string): string {
  const projectionPart = wkt.slice(Math.max(0, wkt.search(/\b(?:PROJECTION|CONVERSION)\s*\[/i)));
  const found = [...projectionPart.matchAll(/AXIS\s*\[\s*"[^"]*"\s*,\s*(north|south|east|west)/gi)].slice(0, 2);
  return found.map(([, direction = '']) => direction.charAt(0).toLowerCase()).join('');
}

/** Normalises the values parsed from a CRS's text, and adds the datum shift and axes that the text states. */
function buildParameters(text: string, method: string, datum: string, given: NumericParameters): CrsParameters {
  const { lat0: _0, lat1: _1, lat2: _2, latTs: _ts, k0 = 1, alpha, ...rest } = given;
  const isWebMercator = WEB_MERCATOR.test(text);
  // An azimuth of −22.7° is one of 337.3°.
  const normalised = {
    ...rest,
    k0,
    ...parallels(text, method, given),
    alpha: alpha && (alpha + 360) % 360,
    ...(isWebMercator && WGS84),
  };
  const shift = /TOWGS84\s*[[=]([-+\d.e, ]+?)(?:\]| \+|$)/i.exec(text)?.[1]?.split(',').map(Number);
  return {
    method: isWebMercator ? 'webmerc' : variantOf(text, method),
    datum: { name: isWebMercator && !datum ? 'wgs1984' : datum, shift },
    axes: axesIn(text),
    values: Object.fromEntries(Object.entries(normalised).flatMap(([key, value]) => (value ? [[key, value]] : []))),
  };
}

/** Splits PROJ text into its `+key=value` options. An option without a value maps to ''. */
export function parseProjOptions(text: string): Record<string, string | undefined> {
  return Object.fromEntries([...text.matchAll(/\+(\w+)(?:=(\S+))?/g)].map(([, key, value = '']) => [key, value]));
}

function parametersOfProj(text: string): CrsParameters {
  const options = parseProjOptions(text);
  const number = (...keys: string[]): number | undefined =>
    keys.flatMap((key) => (options[key] ? Number(options[key]) : []))[0];
  const [datum = '', ellipsoid = options.ellps?.toLowerCase() ?? 'wgs84'] =
    PROJ_DATUMS[options.datum?.toLowerCase() ?? ''] ?? [];
  const a = number('a', 'R');
  const b = number('b');
  const shape = a ? { a, rf: number('rf') ?? (b && b !== a ? a / (a - b) : 0) } : ELLIPSOIDS[ellipsoid];
  const zone = options.proj === 'utm' ? number('zone') : undefined;
  const method = zone ? 'tmerc' : (options.proj ?? '').replace('latlong', 'longlat');
  const utm = zone && { long0: 6 * zone - 183, k0: 0.9996, x0: 500_000, y0: options.south === undefined ? 0 : 1e7 };
  return buildParameters(text, method, shape ? datum : ellipsoid, {
    lat0: number('lat_0'),
    lat1: number('lat_1'),
    lat2: number('lat_2'),
    latTs: number('lat_ts'),
    long0: number('lon_0', 'lonc'),
    alpha: number('alpha'),
    k0: number('k', 'k_0'),
    x0: number('x_0'),
    y0: number('y_0'),
    meridian: number('pm'),
    unit: method === 'longlat' ? 1 : (number('to_meter') ?? PROJ_UNITS[options.units ?? 'm']),
    ...shape,
    ...utm,
  });
}

function parametersOfWkt(text: string, table: CrsTable): CrsParameters | undefined {
  const parsed: Record<string, unknown> = parseWkt(text.replace(/^ESRI::/, ''));
  const number = (key: string, factor = 1): number | undefined =>
    Number.isFinite(Number(parsed[key] ?? Number.NaN)) ? Number(parsed[key]) * factor : undefined;
  const projected = methodNameIn(text) !== '';
  if (!projected && !/^(?:ESRI::)?GEO/i.test(text)) return undefined;
  const method = projected ? (METHODS[methodNameIn(text)] ?? table.methodOf(text)) : 'longlat';
  const angularUnit = /UNIT\s*\[\s*"(?:grad|gon)/i.test(text) ? 0.9 : 1;
  return buildParameters(text, method, table.datumOf(text), {
    lat0: number('lat0', DEGREES_PER_RADIAN),
    lat1: number('lat1', DEGREES_PER_RADIAN),
    lat2: number('lat2', DEGREES_PER_RADIAN),
    latTs: number('lat_ts', DEGREES_PER_RADIAN),
    long0: number('long0', DEGREES_PER_RADIAN) ?? number('longc', DEGREES_PER_RADIAN),
    alpha: number('alpha', DEGREES_PER_RADIAN),
    k0: number('k0'),
    x0: number('x0'),
    y0: number('y0'),
    meridian: number('from_greenwich', DEGREES_PER_RADIAN),
    a: number('a'),
    rf: number('rf'),
    unit: projected ? (number('to_meter') ?? 1) : angularUnit,
  });
}

/** The parameters of a CRS, or undefined if it is not on the Earth or cannot be read. */
export function parseParameters(text: string, table: CrsTable): CrsParameters | undefined {
  try {
    return text.startsWith('+') ? parametersOfProj(text) : parametersOfWkt(text, table);
  } catch {
    // The parser may throw any kind of error on text that it does not expect.
    return undefined;
  }
}

export function sameParameters(a: CrsParameters, b: CrsParameters, table: CrsTable): boolean {
  const close = (key: string): boolean =>
    Math.abs((a.values[key] ?? 0) - (b.values[key] ?? 0)) <= (TOLERANCE[key] ?? ANGLE_TOLERANCE);
  const alike = a.method === b.method && a.axes === b.axes && Object.keys({ ...a.values, ...b.values }).every(close);
  return alike && sameDatum(a.datum, b.datum, table);
}
