// The review of one tile's grid and of many tiles, and the screens that follow a write.

import { describe, expect, test } from 'vitest';
import { BASE, demo, jpeg, Sandbox, segment, three, world } from '../support/sandbox.ts';
import { CLEAR, DOWN, END, ENTER, ESC, RIGHT, TAB, UP, WALK, wizard } from '../support/wizard.ts';

const FULL = jpeg(4800, 7200);

describe('the grid', () => {
  test('shows every origin, and the exact contents of the file at the cursor', async () => {
    const box = three();
    const { press } = await wizard(box);
    const review = await press(WALK + RIGHT + RIGHT + DOWN, '>3,2 new');
    expect([review.match(/X \d{8}\.05/g).length, review.match(/Y -\d{7}\.05/g).length]).toEqual([16, 16]);
    expect(review).toMatch(/92XJ7x4.3-92MKFx4.2.jgw.*\n +0.1 +0 +0 +-0.1 +18836160.05 +-5628240.05/);
    expect(review).not.toMatch(/units|…/);
    await press('o', /18836160.2 +-5628240.2/);
    await press(`eabc${ENTER}`, 'is not an EPSG code');
    await press(`${CLEAR}2193${ENTER}`, 'EPSG:2193');
    await press('y', /--origin legacy\s+--crs\s+EPSG:2193/);
    expect(box.read('92XJ7x4.3-92MKFx4.2.jgw')).toBe(world(18836160.2, -5628240.2, 0.1));
    expect(box.read('92XJ7x4.3-92MKFx4.2.jpg.aux.xml')).toContain('<SRS>EPSG:2193</SRS>');
  });

  test('rounds its cells for divisor 3, and keeps their X and Y', async () => {
    const { press } = await wizard(three(), '-c 3');
    const review = await press(ENTER.repeat(4), /X 18835200\.067 +\| X 18835840\.067 +\| X 18836480\.067 /);
    expect(review).toContain('18835200.06666667');
  });

  test('shows all of an 8×8 grid, with each X and Y once', async () => {
    const { press } = await wizard(three(), '-c 8');
    const review = await press(ENTER.repeat(4), 'Write 64 world files?');
    expect(review.match(/new/g).length).toBeGreaterThanOrEqual(64);
    for (let i = 0; i < 8; i++) {
      expect(review).toContain(`${18835200 + 240 * i}.025`);
      expect(review).toContain(`-${5627520 + 360 * i}.025`);
    }
  });

  test('scrolls if it is larger still', async () => {
    const { press } = await wizard(three(), '-c 40');
    await press(ENTER.repeat(4), /columns 1-\d+.*rows 1-\d+/);
    await press(END, /x40\.40-92MKFx40\.40\.jgw.*18837072.005 +-5630328.005/s);
  });

  test('fits 4×4 whole even in degrees', async () => {
    const box = new Sandbox({ 'A-1.jgw': world(-122.123456789012, -41.123456789012, 1e-5 / 3), 'A-1.jpg': FULL });
    await (await wizard(box)).press(WALK, /1,4 new.*4,4 new/);
  });

  test.each([
    ['2x3', 'x2.2-92MKFx3.3'],
    ['3x2', 'x3.3-92MKFx2.2'],
  ])('the arrows reach the last cell of %s, and go no further', async (grid, last) => {
    const { press } = await wizard(three(), `-b ${BASE} -c ${grid}`);
    await press(ENTER.repeat(3), 'Review');
    await press((DOWN + RIGHT).repeat(4), last);
  });

  test('Tab shows the next layer', async () => {
    const { press } = await wizard(demo());
    await press(WALK, /layer K1942, 1 of 2.*2,1 new/s);
    await press(TAB, /layer K1977, 2 of 2.*2,1 no image/s);
  });

  test('opens on the legacy origin in a map that has it', async () => {
    const box = demo();
    await box.run(`-b ${BASE} --origin legacy -y`);
    await (await wizard(box)).press(WALK, /legacy origin/i);
  });

  test('says nothing about pictures that have no bearing on the tile', async () => {
    const { press } = await wizard(demo({ 'holiday.jpg': FULL }));
    expect(await press(WALK, 'Review')).not.toContain('holiday');
  });
});

test('a CRS is found by name', async () => {
  const { press } = await wizard(three());
  await press(`${WALK}eNZTM`, 'New Zealand Transverse Mercator');
  await press(ENTER, /Review.*EPSG:2193/s);
});

test('a CRS in degrees is refused for tiles whose coordinates cannot be degrees', async () => {
  const { press } = await wizard(three());
  await press(`${WALK}e4326${ENTER}`, /Name or EPSG code: 4326\s+✗ .*is in degrees/);
});

test('the legacy origin is named even in a small window', async () => {
  const { press } = await wizard(three(), '', [50, 16]);
  await press(`${WALK}o`, 'at 0.1, legacy');
});

test('segments whose names fit no tile or cell are named on the review, and on the folder screen', async () => {
  const box = demo({ 'K1942-92XJ7x4.4-92MKFx4.5.jpg': jpeg(48, 72), 'K1942-92XJ7x4.1-92MFKx4.4.jpg': jpeg(48, 72) });
  const { press } = await wizard(box, '', [120, 40]);
  await press(WALK, /^(?=.*92MKFx4\.5\.jpg)(?=.*92MFKx4\.4\.jpg)/s);
  await box.run('update -y');
  await (await wizard(box)).press('', /2 pictures cannot go on the map yet.*92MKFx4\.5\.jpg/s);
});

