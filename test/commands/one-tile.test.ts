import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BASE, cells, codes, jpeg, POSIX, Sandbox, segment, three, world } from '../support/sandbox.ts';

const CLASSIC = `-b ${BASE} -r 92XJ8-92MKF -d 92XJ7-92MKG -c 4 -p 0.1`;
const FULL = jpeg(4800, 7200);
const FIRST = `${segment(1, 1)}.jgw`;
const EXACT = '0.1\n0\n0\n-0.1\n18835200.05\n-5627520.05\n';
const oneSegment = (files = {}) => three({ [`${segment(1, 1)}.jpg`]: FULL, ...files });

describe('the worked example', () => {
  test.each([
    ['exact', '18835200.05\n-5627520.05', '18836160.05\n-5628240.05'],
    ['legacy', '18835200.2\n-5627520.2', '18836160.2\n-5628240.2'],
  ])('%s', async (origin, first, third) => {
    const box = three();
    const { code, err } = await box.run(`${CLASSIC} --origin ${origin} -y`);
    expect([code, box.list('.jgw').length]).toEqual([0, 19]);
    expect(err).toMatch(/No segment images found/);
    expect(box.read('92XJ7x4.1-92MKFx4.1.jgw')).toBe(`0.1\n0\n0\n-0.1\n${first}\n`);
    expect(box.read('92XJ7x4.3-92MKFx4.2.jgw')).toBe(`0.1\n0\n0\n-0.1\n${third}\n`);
  });

  test.each([
    `-b ${BASE}.jgw`,
    `-b ${BASE.toLowerCase()}.jpg --count 4 --pixel-size 0,1`,
    `--base ./${BASE}.jgw --divisor=4 --pixelsize 0.1m`,
  ])('%s gives the same plan', async (args) => {
    const box = three();
    expect(await box.run(`${args} -n --format csv`)).toEqual(await box.run(`${CLASSIC} -n --format csv`));
  });

  test('from the tiles to the left and above, whatever their pixel size', async () => {
    const box = three({ 'L-1.jgw': world(18833280.5, -5627520.5, 1), 'U-1.jgw': world(18835200.1, -5624640.1, 0.2) });
    const { tiles } = await box.json(`-b ${BASE} -l L-1 -u U-1 -n`);
    expect(tiles[0].segments[6].world).toEqual([0.1, 0, 0, -0.1, 18836160.05, -5628240.05]);
  });
});

describe('which files are planned', () => {
  test('one for each image in each layer and grid, with the extension that follows it', async () => {
    const box = oneSegment({
      [`${segment(5, 5, 'L', 5)}.JPEG`]: FULL,
      'T-92XJ7x2-92MKFx2.jpg': jpeg(9600, 14400),
      [`${segment(2, 1, 'E')}.png`]: '',
      [`${segment(2, 1, 'E')}.tif`]: '',
    });
    const { code, files, notices } = await box.json(`-b ${BASE} -y`);
    expect([code, files.length, codes(notices)]).toEqual([0, 5, ['size-unconfirmed', 'unreadable-image', 'no-crs']]);
    expect(box.read(`${segment(5, 5, 'L', 5)}.jgw`)).toBe('0.08\n0\n0\n-0.08\n18836736.04\n-5629824.04\n');
    expect(box.read('T-92XJ7x2-92MKFx2.jgw')).toBe('0.2\n0\n0\n-0.2\n18835200.1\n-5627520.1\n');
    for (const ending of ['pgw', 'tfw'])
      expect(box.read(`${segment(2, 1, 'E')}.${ending}`)).toBe(world(18835680.05, -5627520.05, 0.1));
  });

  test("--all adds the other cells at the layer's pixel size", async () => {
    const box = three({ [`${segment(1, 1)}.jpg`]: jpeg(2400, 3600) });
    expect((await box.json(`-b ${BASE} --all -y`)).files).toHaveLength(16);
    expect(box.read(`${segment(4, 4)}.jgw`)).toBe(world(18836640.1, -5629680.1, 0.2));
  });

  test('a divisor that no image has is an error', async () => {
    expect(await oneSegment().run(`-b ${BASE} -c 5 -y`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/divisor 4, not 5/),
    });
  });

  test('a pattern with no {n} takes the divisor from a full grid, and doubts any other', async () => {
    const box = three(Object.fromEntries(cells(3).map(([c, r]) => [`${BASE}_0${r}_0${c}.jpg`, jpeg(1600, 2400)])));
    const args = `-b ${BASE} --pattern {base}_{row}_{col} -n`;
    expect((await box.json(args)).tiles[0].segments[1]).toMatchObject({
      divisor: 3,
      col: 2,
      row: 1,
      world: [0.4, 0, 0, -0.4, 18835840.2, -5627520.2],
    });
    box.remove(`${BASE}_03_02.jpg`);
    expect(codes((await box.json(args)).doubts)).toEqual(['divisor-guessed']);
    expect(await box.json(`${args} -c 3 --all`)).toMatchObject({
      doubts: [],
      files: expect.arrayContaining([{ name: `${BASE}_03_02.jgw`, kind: 'world', action: 'create' }]),
    });
  });

  test('a tile elsewhere with the same column and row is a doubt', async () => {
    const box = oneSegment({ [`Other-${BASE}.jgw`]: world(5, 5) });
    expect(codes((await box.json(`-b ${BASE} -n`)).doubts)).toEqual(['namesake']);
    expect(await box.json('batch -y -f')).toMatchObject({ code: 1, files: [] });
  });
});

