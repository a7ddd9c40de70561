import fs from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { writePyramid } from '../../src/raster/tiff/pyramid.ts';
import { Sandbox } from '../support/sandbox.ts';

test.each([
  ['right', 13, 32],
  ['bottom', 32, 13],
  ['right and bottom', 13, 13],
])('a flat picture that stops short of the %s of a JPEG tile stays flat to its edge', async (_, width, height) => {
  const file = new Sandbox().path('a.tif');
  const format = { bands: 3, alpha: false, max: 255 };
  const draw = async (_window, { samples }) => {
    for (let y = 0; y < height; y++) samples.fill(200, 3 * 32 * y, 3 * (32 * y + width));
  };
  const options = { size: { width, height }, format, tileSide: 32, jpeg: { quality: 50 } };
  await writePyramid(sharp, file, options, { has: () => true, draw });
  const samples = await sharp(fs.readFileSync(file)).raw().toBuffer();
  expect(samples.length).toBe(3 * width * height);
  expect(Math.max(...samples.map((sample) => Math.abs(sample - 200)))).toBeLessThanOrEqual(1);
});