test('a doubt takes a typed yes, which a held y cannot give; k keeps the file instead', async () => {
  const old = `${segment(1, 1)}.jgw`;
  const box = three({ [`${segment(1, 1)}.jpg`]: FULL, [old]: world(18835200.2, -5627520.2, 0.1) });
  const before = box.snapshot();
  const { press, choose } = await wizard(box);
  await press(`${WALK}o`, /1,1 (would )?replace.*^! /ms);
  await press('k', /1,1 kept.*nothing to write/s);
  await press('a', 'Write 15 world files?');
  await press(`ak${'y'.repeat(30)}${ENTER.repeat(5)}`, /type yes/i);
  expect(box.snapshot()).toEqual(before);
  await press(`${CLEAR}yes${ENTER}`, /1 file replaced.*--force/s);
  expect(box.read(old)).toBe(world(18835200.05, -5627520.05, 0.1));
  await choose('Undo', /92MKFx4\.1\.jgw +restore/);
  await press('y', 'Restored 1 world file');
  expect(box.snapshot()).toEqual(before);
});

test.each([
  [40, 16],
  [80, 24],
])('the closing question is never cut off at %d×%d', async (...size) => {
  const box = demo();
  await box.run(`-b ${BASE} -y`);
  box.remove(`${segment(1, 1, 'K1977')}.xml`).put({ [`${segment(1, 1, 'K1977')}.jgw`]: '' });
  const { press } = await wizard(box, `-b ${BASE}`, size);
  const question = 'Write 1 world file and 1 sidecar, replacing 1 file';
  expect((await press(ENTER.repeat(4))).replace(/\s+/g, ' ')).toContain(`${question}?`);
  expect((await press('y', /type yes/i)).replace(/\s+/g, ' ')).toContain(`${question} anyway?`);
});

test('of all waiting tiles, one can be opened and one unticked, and one with a doubt starts unticked', async () => {
  const box = demo({ 'K1977-92XJ8x4.1-92MKFx4.1.jpg': jpeg(48, 48) });
  const { press } = await wizard(box);
  await press(UP, '> All 3 waiting tiles');
  await press(ENTER, /\[x\] 92XJ7-92MKF.*\n.*\[ \] 92XJ8-92MKF.*1 doubt\n.*\[x\] 92XJ8-92MKG/);
  await press(END + ENTER, 'Review 92XJ8-92MKG');
  await press(`${ESC} `, /> \[ \] 92XJ8-92MKG.*Write 14 world files/s);
  await press('y', /Wrote 14 world files.*2 tiles left out/s);
  expect(box.list('.jgw').filter((name) => name.startsWith('K') && !name.includes('92XJ7'))).toEqual([]);
});

test.each([
  ['batch', 'Review 2 tiles', 'Wrote 28 world files'],
  ['vrt', /K1977\.vrt +create/, 'Wrote 2 VRTs'],
])('%s and undo are confirmed on a review too', async (command, review, done) => {
  const box = demo();
  const before = box.snapshot();
  const writing = await wizard(box, command);
  await writing.press('', review);
  await writing.press('y', done);
  await (await wizard(box, 'undo')).press('y', 'Removed');
  expect(box.snapshot()).toEqual(before);
});

test('the review of an undo starts with a sentence, and has none of the keys that change a write', async () => {
  const box = three();
  const before = box.snapshot();
  const { press, choose } = await wizard(box);
  await press(`${WALK}e2193${ENTER}y`, 'Wrote 16');
  await choose('Undo', /\d\d:\d\d.*16 world files.*File +Change.*Undo this write\?/s);
  await press(`eoakc${ENTER}`, 'Press y to undo');
  await press('y', 'Removed 16');
  expect(box.snapshot()).toEqual(before);
});

test('a write that fails says why, and can be tried again', async () => {
  const box = three();
  const { press, choose } = await wizard(box);
  await press(WALK, 'Review');
  box.put({ '.segments-tui': 'a file in the way of the undo record' });
  await press('y', /Not written.*✗ .*\.segments-tui/s);
  expect(box.list('.jgw')).toHaveLength(3);
  box.remove('.segments-tui');
  await choose('Try again', 'Wrote 16');
});

test('a write that changes nothing offers no command to repeat', async () => {
  const box = three();
  await box.run(`-b ${BASE} -y`);
  const { press } = await wizard(box, `-b ${BASE}`);
  await press(ENTER.repeat(4), 'There is nothing to write');
  expect(await press('y', 'Done')).not.toContain('To repeat it');
});

test('the fix for a fault is one key from the check', async () => {
  const box = demo();
  await box.run('batch -y');
  const lost = 'K1977-92XJ7x4.1-92MKFx4.1.jgw';
  const text = box.read(lost);
  const { press, choose } = await wizard(box.remove(lost));
  await press(TAB);
  expect(await choose('Check', '1 fault')).not.toContain('segments-tui -b');
  await press(ENTER, 'Write 1 world file?');
  await press('y', 'Wrote 1 world file');
  expect(box.read(lost)).toBe(text);
});
