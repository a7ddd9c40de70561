// Tests resampling, overviews, masks and margins on tiny rasters, against results that were calculated independently.
import { describe, expect, test } from 'vitest';
import { cropInPlace, visibleBoxOf } from '../../src/raster/alpha/shown-box.ts';
import { cannotDecode, decodedNoData } from '../../src/raster/decode/decodable.ts';
import { withToneConversion } from '../../src/raster/decode/tones.ts';
import { bleed } from '../../src/raster/encode/bleed.ts';
import { splitOffMask } from '../../src/raster/encode/jpeg-encode.ts';
import { isOpaque, isUnscaled, sourceAreaReadBy } from '../../src/raster/jobs.ts';
import { fillPiece } from '../../src/raster/resample/fill.ts';
import { tapsFor } from '../../src/raster/resample/kernel.ts';
import { halve, paste } from '../../src/raster/tiff/halve.ts';
import { drawingOrder } from '../../src/raster/tiff/pyramid.ts';
import { applyEdgeColours, edgeColoursOf } from '../../src/raster/tiff/rim.ts';

const GREY = { bands: 1, max: 255, alpha: false };
const GREY_ALPHA = { bands: 2, max: 255, alpha: true };
const box = (x, y, width, height) => ({ x, y, width, height });

/** Builds a raster from rows, each of which is a list of samples. */
function rasterOf(format, rows) {
  const samples = (format.max > 255 ? Uint16Array : Uint8Array).from(rows.flat());
  return { width: rows[0].length / format.bands, height: rows.length, format, samples };
}

const blank = (format, width, height) => rasterOf(format, Array(height).fill(Array(width * format.bands).fill(0)));

function rowsOf({ samples, height }) {
  const length = samples.length / height;
  return Array.from({ length: height }, (_, y) => [...samples.subarray(y * length, (y + 1) * length)]);
}

function decodedFrom({ samples, width, format }) {
  const read = (y, x, into) => into.set(samples.subarray((y * width + x) * format.bands).subarray(0, into.length));
  return { format, read, ready: async () => {} };
}

describe('resampling', () => {
  const tapsAt = ({ first, count, weights }, i) => [first[i], ...weights.subarray(i * count, (i + 1) * count)];

  test.each([
    [
      'cubic at ×4',
      tapsFor('cubic', 10, { start: 0, length: 10 }, 40),
      10,
      [1, -0.047852, 0.963867, 0.09082, -0.006836],
    ],
    ['linear at ×2, in a strip', tapsFor('linear', 10, { start: 3, length: 4 }, 8), 1, [3, 0.75, 0.25]],
    [
      'linear at ×½, which widens',
      tapsFor('linear', 10, { start: 0, length: 10 }, 5),
      2,
      [3, 0.125, 0.375, 0.375, 0.125],
    ],
    ['linear at the first pixel', tapsFor('linear', 10, { start: 0, length: 10 }, 20), 0, [0, 1, 0]],
    ['linear at the last pixel', tapsFor('linear', 10, { start: 0, length: 10 }, 20), 19, [8, 0, 1]],
    ['cubic on a source of one pixel', tapsFor('cubic', 1, { start: 0, length: 1 }, 4), 3, [0, 1]],
    ['nearest, on the edge between two pixels', tapsFor('nearest', 10, { start: 0, length: 10 }, 5), 1, [3, 1]],
    ['nearest, past the end', tapsFor('nearest', 10, { start: 9, length: 4 }, 2), 1, [9, 1]],
  ])('the first source pixel and the weights for %s', (_, taps, index, expected) => {
    expect(tapsAt(taps, index)).toEqual(expected.map((value) => expect.closeTo(value, 5)));
  });

  async function resampled(source, width, piece = {}, method = 'linear') {
    const whole = { pixels: { width, height: 1 }, covered: box(0, 0, width, 1), window: box(0, 0, source.width, 1) };
    const buffer = new source.samples.constructor(100).fill(77);
    return rowsOf(await fillPiece(decodedFrom(source), source, { ...whole, ...piece }, method, buffer));
  }

  test('16-bit values keep their range', async () => {
    expect(await resampled(rasterOf({ ...GREY, max: 65535 }, [[1000, 61000]]), 4)).toEqual([
      [1000, 16000, 46000, 61000],
    ]);
  });

  test('a colour is weighted by its alpha', async () => {
    // The second pixel: (0.75 × 100 × 1 + 0.25 × 200 × 0.2) ÷ (0.75 + 0.05) is 106.
    expect(await resampled(rasterOf(GREY_ALPHA, [[100, 255, 200, 51]]), 4)).toEqual([
      [100, 255, 106, 204, 138, 102, 200, 51],
    ]);
  });

  test('no-data keeps its outline, and an average is moved off the no-data value', async () => {
    expect(await resampled(rasterOf({ ...GREY, noData: 9 }, [[9, 100]]), 4)).toEqual([[9, 9, 100, 100]]);
    expect(await resampled(rasterOf({ ...GREY, noData: 9 }, [[8, 12]]), 4)).toEqual([[8, 8, 11, 12]]);
  });

  test('what the source does not cover is transparent, or no-data', async () => {
    const piece = { pixels: { width: 2, height: 2 }, covered: box(1, 1, 1, 1), window: box(1, 0, 1, 1) };
    expect(await resampled(rasterOf(GREY, [[5, 6]]), 2, piece)).toEqual([
      [0, 0, 0, 0],
      [0, 0, 6, 255],
    ]);
    expect(await resampled(rasterOf({ ...GREY, noData: 9 }, [[5, 6]]), 2, piece)).toEqual([
      [9, 9],
      [9, 6],
    ]);
  });

  test('a piece is a plain copy only on whole pixels at its own size', () => {
    const windows = [box(3, 4, 10, 20), box(3.5, 4, 10, 20), box(3, 4.5, 10, 20), box(3, 4, 11, 20), box(3, 4, 10, 21)];
    expect(windows.map((window) => isUnscaled({ window, covered: box(0, 0, 10, 20) }))).toEqual([
      true,
      false,
      false,
      false,
      false,
    ]);
  });

  test.each([
    [100, 100, 5],
    [400, 400, 5],
    [25, 100, 20],
    [100, 50, 10],
  ])('a piece of %d×%d from 100×100 reads a margin of %d', (width, height, margin) => {
    const job = {
      header: { width: 999, height: 999 },
      pieces: [{ window: box(200, 300, 100, 100), covered: box(0, 0, width, height) }],
    };
    expect(sourceAreaReadBy(job)).toEqual(box(200 - margin, 300 - margin, 100 + 2 * margin, 100 + 2 * margin));
  });
});

