import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { InputError } from '../../src/common/errors.ts';
import { splitJpeg } from '../../src/raster/jpeg/split.ts';
import { Sandbox, world } from '../support/sandbox.ts';
import { describeWith } from '../support/tools.ts';

/** Detail of every fineness, with steps in brightness that an optimised table has no code for within a row. */
function photo(width, height, kind = 'P6') {
  const { whole } = randomFrom(width);
  const bands = kind === 'P6' ? 3 : 1;
  const shade = (_, i) => {
    const [x, y] = [Math.floor(i / bands) % width, Math.floor(i / bands / width)];
    return (200 * x) / width + 12 * Math.sin(y / 3 + (i % bands)) + whole(12, 12 + (x % 30));
  };
  return Buffer.concat([
    Buffer.from(`${kind} ${width} ${height} 255\n`),
    Uint8Array.from({ length: width * height * bands }, shade),
  ]);
}

const cjpeg = (flags, input) => execFileSync('cjpeg', flags.split(' ').filter(Boolean), { input, maxBuffer: 1e8 });
const tileOf = (bytes) => new Sandbox({ 'A-1.jpg': bytes, 'A-1.jgw': world(1000.5, 8999.5, 1) });
/** jpegtran writes the coefficients again in one standard way, so equal bytes mean equal coefficients. */
const coefficients = (file, ...flags) =>
  execFileSync('jpegtran', ['-copy', 'none', ...flags, file], { maxBuffer: 1e8 });

async function expectAsJpegtran(box, flags, [stepX, stepY], count) {
  const { code, tiles } = await box.json(`cut -b A-1 ${flags} -y`);
  expect([code, tiles[0].segments.length]).toEqual([0, count]);
  for (const { image, col, row, width, height } of tiles[0].segments) {
    const crop = `${width}x${height}+${(col - 1) * stepX}+${(row - 1) * stepY}`;
    expect(coefficients(box.path(image)).equals(coefficients(box.path('A-1.jpg'), '-crop', crop)), image).toBe(true);
  }
}

describeWith(['jpegtran'], 'a split without decoding', () => {
  test.each([
    ['4:2:0', '-sample 2x2'],
    ['4:2:2', '-sample 2x1'],
    ['4:4:0', '-sample 1x2'],
    ['4:4:4', '-sample 1x1 -quality 100'],
    ['grey', '-grayscale'],
    ['grey with needless sampling', '-grayscale -sample 2x2'],
    ['RGB', '-rgb'],
    ['a restart in each row', '-restart 1'],
    ['restarts in mid-row', '-restart 5B -sample 2x1'],
    ['optimised tables', '-optimize'],
    ['optimised tables and restarts', '-optimize -restart 3B -sample 1x1'],
  ])('%s gives the coefficients that jpegtran -crop does', async (_, flags) => {
    const box = tileOf(cjpeg(flags, photo(203, 117)));
    await expectAsJpegtran(box, '--size 96x64 --overlap 16', [80, 48], 9);
  });

  test('a file larger than its buffers, and the review says that it is lossless', async () => {
    const box = tileOf(cjpeg('-quality 100 -sample 1x1 -restart 7B', photo(1536, 1024)));
    expect(fs.statSync(box.path('A-1.jpg')).size).toBeGreaterThan(2 ** 21);
    expect((await box.run('cut -b A-1 -c 2 -p 1 -n')).out).toMatch(/Cut: .*lossless/);
    await expectAsJpegtran(box, '-c 2 -p 1', [768, 512], 4);
  });

  test.each([
    ['a progressive file', '-progressive', '--size 64'],
    ['cuts inside blocks', '', '--size 72'],
    ['--quality', '', '--size 64 --quality 95'],
    ['scaling', '', '-c 2'],
  ])('%s is decoded instead', async (_, made, flags) => {
    const box = tileOf(cjpeg(made, photo(128, 128)));
    const { code, out } = await box.run(`cut -b A-1 ${flags} -y`);
    expect([code, out.includes('lossless'), box.list('.jpg').length]).toEqual([0, false, 5]);
  });

  test('a truncated file is an error, and nothing is left', async () => {
    const whole = cjpeg('', photo(128, 128));
    const box = tileOf(whole.subarray(0, whole.length - 300));
    const { code, err } = await box.run('cut -b A-1 --size 64 -y');
    expect([code, box.list()]).toEqual([1, ['A-1.jgw', 'A-1.jpg']]);
    expect(err).toMatch(/A-1\.jpg .*ends too soon/);
  });

  test('a corrupt file is refused, or else gives the very piece that jpegtran does', async () => {
    const box = new Sandbox();
    const sound = ['', '-optimize -sample 1x1', '-restart 2B', '-grayscale -optimize'].map((flags) =>
      cjpeg(flags, photo(64, 48)),
    );
    const outcomes = { refused: 0, split: 0 };
    for (let seed = 1; seed <= Number(process.env.FUZZ ?? 220); seed++) {
      const { whole, pick, chance } = randomFrom(seed);
      const original = pick(sound);
      const at = whole(chance(0.3) ? 20 : original.indexOf(Buffer.from([0xff, 0xda])), original.length - 1);
      const inserted = pick([[original[at] ^ (1 << whole(0, 7))], [whole(0, 255)], [0xff, whole(0xc0, 0xdf)], []]);
      const rest = chance(0.1) ? original.length : at + pick([1, 1, 1, 0, 9]);
      const [file, piece] = [box.path(`${seed}.jpg`), box.path(`${seed}-piece.jpg`)];
      fs.writeFileSync(file, Buffer.concat([original.subarray(0, at), Buffer.from(inserted), original.subarray(rest)]));
      const window = { x: 32, y: 16, width: 32, height: 32 };
      const error = await splitJpeg(file, [{ file: piece, window }], () => {}).catch((thrown) => thrown);
      outcomes[error ? 'refused' : 'split']++;
      if (error) expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
      else expect(coefficients(piece).equals(coefficients(file, '-crop', '32x32+32+16')), `seed ${seed}`).toBe(true);
    }
    expect(Math.min(outcomes.refused, outcomes.split)).toBeGreaterThan(20);
  });
});
