// Whatever is done to an export in the file manager, `update` makes the map follow, or says why not.
import fs from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Mapper, tilesOf } from '../support/exports.ts';
import { painted } from '../support/pictures.ts';
import { codes } from '../support/sandbox.ts';

const LEFT = tilesOf(0, 0, 1, 1);
const RIGHT = tilesOf(1, 0, 1, 1);
const BOTH = tilesOf(0, 0, 2, 1);
const CLEAN = { code: 0, doubts: [], errors: [] };
const filesStartingWith = ({ box }, start) => box.list().filter((name) => name.startsWith(start));

/** Two tiles, with K1942 cut over both. */
async function mapperWithLayer() {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.export('K1942.jpg', BOTH);
  expect(await mapper.update()).toMatchObject(CLEAN);
  return mapper;
}

test.each([
  ['cut', 2],
  ['placed whole', 1],
])('an export that was %s has its layer renamed when it is renamed, and undo reverts that', async (_, scale) => {
  const mapper = await Mapper.with('A-1');
  await mapper.export('K1942.jpg', LEFT, { scale });
  await mapper.update();
  mapper.rename('K1942.jpg', 'K1943.jpg');
  const before = mapper.box.snapshot();
  const { report, ...outcome } = await mapper.update();
  expect([outcome, report.exports[0].renamedFrom]).toMatchObject([CLEAN, 'K1942.jpg']);
  expect([Object.keys(mapper.layers()), filesStartingWith(mapper, 'K1942')]).toEqual([['K1943', 'tiles'], []]);
  await mapper.expectOnMap('K1943.jpg', LEFT);
  await mapper.expectSettled();
  await mapper.box.run('undo -y');
  expect(mapper.box.snapshot()).toEqual(before);
});

test('renaming an export also renames the segments of the pictures that had its name before', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  const pictures = [];
  for (const area of [LEFT, RIGHT]) {
    await mapper.export('K1942.jpg', area);
    pictures.push(await mapper.pictureAt('K1942.jpg', area));
    await mapper.update();
  }
  for (const [from, to] of [
    ['K1942', 'K1943'],
    ['K1943', 'L'],
  ]) {
    mapper.rename(`${from}.jpg`, `${to}.jpg`);
    expect(await mapper.update()).toMatchObject(CLEAN);
    expect(filesStartingWith(mapper, from)).toEqual([]);
    await mapper.expectLayer(to, pictures);
    await mapper.expectSettled();
  }
});

test('the first tile of a layer is remembered however often its name is used again', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  for (let i = 0; i < 12; i++) {
    await mapper.export('K.jpg', i === 0 ? LEFT : RIGHT, { scale: 1, mark: 20 * i });
    expect((await mapper.box.run(`cut -b ${i === 0 ? 'A' : 'B'}-1 --span 1 -c 1 --image K.jpg -y -f`)).code).toBe(0);
  }
  expect(fs.readdirSync(mapper.box.path('.segments-tui/memory')).length).toBe(1 + 9);
  mapper.box.remove('K.jpg');
  await mapper.update('--prune');
  expect(filesStartingWith(mapper, 'K')).toEqual([]);
});

test('"final2" renamed over the first export leaves one layer', async () => {
  const mapper = await mapperWithLayer();
  await mapper.export('K1942 final2.jpg', BOTH, { mark: 200 });
  await mapper.update();
  mapper.rename('K1942 final2.jpg', 'K1942.jpg');
  expect(await mapper.update()).toMatchObject(CLEAN);
  expect(Object.keys(mapper.layers())).toEqual(['K1942', 'tiles']);
  await mapper.expectOnMap('K1942.jpg', BOTH);
});

