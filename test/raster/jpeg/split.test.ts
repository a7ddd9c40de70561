import fs from 'node:fs';
import { expect, test } from 'vitest';
import { splitJpeg } from '../../../src/raster/jpeg/split.ts';
import { cjpeg, expectAsJpegtran, fuzz, photo, tileOf } from '../../support/jpegs.ts';
import { describeWith } from '../../support/tools.ts';

describeWith(['jpegtran'], 'splitting a baseline JPEG without decoding it', () => {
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

  test('a file larger than the read buffers is split correctly, and the review says that it is lossless', async () => {
    const box = tileOf(cjpeg('-quality 100 -sample 1x1 -restart 7B', photo(1536, 1024)));
    expect(fs.statSync(box.path('A-1.jpg')).size).toBeGreaterThan(2 ** 21);
    expect((await box.run('cut -b A-1 -c 2 -p 1 -n')).out).toMatch(/Cut: .*lossless/);
    await expectAsJpegtran(box, '-c 2 -p 1', [768, 512], 4);
  });

  test.each([
    ['cuts inside blocks', '', '--size 72'],
    ['--quality', '', '--size 64 --quality 95'],
    ['scaling', '', '-c 2'],
  ])('with %s, the JPEG is decoded instead', async (_, cjpegFlags, flags) => {
    const box = tileOf(cjpeg(cjpegFlags, photo(128, 128)));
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

  test('a corrupt file is either refused or gives exactly the same piece as jpegtran', async () => {
    const intactFiles = ['', '-optimize -sample 1x1', '-restart 2B', '-grayscale -optimize'].map((flags) =>
      cjpeg(flags, photo(64, 48)),
    );
    await fuzz(splitJpeg, intactFiles, 140);
  });
});
