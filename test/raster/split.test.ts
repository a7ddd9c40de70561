import fs from 'node:fs';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { InputError } from '../../src/common/errors.ts';
import { splitJpeg } from '../../src/raster/jpeg/split.ts';
import { cjpeg, coefficients, damaged, expectAsJpegtran, photo, tileOf } from '../support/jpegs.ts';
import { Sandbox } from '../support/sandbox.ts';
import { describeWith } from '../support/tools.ts';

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
    for (let seed = 1; seed <= Number(process.env.FUZZ ?? 140); seed++) {
      const random = randomFrom(seed);
      const [file, piece] = [box.path(`${seed}.jpg`), box.path(`${seed}-piece.jpg`)];
      fs.writeFileSync(file, damaged(random.pick(sound), random));
      const window = { x: 32, y: 16, width: 32, height: 32 };
      const error = await splitJpeg(file, [{ file: piece, window }], () => {}).catch((thrown) => thrown);
      outcomes[error ? 'refused' : 'split']++;
      if (error) expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
      else expect(coefficients(piece).equals(coefficients(file, '-crop', '32x32+32+16')), `seed ${seed}`).toBe(true);
    }
    expect(Math.min(outcomes.refused, outcomes.split)).toBeGreaterThan(20);
  });
});
