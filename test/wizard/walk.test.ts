import { expect, test } from 'vitest';
import { splitKeys } from '../../src/wizard/terminal/input-parser.ts';
import { BASE, cells, demo, jpeg, Sandbox, segment, three, world } from '../support/sandbox.ts';
import { CLEAR, DOWN, END, ENTER, ESC, LEFT, RIGHT, TAB, UP, WALK, wizard } from '../support/wizard.ts';

const FULL = jpeg(4800, 7200);

test('each step opens on its best answer and says why; five Enters and y write', async () => {
  const box = demo();
  const { press, ended } = await wizard(box);
  expect(await press('', 'Step 1')).toMatch(/lack world files[\s\S]*> 92XJ7-92MKF +18835200.2 +-5627520.2 +14 waiting/);
  expect(await press(ENTER, 'Step 2')).toMatch(
    /> 92XJ8-92MKF: 19.2 m right[\s\S]*own size[\s\S]*BASE +\| +\[92XJ8-92MKF\]/,
  );
  expect(await press(ENTER, 'Step 3')).toMatch(/Right +92XJ8-92MKF[\s\S]*> 92XJ7-92MKG: 28.8 m below/);
  expect(await press(ENTER, 'Step 4')).toContain('4, from the names of 14 segment images');
  expect(await press(ENTER, 'Step 5')).toContain('0.1, measured from the segment images');
  expect(await press(ENTER, 'Review')).toMatch(
    /1,1 new.*3,1 no image[\s\S]*Pseudo-Mercator[\s\S]*14 world files and 28 sidecars/,
  );
  await press(TAB, 'layer K1977 (2 of 2)');
  const before = box.snapshot();
  await press(ENTER.repeat(20), 'Press y to write');
  expect(box.snapshot()).toEqual(before);
  expect(await press('y', 'Wrote 14')).toContain(`segments-tui -b ${BASE} -r 92XJ8-92MKF -d 92XJ7-92MKG -c 4`);
  expect(box.read('K1977-92XJ7x4.2-92MKFx4.2.jgw')).toBe(world(18835204.85, -5627527.25, 0.1));
  await press(ENTER, '> 92XJ8-92MKG');
  await press(`${WALK}yq`, 'Wrote 14');
  expect([await ended, (await box.run('check')).code]).toEqual(['quit', 0]);
});

test('three world files are enough, and the review shows what is written', async () => {
  const box = three();
  const { press } = await wizard(box);
  const review = await press(WALK + RIGHT + RIGHT + DOWN, '>3,2 new');
  expect([review.match(/X \d{8}\.05/g).length, review.match(/Y -\d{7}\.05/g).length]).toEqual([16, 16]);
  expect(review).toMatch(/92XJ7x4.3-92MKFx4.2.jgw.*\nLines: 0.1 {2}0 {2}0 {2}-0.1 {2}18836160.05 {2}-5628240.05/);
  expect(review).toMatch(
    /Legacy would be 0.15 units \(1.5 pixels\) east and south[\s\S]*No segment images[\s\S]*No CRS/,
  );
  await press('o', '18836160.2  -5628240.2');
  await press(`eabc${ENTER}`, 'is not an EPSG code');
  await press(`${CLEAR}2193${ENTER}`, 'New Zealand Transverse Mercator');
  await press('y', /--origin legacy\s+--crs\s+EPSG:2193/);
  expect(box.read('92XJ7x4.3-92MKFx4.2.jgw')).toBe(world(18836160.2, -5628240.2, 0.1));
  expect(box.read('92XJ7x4.3-92MKFx4.2.jpg.aux.xml')).toContain('<SRS>EPSG:2193</SRS>');
});

