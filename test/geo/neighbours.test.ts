import { expect, test } from 'vitest';
import { fromGeoTransform } from '../../src/geo/affine.ts';
import { cornersOf, nearest, samePixelSize, sideOf, stepTo } from '../../src/geo/neighbours.ts';

/** A tile whose corner is so many pixels from the base's, on a grid that is turned by about 37°. */
const tileAt = (col, row) => ({
  name: `${col},${row}`,
  affine: fromGeoTransform([1000 + 4 * col + 3 * row, 4, 3, 5000 + 3 * col - 4 * row, 3, -4]),
});

test.each([
  [100, 0.5, 'right'],
  [-100, -0.5, 'left'],
  [0.5, 100, 'down'],
  [-0.5, -100, 'up'],
  [0.6, 0, 'right'],
  [0, 0.6, 'down'],
  [100, 0.6, undefined],
  [0.6, 100, undefined],
  [0.5, 0.5, undefined],
])('a corner at (%d, %d) is on the side %s', (x, y, side) => {
  expect(sideOf({ x, y })).toBe(side);
});

test('a step loses float noise, but keeps a real fraction', () => {
  const position = { x: -480.0000001, y: 720.001 };
  expect(['left', 'right', 'up', 'down'].map((side) => stepTo(position, side))).toEqual([480, 480, 720.001, 720.001]);
});

test('the nearest tile in line is found on each side, unless it is ruled out', () => {
  const positions = [
    [0, 0],
    [200, 0],
    [100, 0.4],
    [300, 0],
    [50, 60],
    [-70, 0],
    [0, 150],
    [0, -40],
    [0.7, -20],
  ];
  const tiles = cornersOf(positions.map(([col, row]) => tileAt(col, row)));
  const stepsWhere = (counts?) =>
    Object.fromEntries(
      Object.entries(nearest(tileAt(0, 0).affine, tiles, counts)).map(([side, { step }]) => [side, step]),
    );
  expect(stepsWhere()).toEqual({ right: 100, left: 70, down: 150, up: 40 });
  expect(stepsWhere((tile, side) => side === 'right' && tile.name !== '100,0.4')).toEqual({ right: 200 });
});

test('pixel sizes are the same to a thousandth, on each axis apart', () => {
  const [base, other] = [fromGeoTransform([0, 2, 0, 0, 0, -2]), fromGeoTransform([0, 2.0019, 0, 0, 0, -2.0021])];
  expect([samePixelSize(base, other, 'across'), samePixelSize(base, other, 'down')]).toEqual([true, false]);
});
