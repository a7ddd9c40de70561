// Each field of each kind of image header, in files that libvips made or that are written out here from the standards.
import { expect, test } from 'vitest';
import { formatOfBytes } from '../../src/formats/file-types.ts';
import { colourBands, HeaderError } from '../../src/formats/headers/image-header.ts';
import { jpegMaskStart, progressiveBytes } from '../../src/formats/headers/jpeg.ts';
import { isLinear } from '../../src/formats/headers/profile.ts';
import { readHeader } from '../../src/formats/headers/read-header.ts';
import { tiffPages } from '../../src/formats/headers/tiff-pages.ts';
import { toGeoTransform } from '../../src/geo/affine.ts';
import { painted } from '../support/pictures.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const readerOf = (bytes) => (offset, length) => {
  if (offset < 0 || offset + length > bytes.length) throw new HeaderError('it ends too soon');
  return bytes.subarray(offset, offset + length);
};
const headerOf = (bytes) => readHeader(readerOf(bytes));
const image = (channels, Samples?) => painted(37, 21, (x, y) => 5 * x + y, channels, Samples);

const TAG = {
  subfile: 254,
  width: 256,
  height: 257,
  bits: 258,
  photometric: 262,
  samples: 277,
  planar: 284,
  pageName: 285,
  extraSamples: 338,
  sampleFormat: 339,
  pixelScale: 33550,
  tiePoints: 33922,
  profile: 34675,
};

/** A little-endian TIFF with no pixels. Each page maps names in `TAG` to values. Positions are doubles, and the rest shorts. */
function tiffWith(...pages) {
  const bytes = Buffer.alloc(4096);
  bytes.write('II*\0');
  let link = 4;
  let end = 8;
  for (const page of pages) {
    const fields = Object.entries({ width: 600, height: 400, ...page });
    bytes.writeUInt32LE(end, link);
    let entry = bytes.writeUInt16LE(fields.length, end);
    link = entry + 12 * fields.length;
    end = link + 4;
    for (const [name, given] of fields) {
      const isDouble = name === 'pixelScale' || name === 'tiePoints';
      const values = (isDouble ? Float64Array : Uint16Array).from([given].flat());
      bytes.writeUInt16LE(TAG[name], entry);
      bytes.writeUInt16LE(isDouble ? 12 : 3, entry + 2);
      bytes.writeUInt32LE(values.length, entry + 4);
      bytes.writeUInt32LE(end, entry + 8);
      bytes.set(new Uint8Array(values.buffer), values.byteLength > 4 ? end : entry + 8);
      end += values.byteLength;
      entry += 12;
    }
  }
  return bytes;
}

test.each([
  [
    'a grey JPEG',
    () => image(1).jpeg(),
    { format: 'jpg', bands: 1, dataType: 'Byte', progressive: false, cmyk: false },
  ],
  [
    'a CMYK JPEG',
    () => image(3).toColourspace('cmyk').jpeg({ progressive: true }),
    { bands: 3, cmyk: true, progressive: true },
  ],
  [
    'a grey PNG',
    () => image(1).png(),
    { format: 'png', bands: 1, alpha: false, masked: false, palette: false, bits: undefined },
  ],
  ['a grey PNG with alpha', () => image(2).png(), { bands: 2, alpha: true, masked: false }],
  ['a 16-bit PNG', () => image(4, Uint16Array).png(), { bands: 4, alpha: true, dataType: 'UInt16' }],
  ['a palette PNG', () => image(3).png({ colours: 16, effort: 1 }), { bands: 1, palette: true, alpha: false, bits: 4 }],
  [
    'a palette PNG with alpha',
    () => image(4).png({ palette: true, effort: 1 }),
    { palette: true, alpha: true, masked: false },
  ],
  ['a lossy WebP', () => image(3).webp(), { format: 'webp', bands: 3, alpha: false }],
  ['a lossy WebP with alpha', () => image(4).webp(), { bands: 4, alpha: true }],
  ['a WebP with a profile', () => image(3).withIccProfile('p3').webp(), { bands: 3, alpha: false }],
  ['a lossless WebP', () => image(3).webp({ lossless: true }), { bands: 3, alpha: false }],
  ['a lossless WebP with alpha', () => image(4).webp({ lossless: true }), { bands: 4, alpha: true }],
  ['a GIF', () => image(3).gif({ effort: 1 }), { format: 'gif', bands: 1, palette: true, masked: true }],
])('%s', async (_, make, expected) => {
  expect(headerOf(await make().toBuffer())).toMatchObject({ width: 37, height: 21, ...expected });
});