describe('neighbours', () => {
  test.each([
    [`-r ${BASE}`, /is the base itself.*right of it is 92XJ8-92MKF/],
    ['-r 92XJ7-92MKG', /lies 2880 units below .*right of it is 92XJ8-92MKF/],
    ['-l 92XJ8-92MKF', /lies 1920 units right of .*No tile here lies left of it/],
    ['-d off-1', /lies 10 units right of and 2880 units below .*below it is 92XJ7-92MKG/],
    ['-r bad-1', /bad-1.jgw, line 1/],
    ['-r nowhere', /No world file for nowhere in /],
  ])('%s is an error', async (args, message) => {
    const box = three({ 'off-1.jgw': world(18835210.2, -5630400.2), 'bad-1.jgw': 'junk' });
    const before = box.snapshot();
    expect(await box.run(`-b ${BASE} ${args} -y -f`)).toMatchObject({
      code: 1,
      out: '',
      err: expect.stringMatching(message),
    });
    expect(box.snapshot()).toEqual(before);
  });

  test("with none on an axis the image's size serves, and without that it is an error", async () => {
    const box = three().remove('92XJ7-92MKG.jgw');
    expect(await box.run(`-b ${BASE} -y`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/Cannot tell how high/),
    });
    expect((await box.put({ [`${BASE}.jpg`]: FULL }).json(`-b ${BASE} -n`)).tiles[0].down).toEqual({
      from: 'image',
      tile: null,
      distance: 2880,
    });
  });

  test.each([
    [18839040.2, '3840'],
    [18837100.2, '1900'],
  ])('one at %d, against the image, is a doubt when named and passed over when not', async (x, step) => {
    const box = three({ [`${BASE}.jpg`]: FULL, '92XJ8-92MKF.jgw': world(x, -5627520.2) });
    expect(await box.run(`${CLASSIC} -y`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(new RegExp(`Doubt: .* ${step} units .* 1920 units`)),
    });
    expect(await box.json(`-b ${BASE} -y`)).toMatchObject({
      code: 0,
      tiles: [{ across: { from: 'image', distance: 1920 } }],
    });
  });
});