describe('overviews', () => {
  function halfOf(format, rows) {
    const tile = rasterOf(format, rows);
    const into = blank(format, Math.ceil(tile.width / 2), Math.ceil(tile.height / 2));
    halve(tile, tile, into, { x: 0, y: 0 });
    return rowsOf(into);
  }

  test('a pixel is the rounded mean of four, or of fewer at the edge of an odd-sized image', () => {
    expect(
      halfOf(GREY, [
        [1, 2, 10],
        [3, 4, 20],
        [50, 61, 7],
      ]),
    ).toEqual([
      [3, 15],
      [56, 7],
    ]);
  });

  test('colours are weighted by their alpha, and alpha is the mean of the visible pixels', () => {
    const rows = [
      [100, 150, 200, 50, 9, 0, 9, 0, 1, 255, 2, 255],
      [9, 0, 9, 0, 9, 0, 9, 0, 3, 255, 4, 255],
    ];
    expect(halfOf(GREY_ALPHA, rows)).toEqual([[125, 100, 0, 0, 3, 255]]);
  });

  test('no-data is ignored, and a mean that equals the no-data value is moved off it', () => {
    expect(
      halfOf({ ...GREY, noData: 9 }, [
        [9, 9, 9, 30, 8, 10],
        [9, 9, 9, 40, 8, 10],
      ]),
    ).toEqual([[9, 35, 8]]);
  });

  test('pasting clips, spreads grey over the colours, and leaves what is under transparent pixels', () => {
    const into = rasterOf({ bands: 4, max: 255, alpha: true }, [
      [1, 2, 3, 4, 1, 2, 3, 4],
      [1, 2, 3, 4, 1, 2, 3, 4],
    ]);
    paste(rasterOf(GREY_ALPHA, [[50, 60, 70, 80, 90, 0]]), { x: -1, y: 1 }, into);
    paste(rasterOf(GREY, [[10], [20]]), { x: 1, y: -1 }, into);
    expect(rowsOf(into)).toEqual([
      [1, 2, 3, 4, 20, 20, 20, 255],
      [70, 70, 70, 80, 1, 2, 3, 4],
    ]);
  });

  test('tiles are drawn quarter by quarter', () => {
    const order = [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
      [2, 0],
      [3, 0],
      [2, 1],
      [0, 2],
    ].map(([x, y]) => ({ x: 256 * x, y: 256 * y }));
    expect(order.toReversed().sort((a, b) => drawingOrder(a, b, 256))).toEqual(order);
  });

  test("a tile's edge has the nearest colour within two pixels, and fills the transparent pixels that face it", () => {
    const tile = rasterOf(GREY_ALPHA, [
      [1, 255, 2, 255, 3, 255],
      [4, 255, 5, 32, 6, 31],
      [7, 255, 8, 0, 9, 0],
    ]);
    expect(edgeColoursOf(tile, { x: 1, y: 0 })).toEqual([[3], [5], undefined]);
    expect(edgeColoursOf(tile, { x: 0, y: 1 })).toEqual([[7], [5], undefined]);
    expect(edgeColoursOf(tile, { x: -1, y: 0 })).toEqual([[1], [4], [7]]);
    expect(applyEdgeColours(tile, { x: 0, y: 1 }, [[70], [80], undefined])).toEqual([7]);
    expect(rowsOf(tile)[2]).toEqual([7, 255, 80, 0, 9, 0]);
  });
});

