import { expect, test } from 'vitest';
import { CoefficientRows, withJpeg } from '../../../src/raster/jpeg/coefficient-rows.ts';
import { painted } from '../../support/pictures.ts';
import { Sandbox } from '../../support/sandbox.ts';

async function rowsIn(progressive) {
  const file = new Sandbox().path('a.jpg');
  await painted(20, 33).jpeg({ progressive, chromaSubsampling: '4:2:0' }).toFile(file);
  return withJpeg(file, async (fd) => new CoefficientRows(fd, 'all').rows);
}

test('a progressive JPEG of 33 pixels, in units of 16, has three rows', async () => {
  expect(await rowsIn(true)).toBe(3);
});

test('a JPEG that turns out not to be progressive is refused by name', async () => {
  await expect(rowsIn(false)).rejects.toThrow(/a\.jpg.*not a standard progressive JPEG/);
});
