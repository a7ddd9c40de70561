import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Mapper, tilesOf } from '../support/exports.ts';
import { fourTiles } from '../support/ground.ts';
import { painted } from '../support/pictures.ts';
import { CLEAR, DOWN, END, ENTER, ESC, LEFT, RIGHT, TAB, UP, wizard } from '../support/wizard.ts';

const ALL = tilesOf(0, 0, 2, 2);

describe('the loop, from the keyboard', () => {
  test('a canvas is chosen on the map, and a covered export of it reaches QGIS with Enter and y', async () => {
    const mapper = await Mapper.with('B-1', 'A-2', 'B-2');
    const first = await wizard(mapper.box);
    await first.press(TAB, /Nothing is on the map yet.*> Make a canvas/s);
    await first.press(ENTER, 'Which tile is at one corner');
    await first.press(`${DOWN}${LEFT}${ENTER}${RIGHT}${RIGHT}${UP}`, '2×2 from A-2: 3 tiles, 640×640');
    await first.press(`${ENTER}Staton${ENTER}`, 'What pixel size should Staton have?');
    await first.press(ESC, '> Staton');
    await first.press(`\x7f\x7fion${ENTER}${ENTER}`, /Station\.jpg: 3 tiles joined.*GIMP will need/s);
    await first.press('y', /Open Station\.jpg in GIMP.*--span 2x-2/s);

    await mapper.export('Station 1942.jpg', ALL, { covered: true });
    const { press } = await wizard(mapper.box);
    await press(ENTER, /\[x\] Station 1942\.jpg +Station, at 2× its size +new\n.*cut into 16 segments/s);
    await press(ENTER, /1,1 new.*2,2 new/s);
    await press(ESC, 'Update the map');
    await press('y', 'Drag layers.qlr into QGIS');
    await mapper.expectOnMap('Station 1942.jpg', ALL);
    await press(END, '> Undo this write');
  });
});

test('an era is renamed and another removed from the first screen, among raw scans that stay aside', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  const { box } = mapper;
  const both = tilesOf(0, 0, 2, 1);
  for (const name of ['K1942.jpg', 'K1977.jpg']) await mapper.export(name, both, { mark: name.charCodeAt(3) });
  for (const name of ['scan1.png', 'scan2.png']) await painted(301, 211).toFile(box.path(name));
  await mapper.update();
  mapper.rename('K1942.jpg', 'K1943.jpg');
  box.remove('K1977.jpg');
  const { press } = await wizard(box);
  await press(
    '',
    /1 export is waiting.*K1943.jpg +renamed.*K1977.jpg +deleted; its layer is still there.*Left out: scan1.png and scan2.png/s,
  );
  expect(await press(ENTER, /\[x\] K1943.*\n.*\[ \] K1977.*\n.*2 pictures set aside/)).not.toContain('all in');
  await press(`${DOWN} `, /> \[x\] K1977.*remove 1 layer\?/s);
  await press('y', /Set aside: scan1.png and scan2.png.*update --prune --yes/s);
  expect(Object.keys(mapper.layers())).toEqual(['K1943', 'tiles']);
});

test('a picture that is left out stays out until it changes or is ticked', async () => {
  const mapper = await Mapper.with('A-1');
  const tile = tilesOf(0, 0, 1, 1);
  for (const name of ['K.jpg', 'L.jpg', 'M.jpg']) await mapper.export(name, tile, { mark: name.charCodeAt(0) });
  const first = await wizard(mapper.box, 'update');
  await first.press(` ${DOWN} `, /\[ \] K.jpg.*\[ \] L.jpg/s);
  await first.press('y', /K.jpg and L.jpg left out.*segments-tui update --yes/s);
  expect(await mapper.update('--force')).toMatchObject({ code: 0, notices: ['set-aside'] });
  expect(Object.keys(mapper.layers())).toEqual(['M', 'tiles']);

  const second = await wizard(mapper.box, 'update');
  await second.press(ENTER, /> \[ \] K.jpg +left out/);
  await second.press(`${DOWN} `, /> \[x\] L.jpg +A-1 +new/);
  expect(await second.press('y', 'Wrote 1 layer')).not.toContain('To repeat it');
  await mapper.export('K.jpg', tile, { mark: 200 });
  await mapper.update();
  expect(Object.keys(mapper.layers())).toEqual(['M', 'L', 'K', 'tiles']);
});

