import sharp from 'sharp';
import { expect, test } from 'vitest';
import { splitProgressive } from '../../../src/raster/jpeg/recode.ts';
import { dcThumbnail, GreyWindows } from '../../../src/raster/jpeg/streamed.ts';
import { cjpeg, expectAsJpegtran, fuzz, photo, tileOf } from '../../support/jpegs.ts';
import { outputOf } from '../../support/programs.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { describeWith } from '../../support/tools.ts';

/** Scan scripts in the format of `cjpeg -scans`. GIMP uses libjpeg's default script, which `-progressive` gives. */
const SCRIPTS = {
  "Photoshop's three scans":
    '0 1 2: 0 0 0 0; 1: 1 5 0 0; 2: 1 5 0 0; 0: 1 5 0 0; 1: 6 63 0 0; 2: 6 63 0 0; 0: 6 63 0 0;',
  "Photoshop's five scans":
    '0 1 2: 0 0 0 1; 0: 1 5 0 2; 1: 1 5 0 2; 2: 1 5 0 2; 1: 6 63 0 2; 2: 6 63 0 2; 0: 6 63 0 2; 0: 1 63 2 1; 1: 1 63 2 1; 2: 1 63 2 1; 0 1 2: 0 0 1 0; 0: 1 63 1 0; 1: 1 63 1 0; 2: 1 63 1 0;',
  'a DC scan for each component':
    '0: 0 0 0 0; 1: 0 0 0 0; 2: 0 0 0 0; 0: 1 8 0 2; 1: 1 8 0 0; 2: 1 8 0 0; 0: 9 63 0 2; 0: 1 63 2 1; 0: 1 63 1 0; 1: 9 63 0 0; 2: 9 63 0 0;',
  'one DC scan for both colours': '0: 0 0 0 0; 1 2: 0 0 0 0; 0: 1 63 0 0; 1: 1 63 0 0; 2: 1 63 0 0;',
};

describeWith(['jpegtran'], 'a progressive JPEG', () => {
  const expectLosslessSplit = async (bytes) => {
    const box = tileOf(bytes);
    await expectAsJpegtran(box, '--size 96x64 --overlap 16', [80, 48], 9);
    expect((await sharp(box.path(box.list('.jpg').at(-1))).metadata()).isProgressive).toBe(false);
  };

  test.each([
    ['4:2:0', '-sample 2x2'],
    ['4:2:2', '-sample 2x1'],
    ['4:4:4', '-sample 1x1 -quality 100'],
    ['grey', '-grayscale'],
    ['grey with needless sampling', '-grayscale -sample 2x2'],
    ['a restart in each row', '-restart 1'],
    ['restarts in mid-row', '-restart 5B -sample 2x1'],
    ['long runs of empty blocks', '-quality 5 -baseline'],
  ])('in %s is split into baseline pieces with the coefficients that jpegtran gives', (_, flags) =>
    expectLosslessSplit(cjpeg(`-progressive ${flags}`, photo(203, 117))),
  );

  test.each(Object.entries(SCRIPTS))('with %s is split without loss', (_, script) =>
    expectLosslessSplit(cjpeg(`-scans ${new Sandbox({ script }).path('script')}`, photo(203, 117))),
  );

  test('from mozjpeg is split without loss', async () => {
    const made = sharp(cjpeg('-quality 100', photo(203, 117))).jpeg({ mozjpeg: true });
    await expectLosslessSplit(await made.toBuffer());
  });

  test('that lacks its later scans is still cut', async () => {
    const script = new Sandbox({ script: '0 1 2: 0 0 0 1; 0: 1 20 0 1;' }).path('script');
    const box = tileOf(cjpeg(`-scans ${script}`, photo(128, 128)));
    const { code, out } = await box.run('cut -b A-1 --size 64 -y');
    expect([code, box.list('.jpg').length]).toEqual([0, 5]);
    if (out.includes('lossless')) await expectAsJpegtran(box, '--size 64 --force', [64, 64], 4);
  });

  test('gives windows in any order, and a thumbnail, as libjpeg decodes them', async () => {
    const width = 523;
    const height = 1301;
    const file = new Sandbox({ 'a.jpg': cjpeg('-progressive -restart 7B', photo(width, height)) }).path('a.jpg');
    const grey = (...flags) => outputOf(['djpeg', '-grayscale', ...flags, file]);
    const whole = grey().subarray(-width * height);
    const windows = new GreyWindows(file);
    for (const y of [1200, 37, 700, 690, 1290, 0]) {
      const { jpeg, at } = await windows.get({ x: 101, y, width: 422, height: 11 });
      const size = { width: width - at.x, height: y + 11 - at.y };
      const pixels = outputOf(['djpeg'], { input: jpeg }).subarray(-size.width * size.height);
      const rows = Array.from({ length: size.height }, (_, i) =>
        whole.subarray((at.y + i) * width + at.x, (at.y + i + 1) * width),
      );
      expect(pixels.equals(Buffer.concat(rows)), `at ${y}`).toBe(true);
    }
    windows.close();
    const { data } = await dcThumbnail(file, 1);
    const eighth = grey('-scale', '1/8').subarray(-66 * 163);
    expect([data.length, data.filter((level, i) => Math.abs(level - eighth[i]) > 2).length]).toEqual([66 * 163, 0]);
  });

  test('that is corrupt is either refused or gives exactly the same piece as jpegtran', async () => {
    const intactFiles = ['', '-sample 1x1', '-restart 2B', '-grayscale'].map((flags) =>
      cjpeg(`-progressive ${flags}`, photo(64, 48)),
    );
    // An extra byte between two headers causes a warning, but does no harm.
    await fuzz(splitProgressive, intactFiles, 160, /^$|extraneous bytes/);
  });
});
