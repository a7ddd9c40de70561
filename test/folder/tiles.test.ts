import { expect, test } from 'vitest';
import { scan } from '../../src/disk/scan.ts';
import { ROLE_RULES } from '../../src/folder/roles.ts';
import { codes, jpeg, Sandbox, world } from '../support/sandbox.ts';
import { bareImage, describeWith, expectPlaced, gdal, info } from '../support/tools.ts';

const SMALL = jpeg(480, 720);
const at = (col, row, pixel = 0.4) => world(1000 + col * 192 + pixel / 2, 5000 - row * 288 - pixel / 2, pixel);
const WORLD_FILES_ONLY = { 'A1-B1.jgw': at(0, 0), 'A2-B1.jgw': at(1, 0), 'A1-B2.jgw': at(0, 1) };
const LAST_SEGMENT = 'K-A1x4.4-B1x4.4';
const EXPECTED_WORLD_FILE = world(1144.05, 4783.95, 0.1);
const tilesIn = (box) => scan({ dir: box.dir }).tiles.map(({ name }) => name);

test.each([
  [
    "copies of segments' world files",
    { 'K-A1x4.2-B1x4.1 - Copy.jgw': at(0.25, 0, 0.1), 'K-A1x4.1-B1x4.2 (1).jgw': at(0, 0.25, 0.1) },
  ],
  [
    'placed crops',
    { 'yard.jgw': at(0.5, 0), 'yard.jpg': jpeg(240, 99), 'bridge.jgw': at(0, 0.5), 'bridge.jpg': jpeg(90, 90) },
  ],
  [
    'placed pieces and their copies',
    { 'A1-B1_1_2.jgw': at(0.5, 0), 'A1-B1_2_1.jgw': at(0, 0.5), 'A1-B1_2_1 copy.jgw': at(0, 0.5) },
  ],
  ['a placed canvas', { 'T1950.jgw': at(0, 0), 'T1950.jpg': jpeg(960, 1440) }],
])('%s are neither tiles nor neighbours', async (_, files) => {
  const box = new Sandbox({ ...WORLD_FILES_ONLY, ...files, [`${LAST_SEGMENT}.jpg`]: SMALL });
  expect([(await box.run('batch -y')).code, box.read(`${LAST_SEGMENT}.jgw`)]).toEqual([0, EXPECTED_WORLD_FILE]);
  expect(tilesIn(box)).toEqual(['A1-B1', 'A1-B2', 'A2-B1']);
});

test('a tile that is only named like a piece stays a tile', () => {
  const box = new Sandbox({
    'map.jgw': at(0, 0),
    'map.jpg': SMALL,
    'map-2.jgw': at(1, 0),
    'map-2.jpg': SMALL,
    'map_1_2.jgw': at(0, 1),
  });
  expect(tilesIn(box)).toEqual(['map', 'map-2', 'map_1_2']);
});

test('a placed image of another year is a layer, not a tile, though -b may still name it', async () => {
  const box = new Sandbox({
    ...WORLD_FILES_ONLY,
    'A1-B1.jpg': SMALL,
    'T-A1-B1.jgw': at(0, 0),
    'T-A1-B1.jpg': SMALL,
    'A1-B1.xml': 'a',
    'T-A1-B1.xml': 'b',
  });
  expect(await box.json('batch -y')).toMatchObject({
    code: 0,
    written: false,
    tiles: [{ base: 'A1-B1', segments: [{ layer: 'T' }] }],
  });
  expect((await box.run('-b T-A1-B1 -n')).code).toBe(0);
});

test.each([
  ['enlarged', jpeg(1920, 2880), {}],
  ['shrunk', jpeg(240, 360), { 'A2-B1.jpg': SMALL, 'A1-B2.jpg': SMALL }],
])(
  'a base image that was %s and saved over itself is a doubt, and forcing follows the neighbours',
  async (_, image, others) => {
    const box = new Sandbox({ ...WORLD_FILES_ONLY, ...others, 'A1-B1.jpg': image, [`${LAST_SEGMENT}.jpg`]: SMALL });
    expect(codes((await box.json('batch -y')).doubts)).toEqual(['step', 'step']);
    await box.run('batch -y -f');
    expect(box.read(`${LAST_SEGMENT}.jgw`)).toBe(EXPECTED_WORLD_FILE);
  },
);

test('a clipped last column takes its width from an image in the same column', async () => {
  const box = new Sandbox({ ...WORLD_FILES_ONLY, 'A2-B2.jgw': at(1, 1), 'A2-B2.jpg': jpeg(300, 720) });
  expect((await box.json('-b A2-B1 -n')).tiles[0].across).toEqual({ from: 'column', tile: 'A2-B2', distance: 120 });
  expect(codes((await box.json('-b A2-B1 -l A1-B1 -n')).doubts)).toEqual(['step']);
});

