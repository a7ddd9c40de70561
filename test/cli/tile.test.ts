import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BASE, cells, codes, jpeg, POSIX, Sandbox, segment, three, world } from '../support/folder.ts';

const CLASSIC = `-b ${BASE} -r 92XJ8-92MKF -d 92XJ7-92MKG -c 4 -p 0.1`;
const FULL = jpeg(4800, 7200);
const FIRST = `${segment(1, 1)}.jgw`;
const EXACT = '0.1\n0\n0\n-0.1\n18835200.05\n-5627520.05\n';
const oneSegment = (files = {}) => three({ [`${segment(1, 1)}.jpg`]: FULL, ...files });

describe('the worked example', () => {
  test.each([
    ['exact', '18835200.05\n-5627520.05', '18836160.05\n-5628240.05'],
    ['legacy', '18835200.2\n-5627520.2', '18836160.2\n-5628240.2'],
  ])('%s', (origin, first, third) => {
    const box = three();
    const { code, err } = box.run(`${CLASSIC} --origin ${origin} -y`);
    expect([code, box.list('.jgw').length]).toEqual([0, 19]);
    expect(err).toMatch(/No segment images found/);
    expect(box.read('92XJ7x4.1-92MKFx4.1.jgw')).toBe(`0.1\n0\n0\n-0.1\n${first}\n`);
    expect(box.read('92XJ7x4.3-92MKFx4.2.jgw')).toBe(`0.1\n0\n0\n-0.1\n${third}\n`);
  });

  test.each([
    `-b ${BASE}.jgw`,
    `-b ${BASE.toLowerCase()}.jpg --count 4 --pixel-size 0,1`,
    `--base ./${BASE}.jgw --divisor=4 --pixelsize 0.1m`,
  ])('%s gives the same plan', (args) => {
    const box = three();
    expect(box.run(`${args} -n --format csv`)).toEqual(box.run(`${CLASSIC} -n --format csv`));
  });

  test('from the tiles to the left and above, whatever their pixel size', () => {
    const box = three({ 'L-1.jgw': world(18833280.5, -5627520.5, 1), 'U-1.jgw': world(18835200.1, -5624640.1, 0.2) });
    const { tiles } = box.json(`-b ${BASE} -l L-1 -u U-1 -n`);
    expect(tiles[0].segments[6].world).toEqual([0.1, 0, 0, -0.1, 18836160.05, -5628240.05]);
  });
});

describe('which files are planned', () => {
  test('one for each image in each layer and grid, with the extension that follows it', () => {
    const box = oneSegment({
      [`${segment(5, 5, 'L', 5)}.JPEG`]: FULL,
      'T-92XJ7x2-92MKFx2.jpg': jpeg(9600, 14400),
      [`${segment(2, 1, 'E')}.png`]: '',
      [`${segment(2, 1, 'E')}.tif`]: '',
    });
    const { code, files, notices } = box.json(`-b ${BASE} -y`);
    expect([code, files.length, codes(notices)]).toEqual([0, 5, ['unreadable-image', 'no-crs']]);
    expect(box.read(`${segment(5, 5, 'L', 5)}.jgw`)).toBe('0.08\n0\n0\n-0.08\n18836736.04\n-5629824.04\n');
    expect(box.read('T-92XJ7x2-92MKFx2.jgw')).toBe('0.2\n0\n0\n-0.2\n18835200.1\n-5627520.1\n');
    for (const ending of ['pgw', 'tfw'])
      expect(box.read(`${segment(2, 1, 'E')}.${ending}`)).toBe(world(18835680.05, -5627520.05, 0.1));
  });

  test("--all adds the other cells at the layer's pixel size", () => {
    const box = three({ [`${segment(1, 1)}.jpg`]: jpeg(2400, 3600) });
    expect(box.json(`-b ${BASE} --all -y`).files).toHaveLength(16);
    expect(box.read(`${segment(4, 4)}.jgw`)).toBe(world(18836640.1, -5629680.1, 0.2));
  });

  test('a divisor that no image has is an error', () => {
    expect(oneSegment().run(`-b ${BASE} -c 5 -y`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/divisor 4, not 5/),
    });
  });

  test('a pattern with no {n} takes the divisor from a full grid, and doubts any other', () => {
    const box = three(Object.fromEntries(cells(3).map(([c, r]) => [`${BASE}_0${r}_0${c}.jpg`, jpeg(1600, 2400)])));
    const args = `-b ${BASE} --pattern {base}_{row}_{col} -n`;
    expect(box.json(args).tiles[0].segments[1]).toMatchObject({
      divisor: 3,
      col: 2,
      row: 1,
      world: [0.4, 0, 0, -0.4, 18835840.2, -5627520.2],
    });
    box.remove(`${BASE}_03_02.jpg`);
    expect(codes(box.json(args).doubts)).toEqual(['divisor-guessed']);
    expect(box.json(`${args} -c 3 --all`)).toMatchObject({
      doubts: [],
      files: expect.arrayContaining([{ name: `${BASE}_03_02.jgw`, kind: 'world', action: 'create' }]),
    });
  });

  test('a tile elsewhere with the same column and row is a doubt', () => {
    const box = oneSegment({ [`Other-${BASE}.jgw`]: world(5, 5) });
    expect(codes(box.json(`-b ${BASE} -n`).doubts)).toEqual(['namesake']);
    expect(box.json('batch -y -f')).toMatchObject({ code: 1, files: [] });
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
  ])('%s is an error', (args, message) => {
    const box = three({ 'off-1.jgw': world(18835210.2, -5630400.2), 'bad-1.jgw': 'junk' });
    const before = box.snapshot();
    expect(box.run(`-b ${BASE} ${args} -y -f`)).toMatchObject({
      code: 1,
      out: '',
      err: expect.stringMatching(message),
    });
    expect(box.snapshot()).toEqual(before);
  });

  test("with none on an axis the image's size serves, and without that it is an error", () => {
    const box = three().remove('92XJ7-92MKG.jgw');
    expect(box.run(`-b ${BASE} -y`)).toMatchObject({ code: 1, err: expect.stringMatching(/Cannot tell how high/) });
    expect(box.put({ [`${BASE}.jpg`]: FULL }).json(`-b ${BASE} -n`).tiles[0].down).toEqual({
      from: 'image',
      tile: null,
      distance: 2880,
    });
  });

  test.each([
    [18839040.2, '3840'],
    [18837100.2, '1900'],
  ])('one at %d, against the image, is a doubt when named and passed over when not', (x, step) => {
    const box = three({ [`${BASE}.jpg`]: FULL, '92XJ8-92MKF.jgw': world(x, -5627520.2) });
    expect(box.run(`${CLASSIC} -y`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(new RegExp(`Doubt: .* ${step} units .* 1920 units`)),
    });
    expect(box.json(`-b ${BASE} -y`)).toMatchObject({
      code: 0,
      tiles: [{ across: { from: 'image', distance: 1920 } }],
    });
  });
});

