// The five steps, from the first screen to the files that are written.

import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BASE, cells, demo, jpeg, Sandbox, three, world } from '../support/sandbox.ts';
import { CLEAR, DOWN, END, ENTER, ESC, LEFT, TAB, UP, WALK, wizard } from '../support/wizard.ts';

/** A folder with `count` tiles in one row. */
function rowOfTiles(count) {
  const files = Array.from({ length: count }, (_, i) => [`t${i + 1}-1.jgw`, world(i * 1920, 0)]);
  return new Sandbox(Object.fromEntries(files));
}

const tilesListed = (screen) => [...screen.matchAll(/^[> ] (\S+) +-?\d[\d.]* +-?\d/gm)].map(([, name]) => name);

test('five Enters and y write the world files, and Enter alone never does', async () => {
  const box = demo();
  const before = box.snapshot();
  const { press, ended } = await wizard(box);
  await press(WALK, 'Write 14 world files, and the CRS for each?');
  await press(ENTER.repeat(20), 'Press y to write');
  expect(box.snapshot()).toEqual(before);
  expect(await press('y', 'Wrote 14')).toContain(`segments-tui -b ${BASE} -r 92XJ8-92MKF -d 92XJ7-92MKG -c 4`);
  // The tile's corner is at 18835200, -5627520, and a cell is 4.8 × 7.2 m.
  expect(box.read('K1977-92XJ7x4.2-92MKFx4.2.jgw')).toBe(world(18835204.85, -5627527.25, 0.1));
  await press(ENTER, '> 92XJ8-92MKG');
  await press(`${WALK}yq`, 'Wrote 14');
  expect([await ended, (await box.run('check')).code]).toEqual(['quit', 0]);
});

describe('step 1', () => {
  test('lists every tile of a small folder, and says nothing of GIMP, QGIS or exports', async () => {
    const { screen } = await wizard(three());
    expect(tilesListed(screen())).toEqual([BASE, '92XJ7-92MKG', '92XJ8-92MKF']);
    expect(screen()).not.toMatch(/GIMP|QGIS|export/);
  });

  test('shows at least 12 of 300 tiles, scrolls, and says where the cursor is', async () => {
    const { press, screen } = await wizard(rowOfTiles(300));
    expect(tilesListed(screen()).length).toBeGreaterThanOrEqual(12);
    await press(DOWN.repeat(3), /> t4-1.*1-\d+ of 300/s);
    await press(END, /> t300-1.*-300 of 300/s);
    await press('T29', '11 of 300 tiles');
  });

  test.each([
    ['mkg', ['92XJ7-92MKG']],
    ['mkf j8', ['92XJ8-92MKF']],
    ['gw', []],
    ['92XJ8-92MKF.jpg', ['92XJ8-92MKF']],
    ['K1942-92XJ7x4.2-92MKGx4.3.jpg', ['92XJ7-92MKG']],
    ['/home/me/My Maps/92XJ8-92MKF.jgw', ['92XJ8-92MKF']],
    ['"C:\\My Maps\\92XJ7-92MKG.jpg"', ['92XJ7-92MKG']],
  ])('the filter %s leaves %j', async (typed, expected) => {
    const { press } = await wizard(three());
    expect(tilesListed(await press(typed))).toEqual(expected);
  });

  test('a long path can be pasted, and deleted again with a held Backspace', async () => {
    const { press } = await wizard(three());
    const path = `/home/me/${'Salt Lake City/'.repeat(8)}92XJ8-92MKF.jpg`;
    expect(tilesListed(await press(path))).toEqual(['92XJ8-92MKF']);
    expect(tilesListed(await press('\x7f'.repeat(path.length)))).toHaveLength(3);
  });

  test('the filter ignores the j of .jgw', async () => {
    const { press } = await wizard(new Sandbox({ 'a-1.jgw': world(0, 0), 'j-1.jgw': world(1920, 0) }));
    expect(tilesListed(await press('j'))).toEqual(['j-1']);
  });

  test('the map marks the tiles that are placed, waiting or in doubt', async () => {
    const box = demo({ 'K1977-92XJ8x4.1-92MKFx4.1.jpg': jpeg(48, 48) });
    await box.run('-b 92XJ8-92MKG -y');
    const { screen } = await wizard(box);
    expect(screen()).toMatch(/\| +> +\| +! +\|.*\| +\| +✓ +\|.*✓ placed.*\* to place.*! has a doubt/s);
  });

  test('Tab goes to the folder screen and back', async () => {
    const { press } = await wizard(three());
    await press(TAB, 'What do you want to do?');
    await press(TAB, 'Step 1 of 5');
  });

  test('a folder with no tiles offers the subfolders that have some, three levels deep', async () => {
    const tile = world(0.5, -0.5, 1);
    const box = new Sandbox({ 'a/b/c/T-1.jgw': tile, 'a/b/c/d/T-1.jgw': tile, 'e/K-Tx2.1-1x2.1.jgw': tile });
    const { press } = await wizard(box);
    expect(await press('', /> a.b.c +1 tile/)).not.toMatch(/c.d|^ +e /m);
    await press(ENTER, /Step 1 of 5.*T-1/s);
  });
});

