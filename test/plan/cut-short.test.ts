import { describe, expect, test } from 'vitest';
import { DiskDirectory } from '../../src/disk/disk-directory.ts';
import { withJpegMask } from '../../src/formats/jpeg/mask.ts';
import { cutShortMessage } from '../../src/plan/exports/cut-short.ts';
import { pictureErrorIn } from '../../src/raster/decode/damaged-picture.ts';
import { runWorker } from '../../src/raster/worker/run-worker.ts';
import { painted } from '../support/pictures.ts';
import { Sandbox } from '../support/sandbox.ts';

function messageOf(bytes) {
  const box = new Sandbox({ 'K 1942.jpg': bytes });
  return cutShortMessage({ dir: new DiskDirectory(box.dir, box.list()), name: 'K 1942.jpg' });
}

const KINDS = {
  'baseline JPEG': (image) => image.jpeg(),
  'progressive JPEG': (image) => image.jpeg({ progressive: true }),
  PNG: (image) => image.png({ compressionLevel: 9 }),
  'interlaced PNG': (image) => image.png({ progressive: true }),
  'indexed PNG': (image) => image.png({ palette: true, colours: 2, effort: 1 }),
  WebP: (image) => image.webp({ effort: 0 }),
  'lossless WebP': (image) => image.webp({ lossless: true, effort: 0 }),
  'plain TIFF': (image) => image.tiff({ compression: 'none' }),
  'LZW TIFF': (image) => image.tiff({ compression: 'lzw' }),
  'PackBits TIFF': (image) => image.tiff({ compression: 'packbits' }),
  'TIFF of tiles, with overviews': (image) => image.tiff({ compression: 'deflate', tile: true, pyramid: true }),
};

describe.each(Object.keys(KINDS))('a %s', (kind) => {
  const made = () => KINDS[kind](painted(301, 277)).toBuffer();

  test('is whole, with or without bytes after its end, and however small it packs', async () => {
    const whole = await made();
    const flat = await KINDS[kind](painted(1, 1, () => 0).resize(2001, 1503)).toBuffer();
    const padded = [Buffer.alloc(3000), Buffer.from('\xff\xd8\xff more', 'latin1')].map((more) =>
      Buffer.concat([whole, more]),
    );
    expect([whole, flat, ...padded].map(messageOf)).toEqual(Array(4).fill(undefined));
  });

  test.each([0.001, 0.1, 0.5, 0.9])('is cut short at %d of its length', async (share) => {
    const whole = await made();
    expect(messageOf(whole.subarray(0, Math.ceil(share * whole.length)))).toMatch(/^K 1942\.jpg is cut short/);
  });
});

test.each(['baseline JPEG', 'PNG'])('a %s whose second half is still zeros is cut short', async (kind) => {
  const bytes = await KINDS[kind](painted(301, 277)).toBuffer();
  expect(messageOf(bytes.fill(0, bytes.length >> 1))).toMatch(/cut short/);
});

test("a JPEG's mask is no fault, and its thumbnail's end is not its own", async () => {
  const [jpeg, thumbnail] = await Promise.all([301, 16].map((side) => painted(side, side).jpeg().toBuffer()));
  expect(messageOf(withJpegMask(jpeg, new Uint8Array(1), { width: 301, height: 301 }))).toBeUndefined();
  const exif = Buffer.concat([Buffer.from([0xff, 0xe1, 0, 0]), thumbnail]);
  exif.writeUInt16BE(exif.length - 2, 2);
  expect(messageOf(Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2, -500)]))).toMatch(/cut short/);
});

/** A grey TIFF 10 pixels wide, in strips of 4 rows, with its directory before its pixels. */
function stripTiff(height, starts, lengths, size) {
  const bytes = Buffer.alloc(size);
  const tags = [
    [256, 10],
    [257, height],
    [258, 8],
    [262, 1],
    [273, ...starts],
    [278, 4],
    [279, ...lengths],
  ];
  bytes.write('II*\0\x08\0\0\0\x07', 'latin1');
  for (const [i, [tag, ...values]] of tags.entries()) {
    for (const [k, word] of [tag, 3, values.length, 0, ...values].entries())
      bytes.writeUInt16LE(word, 10 + 12 * i + 2 * k);
  }
  return bytes;
}

test.each([
  ['its last strip is there', stripTiff(6, [100, 140], [40, 20], 160), false],
  ['its last strip lacks a byte', stripTiff(6, [100, 140], [40, 20], 159), true],
  ['its last strip is given the length of the first', stripTiff(6, [100, 140], [40, 40], 160), false],
  ['its last strip is left out', stripTiff(6, [100, 0], [40, 0], 140), false],
  ['it claims more rows than it has strips for', stripTiff(60000, [100, 140], [40, 40], 180), true],
  ['its directory is still to be written', Buffer.concat([Buffer.from('II*\0')], 400_000), true],
])('a TIFF, when %s', (_, bytes, isShort) => {
  expect(messageOf(bytes) !== undefined).toBe(isShort);
});

test('a header that claims more pixels than the bytes could hold', async () => {
  const [jpeg, png] = await Promise.all([painted(64, 64).jpeg().toBuffer(), painted(64, 64).png().toBuffer()]);
  const frame = jpeg.indexOf(Buffer.from([0xff, 0xc0]));
  for (const at of [5, 7]) jpeg.writeUInt16BE(30000, frame + at);
  for (const at of [16, 20]) png.writeUInt32BE(30000, at);
  expect([jpeg, png].map(messageOf)).toEqual(Array(2).fill(expect.stringMatching(/cut short/)));
});

test('what is empty, or no picture, is for others to name', () => {
  expect(['', 'These are my notes.'].map(messageOf)).toEqual([undefined, undefined]);
});

test('damage that only decoding finds names its picture', async () => {
  const png = await painted(301, 277).png().toBuffer();
  const box = new Sandbox({ 'K.png': png.fill(7, 2000, 2400) });
  const job = { dir: box.dir, source: 'K.png', header: new DiskDirectory(box.dir, []).header('K.png'), pieces: [] };
  const error = await runWorker('cut', { job, staged: [], scratch: box.dir }, 'Cutting K.png', {}).catch((e) => e);
  expect(pictureErrorIn(new Error('The write was stopped.', { cause: error }))?.picture).toBe('K.png');
  expect(pictureErrorIn(new Error('The disk is full.'))).toBeUndefined();
});