describe('doubts', () => {
  test('a second run does nothing, and a file that means the same keeps its bytes', () => {
    const box = oneSegment({ [FIRST]: '0,1000\r\n0\r\n0\r\n-0,1000\r\n18835200,05\r\n-5627520,05\r\n' });
    const before = box.snapshot();
    expect(box.json(`${CLASSIC} -y`)).toMatchObject({ code: 0, written: false, files: [{ action: 'unchanged' }] });
    expect(box.snapshot()).toEqual(before);
  });

  test.each([
    ['the legacy origin', world(18835200.2, -5627520.2, 0.1), /only in having the legacy origin/],
    ['another place', world(18835210.05, -5627520.05, 0.1), /10 units \(100 pixels\) out of place/],
    ['a BOM', `\ufeff${EXACT}`, /byte-order mark/],
    ['junk', 'NaN', /line 1/],
  ])('replacing a file with %s is refused, kept or forced', (_, old, message) => {
    const box = oneSegment({ [FIRST]: old, [`${segment(2, 1)}.jpg`]: FULL });
    const before = box.snapshot();
    expect(box.run(`${CLASSIC} -y`)).toMatchObject({ code: 1, err: expect.stringMatching(message) });
    expect(box.snapshot()).toEqual(before);
    expect([box.run(`${CLASSIC} -y -k`).code, box.read(FIRST), box.has(`${segment(2, 1)}.jgw`)]).toEqual([
      0,
      old,
      true,
    ]);
    expect([box.run(`${CLASSIC} -y -f`).code, box.read(FIRST)]).toEqual([0, EXACT]);
  });

  test('a world file in upper case is replaced, not doubled; a wrong .wld is outranked', () => {
    const box = oneSegment({
      [`${segment(1, 1)}.JGW`]: world(1, 1),
      [`${segment(2, 1)}.jpg`]: FULL,
      [`${segment(2, 1)}.wld`]: world(1, 1),
    });
    expect(box.json(`-b ${BASE} -y -f`).files).toMatchObject([
      { name: `${segment(1, 1)}.JGW`, action: 'replace' },
      { name: `${segment(2, 1)}.jgw`, action: 'create' },
    ]);
  });

  test.each([
    ['size × -p', { 1: jpeg(2400, 3600) }, '-p 0.1', /fits at pixel size 0.2 /],
    ['shape', { 1: jpeg(4800, 4800) }, '', /not the shape.*width fits at pixel size 0.1 .*height at 0.15 /],
    ['layer', { 1: FULL, 2: FULL, 3: jpeg(2400, 3600) }, '', /x4.3.*rest of its layer is 4800×7200.*0.2 /],
  ])('an image that misfits by %s', (_, images, flags, message) => {
    const box = three(
      Object.fromEntries(Object.entries(images).map(([col, image]) => [`${segment(col, 1)}.jpg`, image])),
    );
    expect(box.json(`-b ${BASE} ${flags} -y`)).toMatchObject({
      code: 1,
      written: false,
      doubts: [{ code: 'misfit', message: expect.stringMatching(message) }],
    });
  });

  test('a pixel too many is no doubt, now or to check', () => {
    const box = oneSegment({ [`${segment(2, 1)}.jpg`]: jpeg(4801, 7199) });
    expect([box.run(`${CLASSIC} -y`).code, box.run('check').code]).toEqual([0, 0]);
  });
});

