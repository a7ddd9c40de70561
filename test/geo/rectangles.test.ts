import { expect, test } from 'vitest';
import { fromGeoTransform } from '../../src/geo/affine.ts';
import { pixelsAround } from '../../src/geo/pixels-around.ts';
import {
  area,
  edgeDistance,
  grown,
  intersection,
  onWholePixels,
  outside,
  pixelsAt,
  scaleWindow,
  sizeInMapUnits,
  windowOf,
} from '../../src/geo/window.ts';

const box = (x, y, width, height) => ({ x, y, width, height });
const BASE = fromGeoTransform([1000, 2, 0, 5000, 0, -3]);

test('a window has a size on the ground, and in pixels of another size', () => {
  expect(sizeInMapUnits(BASE, { width: 10, height: 7 })).toEqual({ width: 20, height: 21 });
  expect(pixelsAt(BASE, { width: 10, height: 7 }, 0.5)).toEqual({ width: 40, height: 28 });
});

test('an image that is turned against the base covers the box around it', () => {
  const quarterTurned = fromGeoTransform([1020, 0, -2, 4970, -3, 0]);
  expect(windowOf(BASE, quarterTurned, { width: 6, height: 4 })).toEqual(box(6, 10, 4, 6));
});

test('windows that only touch have no intersection', () => {
  expect(intersection(box(1, 2, 10, 20), box(4, 7, 30, 5))).toEqual(box(4, 7, 7, 5));
  expect(intersection(box(1, 2, 10, 20), box(10.5, 21.5, 5, 5))).toEqual(box(10.5, 21.5, 0.5, 0.5));
  expect(intersection(box(1, 2, 10, 20), box(11, 2, 5, 5))).toBeUndefined();
  expect(intersection(box(1, 2, 10, 20), box(1, 22, 5, 5))).toBeUndefined();
  expect([area(box(1, 2, 3, 4)), area(undefined)]).toEqual([12, 0]);
});

test.each([
  ['left', box(13, 20, 27, 40)],
  ['top', box(10, 23, 30, 37)],
  ['right', box(11, 20, 32, 40)],
  ['bottom', box(10, 21, 30, 42)],
])('the distance between windows counts the %s edge', (_, moved) => {
  expect(edgeDistance(box(10, 20, 30, 40), moved)).toBe(3);
});

test('a window is scaled on each axis, grown on every side, and rounded by its edges', () => {
  expect(scaleWindow(box(5, 7, 11, 13), { x: 2, y: 3 })).toEqual(box(10, 21, 22, 39));
  expect(grown(box(5, 7, 11, 13), 3)).toEqual(box(2, 4, 17, 19));
  expect(onWholePixels(box(1.4, 2.6, 3.4, 3.6))).toEqual(box(1, 3, 4, 3));
});

test('a hole leaves the parts above, below, left and right of it', () => {
  const window = box(10, 20, 100, 50);
  expect(outside(window, [box(30, 25, 10, 15)])).toEqual([
    box(10, 20, 100, 5),
    box(10, 40, 100, 30),
    box(10, 25, 20, 15),
    box(40, 25, 70, 15),
  ]);
  expect(outside(window, [box(0, 0, 60, 99), box(60, 0, 60, 99)])).toEqual([]);
  expect(outside(window, [box(200, 0, 5, 5)])).toEqual([window]);
});

test('the pixels around some windows take in every pixel that they touch, within the picture', () => {
  const picture = { width: 50, height: 40 };
  expect(pixelsAround([box(10.7, 20.7, 5, 5), box(3.5, 30, 2, 2.2)], picture)).toEqual(box(3, 20, 13, 13));
  expect(pixelsAround([box(-5, 35, 100, 100)], picture)).toEqual(box(0, 35, 50, 5));
  expect(pixelsAround([box(-9, 0, 5, 5)], picture)).toBeUndefined();
  expect(pixelsAround([box(0, -9, 5, 5)], picture)).toBeUndefined();
  expect(pixelsAround([], picture)).toBeUndefined();
});