test('typed answers are checked in place, and kept on the way back', async () => {
  const { press } = await wizard(three());
  await press(`${ENTER.repeat(3)}101${ENTER}`, /Step 4[\s\S]*not a whole number from 1 to 100/);
  await press(`${CLEAR}5${ENTER}0${ENTER}`, /Step 5[\s\S]*not a pixel size[\s\S]*0.08/);
  await press(`${CLEAR},2${LEFT.repeat(4)}0${ENTER}`, '5×5 at 0.2 units');
  await press(ESC, 'Pixel size: 0.2');
  await press(`?`, 'width on the ground');
  await press(ESC.repeat(5), 'Step 1');
  await press(WALK, '5×5 at 0.2 units');
});

test('a bad choice is explained on its step, and the walk carries on', async () => {
  const { press } = await wizard(three({ 'bad-1.jgw': '1\n0\nNaN', 'far-1.jgw': world(18833280.2, -5627520.2) }));
  await press(`bad${ENTER}`, /unreadable: line 3[\s\S]*bad-1.jgw, line 3/);
  await press(`${CLEAR}zzz${ENTER}`, 'No tile matches');
  await press(`${ESC}${ENTER}${UP}${ENTER}`, 'Which tile is beside the base?');
  await press(`MKG${ENTER}`, /lies 2880 units below[\s\S]*92XJ8-92MKF\./);
  await press(`${CLEAR}far${ENTER}`, /Step 3[\s\S]*far-1 \(left\)/);
  await press(ESC, '> far-1: 1920 units left of the base');
});

test('a base of unknown size says so, and digits do not pick from a menu', async () => {
  const { press } = await wizard(three().remove('92XJ7-92MKG.jgw'));
  await press(`${ENTER}12${ENTER}`, /Step 3[\s\S]*Cannot tell how high/);
});

test('flags answer their steps, and a wrong one stops at its step', async () => {
  const all = await wizard(three(), `-b ${BASE} -r 92XJ8-92MKF -d 92XJ7-92MKG -c 2 -p 0.2`);
  await all.press('', '2×2 at 0.2 units');
  await all.press(ESC, 'Pixel size: 0.2');
  const wrong = await wizard(three(), `-b ${BASE} -r 92XJ7-92MKG -c 2`);
  await wrong.press('', /Step 2[\s\S]*lies 2880 units below/);
  await wrong.press(ENTER + ENTER, 'Step 5');
  await (await wizard(three(), '-b nope')).press('', /Step 1[\s\S]*No world file for nope/);
});

test('a doubt takes a typed yes, which a held y cannot give; k keeps instead', async () => {
  const old = `${segment(1, 1)}.jgw`;
  const box = three({ [`${segment(1, 1)}.jpg`]: FULL, [old]: world(18835200.2, -5627520.2, 0.1) });
  const before = box.snapshot();
  const { press } = await wizard(box);
  await press(`${WALK}o`, /1,1 would replace[\s\S]*Doubt: .*legacy/);
  await press('k', /1,1 kept[\s\S]*Nothing to write/);
  await press('a', 'To write: 15 world files');
  await press(`ak${'y'.repeat(30)}${ENTER.repeat(5)}`, 'Type yes and press Enter');
  expect(box.snapshot()).toEqual(before);
  await press(`${CLEAR}yes${ENTER}`, /1 file replaced[\s\S]*--force/);
  expect(box.read(old)).toBe(world(18835200.05, -5627520.05, 0.1));
  await press(UP + ENTER, `restore    ${old}`);
  await press('y', 'Restored 1 world file');
  expect(box.snapshot()).toEqual(before);
});

test('a large grid scrolls, and 4×4 fits whole even in degrees', async () => {
  const large = await wizard(three(), '-c 20');
  await large.press(ENTER.repeat(4), 'columns 1-4, rows 1-4 of 20');
  await large.press(END, /columns 17-20, rows 17-20 of 20[\s\S]*18837024.01 {2}-5630256.01/);
  const degrees = new Sandbox({ 'A-1.jgw': world(-122.123456789012, -41.123456789012, 1e-5 / 3), 'A-1.jpg': FULL });
  expect(await (await wizard(degrees)).press(WALK, 'Review')).toMatch(/1,4 new.*4,4 new/);
});

