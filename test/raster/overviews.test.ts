import sharp from 'sharp';
import { expect, test } from 'vitest';
import { makeOverviews } from '../../src/raster/overviews.ts';
import { painted } from '../support/pictures.ts';
import { Sandbox } from '../support/sandbox.ts';

const SIZE = { width: 16, height: 16 };

/** Makes overviews of flat pictures side by side, one for each colour, and returns each picture's colour in them. */
async function overviewOf(colours, job) {
  const box = new Sandbox();
  const sources = [];
  for (const [i, colour] of colours.entries()) {
    const bands = colour.length;
    await painted(16, 16, (_x, _y, band) => colour[band], bands).toFile(box.path(`${i}.png`));
    const header = { ...SIZE, format: 'png', bands, dataType: 'Byte', alpha: bands % 2 === 0 };
    sources.push({ file: { dir: box.dir, source: `${i}.png`, header }, window: { ...SIZE, x: 16 * i, y: 0 } });
  }
  const size = { width: 16 * colours.length, height: 16 };
  const whole = { name: 'K.vrt.ovr', size, colours: 3, is16Bit: false, alpha: false, fingerprint: '', sources, ...job };
  await makeOverviews(sharp, whole, box.path('K.tif'), () => {});
  const { data, info } = await sharp(box.path('K.tif')).raw().toBuffer({ resolveWithObject: true });
  return colours.map((_, i) => [...data.subarray((8 * i + 4) * info.channels, (8 * i + 5) * info.channels)]);
}

test.each([
  ['a mask', {}],
  ['a no-data value', { noData: 0 }],
])('a grey image among colour ones is grey in overviews with %s', async (_, job) => {
  const shown = await overviewOf([[200, 30, 60], [90]], job);
  expect(shown).toEqual([
    [200, 30, 60],
    [90, 90, 90],
  ]);
});

test('a grey image with or without alpha is grey in colour overviews with alpha', async () => {
  const shown = await overviewOf([[200, 30, 60, 255], [90, 255], [140]], { alpha: true });
  expect(shown).toEqual([
    [200, 30, 60, 255],
    [90, 90, 90, 255],
    [140, 140, 140, 255],
  ]);
});
