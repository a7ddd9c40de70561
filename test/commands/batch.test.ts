import fs from 'node:fs';
import { expect, test } from 'vitest';
import { aux, BASE, codes, demo, jpeg, Sandbox, segment, three, world } from '../support/sandbox.ts';

const FULL = jpeg(4800, 7200);

/** World files alone, at [column, row] on the usual grid, each with its last segment image. */
function railway(...places) {
  const files = places.flatMap(([c, r]) => [
    [`C${c}-R${r}.jgw`, world(0.2 + c * 1920, -0.2 - r * 2880)],
    [`K-C${c}x4.4-R${r}x4.4.jpg`, FULL],
  ]);
  return new Sandbox(Object.fromEntries(files));
}

test.each([
  //  X . X      ◄ the second tile is missing
  //  X X X
  [
    'a gap in a row',
    [
      [0, 0],
      [2, 0],
      [0, 1],
      [1, 1],
      [2, 1],
    ],
    ['C0-R0', 'C1-R1', 'C2-R0'],
  ],
  //  X X . . X X
  //  X X . . X X
  [
    'a gap between blocks',
    [0, 1, 4, 5].flatMap((c) => [
      [c, 0],
      [c, 1],
    ]),
    [],
  ],
  //  X . X      ◄ the same gap both ways, so the images' shape fits
  //  . X .
  //  X . X
  [
    'a chequerboard',
    [
      [0, 0],
      [2, 0],
      [1, 1],
      [0, 2],
      [2, 2],
    ],
    ['C0-R0', 'C0-R2', 'C1-R1', 'C2-R0', 'C2-R2'],
  ],
  [
    'a gap that only the shape of the images shows',
    [
      [0, 0],
      [2, 0],
      [0, 1],
      [2, 1],
    ],
    ['C0-R0', 'C0-R1', 'C2-R0', 'C2-R1'],
  ],
  [
    'a long gap both ways',
    [
      [0, 0],
      [7, 0],
      [0, 7],
      [2, 2],
      [3, 3],
    ],
    ['C0-R0', 'C0-R7', 'C2-R2', 'C3-R3', 'C7-R0'],
  ],
])('%s never stretches a tile, even when forced', async (_, places, unplanned) => {
  const { code, tiles, errors } = await railway(...places).json('batch -y -f');
  expect(errors.map(({ tile }) => tile).sort()).toEqual(unplanned.toSorted());
  expect([code, tiles.length]).toEqual([unplanned.length > 0 ? 1 : 0, places.length - unplanned.length]);
  for (const { base, segments } of tiles) {
    const [c, r] = base.match(/\d+/g).map(Number);
    expect(segments[0].world).toEqual(
      [0.1, 0, 0, -0.1, c * 1920 + 1440.05, -r * 2880 - 2160.05].map((value) => expect.closeTo(value, 6)),
    );
  }
});

test('a cropped edge tile is not taken for a sign of a gap', async () => {
  const box = railway([0, 0], [1, 0], [0, 1], [1, 1]).put({ 'edge-R0.jgw': world(0.2 - 3000 * 0.4, -0.2) });
  expect(await box.json('batch -y')).toMatchObject({ code: 0, errors: [], doubts: [] });
});

test('a broken tile, a doubt and a stray image each hold back only themselves', async () => {
  const box = railway([0, 0], [1, 0], [0, 1], [1, 1]);
  box.put({
    'bad-1.jgw': 'NaN',
    'K-badx4.1-1x4.1.jpg': FULL,
    'K-C1x4.4-R1x4.4.jgw': world(1, 1),
    'K-lostx4.1-1x4.1.jpg': FULL,
  });
  const { code, tiles, errors, notices, err } = await box.json('batch -y');
  expect([code, errors[0].tile, tiles.filter(({ heldBack }) => heldBack).map(({ base }) => base)]).toEqual([
    1,
    'bad-1',
    ['C1-R1'],
  ]);
  expect(notices.at(-1)).toMatchObject({ code: 'no-tile', files: ['K-lostx4.1-1x4.1.jpg'] });
  expect(err).toMatch(/1 tile held back/);
  expect([box.has('K-C0x4.4-R0x4.4.jgw'), box.read('K-C1x4.4-R1x4.4.jgw')]).toEqual([true, world(1, 1)]);
});

test.each(['batch -y', 'vrt -y', 'check'])('%s with no segment images says what it looked for', async (command) => {
  expect(await three().run(command)).toMatchObject({
    code: 0,
    err: expect.stringMatching(/No segment images in .*--pattern/),
  });
});

test('two downloads of the same ground are planned once', async () => {
  const box = demo();
  box.put({ [`Rural-${BASE}.jgw`]: box.read(`${BASE}.jgw`) });
  expect(await box.json('batch -y')).toMatchObject({ code: 0, tiles: [{ base: BASE }, { base: '92XJ8-92MKG' }] });
});