test('a long list scrolls, filters and says where you are', async () => {
  const files = Array.from({ length: 300 }, (_, i) => [`t${i + 1}-1.jgw`, world(i * 1920, 0)]);
  const { press } = await wizard(new Sandbox(Object.fromEntries(files)));
  await press(DOWN.repeat(3), /> t4-1[\s\S]*1-5 of 300/);
  await press(END, /> t300-1[\s\S]*296-300 of 300/);
  await press('T29', '1-5 of 11 (300 tiles in all)');
});

test('all waiting tiles: open one, leave one out, and a doubt starts left out', async () => {
  const box = demo({ 'K1977-92XJ8x4.1-92MKFx4.1.jpg': jpeg(48, 48) });
  const { press } = await wizard(box);
  await press(UP, '> All waiting tiles (3)');
  await press(ENTER, /\[x\] 92XJ7-92MKF.*\n.*\[ \] 92XJ8-92MKF.*1 doubt\n.*\[x\] 92XJ8-92MKG/);
  await press(END + ENTER, 'Review 92XJ8-92MKG');
  await press(`${ESC} `, '1 to write, 2 left out');
  await press('y', /Wrote 14 world files[\s\S]*2 tiles left out/);
  expect(box.list('.jgw').filter((name) => name.startsWith('K') && !name.includes('92XJ7'))).toEqual([]);
});

test.each([
  ['batch', 'Review 2 tiles', 'Wrote 28 world files'],
  ['vrt', 'create     K1977.vrt', 'Wrote 2 VRTs'],
])('%s and undo confirm on a review too', async (command, review, done) => {
  const box = demo();
  const before = box.snapshot();
  const writing = await wizard(box, command);
  await writing.press(ENTER + ESC.repeat(command === 'batch' ? 1 : 0), review);
  await writing.press('y', done);
  await (await wizard(box, 'undo')).press('y', 'Removed');
  expect(box.snapshot()).toEqual(before);
});

test('a write that fails says why, and can be started again', async () => {
  const box = three();
  const { press } = await wizard(box);
  await press(WALK, 'Review');
  box.put({ '92XJ7x4.4-92MKFx4.4.jgw': world(1, 1) });
  await press('y', /has changed since[\s\S]*Start again/);
  await press(DOWN + ENTER + WALK, '4,4 would replace');
});

test.each([
  [40, 16],
  [60, 20],
  [200, 60],
])('every step keeps its keys in view at %d×%d', async (columns, rows) => {
  const { press } = await wizard(demo(), '', [columns, rows]);
  for (const marker of ['Step 2', 'Step 3', 'Step 4', 'Step 5', /Review[\s\S]*X 18835200.05[\s\S]*To write/]) {
    const lines = (await press(ENTER, marker)).split('\n');
    expect([lines.length, lines.at(-1).endsWith('? help'), lines.every((line) => line.length <= columns)]).toEqual([
      rows,
      true,
      true,
    ]);
  }
});

test('keys in one chunk come apart, and unknown sequences are dropped', () => {
  const keys = splitKeys('\x1b\x1b\x1b[B\x1b[1;5Pā😀\r\n\x1bOA\x1b[200~\x01\x1by');
  expect(keys.map(({ name, text }) => text ?? name)).toEqual([
    'escape',
    'escape',
    'down',
    'ā',
    '😀',
    'enter',
    'up',
    'escape',
    'y',
  ]);
});

test('the next tile keeps the origin, the CRS and "all cells"', async () => {
  const box = demo().remove(`${BASE}.jpg.aux.xml`);
  const { press } = await wizard(box);
  await press(`${WALK}oae2193${ENTER}y`, 'Wrote 32 world files');
  await press(`${ENTER}${WALK}y`, /Wrote 32 world files[\s\S]*-b 92XJ8-92MKG/);
  expect(box.read('K1977-92XJ8x4.2-92MKGx4.1.jgw')).toBe(world(18835224.2, -5627549, 0.1));
  expect(box.read('K1977-92XJ8x4.2-92MKGx4.1.jpg.aux.xml')).toContain('EPSG:2193');
});

