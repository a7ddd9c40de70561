import sharp from 'sharp';
import { expect, test } from 'vitest';
import { openTop } from '../../src/raster/open-image.ts';
import { painted } from '../support/pictures.ts';
import { Sandbox } from '../support/sandbox.ts';

test('the top of a progressive JPEG is decoded alone, with the pixels that the whole has there', async () => {
  const file = new Sandbox().path('a.jpg');
  await painted(100, 400).jpeg({ progressive: true, chromaSubsampling: '4:4:4' }).toFile(file);
  const whole = await sharp(file).raw().toBuffer();
  expect((await openTop(sharp, file, 37).raw().toBuffer()).equals(whole.subarray(0, 37 * 100 * 3))).toBe(true);
});