const BMP = `424d ${'00'.repeat(12)}`;
const JP2_SIGNATURE = '0000000c 6a502020 0d0a870a';
/** The image runs from (3, 4) to (40, 25) on the reference grid. */
const codeStream = (bands, depth) =>
  `ff4fff51 002f 0000 00000028 00000019 00000003 00000004 ${'00'.repeat(16)} ${bands} ${depth} 0101`;

test.each([
  [
    'a BMP stored from the top',
    `${BMP} 28000000 25000000 ebffffff 0100 1800`,
    { format: 'bmp', bands: 3, palette: false },
  ],
  ['an 8-bit BMP', `${BMP} 28000000 25000000 15000000 0100 0800`, { bands: 1, palette: true }],
  ['an OS/2 BMP', `${BMP} 0c000000 2500 1500 0100 1800 00000000`, { bands: 3, palette: false }],
  ['a 16-bit BMP', `${BMP} 28000000 25000000 15000000 0100 1000`, { bands: 3, palette: false }],
  ['a JPEG 2000 code stream', codeStream('0003', '87'), { format: 'jp2', bands: 3, dataType: 'Byte' }],
  [
    'a JPEG 2000 file',
    `${JP2_SIGNATURE} 00000000 6a703263 ${codeStream('0001', '08')}`,
    { bands: 1, dataType: 'UInt16' },
  ],
  [
    'a JPEG 2000 file with 64-bit lengths',
    `${JP2_SIGNATURE} 00000001 66726565 0000000000000012 0000 00000001 6a703263 0000000000000000 ${codeStream('0004', '07')}`,
    { bands: 4 },
  ],
  ['a 12-bit JPEG', 'ffd8 ffc1 0011 0c 0015 0025 03', { dataType: 'UInt16', progressive: false }],
  [
    'a JPEG with tables, fill bytes and bare markers before its frame',
    'ffd8 ffc4 0004 ffc0 ffcc 0002 ffc8 0002 00 ffff ff01 ffd0 ffd8 ffcf 0011 08 0015 0025 03',
    { bands: 3 },
  ],
  [
    'a PNG with a transparent colour',
    '89504e470d0a1a0a 0000000d 49484452 00000025 00000015 08 02 000000 00000000 00000006 74524e53',
    { bands: 3, alpha: false, masked: true },
  ],
])('%s', (_, bytes, expected) => {
  expect(headerOf(hex(bytes))).toMatchObject({ width: 37, height: 21, ...expected });
});

test.each([
  ['a JPEG whose pixels come before its frame', 'ffd8 ffda 0002 ffc0 0011 08 0015 0025 03'],
  ['a JPEG that ends before its frame', 'ffd8 ffd9 0002 ffc0 0011 08 0015 0025 03'],
  ['a JPEG with no height', 'ffd8 ffc0 0011 08 0000 0025 03'],
  ['a JPEG with no width', 'ffd8 ffc0 0011 08 0015 0000 03'],
  ['a JPEG with no bands', 'ffd8 ffc0 0011 08 0015 0025 00'],
  ['a PNG of an unknown colour type', '89504e470d0a1a0a 0000000d 49484452 00000025 00000015 08 05'],
  ['a PNG with no IHDR', '89504e470d0a1a0a 0000000d 49444154 00000025 00000015 08 02'],
  ['a RIFF file that is no WebP', `52494646 00000000 57415645 ${'01'.repeat(30)}`],
])('%s is refused', (_, bytes) => {
  expect(() => headerOf(hex(bytes))).toThrow(HeaderError);
});

test('text that starts with BM is no BMP', () => {
  expect(formatOfBytes(Buffer.from('BM survey 1977'))).toBeUndefined();
});

test.each([
  [
    {},
    {
      bands: 1,
      bits: 1,
      palette: true,
      greyPalette: true,
      alpha: false,
      masked: false,
      tiff: { compression: 1, planar: false },
    },
    1,
  ],
  [{ bits: 8, photometric: 0 }, { bits: undefined, greyPalette: true }, 1],
  [{ bits: 4 }, { bits: 4, palette: false }, 1],
  [{ bits: 16, photometric: 0 }, { dataType: 'UInt16', palette: false }, 1],
  [{ bits: 1, photometric: 3 }, { palette: true, greyPalette: false }, 3],
  [{ bits: 16, sampleFormat: 2 }, { dataType: 'Int16' }, 1],
  [{ bits: 32 }, { dataType: 'UInt32' }, 1],
  [{ bits: 32, sampleFormat: 3 }, { dataType: 'Float32' }, 1],
  [{ bits: 64, sampleFormat: 3 }, { dataType: 'Float64' }, 1],
  [{ bits: 8, samples: 4, photometric: 5, planar: 2 }, { cmyk: true, tiff: { planar: true } }, 3],
  [{ bits: 8, samples: 4, extraSamples: 0 }, { alpha: false, cmyk: false }, 3],
  [{ bits: 8, samples: 5, extraSamples: [0, 1] }, { alpha: true, tiff: { alphaBand: 4, premultiplied: true } }, 3],
  [
    { bits: 8, samples: 3, photometric: 0, extraSamples: [2, 0] },
    { palette: false, tiff: { alphaBand: 1, premultiplied: false } },
    1,
  ],
])('a TIFF with the tags %j', (tags, expected, colours) => {
  const header = headerOf(tiffWith(tags));
  expect(header).toMatchObject(expected);
  expect(colourBands(header)).toBe(colours);
});