test('a size that no image confirms is a notice', async () => {
  const box = new Sandbox(WORLD_FILES_ONLY);
  expect(await box.json('-b A1-B1 -n')).toMatchObject({ doubts: [], notices: [{ code: 'size-unconfirmed' }, {}, {}] });
  expect(codes((await box.put({ 'A2-B1.jpg': SMALL, 'A1-B2.jpg': SMALL }).json('-b A1-B1 -n')).notices)).not.toContain(
    'size-unconfirmed',
  );
});

test.each([
  [['Town - Old Harbour'], 'Town - Old Harbour_x2_c1_r1.jgw'],
  [
    ['31-2022-0510-6280-LA93-0M20-E080', '31-2022-0511-6280-LA93-0M20-E080'],
    '31-2022-0510-6280-LA93-0M20-E080_x2_c1_r1.jgw',
  ],
])('%s has no column and row to name segments by', async (names, first) => {
  const box = new Sandbox(
    Object.fromEntries(
      names.flatMap((name, i) => [
        [`${name}.jgw`, at(i, 0)],
        [`${name}.jpg`, SMALL],
      ]),
    ),
  );
  expect((await box.json(['-b', names[0], '-c', '2', '-y'])).files[0].name).toBe(first);
  expect((await box.put({ [`K-${first.replace('jgw', 'jpg')}`]: SMALL }).run('batch -y')).code).toBe(0);
});

test('with --tiles, the image may be in either folder', async () => {
  const box = new Sandbox({
    'georef/zz.jgw': at(0, 0),
    'data/zz.jpg': SMALL,
    'georef/yy.jpg': SMALL,
    'data/yy.jgw': at(5, 5),
  });
  for (const name of ['zz', 'yy']) {
    expect(await box.json(`-C data --tiles georef -b ${name} -n`)).toMatchObject({
      code: 0,
      doubts: [],
      tiles: [{ across: { from: 'image' } }],
    });
  }
});

describeWith(['gdalinfo'], 'against GDAL', () => {
  test.each([
    ['a COG', 'tiff', '-of COG', undefined],
    ['a JPEG with its position in its .aux.xml', 'jpg', '', undefined],
    ['a GeoJP2', 'jp2', '-of JP2OpenJPEG', undefined],
    ['a JPEG 2000', 'jp2', '-of JP2OpenJPEG', 'j2w'],
    ['a BMP', 'bmp', '', 'bpw'],
    ['a GIF', 'gif', '-b 1', 'gfw'],
    ['a WebP', 'webp', '', 'wld'],
    ['a lossless WebP', 'webp', '-co LOSSLESS=YES', 'wld'],
  ])('%s is a tile', async (_, extension, flags, worldFile) => {
    const box = new Sandbox(worldFile ? { [`dop.${worldFile}`]: world(1001, 4999, 2) } : {});
    bareImage(box, '.bare.tif', 80, 60);
    gdal(
      box,
      `gdal_translate -q ${worldFile ? '' : '-a_ullr 1000 5000 1160 4880'} ${flags} .bare.tif dop.${extension}`,
    );
    bareImage(box, 'dop_x2_c2_r2.png', 40, 30);
    expect((await box.run('batch -y')).code).toBe(0);
    expectPlaced(info(box, 'dop_x2_c2_r2.png'), [1080, 2, 0, 4940, 0, -2]);
  });
});

test.each([
  ['A-1.jpg', 'tile'],
  ['K-A-1.jpg', 'source'],
  ['yard.jpg', 'loose'],
  ['thumb_A-1.jpg', 'loose'],
  ['K-Ax4.1-1x4.1.jpg', 'segment'],
  ['A-1-0-2.jpg', 'piece'],
  ['K1942-A-1.jpg', 'era'],
  ['K-Bx4.1-7x4.1.jpg', 'stray'],
])("%s, an example in the table of roles, has the role %s by that line's rule", (file, role) => {
  const names = ROLE_RULES.flatMap(({ example }) => example.match(/[\w.-]+\.jpg/g));
  const box = new Sandbox({
    ...Object.fromEntries(names.map((name) => [name, jpeg(name === 'yard.jpg' ? 9 : 40, 40)])),
    'A-1.jgw': world(0, 0),
    'yard.jgw': world(1, 0),
  });
  const known = scan({ dir: box.dir }).image(file);
  expect([known.role, ROLE_RULES.find(({ name }) => name === known.rule).example]).toEqual([
    role,
    expect.stringContaining(file),
  ]);
});

test.runIf(process.platform !== 'win32')('the scan lists every name, whatever a pattern would make of it', () => {
  const names = [
    '\nA.jpg',
    'a\nb.jpg',
    '!a.jpg',
    '[a].jpg',
    '{a,b}.jpg',
    'a\\b.jpg',
    '\\a.jpg',
    '*.jpg',
    ' a.jpg',
    '#a.jpg',
    '(a).jpg',
  ];
  const box = new Sandbox(Object.fromEntries([...names, 'in [a]/b.jpg'].map((name) => [name, ''])));
  expect([...scan({ dir: box.dir }).dir.names].sort()).toEqual(names.sort());
  expect(scan({ dir: box.path('in [a]') }).dir.names).toEqual(['b.jpg']);
});
