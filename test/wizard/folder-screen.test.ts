// The folder screen, and the update's review that it leads to.

import { describe, expect, test } from 'vitest';
import { Mapper, tilesOf } from '../support/exports.ts';
import { painted } from '../support/pictures.ts';
import { demo, three } from '../support/sandbox.ts';
import { DOWN, ENTER, ESC, TAB, wizard } from '../support/wizard.ts';

const [WEST, EAST] = [tilesOf(0, 0, 1, 1), tilesOf(1, 0, 1, 1)];

/** A canvas on each of two tiles. */
async function twoStations(west = 'Kingsland', east = 'Mt Eden') {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas(west, 'A-1', '1');
  await mapper.canvas(east, 'B-1', '1');
  return mapper;
}

describe('the wizard opens', () => {
  test('on step 1 in a folder that has only tiles', async () => {
    await (await wizard(three())).press('', 'Step 1');
  });

  test('on step 1 while segments wait, and on the folder screen once they are a layer', async () => {
    const box = demo();
    await box.run('-b 92XJ7-92MKF -y');
    await box.run('qgis -y');
    const { press } = await wizard(box);
    await press('', 'Step 1');
    await press(TAB, /2 layers are waiting.*1942 +K1942 \(20 segments\) +10 to place/s);
    await box.run('update -y');
    await (await wizard(box)).press('', /The map is up to date.*1977 +K1977 \(8 segments\) +placed/s);
  });

  test('on the folder screen once there is a canvas', async () => {
    const { box } = await twoStations();
    await (await wizard(box)).press('', /Nothing is on the map yet.*no export yet: Kingsland and Mt Eden/s);
  });
});

test('the table gives each export its era, canvas and state, and Enter and y bring the map up to date', async () => {
  const mapper = await twoStations();
  await mapper.export('Kingsland 1942.png', WEST, { scale: 1, old: 1 });
  await mapper.export('Mt Eden 1942.png', EAST, { scale: 1, old: 2 });
  await mapper.export('Mt Eden 1961.png', EAST, { scale: 2, old: 3 });
  await mapper.update();
  await mapper.export('Mt Eden 1942.png', EAST, { scale: 1, old: 4 });
  await mapper.export('Kingsland 1961.png', WEST, { scale: 1, old: 5 });
  mapper.box.remove('Mt Eden 1961.png');

  const { press, choose } = await wizard(mapper.box);
  const folder = await press('', '2 exports are waiting to go on the map.');
  expect(folder.replace(/since .*/, 'since today')).toContain(
    [
      '  Era    Export               Canvas      State',
      '  1942   Kingsland 1942.png   Kingsland   on the map since today',
      '         Mt Eden 1942.png     Mt Eden     changed',
      '  1961   Kingsland 1961.png   Kingsland   new',
      '         Mt Eden 1961.png     Mt Eden     deleted; its layer is still there',
    ].join('\n'),
  );
  expect(folder).toMatch(/> Update the map.*Undo: the update of .*\d\d:\d\d/s);
  await press(ENTER, /\[x\] Kingsland 1961.png +Kingsland +new\n.*\[x\] Mt Eden 1942.png +Mt Eden +changed\n/);
  await press('y', 'Done');
  await mapper.expectOnMap('Kingsland 1961.png', WEST);
  await mapper.expectOnMap('Mt Eden 1942.png', EAST);
  await choose('See the folder', 'The map is up to date.');
});

test('a renamed export has one row, and none for the segments of its old name', async () => {
  const mapper = await twoStations();
  await mapper.export('Kingsland 1941.png', WEST, { old: 1 });
  await mapper.update();
  mapper.rename('Kingsland 1941.png', 'Kingsland 1942.png');
  const { screen } = await wizard(mapper.box);
  expect(screen()).toMatch(/Kingsland 1942.png +Kingsland +renamed/);
  expect(screen()).not.toMatch(/\d segments?\)/);
});

test('the table names no canvas for a name that fits two, and does not wait for a scan that was not found', async () => {
  const mapper = await twoStations('Union', 'Union Junction');
  await mapper.export('Union 1942.png', WEST, { old: 1 });
  await painted(401, 333).toFile(mapper.box.path('scan of Union 1950.png'));
  await mapper.update();
  await mapper.export('Union Jct 1985.png', EAST, { scale: 1, old: 1, covered: true });
  const { screen } = await wizard(mapper.box);
  expect(screen()).toMatch(/1 export is waiting.*1950.png +cannot go on the map.*Union Jct 1985.png +new/s);
});

