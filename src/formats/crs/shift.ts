// Whether two datums put a point at the same place on the Earth.
import type { CrsTable, Shift } from './table.ts';

export interface Datum {
  /** The datum's name, or '' if it has none. */
  readonly name: string;
  /** The datum's shift to WGS 84, if the CRS's text states one. */
  readonly shift?: Shift;
}

const EARTH_RADIUS = 6_371_000;
const ARC_SECOND = Math.PI / 648_000;
/** The tolerance in metres if both datums state a shift. The two may differ by rounding. */
const ROUNDING_TOLERANCE = 0.1;
/** The tolerance in metres if only one states a shift. GDAL picks a published one for the other, and those vary. */
const PUBLISHED_SHIFT_TOLERANCE = 15;

/**
 * How far a datum shift moves the point at a longitude and latitude, in metres along the geocentric X, Y and Z axes.
 */
function displacement(
  [dx = 0, dy = 0, dz = 0, ...rest]: Shift,
  [longitude = 0, latitude = 0]: readonly number[],
): number[] {
  const lon = (longitude * Math.PI) / 180;
  const lat = (latitude * Math.PI) / 180;
  const x = Math.cos(lat) * Math.cos(lon);
  const y = Math.cos(lat) * Math.sin(lon);
  const z = Math.sin(lat);
  const [rx = 0, ry = 0, rz = 0] = rest.map((rotation) => rotation * ARC_SECOND);
  const scale = (rest[3] ?? 0) / 1e6;
  return [
    dx + EARTH_RADIUS * (scale * x - rz * y + ry * z),
    dy + EARTH_RADIUS * (rz * x + scale * y - rx * z),
    dz + EARTH_RADIUS * (rx * y - ry * x + scale * z),
  ];
}

/**
 * Whether two datums are the same. Datums with different names differ. An unnamed datum is compared by its shift, which
 * is zero if none is stated.
 *
 * @example On Bessel's ellipsoid, a shift of 598.1,73.7,418.2 and one of 0,0,0 lie 180 m apart in Germany.
 */
export function sameDatum(a: Datum, b: Datum, table: CrsTable): boolean {
  if (a.name && b.name && a.name !== b.name) return false;
  if (a.name === b.name && !a.shift && !b.shift) return true;
  const entries = table.entriesOnDatum(a.name || b.name);
  const entriesWithShift = entries.filter(({ shift }) => shift);
  const shiftOf = (datum: Datum, registryShift?: Shift): Shift =>
    datum.shift ?? (datum.name ? registryShift : undefined) ?? [];
  const usesModernEllipsoid = entries.some(({ wkt }) => wkt.includes(',6378137'));
  if (entriesWithShift.length === 0 && !usesModernEllipsoid && [a, b].some(({ name, shift }) => name && !shift)) {
    // GDAL shifts this old datum with a grid that we do not have. Its shift is certainly far from zero.
    return a.name === b.name && (a.shift ?? b.shift ?? []).some(Boolean);
  }
  const tolerance = [a, b].some(({ name, shift }) => name && !shift) ? PUBLISHED_SHIFT_TOLERANCE : ROUNDING_TOLERANCE;
  const agreeAt = ({ shift, centre }: { shift?: Shift; centre: readonly number[] }): boolean => {
    const one = displacement(shiftOf(a, shift), centre);
    const other = displacement(shiftOf(b, shift), centre);
    return Math.hypot(...one.map((metres, i) => metres - (other[i] ?? 0))) <= tolerance;
  };
  return entriesWithShift.length > 0 ? entriesWithShift.some(agreeAt) : agreeAt(entries[0] ?? { centre: [45, 45] });
}
