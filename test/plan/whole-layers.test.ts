// A layer has no holes, and nothing of an older picture.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Mapper, tilesOf } from '../support/exports.ts';
import { addSegment, addTile, edit, mapped, STATISTICS, segmentOn } from '../support/layers.ts';
import { aux, codes, Sandbox } from '../support/sandbox.ts';
import { describeWith, drawn } from '../support/tools.ts';

describeWith(['gdalinfo'], 'a grey image among colour ones', () => {
  test.each([
    ['first', [[77], [200, 100, 50], [77]]],
    ['with alpha', [[200, 100, 50], [77, 255], [77]]],
  ])('is drawn grey, zoomed in and out: %s', async (_, shades) => {
    const box = new Sandbox();
    for (const [column, each] of shades.entries()) {
      await addTile(box, column, { bands: each.length });
      await addSegment(box, column, each);
    }
    expect(await box.json('update -y')).toMatchObject({ code: 0, notices: [] });
    const expected = shades.map(([r, g, b]) => (b === undefined ? [r, r, r, 255] : [r, g, b, 255]));
    const row = (pixels, step) => [0, 1, 2].map((i) => [...pixels.subarray(4 * (step * i + 9), 4 * (step * i + 10))]);
    expect([row(drawn(box, 'K.vrt'), 287), row(drawn(box, 'K.vrt', 0), 143)]).toEqual([expected, expected]);
    expect(row(drawn(box, 'tiles.vrt'), 41).map((pixel) => pixel[3] > 0)).toEqual([true, true, true]);
    expect((await box.json('check')).faults).toEqual([]);
  });
});

test('a grey segment that is now in colour makes its VRT stale', async () => {
  const box = await mapped();
  await addSegment(box, 1, [77]);
  await box.run('update -y');
  await addSegment(box, 1);
  expect((await box.json('check')).faults[0]).toMatchObject({ code: 'stale-vrt', file: 'K.vrt' });
});

test.each([
  ['beside the rest goes in', 1, true],
  ['far from the rest is left out', 900, false],
])('a segment with no CRS that lies %s', async (_, column, isIn) => {
  const box = await mapped();
  await addTile(box, column, { crs: false });
  await addSegment(box.remove('C1-1.png.aux.xml'), column);
  const { notices } = await box.json('update -y');
  const found = [box.read('K.vrt').includes(segmentOn(column)), codes(notices).includes('left-out')];
  expect([...found, box.read('K.vrt').includes('>EPSG:2193</SRS>')]).toEqual([isIn, !isIn, true]);
});

test.each(['update', 'qgis', 'vrt'])('%s drops the statistics of an older picture, and no others', async (command) => {
  const box = await mapped();
  const fresh = box.read('K.vrt');
  edit(box, 'K.vrt', ...STATISTICS);
  expect(await box.json(`${command} -y`)).toMatchObject({ code: 0, written: false });
  await addSegment(box, 0, [1, 2, 3]);
  expect([(await box.run(`${command} -y`)).code, box.read('K.vrt')]).toEqual([0, fresh]);
});

test('check names QGIS as the cause of an old VRT only if it may have written that back', async () => {
  const box = await mapped();
  const old = edit(box, 'K.vrt', ...STATISTICS);
  fs.utimesSync(box.path('K.vrt'), 1e9, 1e9);
  await addSegment(box, 1);
  const cause = async () => (await box.json('check')).faults.find(({ code }) => code === 'stale-vrt').message;
  expect(await cause()).not.toContain('QGIS');
  await box.run('update -y');
  box.put({ 'K.vrt': old });
  expect(await cause()).toMatch(/QGIS.*writes the old VRT back/);
  expect([(await box.run('update -y')).code, (await box.json('check')).faults]).toEqual([0, []]);
});

test('segments take the CRS of their export where their tile has none', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  const box = mapper.box.put({ 'A-1.jpg.aux.xml': aux('<SRS>EPSG:2193</SRS>') });
  await box.run('canvas -b B-1 --span -2x1 --name Station -y');
  await mapper.export('Station 1942.jpg', tilesOf(0, 0, 2, 1));
  expect(await box.json('update -y')).toMatchObject({ code: 0, notices: [] });
  const segments = box.list('.jpg').filter((name) => name.startsWith('Station 1942-'));
  expect(segments.map((name) => box.read(`${name}.aux.xml`).includes('EPSG:2193'))).toEqual(Array(8).fill(true));
  expect((await box.json('check')).faults).toEqual([]);
});