test('check names each fault, writes nothing, and its commands fix them', async () => {
  const right = (col, row) =>
    world((18835200.05 + (col - 1) * 480).toFixed(2), (-5627520.05 - (row - 1) * 720).toFixed(2), 0.1);
  const crs = '<SRS>EPSG:3857</SRS>';
  const one = (col, row, jgw, sidecar = crs, image = FULL) => ({
    [`${segment(col, row)}.jpg`]: image,
    [`${segment(col, row)}.jpg.aux.xml`]: aux(sidecar),
    ...(jgw && { [`${segment(col, row)}.jgw`]: jgw }),
  });
  const box = three({
    [`${BASE}.jpg.aux.xml`]: aux(crs),
    ...one(1, 1),
    ...one(2, 1, right(3, 1)),
    ...one(3, 1, world(18836160.2, -5627520.2, 0.1)),
    ...one(4, 1, `\ufeff${right(4, 1)}`),
    ...one(1, 2, right(1, 2), `${crs}<GeoTransform>0,1,0,0,0,-1</GeoTransform>`),
    ...one(2, 2, right(2, 2), ''),
    ...one(3, 2, right(3, 2), crs, jpeg(4800, 7200, 0xc2)),
    [`${segment(4, 4)}.jgw`]: right(4, 4),
  });
  const before = box.snapshot();
  const { code, ok, images, faults, notices } = await box.json('check');
  expect([code, ok, images]).toEqual([1, false, 7]);
  expect(codes(faults)).toEqual(['missing', 'misplaced', 'other-origin', 'unreadable', 'override', 'no-crs']);
  expect(faults[1]).toMatchObject({
    file: `${segment(2, 1)}.jgw`,
    tile: BASE,
    message: expect.stringContaining('480 m (4800 pixels)'),
  });
  expect(faults[2].message).toMatch(/legacy origin/);
  expect(codes(notices)).toEqual(['progressive', 'size-unconfirmed', 'no-image']);
  expect((await box.run('check')).out).toContain(`Fix with: segments-tui -b ${BASE} --force --yes`);
  expect((await box.run('check --format csv')).out).toMatch(/^level,code,tile,file,message,fix\nfault,missing,/);
  expect(box.snapshot()).toEqual(before);
  for (const { fix } of faults) expect((await box.run(fix.split(' ').slice(1))).code).toBe(0);
  expect(await box.json('check')).toMatchObject({ code: 0, ok: true });
});

test('check never offers to force an image that does not fit', async () => {
  const { faults } = await three({ [`${segment(1, 1)}.jpg`]: jpeg(4800, 4800) }).json('check');
  expect(faults).toMatchObject([{ code: 'missing' }, { code: 'misfit', fix: `segments-tui -b ${BASE}` }]);
});

test('check passes a legacy folder when told that is what is wanted, and fails an image with no tile or world file', async () => {
  const box = demo();
  await box.run('batch -y --origin legacy');
  expect([(await box.run('check')).code, (await box.run('check --origin legacy')).code]).toEqual([1, 0]);
  expect((await box.put({ 'Kx4.1-9x4.1.jpg': FULL }).json('check --origin legacy')).faults).toMatchObject([
    { code: 'missing', file: 'Kx4.1-9x4.1.jpg' },
  ]);
});

test('the fix for a missing file keeps the others where that will do', async () => {
  const box = demo();
  await box.run('batch -y');
  const [gone, moved] = [1, 2].map((n) => `${segment(n, n, 'K1977')}.jgw`);
  expect((await box.remove(gone).json('check')).faults).toMatchObject([{ fix: `segments-tui -b ${BASE} --yes` }]);
  expect((await box.put({ [moved]: world(1, 1) }).json('check')).faults).toMatchObject([
    { code: 'missing', fix: `segments-tui -b ${BASE} --keep --yes` },
    { code: 'misplaced', fix: `segments-tui -b ${BASE} --force --yes` },
  ]);
});

test('a fix changes only the files that check reported', async () => {
  const box = demo();
  await box.run('batch -y');
  const stem = (n) => segment(n, n, 'K1977');
  box.remove(`${stem(3)}.xml`).put({
    [`${stem(1)}.xml`]: '<metadata>my own notes</metadata>',
    [`${stem(4)}.jgw`]: world(18835214.4505, -5627541.6505, 0.101),
  });
  const wanted = box.snapshot(false);
  const { faults } = await box.put({ [`${stem(2)}.jgw`]: '' }).json('check');
  expect(faults).toMatchObject([{ code: 'unreadable', file: `${stem(2)}.jgw` }]);
  expect([(await box.run(faults[0].fix.split(' ').slice(1))).code, box.snapshot(false)]).toEqual([0, wanted]);
});

test.each([
  [0.0005, 0],
  [0.002, 1],
  [0.4, 1],
])('a world file %d of a pixel out has %d faults', async (pixels, faults) => {
  const box = three({
    [`${segment(1, 1)}.jpg`]: FULL,
    [`${segment(1, 1)}.jgw`]: world(18835200.05 + pixels / 10, -5627520.05, 0.1),
  });
  expect((await box.json('check')).faults).toHaveLength(faults);
});

test.runIf(process.platform === 'linux')('a name that is not UTF-8 is refused by name', async () => {
  const box = three();
  fs.writeFileSync(Buffer.from(box.path(`${segment(1, 1, 'Caf\xe9')}.jpg`), 'latin1'), FULL);
  for (const command of ['batch -y -f', `-b ${BASE} -y -f`, 'vrt -y -f', 'check']) {
    const { code, out, err } = await box.run(command);
    expect([code, out + err], command).toEqual([1, expect.stringMatching(/not UTF-8/)]);
  }
  expect(box.list()).toHaveLength(4);
});
