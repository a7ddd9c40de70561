// Folders with copies, other years, overlaps and overwritten tiles.
import { expect, test } from 'vitest';
import { crsFromEpsg, parseCrs, sameCrs } from '../../src/formats/crs/crs.ts';
import { crsFromGeoKeys } from '../../src/formats/crs/geo-keys.ts';
import { fourTiles } from '../support/ground.ts';
import { aux, bmp, codes, jpeg, Sandbox, world } from '../support/sandbox.ts';

const tile = (name, width, height, x = 0, y = 0) => ({
  [`${name}.jpg`]: jpeg(width, height),
  [`${name}.jgw`]: world(x + 0.5, -y - 0.5, 1),
});
const worlds = ({ tiles }) => tiles.flatMap(({ segments }) => segments.map((each) => each.world));

test.each([
  ['with its image', tile('quad_2018', 200, 160, 0.6, 0.4)],
  ['as a world file alone', { 'quad_2018.jgw': world(7.5, -0.5, 1) }],
])("another year's tile, %s, is not a neighbour", async (_, other) => {
  const box = new Sandbox({ ...tile('quad_2020', 200, 160), ...other, 'quad_2020_x2_c2_r1.jpg': jpeg(200, 160) });
  const plan = await box.json('-b quad_2020 -n');
  expect([plan.doubts, worlds(plan)]).toEqual([[], [[0.5, 0, 0, -0.5, 100.25, -0.25]]]);
});

test("a tile that is twice its siblings' size is a doubt, and is taken to be as large as they are", async () => {
  const box = new Sandbox({
    ...tile('A0-B0', 120, 180),
    ...tile('A2-B0', 120, 180, 240),
    ...tile('A0-B2', 120, 180, 0, 360),
    ...tile('A2-B2', 240, 360, 240, 360),
    'K-A2x2.1-B2x2.2.jpg': jpeg(120, 180),
    'K-A0x2.1-B0x2.1.jpg': jpeg(120, 180),
  });
  const plan = await box.json('batch -n');
  expect([plan.doubts.map(({ code, tile }) => `${code} ${tile}`), worlds(plan)[1]]).toEqual([
    ['step A2-B2'],
    [0.5, 0, 0, -0.5, 240.25, -450.25],
  ]);
});

test.each([
  ['overlapping tiles once', [270, 230, 270], 500],
  ['a clipped last tile as it is', [400, 400, 151], 551],
])('--span counts %s', async (_, [first, step, last], total) => {
  const box = new Sandbox({
    ...tile('A-1', first, first),
    ...tile('B-1', last, first, step),
    ...tile('A-2', first, last, 0, step),
    'K.bmp': bmp(2 * total, 2 * total),
  });
  const plan = await box.json('place K.bmp -b A-1 --span 2x2 -n');
  expect([plan.doubts, worlds(plan)]).toEqual([[], [[0.5, 0, 0, -0.5, 0.25, -0.25]]]);
});

test.each([
  ['A-1 (1).jpg', 480, 0],
  ['thumb_A-1.jpg', 240, 0],
  ['A-1-preview.jpg', 240, 0],
  ['half A-1.jpg', 240, 0],
  ['A-1 finished.jpg', 1920, 1],
])('check beside %s, %d wide, exits %d and names it', async (name, side, code) => {
  const box = new Sandbox({ ...tile('A-1', 480, 480), [name]: jpeg(side, side) });
  const report = await box.json('check');
  expect([report.code, report.notices.some(({ files }) => files.includes(name))]).toEqual([code, true]);
});

test("a mosaic of one tile that has a copy of the tile's world file is cut as that tile, with a notice", async () => {
  const { box, save } = await fourTiles();
  await save('K.jpg', [0, 0, 600, 600], 2);
  const plan = await box.put({ 'K.jgw': box.read('A-1.jgw') }).json('cut -b A-1 --image K.jpg -c 2 -n');
  expect([plan.doubts, codes(plan.notices), worlds(plan).at(-1)]).toEqual([
    [],
    ['copied-position', 'no-crs'],
    [0.5, 0, 0, -0.5, 300.25, -300.25],
  ]);
});

test('a few pieces of a cut on whole pixels lie on whole pixels, or get a notice', async () => {
  const pieces = {
    'T_x4_c1_r2.jpg': jpeg(30, 46),
    'T_x4_c1_r3.jpg': jpeg(30, 45),
    'T_x4_c2_r2.jpg': jpeg(31, 46),
    'T_x4_c4_r4.jpg': jpeg(31, 46),
  };
  const box = new Sandbox({ ...tile('T', 123, 182), ...pieces });
  expect(worlds(await box.json('batch -n')).map((each) => each.join())).toEqual(
    ['0.5,-45.5', '30.5,-45.5', '0.5,-91.5', '92.5,-136.5'].map((at) => `1,0,0,-1,${at}`),
  );
  box.put({ 'T_x4_c4_r4.jpg': jpeg(30, 46) });
  expect(codes((await box.json('batch -n')).notices)).toContain('stretched');
});