test('in a small window the rows that need attention stay in view, and d lists the rest', async () => {
  const mapper = await twoStations();
  const years = [1910, 1920, 1930, 1940, 1950, 1960];
  for (const year of years) await mapper.export(`Kingsland ${year}.jpg`, WEST, { scale: 1, old: year });
  await mapper.update();
  await mapper.export('Mt Eden 1999.jpg', EAST, { scale: 1, old: 1 });
  const { press } = await wizard(mapper.box, '', [50, 16]);
  await press('', /1999 +Mt Eden 1999.jpg +new\n +Press d to see \d more/);
  const details = await press('d');
  expect(details.match(/^ +19\d\d/gm).map(Number)).toEqual([...years, 1999]);
});

test('a picture that was left out stays quiet after a tile is added', async () => {
  const mapper = await twoStations();
  await mapper.export('Kingsland 1942.png', WEST, { scale: 1, old: 1 });
  await mapper.export('scan0042.jpg', EAST);
  await painted(301, 211).toFile(mapper.box.path('scan0043.png'));
  await (await wizard(mapper.box, 'update')).press(`${DOWN} y`, 'scan0042.jpg left out');
  await mapper.download('A-2');
  const { press } = await wizard(mapper.box);
  await press('', /1 new tile is waiting.*Left out: scan0042.jpg and scan0043.png/s);
  await press(ENTER, /2 pictures set aside.*Update the files for QGIS\?/s);
});

test('an export that fits two canvases waits for a choice, which is remembered', async () => {
  const mapper = await twoStations('Union', 'Union Junction');
  await mapper.export('Union Jct 1985.png', EAST, { scale: 1, old: 1, covered: true });
  const { press, choose } = await wizard(mapper.box);
  await press(ENTER, /> \[\?\] Union Jct 1985.png +Union( Junction)?, or Union( Junction)?\? +Enter to choose/);
  await press(ENTER, 'Where does Union Jct 1985.png go?');
  await press('v', 'over the dimmed tiles');
  await press(ESC);
  await choose('Union Junction', /> \[x\] Union Jct 1985.png +Union Junction +new/);
  await press('y', 'Done');
  await mapper.expectOnMap('Union Jct 1985.png', EAST);

  await mapper.export('Union Jct 1985.png', EAST, { scale: 1, old: 2, covered: true });
  expect(await mapper.update()).toMatchObject({ code: 0, doubts: [] });
  await mapper.expectOnMap('Union Jct 1985.png', EAST);
});

test('a name that only resembles a canvas is a notice in a script, and a question in the wizard', async () => {
  const mapper = await twoStations();
  await mapper.export('Mt Edn 1985.png', EAST, { scale: 1, old: 1, covered: true });
  const { code, report } = await mapper.update();
  const { message } = report.notices.find((notice) => notice.code === 'not-found');
  expect([code, message]).toEqual([0, expect.stringContaining('as in "Mt Eden 1985.png"')]);
  const { press } = await wizard(mapper.box);
  await press(ENTER, /\[\?\] Mt Edn 1985.png +Mt Eden, or Kingsland\?/);
  await press(`${ENTER}${ENTER}y`, 'Done');
  await mapper.expectOnMap('Mt Edn 1985.png', EAST);
});

test('an export that waits for a choice stays off the map, and is asked about again', async () => {
  const mapper = await twoStations('Union', 'Union Junction');
  await mapper.export('Union Jct 1985.png', EAST, { scale: 1, old: 1, covered: true });
  await (await wizard(mapper.box)).press(`${ENTER}y`, 'Done');
  expect(Object.keys(mapper.layers())).toEqual(['tiles']);
  await (await wizard(mapper.box)).press(ENTER, '[?] Union Jct 1985.png');
});

test('the canvas picker marks the canvases, and suggests the pixel size of the last one', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Yard', 'B-1', '1', '-p', '0.25');
  const { press } = await wizard(mapper.box, 'canvas');
  await press('', /\| +> +\| +c +\|.*c on a canvas already/s);
  await press(`${ENTER}${ENTER}Depot${ENTER}`, /> 0\.25.*Suggested by the canvas Yard/s);
});
