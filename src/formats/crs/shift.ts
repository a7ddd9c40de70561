// Whether two datums put a point on the same spot of the Earth.
import type { CrsTable, Shift } from './table.ts';

export interface Datum {
  /** Empty if it has none. */
  readonly name: string;
  /** Only if its text spells one out. */
  readonly shift?: Shift;
}

const EARTH_RADIUS = 6_371_000;
const ARC_SECOND = Math.PI / 648_000;
/** In metres. Two shifts that are both spelt out may differ by their rounding. */
const ROUNDED = 0.1;
/** In metres. Where only one is, GDAL chooses the other from the published ones, and those differ by this much. */
const PUBLISHED = 15;

/** How far a shift moves the ground at a place, along the Earth's own three axes. */
function movement(
  [dx = 0, dy = 0, dz = 0, ...rest]: Shift,
  [longitude = 0, latitude = 0]: readonly number[],
): number[] {
  const [lon, lat] = [(longitude * Math.PI) / 180, (latitude * Math.PI) / 180];
  const [x, y, z] = [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
  const [rx = 0, ry = 0, rz = 0] = rest.map((turn) => turn * ARC_SECOND);
  const scale = (rest[3] ?? 0) / 1e6;
  return [
    dx + EARTH_RADIUS * (scale * x - rz * y + ry * z),
    dy + EARTH_RADIUS * (rz * x + scale * y - rx * z),
    dz + EARTH_RADIUS * (rx * y - ry * x + scale * z),
  ];
}

/**
 * Two names are two datums. One with no name is known only by its shift, and with none it is not shifted.
 *
 * @example On Bessel's ellipsoid, a shift of 598.1,73.7,418.2 and one of 0,0,0 lie 180 m apart in Germany.
 */
export function sameDatum(a: Datum, b: Datum, table: CrsTable): boolean {
  if (a.name && b.name && a.name !== b.name) return false;
  if (a.name === b.name && !a.shift && !b.shift) return true;
  const listed = table.entriesOnDatum(a.name || b.name);
  const usual = listed.filter(({ shift }) => shift);
  const shiftOf = (datum: Datum, own?: Shift): Shift => datum.shift ?? (datum.name ? own : undefined) ?? [];
  const isModern = listed.some(({ wkt }) => wkt.includes(',6378137'));
  if (usual.length === 0 && !isModern && [a, b].some(({ name, shift }) => name && !shift)) {
    // GDAL shifts this old datum by a grid, which is not known here, but is certainly far from nothing.
    return a.name === b.name && (a.shift ?? b.shift ?? []).some(Boolean);
  }
  const allowed = [a, b].some(({ name, shift }) => name && !shift) ? PUBLISHED : ROUNDED;
  const agreeAt = ({ shift, centre }: { shift?: Shift; centre: readonly number[] }): boolean => {
    const [one, other] = [movement(shiftOf(a, shift), centre), movement(shiftOf(b, shift), centre)];
    return Math.hypot(...one.map((metres, i) => metres - (other[i] ?? 0))) <= allowed;
  };
  return usual.length > 0 ? usual.some(agreeAt) : agreeAt(listed[0] ?? { centre: [45, 45] });
}