describe('steps 2 and 3', () => {
  test('a bad choice is explained on its step, and the walk carries on', async () => {
    const { press } = await wizard(three({ 'bad-1.jgw': '1\n0\nNaN', 'far-1.jgw': world(18833280.2, -5627520.2) }));
    await press(`bad${ENTER}`, /> bad-1 .*unreadable.*\n✗ .*bad-1.jgw, line 3/);
    await press(`${CLEAR}zzz${ENTER}`, 'There is no tile to choose');
    await press(`${ESC}${ENTER}${UP}${ENTER}`, 'Which tile is beside the base?');
    await press(`MKG${ENTER}`, /lies 2880 below.*92XJ8-92MKF\./s);
    await press(`${CLEAR}far${ENTER}`, /Step 3.*far-1 +1920 west/s);
    await press(ESC, /> far-1 +1920 west/);
  });

  test('digits do not choose from a menu', async () => {
    const { press } = await wizard(three());
    await press(`${ENTER}12`, 'Step 2');
  });

  test('a lone world file asks for more files, and Enter looks again', async () => {
    const box = three();
    const neighbours = Object.fromEntries(['92XJ7-92MKG.jgw', '92XJ8-92MKF.jgw'].map((name) => [name, box.read(name)]));
    const { press } = await wizard(box.remove(...Object.keys(neighbours)));
    expect(await press(ENTER, /Step 2.*Copy.*Enter look again/s)).not.toContain('Another tile');
    await press(ENTER, 'Step 2');
    box.put(neighbours);
    await press(ENTER, /> 92XJ8-92MKF +1920 east/);
  });
});