test('a canvas that is made again offers its name and pixel size, t takes it for tiles, and a new tile is due', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Station', 'A-1', '2x1', '-p', '0.5');
  const again = await wizard(mapper.box, 'canvas');
  await again.press(ENTER + ENTER, '> Station');
  await again.press(ENTER, '> 0.5');

  await painted(600, 300, () => 200).toFile(mapper.box.path('paper.png'));
  const { press } = await wizard(mapper.box, 'update');
  await press(`tstation${ENTER}`, /2×1\stiles\sfrom A-1/);
  await press('y', 'Wrote 1 layer');
  await mapper.download('A-2');
  await (await wizard(mapper.box)).press('', '1 new tile is waiting');
});

test('a canvas that is painted and left out is no layer, though it has a world file', async () => {
  const mapper = await Mapper.with('A-1');
  await mapper.canvas('Station', 'A-1', '1');
  await mapper.export('Station.jpg', tilesOf(0, 0, 1, 1), { scale: 1, old: 1 });
  const { press } = await wizard(mapper.box, 'update');
  await press(' ', '> [ ] Station.jpg');
  await press('y', 'left out');
  expect(Object.keys(mapper.layers())).toEqual(['tiles']);
  await mapper.expectSettled();
});

test('a canvas that is known again in a copied folder is remembered, however often the review is planned', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Station', 'A-1', '2x1');
  await mapper.update();
  mapper.box.remove('.segments-tui');
  await mapper.export('Station 1942.jpg', tilesOf(0, 0, 2, 1), { scale: 1, old: 1 });
  const { press } = await wizard(mapper.box, 'update');
  await press('p', 'placed whole');
  await press('y', 'Wrote 1 layer');
  await mapper.update();
  expect(Object.keys(mapper.layers())).toEqual(['Station 1942', 'tiles']);
});

test('an old VRT that QGIS has written back is due', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.export('K.jpg', tilesOf(0, 0, 1, 1));
  await mapper.update();
  const old = mapper.box.read('K.vrt');
  await mapper.export('K.jpg', tilesOf(0, 0, 2, 1));
  await mapper.update();
  await (await wizard(mapper.box.put({ 'K.vrt': old }))).press('', 'The files for QGIS are out of date');
});

test('t offers the tiles that were found, and * takes every tile in', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.export('K.jpg', tilesOf(0, 0, 2, 1));
  const placing = await wizard(mapper.box, 'place');
  await placing.press('t', '> A-1');
  await placing.press(ENTER, '> 2x1');
  await placing.press(ESC, '> A-1');
  await placing.press(`b-1${ENTER}`, 'Count from B-1');
  await placing.press(ESC, '> b-1');
  await placing.press(CLEAR + ENTER, /> 2x1.*Count from A-1/s);
  await placing.press(ENTER, '2×1 tiles from A-1');
  await mapper.box.run('cut --image K.jpg -y');
  const { press } = await wizard(mapper.box, 'cut -b A-1 --image K.jpg');
  await press('', /\[ \] A-1.*\[ \] B-1/s);
  await press('*', /\[x\] A-1.*\[x\] B-1/s);
});

test('Esc stops a long search, and goes back to the screen before', async () => {
  const { box, trials } = await fourTiles();
  for (const seed of [1, 2, 3, 4]) await trials.unrelated(seed, 'not here');
  const { press, pressUntil } = await wizard(box);
  await pressUntil(ENTER, /Esc stop/);
  await sleep(500);
  await press(ESC, /4 exports are waiting.*Stopped\. Nothing was changed\./s);
  expect(fs.existsSync(box.path('.segments-tui'))).toBe(false);
});