test('a tie point may be at any pixel, and gives no position without a pixel scale', () => {
  const tiePoints = [10, 20, 0, 1000, 5000, 0];
  expect(toGeoTransform(headerOf(tiffWith({ tiePoints, pixelScale: [2, 3, 0] })).transform)).toEqual([
    980, 2, 0, 5060, 0, -3,
  ]);
  expect(headerOf(tiffWith({ tiePoints })).transform).toBeUndefined();
  expect(headerOf(tiffWith({ pixelScale: [2, 3, 0] })).transform).toBeUndefined();
});

test.each([
  ['another picture', {}, 2],
  ['an overview', { subfile: 1 }, 1],
  ['a mask', { subfile: 4 }, 1],
  ['a thumbnail', { width: 256, height: 171 }, 1],
  ['a picture too large for a thumbnail', { width: 258, height: 172 }, 2],
  ['a small picture of another shape', { width: 60, height: 42 }, 2],
  ['a thumbnail that was rounded up', { width: 60, height: 41 }, 1],
  ['a small page', { width: 60, height: 40, subfile: 2 }, 2],
  ['a small named layer', { width: 60, height: 40, pageName: 65 }, 2],
])('the pictures in a TIFF that also holds %s are counted', (_, second, pages) => {
  const bytes = tiffWith({}, second);
  expect(tiffPages(readerOf(bytes))).toBe(pages);
  expect(headerOf(bytes).masked).toBe(second.subfile === 4);
});

test('a progressive JPEG takes two bytes for each sample of its whole units', () => {
  // 37×21 pixels at 2×1 sampling are 3×3 units, each of four blocks.
  expect(progressiveBytes(readerOf(hex('ffd8 ffc2 0011 08 0015 0025 03 012100 021101 031101')))).toBe(9 * 4 * 64 * 2);
});

test.each([
  ['follows its end', 'ffd8 0000 0000 ffd9 aabbccdd 08000000', 8],
  ['is the larger part', 'ffd8 0000 0000 ffd9 aabbccddee 08000000', undefined],
  ['is empty', 'ffd8 0000 0000 ffd9 08000000', undefined],
  ['follows no end marker', 'ffd8 0000 0000 ffd8 aabbccdd 08000000', undefined],
])("a JPEG's mask that %s is found only if GDAL finds it", (_, text, start) => {
  expect(jpegMaskStart(readerOf(hex(text)), hex(text).length)).toBe(start);
});

test.each([
  ['no values', '63757276 00000000 00000000', true],
  ['two values', '63757276 00000000 00000002 0000 ffff', true],
  ['gamma 1', '63757276 00000000 00000001 0100', true],
  ['gamma 1.06', '63757276 00000000 00000001 0110', false],
  ['a straight table', '63757276 00000000 00000004 0000 5555 aaaa ffff', true],
  ['a curved table', '63757276 00000000 00000003 0000 4000 ffff', false],
  ['a formula of gamma 1', '70617261 00000000 00000000 00010000', true],
  ['a formula of gamma 2.4', '70617261 00000000 00030000 00026666', false],
  ['its end missing', '63757276', false],
])('that a colour profile whose curve has %s is linear is read from a TIFF and a WebP', (_, curve, linear) => {
  // The header, two tags (a description, and green's curve at byte 156), and the curve.
  const profile = hex(`${'00'.repeat(128)} 00000002 64657363 00000000 00000000 67545243 0000009c 00000000 ${curve}`);
  const webp = Buffer.concat([Buffer.alloc(30), Buffer.from('ICCP'), Buffer.from([profile.length, 0, 0, 0]), profile]);
  expect(isLinear(readerOf(tiffWith({ profile: [...profile] })), 'tif')).toBe(linear);
  expect(isLinear(readerOf(webp), 'webp')).toBe(linear);
});