test('a renamed canvas is still a canvas, and gives its new name to its exports', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Canvas', 'A-1', '2x1');
  mapper.rename('Canvas.jpg', 'Station.jpg');
  expect(await mapper.update()).toMatchObject({ ...CLEAN, exports: [] });
  await mapper.export('Station.jpg', BOTH, { scale: 1, old: 1 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  await mapper.expectOnMap('Station.jpg', BOTH);
});

test('a deleted export keeps its layer until --prune, and undo brings that back', async () => {
  const mapper = await mapperWithLayer();
  const before = mapper.box.remove('K1942.jpg').snapshot();
  for (const flags of [[], ['--force']])
    expect(await mapper.update(...flags)).toMatchObject({ ...CLEAN, notices: ['export-gone'], exports: [] });
  expect((await mapper.box.run('update')).out).toContain('Nothing is due.');
  expect(mapper.box.snapshot()).toEqual(before);
  expect(await mapper.update('--prune')).toMatchObject({ ...CLEAN, exports: ['K1942.jpg gone remove'] });
  expect([Object.keys(mapper.layers()), filesStartingWith(mapper, 'K1942')]).toEqual([['tiles'], []]);
  expect((await mapper.box.run('update')).out).toContain('Everything is up to date.');
  await mapper.box.run('undo -y');
  expect(mapper.box.snapshot()).toEqual(before);
});

test.each([
  ['pruned', (mapper) => mapper.box.remove('K1942.jpg')],
  ['renamed', (mapper) => mapper.rename('K1942.jpg', 'K1943.jpg')],
])('an edited segment raises a doubt when its layer is %s', async (_, change) => {
  const mapper = await mapperWithLayer();
  const edited = 'K1942-Ax2.1-1x2.1.jpg';
  fs.appendFileSync(mapper.box.path(edited), '!');
  change(mapper);
  const { code, report } = await mapper.update('--prune');
  expect([code, report.doubts.map(({ files }) => files), mapper.box.has(edited)]).toEqual([1, [[edited]], true]);
  expect((await mapper.update('--prune', '--force')).code).toBe(0);
  expect(filesStartingWith(mapper, 'K1942')).toEqual([]);
});

test('pictures that are not found are all reported on one line', async () => {
  const mapper = await mapperWithLayer();
  for (const name of ['scan1.png', 'scan2.png']) await painted(301, 211).toFile(mapper.box.path(name));
  const { code, out, err } = await mapper.box.run('update -y');
  expect([code, `${out}${err}`.split('\n').filter((line) => line.includes('scan')).length]).toEqual([0, 1]);
  expect(await mapper.update()).toMatchObject({ ...CLEAN, notices: ['not-found'] });
});

test('an export one folder down gets a notice, and an old copy there does not', async () => {
  const mapper = await Mapper.with('A-1');
  await mapper.canvas('Station', 'A-1', '1');
  mapper.box.put({ 'old/holiday.jpg': '', 'old/Station.jpg': '' });
  fs.utimesSync(mapper.box.path('old/Station.jpg'), 1e9, 1e9);
  await mapper.export('old/Station 1942.jpg', LEFT);
  for (const command of ['update -y', 'check']) {
    const { notices } = await mapper.box.json(command);
    expect(notices.find(({ code }) => code === 'in-subfolder').files).toEqual(['old/Station 1942.jpg']);
  }
});

test('with no memory, an export that matches its layer is remembered, and is then cut again as it was', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Station', 'A-1', '2x1');
  await mapper.export('Station 1942.jpg', BOTH, { scale: 1, old: 1 });
  await mapper.update();
  const segments = filesStartingWith(mapper, 'Station 1942-');
  mapper.box.remove('.segments-tui', 'Station.jpg', 'Station.jgw');
  mapper.postdate('Station 1942.jpg');
  expect(await mapper.update()).toMatchObject({ ...CLEAN, notices: [], exports: [] });
  await mapper.export('Station 1942.jpg', BOTH, { scale: 1, old: 1, mark: 200 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  expect(filesStartingWith(mapper, 'Station 1942-')).toEqual(segments);
  await mapper.expectOnMap('Station 1942.jpg', BOTH);
});

test('with no memory, a bare canvas is recognised, and a painted one becomes a layer', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Station', 'A-1', '2x1', '-p', '0.5');
  await mapper.canvas('Yard', 'A-1', '1');
  await mapper.update();
  mapper.box.remove('.segments-tui');
  await mapper.export('Yard.jpg', LEFT, { scale: 1, mark: 255 });
  await mapper.export('Station 1942.jpg', BOTH, { old: 1 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  expect(Object.keys(mapper.layers())).toEqual(['Station 1942', 'Yard', 'tiles']);
  await mapper.expectOnMap('Station 1942.jpg', BOTH);
  await mapper.expectSettled();
});

test.skipIf(process.platform !== 'linux')(
  'an export whose name differs from another only in case is reported',
  async () => {
    const mapper = await mapperWithLayer();
    await mapper.export('k1942.jpg', BOTH, { mark: 200 });
    for (const command of ['update -y', 'check'])
      expect((await mapper.box.run(command)).err).toMatch(/k1942.jpg is not on the map.*capitals/);
    mapper.box.remove('K1942.jpg');
    await mapper.update();
    await mapper.expectLayer('k1942', [await mapper.pictureAt('k1942.jpg', BOTH)]);
  },
);

test('a new era gets the CRS that the previous era was given, if the tiles have none', async () => {
  const mapper = await Mapper.with('A-1');
  await mapper.export('K1942.jpg', LEFT);
  await mapper.update('--crs', 'EPSG:2193');
  await mapper.export('K1977.jpg', LEFT, { mark: 200 });
  expect((await mapper.update()).report.tiles.map(({ crs }) => crs?.epsg)).toEqual([2193]);
});

test('a PNG of the photo alone replaces the whole layer of a deleted JPEG of the same name', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Town', 'A-1', '2x1', '-p', '0.5');
  await mapper.export('Town 1977.jpg', BOTH, { old: 1 });
  await mapper.update();
  const photo = (x, y, band) => (band < 3 ? 90 + (x >> 4) : 255 * (x >= 704 && x < 1200 && y >= 48 && y < 400));
  await painted(1280, 640, photo, 4).toFile(mapper.box.remove('Town 1977.jpg').path('Town 1977.png'));
  expect(await mapper.update()).toMatchObject({ ...CLEAN, notices: ['ground-dropped'] });
  await mapper.expectLayer('Town 1977', [await mapper.pictureAt('Town 1977.png', BOTH)]);
});

test('a changed placed export gets advice to add it to QGIS again, and two with one layer name are reported', async () => {
  const mapper = await Mapper.with('A-1');
  await mapper.export('K.png', LEFT, { scale: 1 });
  await mapper.update();
  await mapper.export('K.png', LEFT, { scale: 1, mark: 99 });
  expect((await mapper.box.run('update -y')).out).toContain('remove the layer and drag in K.png');
  await mapper.export('K.jpg', LEFT, { scale: 1, mark: 200 });
  for (const command of ['update -y', 'check'])
    expect((await mapper.box.run(command)).err).toMatch(/K.jpg and K.png have the same layer name/);
});

test('in a copy of a folder of one tile, the download is still the tile, whichever file is the older', async () => {
  const mapper = await Mapper.with('A-1');
  const { box } = mapper;
  await mapper.canvas('Station', 'A-1', '1');
  await mapper.export('Station 1942.png', LEFT, { scale: 1, old: 1 });
  await mapper.update();
  for (const [age, name] of ['Station 1942.pgw', 'Station.jgw', 'A-1.jgw'].entries())
    fs.utimesSync(box.path(name), 1e9 + age, 1e9 + age);
  box.remove('.segments-tui');
  expect(await mapper.update()).toMatchObject(CLEAN);
  expect([Object.keys(mapper.layers()), box.read('tiles.vrt')]).toEqual([
    ['Station 1942', 'tiles'],
    expect.stringContaining('A-1.jpg'),
  ]);
  expect((await box.remove('tiles.vrt', '.segments-tui').run('check')).err).not.toContain('No tiles');
});

test('undo says which layers to remove from QGIS and which to add back', async () => {
  const mapper = await mapperWithLayer();
  mapper.rename('K1942.jpg', 'K1943.jpg');
  await mapper.update();
  expect((await mapper.box.run('undo -y')).out).toMatch(/remove K1943\.\nDrag K1942\.vrt/);
});

test('with no memory, an export that differs from its layer raises a doubt if it is newer, and otherwise a notice', async () => {
  const mapper = await mapperWithLayer();
  mapper.box.remove('.segments-tui');
  const dab = { input: { create: { width: 14, height: 14, channels: 3, background: 'red' } }, left: 701, top: 333 };
  const touchedUp = await sharp(mapper.box.path('K1942.jpg')).composite([dab]).jpeg({ quality: 90 }).toBuffer();
  fs.utimesSync(mapper.box.put({ 'K1942.jpg': touchedUp }).path('K1942.jpg'), 1e9, 1e9);
  expect(await mapper.update()).toMatchObject({ ...CLEAN, notices: ['stale-export'] });
  mapper.postdate('K1942.jpg');
  expect(await mapper.update()).toMatchObject({ code: 1, doubts: ['replace'] });
  expect((await mapper.update('-f')).code).toBe(0);
  await mapper.expectOnMap('K1942.jpg', BOTH);
  await mapper.expectSettled();
});

test('with no memory, an export of another area adds to its layer', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.export('K1942.jpg', LEFT);
  const first = await mapper.pictureAt('K1942.jpg', LEFT);
  await mapper.update();
  mapper.box.remove('.segments-tui');
  await mapper.export('K1942.jpg', RIGHT);
  expect(await mapper.update()).toMatchObject(CLEAN);
  await mapper.expectLayer('K1942', [first, await mapper.pictureAt('K1942.jpg', RIGHT)]);
});

test('with no memory, a mostly transparent export matches its masked segments until part of it is erased', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Station', 'A-1', '2x1', '-p', '0.5');
  const photo = (width) =>
    painted(
      1280,
      640,
      (x, y, band) => (band < 3 ? 90 + (x >> 4) : 255 * (x > 70 && x < width && y > 50 && y < 400)),
      4,
    );
  await photo(500).toFile(mapper.box.path('Station 1942.png'));
  await mapper.update();
  const forgetAndUpdate = () => {
    mapper.box.remove('.segments-tui');
    mapper.postdate('Station 1942.png');
    return mapper.update();
  };
  expect(await forgetAndUpdate()).toMatchObject({ ...CLEAN, notices: [] });
  await photo(450).toFile(mapper.box.path('Station 1942.png'));
  expect((await forgetAndUpdate()).doubts).toContain('replace');
});

