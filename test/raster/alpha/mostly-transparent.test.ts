import fs from 'node:fs';
import zlib from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { DiskDirectory } from '../../../src/disk/disk-directory.ts';
import { decode } from '../../../src/raster/decode/decode.ts';
import { encode } from '../../../src/raster/encode/encode.ts';
import { Picture } from '../../../src/raster/match/picture.ts';
import { makeOverviews } from '../../../src/raster/overviews.ts';
import { painted, samplesOf, texture } from '../../support/pictures.ts';
import { Sandbox } from '../../support/sandbox.ts';

// The width is not a multiple of 8, so each row of the mask starts at a different bit of a byte from the row before.
const SIZE = { width: 614, height: 558 };

describe.each([
  ['in the middle', [202, 118, 330, 62], 3],
  ['in the first corner', [0, 0, 34, 50], 1],
  ['in the last corner', [580, 520, 34, 38], 3],
])('a JPEG segment that shows only a box %s', (_, [left, top, width, height], colours) => {
  const isVisible = (x, y) => x >= left && x < left + width && y >= top && y < top + height;

  async function segment() {
    const box = new Sandbox();
    const paint = (x, y, band) => Number(isVisible(x, y)) * (band === colours ? 255 : 90);
    const samples = samplesOf(SIZE.width, SIZE.height, paint, colours + 1);
    const raster = { ...SIZE, samples, format: { bands: colours + 1, max: 255, alpha: true } };
    await encode(sharp, raster, { format: 'jpg', quality: 95 }, box.path('K.jpg'));
    const bytes = fs.readFileSync(box.path('K.jpg'));
    return { box, bytes, maskStart: bytes.readUInt32LE(bytes.length - 4) };
  }

  test('has a mask of exactly that box, and is white far from it', async () => {
    const { bytes, maskStart } = await segment();
    const bits = zlib.inflateSync(bytes.subarray(maskStart, -4));
    const grey = await sharp(bytes).greyscale().raw().toBuffer();
    const wrong = grey.filter((level, i) => {
      const isPixelVisible = isVisible(i % SIZE.width, Math.floor(i / SIZE.width));
      return (
        ((bits[i >> 3] >> (i & 7)) & 1) !== Number(isPixelVisible) || (isPixelVisible && Math.abs(level - 90) > 12)
      );
    });
    expect([wrong.length, grey.length, grey[400 * SIZE.width + 100]]).toEqual([0, SIZE.width * SIZE.height, 255]);
  });

  test('is drawn at the same place in its overviews', async () => {
    const { box, maskStart } = await segment();
    const header = { ...SIZE, format: 'jpg', bands: colours, dataType: 'Byte' };
    const sources = [{ file: { dir: box.dir, source: 'K.jpg', header, maskStart }, window: { ...SIZE, x: 40, y: 20 } }];
    const job = { size: { width: 660, height: 580 }, colours: 3, alpha: true, fingerprint: '', sources };
    await makeOverviews(sharp, job, box.path('K.tif'), () => {});
    const made = { dir: box.dir, source: 'K.tif', header: new DiskDirectory(box.dir, []).header('K.tif') };
    const overview = await decode(sharp, made, box.path('scratch'), false);
    await overview.ready(290);
    const rgba = new Uint8Array(4 * 330 * 290);
    for (let y = 0; y < 290; y++) overview.read(y, 0, rgba.subarray(4 * 330 * y, 4 * 330 * (y + 1)));
    await overview.finish();
    const alpha = rgba.filter((_, i) => i % 4 === 3);
    const wrong = alpha.filter(
      (level, i) => level > 127 !== isVisible(2 * (i % 330) - 40, 2 * Math.floor(i / 330) - 20),
    );
    expect([wrong.length, made.header.width, made.header.height]).toEqual([0, 330, 290]);
  });
});

test('a huge canvas that is mostly transparent is read for matching as its photo on a grey background', async () => {
  const file = new Sandbox().path('K.png');
  const size = { width: 8003, height: 5101 };
  const left = 3331;
  const top = 1777;
  const level = (x, y) => (x < left || y < top ? 128 : Math.floor(texture(x - left, y - top, 0) / 2));
  await painted(701, 603, (x, y, band) => (band === 3 ? 255 : level(x + left, y + top)), 4)
    .extend({ left, top, right: size.width - left - 701, bottom: size.height - top - 603, background: '#0000' })
    .png({ compressionLevel: 1 })
    .toFile(file);
  const picture = new Picture(sharp, { file, size });

  const { grey: small, shrink } = await picture.shrunk(8);
  const dark = [...small.data.keys()].filter((i) => small.data[i] < 102);
  const ends = [dark[0], dark.at(-1)].flatMap((i) => [(i % small.width) * shrink.x, (i / small.width) * shrink.y]);
  for (const [i, end] of [left, top, left + 701, top + 603].entries()) expect(Math.abs(ends[i] - end)).toBeLessThan(13);

  const { grey, at } = await picture.around({ x: 2000, y: 1000, width: 1500, height: 900 });
  const wrong = grey.data.filter(
    (shown, i) => Math.abs(shown - level(at.x + (i % grey.width), at.y + Math.floor(i / grey.width))) > 1,
  );
  expect([wrong.length, at.x <= 2000, at.x + grey.width >= 3500]).toEqual([0, true, true]);
});
