import { expect, test } from 'vitest';
import { footprintOverlap, liesWithin, windowsIn } from '../../src/geo/footprint.ts';
import { at } from '../support/scene.ts';

const lying = (x, y, width, height, scale = 1) => ({
  geoTransform: at(x, y, scale),
  width: width * scale,
  height: height * scale,
});
const TILE = lying(0, 0, 100, 100);
const NOWHERE = { width: 100, height: 100 };

test.each([
  ['itself, enlarged', lying(0, 0, 100, 100, 4), [], true, true],
  ['its 2×2 canvas', lying(0, 0, 200, 200), [], true, false],
  ['a crop of it', lying(10, 10, 20, 20), [], true, false],
  ['its neighbour', lying(100, 0, 100, 100), [], false, false],
  ['what has half of it', lying(50, 0, 100, 100), [], false, false],
  ['what has 51% of it', lying(49, 0, 100, 100), [], true, true],
  ['a picture with no ground', NOWHERE, [], false, false],
  ['a strip whose other tile is taken', lying(0, 0, 200, 100), [lying(100, 0, 100, 100)], true, true],
  ['a strip in which it is taken', lying(0, 0, 200, 100), [TILE], false, false],
  ['itself, with a hole of 4%', TILE, [lying(40, 40, 20, 20), NOWHERE], true, true],
  ['itself, wholly taken', TILE, [TILE], false, false],
])('a tile and %s', (_, other, taken, isMostOfSmaller, isMostOfBoth) => {
  expect(footprintOverlap(TILE, other, taken)).toEqual({ isMostOfSmaller, isMostOfBoth });
});

test('a picture with no ground shares nothing, and lies within nothing', () => {
  expect(footprintOverlap(NOWHERE, TILE)).toEqual({ isMostOfSmaller: false, isMostOfBoth: false });
  expect([liesWithin(NOWHERE, TILE), liesWithin(TILE, NOWHERE)]).toEqual([false, false]);
});

test('a sliver of two pixels is no loss, and one of three is', () => {
  expect([2, 3].map((x) => liesWithin(TILE, lying(x, 0, 100, 100)))).toEqual([true, false]);
});

test('only the ground in the frame need be covered', () => {
  const strip = lying(0, 0, 200, 100);
  const frames = [strip, TILE, lying(100, 0, 100, 100), lying(300, 0, 100, 100)];
  expect(frames.map((frame) => liesWithin(strip, TILE, frame))).toEqual([false, true, false, true]);
});

test("windows are in the frame's pixels", () => {
  expect(windowsIn(at(-10, -20, 2), [NOWHERE, TILE])).toEqual([{ x: 20, y: 40, width: 200, height: 200 }]);
});