test('replacing a layer raises a doubt even if every one of its segments was edited', async () => {
  const mapper = await mapperWithLayer();
  for (const name of filesStartingWith(mapper, 'K1942-'))
    if (name.endsWith('.jpg')) fs.appendFileSync(mapper.box.path(name), '!');
  await mapper.update();
  await mapper.export('K1942.jpg', BOTH, { mark: 200 });
  expect(await mapper.update()).toMatchObject({ code: 1, doubts: ['replace'] });
  const [fault] = (await mapper.box.json('check')).faults;
  expect([fault.message, mapper.box.shell(fault.fix).status]).toEqual([expect.stringContaining('edited'), 0]);
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, 30_000)],
  ['damaged', (bytes) => bytes.fill(0, bytes.length >> 1, (bytes.length >> 1) + 4000)],
])('an export that is %s holds back only itself', async (word, spoil) => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('S', 'A-1', '2x1', '-p', '0.5');
  for (const name of ['S 1942.jpg', 'S 1977.png']) await mapper.export(name, BOTH);
  mapper.box.put({ 'S 1977.png': spoil(fs.readFileSync(mapper.box.path('S 1977.png'))) });
  const { code, report } = await mapper.update();
  expect([code, report.errors]).toMatchObject([1, [{ files: ['S 1977.png'], message: expect.stringContaining(word) }]]);
  expect(Object.keys(mapper.layers())).toEqual(['S 1942', 'tiles']);
});

