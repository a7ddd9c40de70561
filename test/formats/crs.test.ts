import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parseCrs, registry, sameCrs, withCode } from '../../src/formats/crs/crs.ts';
import { aux, BASE, codes, demo, ROOT, Sandbox, segment, three, world } from '../support/sandbox.ts';
import { bareImage, describeWith, epsgOf, gdal, info, worstDifference } from '../support/tools.ts';

const NOWHERE = { dir: os.tmpdir() };
const worded = (definition, dialect) => gdal(NOWHERE, ['wkt', definition, dialect]);
const lonlat = (box, file) => JSON.parse(gdal(box, ['lonlat', file]));
const same = (a, b) => sameCrs(parseCrs(a), parseCrs(b));

/** Many projections, datums and units, and pairs that differ in only one of them. */
const CODES = [
  2193, 27200, 4167, 4326, 3857, 3395, 7855, 28355, 32755, 32655, 26910, 32610, 26710, 2227, 26943, 2154, 27700, 3035,
  25832, 31467, 2056, 21781, 28992, 5070, 3031, 3413, 2994, 2992, 4269, 4258, 3006, 2105, 2106, 31370, 29902, 2046,
  5514,
];
const DIALECTS = ['WKT1', 'WKT1_ESRI', 'WKT2'];

describeWith(['gdalinfo'], 'a CRS', () => {
  test.each(DIALECTS)("in GDAL's %s is its own code and no other, and shows that code", (dialect) => {
    const sameAs = (code) => CODES.filter((other) => same(worded(`EPSG:${code}`, dialect), `EPSG:${other}`));
    expect(CODES.map(sameAs)).toEqual(CODES.map((code) => [code]));
    expect(CODES.map((code) => withCode(parseCrs(worded(`EPSG:${code}`, dialect))).epsg)).toEqual(CODES);
  });

  test('is the same in every two wordings', () => {
    const differs = (code) =>
      DIALECTS.some((a) => DIALECTS.some((b) => !same(worded(`EPSG:${code}`, a), worded(`EPSG:${code}`, b))));
    expect(CODES.filter(differs)).toEqual([]);
  });

  test.each([
    ['its name', /^PROJCS\["[^"]*"/, 'PROJCS["Mine"', true],
    ['the way a number is written', '173.0', '173', true],
    ['its meridian', '173.0', '171.0', false],
    ['its false easting', '1600000.0', '1600001.0', false],
    ['its scale', '0.9996', '1.0', false],
    ['its unit', 'UNIT["Meter",1.0]', 'UNIT["Foot",0.3048]', false],
    ['its method', '"Transverse_Mercator', '"Cassini', false],
    ['its datum', 'D_NZGD_2000', 'D_GDA_1994', false],
  ])('that differs only in %s', (_, from, to, alike) => {
    const wkt = worded('EPSG:2193', 'WKT1_ESRI');
    const other = wkt.replace(from, to);
    expect([other !== wkt, same(wkt, other), same('EPSG:2193', other)]).toEqual([true, alike, alike]);
  });

  test.each([
    ['a code', 'EPSG:2193', 1570000, 5180000],
    ['degrees', 'EPSG:4167', 172, -43],
    ['a code in feet', 'EPSG:2227', 6000000, 2100000],
    ['a code with other units', '+init=epsg:26943 +units=us-ft', 6000000, 2100000],
    [
      'a transverse Mercator of its own',
      '+proj=tmerc +lat_0=-43 +lon_0=172.5 +k=0.9999 +x_0=400000 +y_0=800000 +ellps=GRS80',
      401000,
      803000,
    ],
    [
      'a conic in feet',
      '+proj=lcc +lat_1=43 +lat_2=45.5 +lat_0=41.75 +lon_0=-120.5 +x_0=400000 +datum=NAD83 +units=ft',
      635000,
      853000,
    ],
    [
      'a conic with one parallel',
      '+proj=lcc +lat_1=18 +lat_0=18 +lon_0=-77 +k_0=0.9998 +x_0=250000 +y_0=150000 +datum=WGS84',
      200000,
      170000,
    ],
    ['an equal-area conic', '+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=37.5 +lon_0=-96 +datum=NAD83', 50000, 70000],
    ['an old polyconic', '+proj=poly +lon_0=-80.25 +datum=NAD27', -6000, 3875000],
    ['UTM in feet', '+proj=utm +zone=59 +south +datum=WGS84 +units=ft', 2000000, 17000000],
    ['a Mercator of its own', '+proj=merc +lat_ts=-41 +lon_0=100 +datum=WGS84', 6000000, -4000000],
    ['a Mercator with a scale', '+proj=merc +k=0.997 +lon_0=110 +x_0=3900000 +datum=WGS84', 3000000, 300000],
    ['an equirectangular one', '+proj=eqc +lat_ts=30 +lon_0=10 +datum=WGS84', 200000, 300000],
    ['a shift to WGS 84', '+proj=tmerc +lon_0=3 +ellps=intl +towgs84=-87,-98,-121', 200000, 5000000],
    ["ArcGIS's own text", '+proj=moll +lon_0=20 +datum=WGS84', 200000, 300000],
    ['a polar one', '+proj=stere +lat_0=-90 +lat_ts=-75 +lon_0=160 +datum=WGS84', 100000, 1300000],
  ])('in GeoTIFF keys, %s, puts the segments on the same spot of the Earth', async (_, crs, x, y) => {
    const box = new Sandbox({ 'K-Ax1.1-1x1.1.jpg': fs.readFileSync(path.join(ROOT, 'fixtures/demo/92XJ7-92MKF.jpg')) });
    gdal(box, [
      'gdal_translate',
      '-a_srs',
      crs,
      '-a_ullr',
      ...[x, y, x + 0.48, y - 0.72].map(String),
      'K-Ax1.1-1x1.1.jpg',
      'A-1.tif',
    ]);
    expect((await box.run('batch -y')).code).toBe(0);
    await box.run('vrt -y');
    for (const file of ['K-Ax1.1-1x1.1.jpg', 'K.vrt'])
      expect(worstDifference(lonlat(box, file), lonlat(box, 'A-1.tif'))).toBeLessThan(1e-8);
    expect(await box.json('check')).toMatchObject({ ok: true });
  });

  test.each([
    ['a code', () => '2193', 2193],
    ['ESRI WKT', () => worded('EPSG:2193', 'WKT1_ESRI'), 2193],
    ['PROJ text', () => '+proj=utm +zone=59 +south +datum=WGS84', 32759],
    ['a .prj file', () => 'given.prj', 27200],
  ])('--crs takes %s, and GDAL then shows the code', async (_, text, code) => {
    const box = new Sandbox({ 'A-1.jgw': world(2400000, 5700000), 'given.prj': worded('EPSG:27200', 'WKT1_ESRI') });
    for (const file of ['A-1.jpg', 'Ax1.1-1x1.1.jpg']) bareImage(box, file, 8, 8);
    expect((await box.run(['-b', 'A-1', '--crs', text(), '-y'])).code).toBe(0);
    expect(epsgOf(info(box, 'Ax1.1-1x1.1.jpg'))).toBe(code);
  });

  test.each(['+proj=omerc +lat_0=4 +lonc=115 +alpha=53 +no_uoff', '+proj=tmerc +axis=wsu +lon_0=20'])(
    'GeoTIFF keys that are not read, %s, are a doubt',
    async (crs) => {
      const box = new Sandbox();
      bareImage(box, 'made.png', 8, 8);
      gdal(box, ['gdal_translate', '-a_srs', `${crs} +datum=WGS84`, ...'-a_ullr 0 8 8 0 made.png A-1.tif'.split(' ')]);
      expect((await box.json('-b A-1 -n')).doubts).toMatchObject([{ files: ['A-1.tif'] }]);
    },
  );

  test('a .prj that contradicts the GeoTIFF is a doubt, and one that agrees is none', async () => {
    const box = new Sandbox();
    bareImage(box, 'made.png', 8, 8);
    gdal(box, 'gdal_translate -q -a_srs EPSG:2193 -a_ullr 0 8 8 0 made.png A-1.tif');
    const doubts = async (code) =>
      codes((await box.put({ 'A-1.prj': worded(code, 'WKT1_ESRI') }).json('-b A-1 -n')).doubts);
    expect([await doubts('EPSG:2193'), await doubts('EPSG:27200')]).toEqual([[], ['crs-contradicted']]);
  });
});

test('an unknown code is a notice', async () => {
  expect(codes((await three().json(`-b ${BASE} --crs 29999 -n`)).notices)).toContain('unknown-crs');
});

test('a layer whose segments differ in CRS is a fault, though the tile has none; GeoJSON takes theirs', async () => {
  const box = demo().remove(`${BASE}.jpg.aux.xml`, '92XJ8-92MKG.jpg.aux.xml');
  await box.run('batch --crs 3857 -y');
  expect((await box.run(`-b ${BASE} -n --format geojson`)).out).toContain('EPSG::3857');
  const odd = `${segment(2, 2, 'K1977')}.jpg.aux.xml`;
  const { faults } = await box.put({ [odd]: aux('<SRS>EPSG:3395</SRS>') }).json('check');
  expect(faults.map(({ code, file }) => [code, file.replace('.aux.xml', '')])).toEqual([
    ['other-crs', odd.replace('.aux.xml', '')],
  ]);
});

test.each([
  ['NZTM', 2193],
  ['british national', 27700],
  ['pseudo mercator', 3857],
  ['MGA 55 GDA2020', 7855],
])('"%s" finds EPSG:%d', (words, code) => {
  expect(registry().searchByName(words, 3)).toContain(code);
});