test('the fixes for a tile use one origin, and leave alone the segments that have it', async () => {
  const names = ['1.1', '2.1', '1.2', '2.2'].map((at) => `K-Ax2.${at[0]}-1x2.${at[2]}`);
  const box = new Sandbox({
    ...tile('A-1', 40, 40),
    ...Object.fromEntries(names.map((name) => [`${name}.jpg`, jpeg(40, 40)])),
  });
  await box.run('batch --origin legacy -y');
  const right = box.snapshot(false);
  const { faults } = await box
    .remove(`${names[3]}.jgw`)
    .put({ [`${names[2]}.jgw`]: world(3, -30, 0.5) })
    .json('check');
  for (const { fix } of faults) if (fix) await box.run(fix.split(' ').slice(1));
  expect(box.snapshot(false)).toEqual(right);
});

test('coordinates in degrees with a CRS in metres are a doubt, and then a fault', async () => {
  const box = new Sandbox({
    'A-1.jpg': jpeg(40, 40),
    'A-1.jgw': world(151.100005, -33.700005, 0.00001),
    'K-Ax1.1-1x1.1.jpg': jpeg(40, 40),
  });
  expect((await box.json('batch --crs 4326 -n')).doubts).toEqual([]);
  expect(codes((await box.json('batch --crs 32756 -y -f')).doubts)).toEqual(['crs-contradicted']);
  expect(codes((await box.json('check')).faults)).toEqual(['crs-contradicted']);
  expect((await box.run('-b A-1 -p 0.5 -n')).err).toContain('seems to be in degrees');
});

test("ArcGIS's control points take the CRS away even beside its coefficients", async () => {
  const list = (name, values) => `<${name}>${values.map((value) => `<Double>${value}</Double>`).join('')}</${name}>`;
  const xform = `<SpatialReference><WKT>EPSG:2193</WKT></SpatialReference>${list('SourceGCPs', [0, 0])}${list('CoeffX', [0.5, 1, 0])}${list('CoeffY', [-0.5, 0, 1])}`;
  const box = new Sandbox({
    ...tile('A-1', 40, 40),
    ...tile('K-Ax1.1-1x1.1', 40, 40),
    'K-Ax1.1-1x1.1.jpg.aux.xml': aux(`<Metadata domain="xml:ESRI"><GeodataXform>${xform}</GeodataXform></Metadata>`),
  });
  expect(codes((await box.json('check --crs 2193')).faults)).toEqual(['no-crs']);
});

const GAUSS = '+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +units=m';
test.each([
  ['EPSG:5513', 'EPSG:5514', false],
  [`${GAUSS} +towgs84=598.1,73.7,418.2`, `${GAUSS} +towgs84=0,0,0`, false],
  [`${GAUSS} +towgs84=598.1,73.7,418.2`, `${GAUSS} +towgs84=598.1,73.7,418.2,0,0,0,0`, true],
  ['+proj=utm +zone=31 +ellps=intl +towgs84=-87,-98,-121', 'EPSG:23031', true],
  ['+proj=utm +zone=31 +ellps=intl +towgs84=0,0,0', 'EPSG:23031', false],
  [GAUSS, 'EPSG:31467', false],
])('%s and %s are one CRS: %s', (a, b, same) => {
  expect(sameCrs(parseCrs(a), parseCrs(b))).toBe(same);
});

test('a CRS whose axes GDAL is told to take the other way round is a different CRS', () => {
  expect(['2,1', '1,2'].map((mapping) => sameCrs(parseCrs('EPSG:2193', mapping), parseCrs('EPSG:2193')))).toEqual([
    true,
    false,
  ]);
});

test("common EPSG codes have the right units, and a geographic GeoTIFF's code is read", () => {
  expect([2193, 3857, 4167, 4326, 27200, 27700, 32601, 32760, 2227].map((code) => crsFromEpsg(code).unit)).toEqual([
    'm',
    'm',
    '°',
    '°',
    'm',
    'm',
    'm',
    'm',
    'ft',
  ]);
  // Our registry lacks 29999, so nothing but the right key can give it.
  expect([4167, 29999].map((code) => crsFromGeoKeys({ 1024: 2, 2048: code })?.epsg)).toEqual([4167, 29999]);
});
