import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Mapper, tilesOf } from '../support/exports.ts';
import { addSegment, addTile, mapped, segmentOn } from '../support/layers.ts';
import { painted } from '../support/pictures.ts';
import { Sandbox } from '../support/sandbox.ts';
import { wizard } from '../support/wizard.ts';

/** Runs a command and returns its steps for QGIS, which are the lines after the count of files. */
async function steps(box, command = 'update -y') {
  const lines = (await box.run(command)).out.trimEnd().split('\n');
  return lines.slice(lines.findIndex((line) => /^(Wrote|Removed|To write|Nothing)/.test(line)) + 1);
}

const REFRESH = /^Press Refresh/;
const REOPEN = /^Save the project in QGIS and reopen/;
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const filesOfLayerK = (box) => box.list().filter((name) => name.startsWith('K-'));

test('the first update says to drag in the layer file, once it is written', async () => {
  const box = new Sandbox();
  await addTile(box, 0);
  await addSegment(box, 0);
  expect([await steps(box, 'update -n'), await steps(box), await steps(box)]).toEqual([
    [],
    ['Drag layers.qlr into QGIS, and save the project.'],
    [],
  ]);
});

test.each([
  ['a second export', (box) => addSegment(box, 0, [1, 2, 3]), [REFRESH]],
  ['a new era', (box) => addSegment(box, 0, undefined, 'L'), [/^Drag L\.vrt into QGIS/]],
  ['a larger layer', (box) => addSegment(box, 1), [REOPEN]],
  ['a layer that is now grey', (box) => addSegment(box, 0, [77]), [/remove the layer K\./, /^Drag K\.vrt/]],
  ['a new tile', (box) => addTile(box, -1), [REOPEN]],
  ['a removed layer', (box) => box.remove(...filesOfLayerK(box)), [/remove the layer K\./]],
  [
    'a renamed layer',
    (box) => filesOfLayerK(box).map((name) => fs.renameSync(box.path(name), box.path(name.replace('K', 'L')))),
    [/remove the layer K\./, /^Drag L\.vrt/],
  ],
  [
    'a new era of 16 bits',
    (box) => painted(82, 78, undefined, 3, Uint16Array).toFile(box.path(segmentOn(0, 'L'))),
    [/^Drag L\.vrt/, /own contrast for L/],
  ],
])('an update gives the right steps in QGIS for %s', async (_, change, expected) => {
  const box = await mapped();
  await change(box);
  expect(await steps(box)).toEqual(matching(...expected));
});

test('a grey layer that is exported again may need its contrast set afresh', async () => {
  const box = await mapped();
  await addSegment(box, 0, [77]);
  await box.run('update -y');
  await addSegment(box, 0, [150]);
  expect(await steps(box)).toEqual(matching(REFRESH, /shades.*drag in K\.vrt/));
});

test('a picture that is placed whole is dragged in itself, and refreshed when it is exported again', async () => {
  const mapper = await Mapper.with('A-1');
  await mapper.box.run('update -y');
  await mapper.export('Old.jpg', tilesOf(0, 0, 0.75, 0.75), { scale: 1 });
  expect(await steps(mapper.box)).toEqual(matching(/^Drag Old\.jpg into QGIS/));
  await mapper.export('Old.jpg', tilesOf(0, 0, 0.75, 0.75), { scale: 1, mark: 200 });
  expect((await steps(mapper.box))[0]).toMatch(REFRESH);
});

test('the wizard counts layers and pictures, and gives the same step', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.box.run('canvas -b A-1 --span 2x1 --name Station -y');
  await mapper.export('Station 1942.jpg', tilesOf(0, 0, 2, 1));
  const { press } = await wizard(mapper.box, 'update');
  await press('', 'Put 1 export on the map?');
  const screen = await press('y', /Wrote 1 layer from 1 picture.*Station 1942.*Drag layers\.qlr into QGIS, and save/s);
  expect(screen).not.toMatch(/VRT|overview|\.vrt/);
});