test('check reports exports that are cut short, and offers no update that would fail', async () => {
  const mapper = await mapperWithLayer();
  await mapper.export('yard.jpg', LEFT, { scale: 1 });
  await mapper.update();
  for (const name of ['K1942.jpg', 'yard.jpg']) fs.truncateSync(mapper.box.path(name), 9000);
  const { faults } = await mapper.box.json('check');
  expect(codes(faults)).toEqual(['stale-export', 'unreadable-image']);
  for (const fault of faults) expect(fault).toMatchObject({ message: expect.stringContaining('cut short'), fix: null });
});

test('all the fixes from one check use the same origin, and each succeeds', async () => {
  const mapper = await Mapper.with('A-1', 'B-1', 'C-1');
  const { box } = mapper;
  await mapper.export('K.jpg', tilesOf(0, 0, 3, 1));
  await mapper.update('--origin', 'legacy');
  await box.run('-b C-1 --origin exact -y -f');
  box.remove('K-Ax2.1-1x2.1.jgw', 'K-Cx2.1-1x2.1.jgw');
  const fixes = [...new Set((await box.json('check')).faults.flatMap(({ fix }) => fix ?? []))];
  expect(fixes.length).toBeGreaterThan(1);
  for (const fix of fixes)
    expect([fix, box.shell(fix).status]).toEqual([expect.stringContaining('--origin legacy'), 0]);
});
