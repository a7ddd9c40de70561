// The expected figures are those of `gdalsrsinfo -o proj4`, and the codes of projections those in PROJ's database.
import { expect, test } from 'vitest';
import { definitionOfKeys, sameDefinition } from '../../src/formats/crs/crs-registry.ts';

/** The WKT for a GeoTIFF that gives its projection by a code, on WGS 84. */
const wktFor = (projection, units = 9001) =>
  definitionOfKeys({ 1024: 1, 2048: 4326, 3074: projection, 3076: units }, undefined);

const UTM_59 = { latitude_of_origin: 0, central_meridian: 171, scale_factor: 0.9996 };
const falseOrigin = (false_easting, false_northing) => ({ false_easting, false_northing });

test.each([
  ['UTM zone 59 north', 16059, 9001, 'Transverse_Mercator', { ...UTM_59, ...falseOrigin(5e5, 0) }],
  ['UTM zone 59 south', 16159, 9001, 'Transverse_Mercator', { ...UTM_59, ...falseOrigin(5e5, 1e7) }],
  [
    'the same in feet',
    16159,
    9002,
    'Transverse_Mercator',
    { ...UTM_59, ...falseOrigin(1640419.947506562, 32808398.95013123) },
  ],
  ['NZTM', 19971, 9001, 'Transverse_Mercator', { ...UTM_59, central_meridian: 173, ...falseOrigin(1.6e6, 1e7) }],
  [
    'California zone 3, in US feet',
    15309,
    9003,
    'Lambert_Conformal_Conic_2SP',
    {
      latitude_of_origin: 36.5,
      central_meridian: -120.5,
      standard_parallel_1: 38.4333333,
      standard_parallel_2: 37.0666667,
      ...falseOrigin(6561666.667, 1640416.667),
    },
  ],
  [
    'Australian Albers',
    17365,
    9001,
    'Albers_Conic_Equal_Area',
    {
      latitude_of_center: 0,
      longitude_of_center: 132,
      standard_parallel_1: -18,
      standard_parallel_2: -36,
      ...falseOrigin(0, 0),
    },
  ],
  [
    "Jamaica's grid",
    19910,
    9001,
    'Lambert_Conformal_Conic_1SP',
    {
      latitude_of_origin: 18,
      central_meridian: -77,
      scale_factor: 1,
      ...falseOrigin(250000, 150000),
    },
  ],
])('a projection that is given by its code has every figure right: %s', (_, code, units, method, figures) => {
  const wkt = wktFor(code, units);
  const found = [...wkt.matchAll(/PARAMETER\["(\w+)",([^\]]*)\]/g)].map(([, name, value]) => [name, Number(value)]);
  const expected = Object.entries(figures).map(([name, value]) => [name, expect.closeTo(value, 6)]);
  expect(wkt).toContain(`PROJECTION["${method}"]`);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(expected));
});

test('a projection or a unit whose code is unknown gives no CRS', () => {
  expect([wktFor(1), wktFor(16059, 9999)]).toEqual([undefined, undefined]);
});

test.each([
  ['lcc +lat_0=30 +lat_1=33 +lat_2=45', 'lcc +lat_0=30 +lat_1=45 +lat_2=33', true],
  ['lcc +lat_0=30 +lat_1=33 +lat_2=45', 'lcc +lat_0=30 +lat_1=33 +lat_2=46', false],
  ['lcc +lat_0=30 +lat_1=33 +lat_2=45', 'lcc +lat_0=30 +lat_1=34 +lat_2=45', false],
  ['lcc +lat_0=30 +lat_1=33 +lat_2=45', 'lcc +lat_0=31 +lat_1=33 +lat_2=45', false],
  ['lcc +lat_0=30 +lat_1=33', 'lcc +lat_0=30 +lat_1=33 +lat_2=33', true],
  ['lcc +lat_0=30 +lat_1=33', 'lcc +lat_0=30 +lat_1=33 +lat_2=30', false],
  ['aea +lat_1=-18 +lat_2=-36', 'aea +lat_1=-36 +lat_2=-18', true],
  ['aea +lat_1=-18 +lat_2=-36', 'aea +lat_1=-18 +lat_2=-35', false],
  ['cea +lat_ts=30', 'cea +lat_ts=45', false],
  // cos 60° / √(1 − e² sin² 60°), where WGS 84 has e² = 0.00669437999014.
  ['merc +lat_ts=60', 'merc +k=0.5012599426641', true],
  ['merc +lat_ts=60', 'merc +k=0.5', false],
  ['stere +lat_0=-90 +lat_ts=-71', 'stere +lat_0=-90 +lat_ts=-70', false],
])('whether "%s" is the same projection as "%s": %s', (one, other, isSame) => {
  const crs = (projection) => `+proj=${projection} +datum=WGS84`;
  expect([sameDefinition(crs(one), crs(other)), sameDefinition(crs(other), crs(one))]).toEqual([isSame, isSame]);
});