describe('the command line', () => {
  test.each([
    [`-b ${BASE} -n -c 0`, /--counter.*'0'.*whole number from 1 to 100/],
    [`-b ${BASE} -n -c 101`, /--counter.*'101'.*whole number from 1 to 100/],
    [`-b ${BASE} -n -c 2.5`, /--counter.*'2.5'.*whole number/],
    [`-b ${BASE} -n -p 0`, /--pixelsize.*'0'.*not a pixel size/],
    [`-b ${BASE} -n -p -1`, /--pixelsize.*'-1'.*not a pixel size/],
    [`-b ${BASE} -n -p abc`, /--pixelsize.*'abc'.*not a pixel size/],
    [`-b ${BASE} -n --origin x`, /--origin.*not one of exact, legacy/],
    [`-b ${BASE} -n --crs x`, /--crs.*not an EPSG code/],
    [`-b ${BASE} -n --pattern {base}_{row}_{col}${'x'.repeat(300)}`, /^.{0,120}longer than a file name/],
    [`-b ${BASE} -n --nope`, /unknown option '--nope'/],
    [`-b ${BASE} -n nope`, /"nope" is not a command/],
    ['-y', /a tile must be named/],
    ['', /a tile must be named/],
    [`-b ${BASE} -n -r a -l b`, /--right or --left, not both/],
    [`-b ${BASE} -n -d a -u b`, /--down or --up, not both/],
    ['batch -n -b a', /--base does not go with batch/],
    [`-b ${BASE} -n --layer x`, /--layer does not go with the wizard/],
  ])('"%s" is wrong usage', (args, message) => {
    const { code, out, err } = three().run(args);
    expect([code, out]).toEqual([2, '']);
    expect(err).toMatch(/^Error: /);
    expect(err).toMatch(message);
    expect(err).not.toMatch(/\n +at /);
  });

  test('with no terminal and no --yes it prints the plan, says what to add, and writes nothing', () => {
    const box = three();
    expect(box.run(CLASSIC)).toMatchObject({
      code: 2,
      out: expect.stringContaining('X 18836160.05'),
      err: expect.stringContaining('Add --yes'),
    });
    expect([box.run(`${CLASSIC} -n -y`).code, box.list().length]).toEqual([0, 3]);
  });

  test('an empty or missing folder says what was looked for and where', () => {
    const box = new Sandbox({ 'sub/a.jgw': world(0, 0) });
    const { code, err } = box.run('');
    expect(code).toBe(1);
    for (const part of [box.dir, '.jgw', 'some in sub']) expect(err).toContain(part);
    expect(box.run('-C gone -b a -y')).toMatchObject({
      code: 1,
      err: expect.stringMatching(/gone: it does not exist/),
    });
  });

  test('-C, --tiles, a path, and standing choices; a flag wins', () => {
    const [tiles, box] = [three(), new Sandbox({ [`out [1]/${segment(1, 1)}.jpg`]: FULL })];
    const x = (args, env?) => box.json(['-C', 'out [1]', '-n', ...args], env).tiles[0].segments[0].world[4];
    const env = { SEGMENTS_TUI_TILES: tiles.dir, SEGMENTS_TUI_ORIGIN: 'legacy' };
    expect(x(['-b', BASE, '--tiles', tiles.dir])).toBe(18835200.05);
    expect(x(['-b', tiles.path(`${BASE}.jgw`)])).toBe(18835200.05);
    expect(x(['-b', BASE], env)).toBe(18835200.2);
    expect(x(['-b', BASE, '--origin', 'exact'], env)).toBe(18835200.05);
    expect(tiles.run(`-b ${BASE} -n`, { SEGMENTS_TUI_CRS: 'x' })).toMatchObject({
      code: 2,
      err: expect.stringContaining('SEGMENTS_TUI_CRS'),
    });
  });

  test('a base given by its path says when its segment images are beside it, not here', () => {
    expect(new Sandbox().run(['-n', '-b', oneSegment().path(`${BASE}.jgw`)]).err).toMatch(/There are some in .* -C/);
  });

  test('help fits 80 columns, and --quiet prints nothing', () => {
    const box = three();
    const { code, out } = box.run('--help');
    expect([code, Math.max(...out.split('\n').map((line) => line.length)) <= 80]).toEqual([0, true]);
    expect(out).toMatch(/batch[\s\S]*--pixelsize[\s\S]*Examples/);
    expect(box.run('--version').out).toMatch(/^\d+\.\d+\.\d+\n$/);
    expect(box.run(`${CLASSIC} -y -q`)).toMatchObject({ code: 0, out: '', err: '' });
  });

  test('a scripted run does not load Ink or sharp', () => {
    const { err } = three().run(`${CLASSIC} -y -q`, { NODE_DEBUG: 'module,esm' });
    expect(err).toMatch(/segments-tui\.cjs/);
    expect(err).not.toMatch(/wizard|sharp/);
  });

  test('JSON and CSV keep their released shape', () => {
    const box = oneSegment();
    expect(JSON.parse(box.run(`${CLASSIC} --crs 3857 -y --format json`).out)).toEqual({
      version: 1,
      command: 'write',
      folder: box.dir,
      written: true,
      tiles: [
        {
          base: BASE,
          heldBack: false,
          origin: 'exact',
          across: { from: 'right', tile: '92XJ8-92MKF', distance: 1920 },
          down: { from: 'down', tile: '92XJ7-92MKG', distance: 2880 },
          crs: { name: 'WGS 84 / Pseudo-Mercator', epsg: 3857 },
          segments: [
            {
              layer: 'K',
              divisor: 4,
              col: 1,
              row: 1,
              image: `${segment(1, 1)}.jpg`,
              width: 4800,
              height: 7200,
              worldFile: FIRST,
              state: 'new',
              world: [0.1, 0, 0, -0.1, 18835200.05, -5627520.05],
            },
          ],
        },
      ],
      files: [
        { name: FIRST, kind: 'world', action: 'create' },
        { name: `${segment(1, 1)}.jpg.aux.xml`, kind: 'aux', action: 'create' },
      ],
      doubts: [],
      notices: [],
      errors: [],
    });
    expect(box.run(`${CLASSIC} -n --format csv`).out).toBe(
      `base,layer,divisor,col,row,image,world_file,state,a,d,b,e,c,f\n${BASE},K,4,1,1,${segment(1, 1)}.jpg,${FIRST},unchanged,0.1,0,0,-0.1,18835200.05,-5627520.05\n`,
    );
  });
});

