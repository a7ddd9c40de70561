import { describe, expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/parse-arguments.ts';
import { COMMANDS } from '../../src/commands/list.ts';
import { BASE, hostFor, jpeg, Sandbox, segment, three, world } from '../support/sandbox.ts';

const FIVE_ANSWERS = `-b ${BASE} -r 92XJ8-92MKF -d 92XJ7-92MKG -c 4 -p 0.1`;
const FULL_SIZE_JPEG = jpeg(4800, 7200);
const FIRST_WORLD_FILE = `${segment(1, 1)}.jgw`;
const oneSegment = (files = {}) => three({ [`${segment(1, 1)}.jpg`]: FULL_SIZE_JPEG, ...files });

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
    [`-b ${BASE} -n --pattern {base}_{row}_{col}${'x'.repeat(300)}`, /^.{0,150}longer than a file name/],
    [`-b ${BASE} -n --nope`, /unknown option '--nope'/],
    [`-b ${BASE} -n nope`, /"nope" is not a command/],
    ['-y', /a tile must be named/],
    ['', /a tile must be named/],
    [`-b ${BASE} -n -r a -l b`, /--right or --left, not both/],
    [`-b ${BASE} -n -d a -u b`, /--down or --up, not both/],
    ['batch -n -b a', /--base does not go with batch/],
    [`-b ${BASE} -n --layer x`, /--layer does not go with the wizard/],
  ])('"%s" is wrong usage', async (args, message) => {
    const { code, out, err } = await three().run(args);
    expect([code, out]).toEqual([2, '']);
    expect(err).toMatch(/^Error: /);
    expect(err).toMatch(message);
    expect(err).not.toMatch(/\n +at /);
  });

  test('with no terminal and no --yes it prints the plan, says what to add, and writes nothing', async () => {
    const box = three();
    expect(await box.run(FIVE_ANSWERS)).toMatchObject({
      code: 2,
      out: expect.stringContaining('X 18836160.05'),
      err: expect.stringContaining('Add --yes'),
    });
    expect([(await box.run(`${FIVE_ANSWERS} -n -y`)).code, box.list().length]).toEqual([0, 3]);
  });

  test('an empty or missing folder says what was looked for and where', async () => {
    const box = new Sandbox({ 'sub/a.jgw': world(0, 0) });
    const { code, err } = await box.run('');
    expect(code).toBe(1);
    for (const part of [box.dir, '.jgw', 'some in sub']) expect(err).toContain(part);
    expect(await box.run('-C gone -b a -y')).toMatchObject({
      code: 1,
      err: expect.stringMatching(/gone: it does not exist/),
    });
  });

  test('tiles are found through --tiles, a path or the environment, and an option overrides the environment', async () => {
    const tiles = three();
    const box = new Sandbox({ [`out [1]/${segment(1, 1)}.jpg`]: FULL_SIZE_JPEG });
    const firstSegmentX = async (args, env?) =>
      (await box.json(['-C', 'out [1]', '-n', ...args], env)).tiles[0].segments[0].world[4];
    const env = { SEGMENTS_TUI_TILES: tiles.dir, SEGMENTS_TUI_ORIGIN: 'legacy' };
    expect(await firstSegmentX(['-b', BASE, '--tiles', tiles.dir])).toBe(18835200.05);
    expect(await firstSegmentX(['-b', tiles.path(`${BASE}.jgw`)])).toBe(18835200.05);
    expect(await firstSegmentX(['-b', BASE], env)).toBe(18835200.2);
    expect(await firstSegmentX(['-b', BASE, '--origin', 'exact'], env)).toBe(18835200.05);
    expect(await tiles.run(`-b ${BASE} -n`, { SEGMENTS_TUI_CRS: 'x' })).toMatchObject({
      code: 2,
      err: expect.stringContaining('SEGMENTS_TUI_CRS'),
    });
  });

  test('a base given by its path says when its segment images are beside it, not here', async () => {
    expect((await new Sandbox().run(['-n', '-b', oneSegment().path(`${BASE}.jgw`)])).err).toMatch(
      /There are some in .* -C/,
    );
  });

  test('help leads with the wizard and the options for its five steps', async () => {
    const { out } = await three().run('--help');
    const [lead] = out.split('Other commands:');
    expect(lead).toContain('wizard');
    expect(lead.match(/(?<=^ {2})-\w/gm)).toEqual(['-b', '-r', '-d', '-c', '-p']);
  });

  test('help fits 80 columns, and --quiet prints nothing', async () => {
    const box = three();
    const { code, out } = await box.run('--help');
    expect([code, Math.max(...out.split('\n').map((line) => line.length)) <= 80]).toEqual([0, true]);
    expect(out).toMatch(/batch[\s\S]*--pixelsize[\s\S]*Examples/);
    expect((await box.run('--version')).out).toMatch(/^\d+\.\d+\.\d+\n$/);
    expect(await box.run(`${FIVE_ANSWERS} -y -q`)).toMatchObject({ code: 0, out: '', err: '' });
  });

  test('a scripted run does not load Ink or sharp', () => {
    const { err } = three().spawn(`${FIVE_ANSWERS} -y -q`, { NODE_DEBUG: 'module,esm' });
    expect(err).toMatch(/segments-tui\.cjs/);
    expect(err).not.toMatch(/wizard|sharp/);
  });

  test('JSON and CSV keep their released shape', async () => {
    const box = oneSegment();
    expect(JSON.parse((await box.run(`${FIVE_ANSWERS} --crs 3857 -y --format json`)).out)).toEqual({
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
              columns: 4,
              rows: 4,
              col: 1,
              row: 1,
              image: `${segment(1, 1)}.jpg`,
              width: 4800,
              height: 7200,
              worldFile: FIRST_WORLD_FILE,
              state: 'new',
              world: [0.1, 0, 0, -0.1, 18835200.05, -5627520.05],
            },
          ],
        },
      ],
      files: [
        { name: FIRST_WORLD_FILE, kind: 'world', action: 'create' },
        { name: `${segment(1, 1)}.jpg.aux.xml`, kind: 'aux', action: 'create' },
      ],
      doubts: [],
      notices: [{ code: 'size-unconfirmed', tile: BASE, message: expect.any(String), files: [] }],
      errors: [],
    });
    expect((await box.run(`${FIVE_ANSWERS} -n --format csv`)).out).toBe(
      `base,layer,divisor,col,row,image,world_file,state,a,d,b,e,c,f,columns,rows\n${BASE},K,4,1,1,${segment(1, 1)}.jpg,${FIRST_WORLD_FILE},unchanged,0.1,0,0,-0.1,18835200.05,-5627520.05,4,4\n`,
    );
  });
});

test.each(COMMANDS.slice(1).map(({ word }) => word))('%s has its own help, with examples that parse', async (word) => {
  const box = three();
  const { code, out } = await box.run(`${word} --help`);
  expect([code, Math.max(...out.split('\n').map((line) => line.length)) <= 80]).toEqual([0, true]);
  expect(out).toMatch(new RegExp(`^Usage: segments-tui ${word} [^]*--dry-run[^]*Examples:\n  segments-tui ${word}`));
  expect(out.includes('--quality')).toBe(['cut', 'batch', 'canvas'].includes(word));
  expect((await box.run(`help ${word}`)).out).toBe(out);
  for (const [, line] of out.matchAll(/^ {2}segments-tui (.*)/gm))
    expect(parseArguments(hostFor(box, line))).toHaveProperty('options');
});

test('options may come before the command, and a tile may have the same name as a command', async () => {
  const box = oneSegment({ 'undo.jgw': world(0, 0), 'undo.jpg': FULL_SIZE_JPEG });
  expect(await box.json('-n -C . batch')).toMatchObject({ command: 'batch', written: false });
  expect(await box.json('-b undo -n')).toMatchObject({ command: 'write', tiles: [{ base: 'undo' }] });
});