describe('doubts', () => {
  test('a second run does nothing, and a file that means the same keeps its bytes', async () => {
    const box = oneSegment({ [FIRST]: '0,1000\r\n0\r\n0\r\n-0,1000\r\n18835200,05\r\n-5627520,05\r\n' });
    const before = box.snapshot();
    expect(await box.json(`${CLASSIC} -y`)).toMatchObject({
      code: 0,
      written: false,
      files: [{ action: 'unchanged' }],
    });
    expect(box.snapshot()).toEqual(before);
  });

  test.each([
    ['the legacy origin', world(18835200.2, -5627520.2, 0.1), /only in having the legacy origin/],
    ['another place', world(18835210.05, -5627520.05, 0.1), /10 units \(100 pixels\) out of place/],
    ['a BOM', `\ufeff${EXACT}`, /byte-order mark/],
    ['junk', 'NaN', /line 1/],
  ])('replacing a file with %s is refused, kept or forced', async (_, old, message) => {
    const box = oneSegment({ [FIRST]: old, [`${segment(2, 1)}.jpg`]: FULL });
    const before = box.snapshot();
    expect(await box.run(`${CLASSIC} -y`)).toMatchObject({ code: 1, err: expect.stringMatching(message) });
    expect(box.snapshot()).toEqual(before);
    expect([(await box.run(`${CLASSIC} -y -k`)).code, box.read(FIRST), box.has(`${segment(2, 1)}.jgw`)]).toEqual([
      0,
      old,
      true,
    ]);
    expect([(await box.run(`${CLASSIC} -y -f`)).code, box.read(FIRST)]).toEqual([0, EXACT]);
  });

  test('a world file in upper case is replaced, not doubled; a wrong .wld is outranked', async () => {
    const box = oneSegment({
      [`${segment(1, 1)}.JGW`]: world(1, 1),
      [`${segment(2, 1)}.jpg`]: FULL,
      [`${segment(2, 1)}.wld`]: world(1, 1),
    });
    expect((await box.json(`-b ${BASE} -y -f`)).files).toMatchObject([
      { name: `${segment(1, 1)}.JGW`, action: 'replace' },
      { name: `${segment(2, 1)}.jgw`, action: 'create' },
    ]);
  });

  test.each([
    ['size × -p', { 1: jpeg(2400, 3600) }, '-p 0.1', /fits at pixel size 0.2 /],
    ['shape', { 1: jpeg(4800, 4800) }, '', /not the shape.*width fits at pixel size 0.1 .*height at 0.15 /],
    ['layer', { 1: FULL, 2: FULL, 3: jpeg(2400, 3600) }, '', /x4.3.*rest of its layer is 4800×7200.*0.2 /],
  ])('an image that misfits by %s', async (_, images, flags, message) => {
    const box = three(
      Object.fromEntries(Object.entries(images).map(([col, image]) => [`${segment(col, 1)}.jpg`, image])),
    );
    expect(await box.json(`-b ${BASE} ${flags} -y`)).toMatchObject({
      code: 1,
      written: false,
      doubts: [{ code: 'misfit', message: expect.stringMatching(message) }],
    });
  });

  test('a pixel too many is no doubt, now or to check', async () => {
    const box = oneSegment({ [`${segment(2, 1)}.jpg`]: jpeg(4801, 7199) });
    expect([(await box.run(`${CLASSIC} -y`)).code, (await box.run('check')).code]).toEqual([0, 0]);
  });
});

describe('bad input', () => {
  test.each([
    [`${BASE}.jgw`, 64 * 1024 + 1, /64 KiB/],
    [`${BASE}.jpg.aux.xml`, 16 * 1024 * 1024 + 1, /16 MiB/],
  ])('%s past its limit is refused', async (name, size, message) => {
    const box = three({ [name]: '' });
    fs.truncateSync(box.path(name), size);
    expect(await box.run(`-b ${BASE} -y`)).toMatchObject({ code: 1, err: expect.stringMatching(message) });
  });

  test('an image over 4.3 gigapixels is refused', async () => {
    const png = Buffer.from('89504e470d0a1a0a0000000d49484452000111700001117008020000', 'hex');
    expect(await three({ [`${segment(1, 1)}.png`]: png }).run(`-b ${BASE} -y`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/70,000×70,000.*4.3 gigapixels/),
    });
  });

  test.runIf(POSIX)('nothing is written through a link', async () => {
    const outside = new Sandbox({ kept: 'mine' });
    for (const [name, target] of [
      [FIRST, 'kept'],
      [FIRST, 'dangling'],
      ['.segments-tui', '.'],
    ]) {
      const box = oneSegment();
      fs.symlinkSync(outside.path(target), box.path(name));
      expect(await box.run(`-b ${BASE} -y -f`)).toMatchObject({ code: 1, err: expect.stringMatching(/link/) });
    }
    expect(outside.snapshot()).toEqual({ kept: 'mine' });
  });

  test.runIf(POSIX)('a hostile name stays text, and the printed command still works', async () => {
    const name = `=a&<b> "c" 'd' $(touch x)\x1b[31m\x9b\n`;
    const box = new Sandbox({ [`${name}.jgw`]: world(0, 0), [`${name}.jpg`]: FULL, [`${name}_x4_c1_r1.jpg`]: FULL });
    for (const command of [
      'batch -n',
      'check',
      'vrt -n',
      'batch -n --format json',
      'batch -n --format geojson',
      'check --format csv',
      '-b missing -y',
    ]) {
      const { out, err } = await box.run(command);
      expect((out + err).replaceAll('\n', ''), command).not.toMatch(/\p{Cc}/u);
    }
    expect((await box.run('batch -n --format csv')).out.split('\n')[1]).toMatch(/^"'=a&<b> ""c""/);
    expect(box.shell((await box.json('check')).faults[0].fix).status).toBe(0);
    expect([box.has(`${name}_x4_c1_r1.jgw`), box.has('x')]).toEqual([true, false]);
  });
});
