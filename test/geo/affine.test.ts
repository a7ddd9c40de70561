import { expect, test } from 'vitest';
import {
  corners,
  determinant,
  fromGeoTransform,
  inPixels,
  isRotated,
  looksLikeDegrees,
  offset,
  sizeKey,
  toGeoTransform,
  toMap,
} from '../../src/geo/affine.ts';

// Every term differs, so that no two can be swapped unnoticed: x = 100 + 2 col + 3 row, y = 500 + 5 col − 7 row.
const SKEWED = fromGeoTransform([100, 2, 3, 500, 5, -7]);

test("a geotransform is read and written in GDAL's order", () => {
  expect(SKEWED).toEqual({ corner: { x: 100, y: 500 }, across: { x: 2, y: 5 }, down: { x: 3, y: -7 } });
  expect(toGeoTransform(SKEWED)).toEqual([100, 2, 3, 500, 5, -7]);
});

test('pixels convert to map units and back', () => {
  expect(determinant(SKEWED)).toBe(-29);
  expect(toMap(SKEWED, 10, 4)).toEqual({ x: 132, y: 522 });
  expect(inPixels(SKEWED, { x: 32, y: 22 })).toEqual({ x: 10, y: 4 });
});

test('corners run clockwise from the top left', () => {
  expect(corners(SKEWED, { width: 10, height: 4 }).map(({ x, y }) => `${x} ${y}`)).toEqual([
    '100 500',
    '120 550',
    '132 522',
    '112 472',
  ]);
});

test.each([
  [0, 0, false],
  [0.1, 0, true],
  [0, 0.1, true],
])('with skew terms %d and %d, rotated is %s', (b, d, rotated) => {
  expect(isRotated(fromGeoTransform([5, 1, b, 5, d, -1]))).toBe(rotated);
});

test('the offset between two positions is that of the worst corner', () => {
  const wanted = fromGeoTransform([0, 2, 0, 0, 0, -2]);
  // The far corner is 6 × 0.5 further east and 8 × 0.5 further south.
  const stretched = fromGeoTransform([0, 2.5, 0, 0, 0, -2.5]);
  expect(offset(wanted, stretched, { width: 6, height: 8 })).toEqual({ units: 5, pixels: 2.5 });
});

test('different sizes have different keys', () => {
  const sizes = [
    [1, 2],
    [2, 1],
    [1, 1],
    [1, 1_000_000],
    [1_000_000, 1],
    [1_000_000, 2],
  ];
  expect(new Set(sizes.map(([width, height]) => sizeKey({ width, height }))).size).toBe(sizes.length);
});

test.each([
  [172.5, -43.5, 0.0009, true],
  [360, 0, 1e-6, true],
  [172.5, -43.5, 0.001, false],
  [-361, 0, 1e-6, false],
  [0, -361, 1e-6, false],
])('at (%d, %d) with pixels of %d, degrees is %s', (x, y, pixel, expected) => {
  expect(looksLikeDegrees(fromGeoTransform([x, pixel, 0, y, 0, -pixel]))).toBe(expected);
});