test("the undo's review has none of the keys that change a write", async () => {
  const box = three();
  const before = box.snapshot();
  const { press } = await wizard(box);
  await press(`${WALK}e2193${ENTER}y`, 'Wrote 16');
  await press(`${UP}${ENTER}`, 'Review the undo');
  await press(`eoakc${ENTER}`, /Review the undo[\s\S]*Press y to undo/);
  await press('y', 'Removed 16');
  expect(box.snapshot()).toEqual(before);
});

test('the first step maps the tiles and counts new exports, and the map gives way in a small window', async () => {
  const box = demo({ 'holiday.jpg': FULL, 'K1977-92XJ8x4.1-92MKFx4.1.jpg': jpeg(48, 48) });
  await box.run('-b 92XJ8-92MKG -y');
  await (await wizard(box)).press('', /@+ !+ .*\n +@+ !+ [\s\S]*\.+ #+/);
  expect(await (await wizard(box, '', [60, 18])).press('', 'Step 1')).not.toContain('@');
});

test('where the order of pieces is unsure it asks, with a diagram of each reading', async () => {
  const slices = cells(2).map(([c, r]) => [`${BASE}-${c - 1}-${r - 1}.jpg`, jpeg(2400, 3600)]);
  const box = three(Object.fromEntries(slices));
  const { press } = await wizard(box);
  await press('', '4 waiting');
  await press(ENTER.repeat(3), /> A {2}2×2: column, then row, from 0[\s\S]*\|0-0\|1-0\| +\|0-0\|0-1\|/);
  await press(DOWN + ENTER.repeat(3), /2×2 at 0.4[\s\S]*Identified as \{base\}-\{row0\}-\{col0\}/);
  await press('y', /--pattern\s+'\{base\}-\{row0\}-\{col0\}'/);
  expect(box.read(`${BASE}-0-1.jgw`)).toBe(world(18836160.2, -5627520.2));
});

test('the divisor may be columns by rows', async () => {
  const { press } = await wizard(three());
  expect(await press(`${ENTER.repeat(3)}3x2${ENTER}${ENTER}`, 'Review')).toMatch(
    /3×2[\s\S]*3,2 new-+\+\n.*\n.*\n\+-+\+-+\+-+\+\n/,
  );
});

test('a legacy map opens on its own origin', async () => {
  const box = demo();
  await box.run(`-b ${BASE} --origin legacy -y`);
  await (await wizard(box)).press(WALK, 'Origin: legacy');
});

test.each([
  [40, 16],
  [80, 24],
])('what will be written is never cut off at %d×%d', async (...size) => {
  const box = demo();
  await box.run(`-b ${BASE} -y`);
  box.remove(`${segment(1, 1, 'K1977')}.xml`).put({ [`${segment(1, 1, 'K1977')}.jgw`]: '' });
  const { press } = await wizard(box, `-b ${BASE}`, size);
  const whole =
    /To\s+write:\s+1\s+world\s+file\s+and\s+1\s+sidecar\s+\(1\s+file\s+replaced,\s+40\s+files\s+unchanged\)\./;
  expect(await press(ENTER.repeat(4), 'Review')).toMatch(whole);
  expect(await press('y', 'type yes')).toMatch(whole);
});

test.each([
  ['2x3', 'x2.2-92MKFx3.3'],
  ['3x2', 'x3.3-92MKFx2.2'],
])('the arrows reach the last cell of %s, and go no further', async (grid, last) => {
  const { press } = await wizard(three(), `-b ${BASE} -c ${grid}`);
  await press(ENTER.repeat(3), /Review/);
  await press((DOWN + RIGHT).repeat(4), last);
});
