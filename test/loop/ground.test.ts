// Where `update` and `cut` put an export, and what they remove for it. A "covered" export shows only an old photo, so
// it cannot be matched with the tiles.
import { expect, test } from 'vitest';
import { Mapper, tilesOf } from '../support/exports.ts';
import { codes } from '../support/sandbox.ts';

const SIX = ['A-1', 'B-1', 'C-1', 'A-2', 'B-2', 'C-2'];
const TOP = tilesOf(0, 0, 2, 1);
const BOTTOM = tilesOf(0, 1, 2, 1);
const CLEAN = { code: 0, doubts: [], errors: [] };

test.each([
  ['update', () => 'update -y'],
  ['cut', (tile) => `cut -b ${tile} --image K1942.jpg -y`],
])('exports of different tiles under one name add up to one layer, with %s', async (_, command) => {
  const mapper = await Mapper.with('A-1', 'B-1', 'C-1');
  const pictures = [];
  for (const [col, tile] of ['A-1', 'B-1', 'C-1'].entries()) {
    await mapper.export('K1942.jpg', tilesOf(col, 0, 1, 1));
    pictures.push(await mapper.pictureAt('K1942.jpg', tilesOf(col, 0, 1, 1)));
    expect(await mapper.box.json(command(tile))).toMatchObject(CLEAN);
  }
  await mapper.update();
  await mapper.expectLayer('K1942', pictures);
  await mapper.expectSettled();

  await mapper.export('K1942.jpg', tilesOf(0, 0, 1, 1), { mark: 200 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  await mapper.expectLayer('K1942', [...pictures, await mapper.pictureAt('K1942.jpg', tilesOf(0, 0, 1, 1))]);
});

test('replacing segments with ones that show less of the earlier picture raises a doubt', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.export('K.jpg', tilesOf(0, 0, 1, 1));
  await mapper.update();
  const before = mapper.box.snapshot(false);
  await mapper.export('K.jpg', [260, 0, 380, 320]);
  expect(await mapper.update()).toMatchObject({ code: 1, doubts: ['replace'] });
  expect(mapper.box.snapshot(false)).toEqual({ ...before, 'K.jpg': expect.any(String) });
});

test.each([
  ['Station-East 1953', 'Station East'],
  ['StationEast1953', 'Station East'],
  ['station_1953 final', 'Station'],
  ['1 1942', '1'],
  ['2-1911', '2'],
])('a covered export named %s is placed on the canvas %s', async (stem, canvas) => {
  const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
  const names = /^\d/.test(stem) ? ['1', '2'] : ['Station', 'Station East'];
  for (const [row, name] of names.entries()) await mapper.canvas(name, `A-${row + 1}`, '2x1');
  const area = [TOP, BOTTOM][names.indexOf(canvas)];
  await mapper.export(`${stem}.jpg`, area, { scale: 1, old: 1 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  await mapper.expectOnMap(`${stem}.jpg`, area);
});

test('a crop of a covered export raises a same-size doubt, and a near-match doubt once that export is a layer', async () => {
  const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
  await mapper.canvas('Station', 'A-1', '2x2', '-p', '0.5');
  const crop = tilesOf(1, 1, 1, 1);
  await mapper.export('Station 1942 south.jpg', crop, { old: 1 });
  expect(await mapper.update()).toMatchObject({ code: 1, doubts: ['same-size'] });
  await mapper.export('Station 1942.jpg', tilesOf(0, 0, 2, 2), { old: 1 });
  await mapper.update();
  expect(await mapper.update()).toMatchObject({ code: 1, doubts: ['near-match'] });
  await mapper.update('-f');
  await mapper.expectOnMap('Station 1942 south.jpg', crop);
});

test('a crop that matches the tiles is not stretched over the canvas that it is named after', async () => {
  const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
  await mapper.canvas('Station', 'A-1', '2x2', '-p', '0.5');
  await mapper.export('Station 1942.jpg', tilesOf(1, 0, 1, 1));
  expect(await mapper.update()).toMatchObject(CLEAN);
  await mapper.expectOnMap('Station 1942.jpg', tilesOf(1, 0, 1, 1));
});

test('remaking a canvas elsewhere does not move the exports that were made from it', async () => {
  const mapper = await Mapper.with(...SIX);
  await mapper.canvas('Station', 'A-1', '2x1');
  await mapper.export('Station 1942.jpg', TOP, { scale: 1, old: 1 });
  await mapper.update();
  await mapper.canvas('Station', 'A-2', '2x1', '-f');
  await mapper.export('Station 1942.jpg', TOP, { scale: 1, old: 1, mark: 200 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  await mapper.expectOnMap('Station 1942.jpg', TOP);

  await mapper.export('Station 1942.jpg', BOTTOM, { scale: 1, old: 2 });
  expect(await mapper.update()).toMatchObject({ code: 1, doubts: ['same-size'] });
});

test('a bare canvas is not cut over the painted one that had its name', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Station', 'A-1', '2x1');
  await mapper.export('Station.jpg', TOP, { scale: 1, old: 1 });
  const painted = await mapper.pictureAt('Station.jpg', TOP);
  await mapper.update();
  const { doubts } = await mapper.box.json('canvas -b A-1 --span 2x1 --name Station -n');
  expect(doubts[0].message).toContain('painted');
  await mapper.canvas('Station', 'A-1', '2x1', '-f');
  expect(await mapper.update()).toMatchObject({ ...CLEAN, exports: [] });
  await mapper.expectLayer('Station', [painted]);
});

test('a covered export that is renamed after another canvas raises a doubt, and --force moves it there', async () => {
  const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
  await mapper.canvas('Station', 'A-1', '2x1');
  await mapper.canvas('Yard', 'A-2', '2x1');
  await mapper.export('Station 1942.jpg', BOTTOM, { scale: 1, old: 1 });
  await mapper.update();
  mapper.rename('Station 1942.jpg', 'Yard 1942.jpg');
  expect(await mapper.update()).toMatchObject({ code: 1, doubts: ['same-size'] });
  await mapper.update('-f');
  expect(Object.keys(mapper.layers())).toEqual(['Yard 1942', 'tiles']);
  await mapper.expectOnMap('Yard 1942.jpg', BOTTOM);
});

test('the fix for a misplaced crop never moves the download that it matches', async () => {
  const mapper = await Mapper.with('A-1');
  const { box } = mapper;
  await mapper.export('yard.jpg', [40, 60, 200, 200], { scale: 4 });
  box.put({ 'yard.jgw': '0.25\n0\n0\n-0.25\n90.125\n-90.125\n' });
  const { faults } = await box.json('check --verify');
  expect(codes(faults)).toEqual(['misplaced']);
  expect(faults[0].fix ?? '').not.toContain('A-1');
});