describe('masks', () => {
  /**
   * Builds a raster from text. A digit is a barely visible pixel of that grey level, and a dot is a transparent one.
   */
  const rasterFromText = (...rows) =>
    rasterOf(
      GREY_ALPHA,
      rows.map((row) => [...row].flatMap((pixel) => (pixel === '.' ? [0, 31] : [Number(pixel), 32]))),
    );
  const coloursOf = (raster) =>
    rowsOf(raster).map((row) =>
      row
        .filter((_, i) => i % 2 === 0)
        .map((grey) => (grey === 255 ? 'w' : grey))
        .join(''),
    );

  test('colours bleed from the nearest visible pixel, as far as the reach, and the rest is white', () => {
    const raster = rasterFromText('.......', '.1.....', '.......', '......2');
    bleed(raster, 2);
    expect(coloursOf(raster)).toEqual(['111wwww', '1111ww2', '111ww22', 'w1ww222']);
  });

  test('the box around the visible pixels has a margin, stays in the raster, and can be cropped to', () => {
    const raster = rasterFromText('.......', '.......', '..1....', '...23..');
    expect([visibleBoxOf(raster, 0), visibleBoxOf(raster, 1)]).toEqual([box(2, 2, 3, 2), box(1, 1, 5, 3)]);
    expect(visibleBoxOf(rasterFromText('...', '...'), 1)).toEqual(box(0, 0, 1, 1));
    expect(coloursOf(cropInPlace(raster, box(2, 2, 3, 2)))).toEqual(['100', '023']);
  });

  test('a mask has a bit for each pixel, in either bit order, and is left out if all are visible', () => {
    const { opaque, mask } = splitOffMask(rasterFromText('12...', '....3'), 'low');
    expect([rowsOf(opaque), [...mask]]).toEqual([
      [
        [1, 2, 0, 0, 0],
        [0, 0, 0, 0, 3],
      ],
      [0b11, 0b10],
    ]);
    const within = { at: { x: 1, y: 1 }, size: { width: 4, height: 2 } };
    expect([...splitOffMask(rasterFromText('12'), 'high', within).mask]).toEqual([0b110]);
    expect(splitOffMask(rasterFromText('12'), 'low').mask).toBeUndefined();
  });

  test('alpha, a mask of any kind and a no-data value each make an image less than opaque', () => {
    const files = [
      {},
      { header: { alpha: true } },
      { header: { masked: true } },
      { maskFile: 'a.msk' },
      { maskStart: 9 },
      { noData: '0' },
    ];
    expect(files.map((file) => isOpaque({ header: {}, ...file }))).toEqual([true, false, false, false, false, false]);
  });
});

describe('decoded values', () => {
  test('linear light becomes sRGB, and alpha is only rescaled', () => {
    const source = decodedFrom(rasterOf({ ...GREY_ALPHA, max: 65535 }, [[100, 32896, 14146, 65535]]));
    const row = new Uint8Array(4);
    withToneConversion(source, { linear: true, eightBit: true }).read(0, 0, row);
    expect([...row]).toEqual([5, 128, 128, 255]);
  });

  test.each([
    ['255', {}, 255],
    ['256', {}, undefined],
    ['-1', {}, undefined],
    ['0.5', {}, undefined],
    ['65535', { dataType: 'UInt16' }, 65535],
    ['3', { palette: true }, undefined],
    ['3', { bits: 4 }, 51],
    ['16', { bits: 4 }, undefined],
    ['3', { palette: true, greyPalette: true, tiff: { photometric: 0 } }, 252],
    ['3', { dataType: 'UInt16', tiff: { photometric: 0 } }, 65532],
  ])('the no-data value %s in %j is decoded as %s', (noData, header, value) => {
    expect(decodedNoData({ noData, header: { dataType: 'Byte', ...header } })).toBe(value);
  });

  const tiff = (compression, photometric = 2) => ({ format: 'tif', tiff: { compression, photometric } });

  test('each compression that GDAL commonly writes can be decoded', () => {
    const headers = [1, 2, 3, 4, 5, 7, 8, 32946, 32773, 34887, 50000, 50001].map((compression) => tiff(compression, 6));
    expect(headers.filter((header) => cannotDecode({ dataType: 'Byte', bands: 3, ...header }))).toEqual([]);
  });

  test.each([
    [{ format: 'bmp' }, 'BMP'],
    [{ format: 'jp2' }, 'JPEG 2000'],
    [{ dataType: 'Int16' }, 'Int16'],
    [{ format: 'jpg', dataType: 'UInt16' }, '12-bit'],
    [tiff(1, 8), 'CMYK'],
    [tiff(34925), 'LZMA'],
    [tiff(12345), '12345'],
  ])('%j cannot be decoded, and the cause names %s', (header, word) => {
    expect(JSON.stringify(cannotDecode({ format: 'png', dataType: 'Byte', bands: 3, ...header }))).toContain(word);
  });
});
