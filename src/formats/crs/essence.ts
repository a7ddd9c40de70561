// What makes a CRS the one that it is, however it is worded.
import parseWkt from 'wkt-parser';
import { type CrsTable, methodIn } from './table.ts';

export interface Essence {
  readonly method: string;
  readonly datum: string;
  /** Angles in degrees, and lengths in metres. */
  readonly figures: Readonly<Record<string, number>>;
}

const DEGREES = 180 / Math.PI;
const WGS84 = { a: 6378137, rf: 298.257223563 };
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
/** WKT 2's names, where they are not WKT 1's or ESRI's. */
const WKT2_METHODS: Record<string, string> = {
  lambertconicconformal1sp: 'lcc',
  lambertconicconformal2sp: 'lcc',
  albersequalarea: 'aea',
  americanpolyconic: 'poly',
  mercatorvarianta: 'merc',
  mercatorvariantb: 'merc',
  polarstereographicvarianta: 'stere',
  polarstereographicvariantb: 'stere',
};
/** Web Mercator has WGS 84's datum, but projects it as if it were a sphere. */
const WEB_MERCATOR =
  /Auxiliary_Sphere"|Pseudo[ _]Mercator"\s*(?:\]|,\s*ID)|\+proj=webmerc|\+proj=merc [^"]*\+b=6378137\b/i;
/** Each is a few centimetres on the ground, at most. */
const TOLERANCE: Record<string, number> = { x0: 0.01, y0: 0.01, a: 0.01, rf: 1e-4, k0: 1e-9, unit: 1e-9 };
const ANGLE_TOLERANCE = 1e-6;

type Figures = Record<string, number | undefined>;

/** Irons out the ways of stating one projection. */
function essence(text: string, method: string, datum: string, given: Figures): Essence {
  const { lat0 = 0, lat1, lat2, latTs, k0 = 1, ...rest } = given;
  const figures: Figures = { ...rest, lat0, k0 };
  if (method === 'lcc' || method === 'aea') {
    const [one, other] = [lat1 ?? lat0, lat2 ?? lat1 ?? lat0];
    Object.assign(figures, { lat1: Math.min(one, other), lat2: Math.max(one, other) });
  } else if (method === 'merc') Object.assign(figures, { lat0: 0, lat1: latTs ?? lat1 });
  else Object.assign(figures, { lat1: latTs ?? lat1, lat2 });
  const web = WEB_MERCATOR.test(text);
  const variant = /south.orientated|axis=wsu/i.test(text)
    ? ' south'
    : /azimuth.center|variant B/i.test(text) && method === 'omerc'
      ? ' centre'
      : '';
  const kept = Object.entries(web ? { ...figures, ...WGS84 } : figures).filter(([, value]) => value) as [
    string,
    number,
  ][];
  return {
    method: web ? 'webmerc' : method + variant,
    datum: web && !datum ? 'wgs1984' : datum,
    figures: Object.fromEntries(kept),
  };
}

export function projWords(text: string): Record<string, string | undefined> {
  return Object.fromEntries([...text.matchAll(/\+(\w+)(?:=(\S+))?/g)].map(([, key, value = '']) => [key, value]));
}

function ofProj(text: string): Essence {
  const words = projWords(text);
  const number = (...keys: string[]): number | undefined =>
    keys.flatMap((key) => (words[key] ? Number(words[key]) : []))[0];
  const [datum = '', ellipsoid = words.ellps?.toLowerCase() ?? 'wgs84'] =
    PROJ_DATUMS[words.datum?.toLowerCase() ?? ''] ?? [];
  const [a, b] = [number('a', 'R'), number('b')];
  const shape = a ? { a, rf: number('rf') ?? (b && b !== a ? a / (a - b) : 0) } : ELLIPSOIDS[ellipsoid];
  const zone = words.proj === 'utm' ? number('zone') : undefined;
  const method = zone ? 'tmerc' : (words.proj ?? '').replace('latlong', 'longlat');
  const utm = zone && { long0: 6 * zone - 183, k0: 0.9996, x0: 500_000, y0: words.south === undefined ? 0 : 1e7 };
  return essence(text, method, shape ? datum : ellipsoid, {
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
    unit: method === 'longlat' ? 1 : (number('to_meter') ?? PROJ_UNITS[words.units ?? 'm']),
    ...shape,
    ...utm,
  });
}

function ofWkt(text: string, table: CrsTable): Essence | undefined {
  const parsed: Record<string, unknown> = parseWkt(text.replace(/^ESRI::/, ''));
  const number = (key: string, factor = 1): number | undefined =>
    Number.isFinite(Number(parsed[key] ?? Number.NaN)) ? Number(parsed[key]) * factor : undefined;
  const projected = methodIn(text) !== '';
  if (!projected && !/^(?:ESRI::)?GEO/i.test(text)) return undefined;
  const method = projected ? (WKT2_METHODS[methodIn(text)] ?? table.methodOf(text)) : 'longlat';
  return essence(text, method, table.datumOf(text), {
    lat0: number('lat0', DEGREES),
    lat1: number('lat1', DEGREES),
    lat2: number('lat2', DEGREES),
    latTs: number('lat_ts', DEGREES),
    long0: number('long0', DEGREES) ?? number('longc', DEGREES),
    alpha: number('alpha', DEGREES),
    k0: number('k0'),
    x0: number('x0'),
    y0: number('y0'),
    meridian: number('from_greenwich', DEGREES),
    a: number('a'),
    rf: number('rf'),
    unit: projected ? (number('to_meter') ?? 1) : /UNIT\s*\[\s*"(?:grad|gon)/i.test(text) ? 0.9 : 1,
  });
}

/** Nothing for a CRS that is not on the Earth, or cannot be read. */
export function essenceOf(text: string, table: CrsTable): Essence | undefined {
  try {
    return text.startsWith('+') ? ofProj(text) : ofWkt(text, table);
  } catch {
    // The parser throws whatever comes of text that it does not expect.
    return undefined;
  }
}

export function sameEssence(a: Essence, b: Essence): boolean {
  const close = (key: string): boolean =>
    Math.abs((a.figures[key] ?? 0) - (b.figures[key] ?? 0)) <= (TOLERANCE[key] ?? ANGLE_TOLERANCE);
  return a.method === b.method && a.datum === b.datum && Object.keys({ ...a.figures, ...b.figures }).every(close);
}