describe('steps 4 and 5', () => {
  test('show the effect of an answer as it is typed', async () => {
    const { press } = await wizard(three());
    // The tile is 4800 × 7200 pixels of 0.4, or 1920 × 2880.
    await press(ENTER.repeat(3), '16 cells of 480 × 720');
    await press('3x2', '6 cells of 640 × 1440');
    await press(`${CLEAR}4${ENTER}`, 'Each segment is 4800 × 7200 pixels, 4× finer than the tile.');
    await press('1', 'Each segment is 480 × 720 pixels, 2.5× coarser than the tile.');
    await press(ENTER, /Review.*^! .*0\.1/ms);
  });

  test('check an answer in place, and keep it on the way back', async () => {
    const { press } = await wizard(three());
    await press(`${ENTER.repeat(3)}101${ENTER}`, /Step 4.*> 101.*\n✗ .*not a whole number from 1 to 100/s);
    await press(`${CLEAR}5${ENTER}0${ENTER}`, /Step 5.*not a pixel size/s);
    await press(`${CLEAR},2${LEFT.repeat(4)}0${ENTER}`, '5×5 at 0.2');
    await press(ESC, '> 0,2');
    await press('?', 'on the ground');
    await press(ESC.repeat(5), 'Step 1');
    await press(WALK, '5×5 at 0.2');
  });

  test('if the order of the pieces is unsure, a question with diagrams comes first', async () => {
    const slices = cells(2).map(([c, r]) => [`${BASE}-${c - 1}-${r - 1}.jpg`, jpeg(2400, 3600)]);
    const box = three(Object.fromEntries(slices));
    const { press } = await wizard(box);
    await press('', '4 to place');
    await press(ENTER.repeat(3), /> A +2×2: column, then row, from 0.*\| ?0-0 ?\| ?1-0 ?\| +\| ?0-0 ?\| ?0-1 ?\|/s);
    await press(DOWN + ENTER.repeat(3), '2×2 at 0.4');
    await press('y', /--pattern\s+["']\{base\}-\{row0\}-\{col0\}["']/);
    expect(box.read(`${BASE}-0-1.jgw`)).toBe(world(18836160.2, -5627520.2));
  });
});

test('flags answer their steps, and a wrong one stops at its step', async () => {
  const all = await wizard(three(), `-b ${BASE} -r 92XJ8-92MKF -d 92XJ7-92MKG -c 2 -p 0.2`);
  await all.press('', '2×2 at 0.2');
  await all.press(ESC, '> 0.2');
  const wrong = await wizard(three(), `-b ${BASE} -r 92XJ7-92MKG -c 2`);
  await wrong.press('', /Step 2.*lies 2880 below/s);
  await wrong.press(ENTER + ENTER, 'Step 5');
  await (await wizard(three(), '-b nope')).press('', /Step 1.*No world file for nope/s);
});

test('the next tile keeps the origin, the CRS and "all cells"', async () => {
  const box = demo().remove(`${BASE}.jpg.aux.xml`);
  const { press } = await wizard(box);
  await press(`${WALK}oae2193${ENTER}y`, 'Wrote 32 world files');
  await press(`${ENTER}${WALK}y`, /Wrote 32 world files.*-b 92XJ8-92MKG/s);
  expect(box.read('K1977-92XJ8x4.2-92MKGx4.1.jgw')).toBe(world(18835224.2, -5627549, 0.1));
  expect(box.read('K1977-92XJ8x4.2-92MKGx4.1.jpg.aux.xml')).toContain('EPSG:2193');
});

describe('files that change while the wizard is open', () => {
  const OLD = 'K1977-92XJ7x4.1-92MKFx4.1';
  const NEW = 'K1977-92XJ7x4.2-92MKFx4.1';
  const rename = (box) => fs.renameSync(box.path(`${OLD}.jpg`), box.path(`${NEW}.jpg`));

  test('are seen by the next review', async () => {
    const box = demo();
    const { press } = await wizard(box);
    await press(WALK + ESC, 'Step 5');
    rename(box);
    await press(`${ENTER}y`, 'Wrote 14');
    expect([box.has(`${OLD}.jgw`), box.read(`${NEW}.jgw`)]).toEqual([false, world(18835204.85, -5627520.05, 0.1)]);
  });

  test('stop a write, which opens the review again', async () => {
    const box = demo();
    const { press } = await wizard(box);
    await press(WALK, 'Review');
    rename(box);
    const before = box.snapshot();
    await press('y', 'The folder has changed, so nothing was written');
    expect(box.snapshot()).toEqual(before);
    await press('y', 'Wrote 14');
    expect([box.has(`${OLD}.jgw`), box.has(`${NEW}.jgw`)]).toEqual([false, true]);
  });

  test('are seen before a doubt has to be accepted', async () => {
    const box = three({ '92XJ7x4.4-92MKFx4.4.jgw': world(1, 1) });
    const { press } = await wizard(box);
    await press(WALK, 'Doubt');
    box.remove('92XJ7x4.4-92MKFx4.4.jgw');
    expect(await press('y', 'The folder has changed')).not.toMatch(/Doubt|type yes/);
  });

  test('do not stop a write that they have no effect on', async () => {
    const box = demo();
    const { press } = await wizard(box);
    await press(WALK, 'Review');
    box.put({ 'notes.txt': 'ring the archive' });
    await press('y', 'Wrote 14');
  });

  test('a world file that has appeared is never replaced without a typed yes', async () => {
    const box = three();
    const { press } = await wizard(box);
    await press(WALK, 'Review');
    box.put({ '92XJ7x4.4-92MKFx4.4.jgw': world(1, 1) });
    await press('y', /4,4 (would )?replace.*The folder has changed/s);
    await press('y', /type yes/i);
    expect(box.read('92XJ7x4.4-92MKFx4.4.jgw')).toBe(world(1, 1));
  });

  test('a base that has been deleted leads back to step 1', async () => {
    const box = three();
    const { press } = await wizard(box);
    await press(ENTER.repeat(4), 'Step 5');
    box.remove(`${BASE}.jgw`);
    await press(ENTER, /Step 1.*no longer in the folder/s);
  });
});
