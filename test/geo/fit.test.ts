import { expect, test } from 'vitest';
import { fromGeoTransform } from '../../src/geo/affine.ts';
import { cellSlack, hasShapeOf, misfit, sameShape, spansGap, withinAPixel } from '../../src/geo/fit.ts';

const size = (width, height) => ({ width, height });
const BASE = fromGeoTransform([0, 0.4, 0, 0, 0, -0.4]);
const OBLONG_PIXELS = fromGeoTransform([0, 0.4, 0, 0, 0, -0.8]);
const CELL = size(100, 150);

test.each([
  [101, 149, true],
  [101.1, 150, false],
  [100, 148.9, false],
])('%d×%d within a pixel of 100×150 is %s', (width, height, expected) => {
  expect(withinAPixel(size(width, height), CELL)).toBe(expected);
});

test('an image has the shape of its cell if it is at most a pixel out each way', () => {
  expect(sameShape(size(401, 599), CELL)).toBe(true);
  expect(sameShape(size(401, 598), CELL)).toBe(false);
  expect(sameShape(size(399, 602), CELL)).toBe(false);
});

test('oblong pixels may have been kept or made square', () => {
  expect([600, 1200, 900].map((height) => hasShapeOf(size(400, height), OBLONG_PIXELS, CELL))).toEqual([
    true,
    true,
    false,
  ]);
});

test.each([
  [200, 150, true],
  [100, 450, true],
  [100, 150, false],
  [230, 150, false],
  [100, 380, false],
])('that a cell of %d×%d spans a missing tile is %s', (width, height, expected) => {
  expect(spansGap(size(400, 600), size(width, height))).toBe(expected);
});

test('an image fits if it is within a pixel of its layer and of the chosen pixel size', () => {
  expect(misfit(size(401, 600), size(400, 600), BASE, CELL, undefined)).toBeUndefined();
  expect(misfit(size(401, 600), size(400, 600), BASE, CELL, 0.1)).toBeUndefined();
});

test('a misfit gives the size that is needed, and the pixel size at which the image would fit', () => {
  const ofShape = misfit(size(400, 500), size(200, 300), OBLONG_PIXELS, CELL, undefined, 'm');
  for (const figure of ['40 m', '120 m', '0.1 m', '0.12 m', '200×300']) expect(ofShape).toContain(figure);
  const ofPixelSize = misfit(size(400, 600), size(400, 600), BASE, CELL, 0.2, 'm');
  for (const figure of ['0.2 m', '200×300', '0.1 m']) expect(ofPixelSize).toContain(figure);
  const ofLayer = misfit(size(200, 300), size(400, 600), BASE, CELL, undefined, 'ft');
  for (const figure of ['400×600', '0.2 ft']) expect(ofLayer).toContain(figure);
});

test.each([
  [1000, 100],
  [100, 16],
  [40, 10],
])('a picture in a cell of %d pixels may lie %d off it', (side, slack) => {
  expect(cellSlack(size(side, 5000))).toBe(slack);
});