describe('bad input', () => {
  test.each([
    [`${BASE}.jgw`, 64 * 1024 + 1, /64 KiB/],
    [`${BASE}.jpg.aux.xml`, 16 * 1024 * 1024 + 1, /16 MiB/],
  ])('%s past its limit is refused', (name, size, message) => {
    const box = three({ [name]: '' });
    fs.truncateSync(box.path(name), size);
    expect(box.run(`-b ${BASE} -y`)).toMatchObject({ code: 1, err: expect.stringMatching(message) });
  });

  test('an image over 4.3 gigapixels is refused', () => {
    const png = Buffer.from('89504e470d0a1a0a0000000d49484452000111700001117008020000', 'hex');
    expect(three({ [`${segment(1, 1)}.png`]: png }).run(`-b ${BASE} -y`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/70,000×70,000.*4.3 gigapixels/),
    });
  });

  test.runIf(POSIX)('nothing is written through a link', () => {
    const outside = new Sandbox({ kept: 'mine' });
    for (const [name, target] of [
      [FIRST, 'kept'],
      [FIRST, 'dangling'],
      ['.segments-tui', '.'],
    ]) {
      const box = oneSegment();
      fs.symlinkSync(outside.path(target), box.path(name));
      expect(box.run(`-b ${BASE} -y -f`)).toMatchObject({ code: 1, err: expect.stringMatching(/link/) });
    }
    expect(outside.snapshot()).toEqual({ kept: 'mine' });
  });

  test.runIf(POSIX)('a hostile name stays text, and the printed command still works', () => {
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
      const { out, err } = box.run(command);
      expect((out + err).replaceAll('\n', ''), command).not.toMatch(/\p{Cc}/u);
    }
    expect(box.run('batch -n --format csv').out.split('\n')[1]).toMatch(/^"'=a&<b> ""c""/);
    expect(box.shell(box.json('check').faults[0].fix).status).toBe(0);
    expect([box.has(`${name}_x4_c1_r1.jgw`), box.has('x')]).toEqual([true, false]);
  });
});
