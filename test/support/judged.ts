// An image's position and pixels, read with none of the product's code. Where there is a GDAL, it must read the same.
import fs from 'node:fs';
import sharp from 'sharp';
import { expect } from 'vitest';
import { pixelsOf } from './map.ts';
import { drawn, expectPlaced, info, isInstalled, worstDifference } from './tools.ts';

/** The image lies where this geotransform says, going by its world file. */
export async function expectAt(box, image, expected) {
  const { width, height } = await sharp(fs.readFileSync(box.path(image))).metadata();
  const lines = box.read(image.replace(/\.(.).(.)$/, '.$1$2w')).trim();
  const [a, d, b, e, c, f] = lines.split(/\s+/).map(Number);
  expectPlaced({ geoTransform: [c - (a + b) / 2, a, b, f - (d + e) / 2, d, e], size: [width, height] }, expected);
  if (isInstalled('gdalinfo')) expectPlaced(info(box, image), expected);
}

/** Gives the red, green, blue and opacity of any pixel. Whatever is clear is all zeros. */
export async function pictureOf(box, image) {
  const { data, width, height } = await pixelsOf(box.path(image));
  for (let i = 0; i < data.length; i += 4) if (data[i + 3] === 0) data.fill(0, i, i + 3);
  if (isInstalled('gdalinfo')) expect(worstDifference(data, drawn(box, image)), image).toBeLessThanOrEqual(1);
  return { data, width, height, at: (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))] };
}
