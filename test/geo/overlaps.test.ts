import { expect, test } from 'vitest';
import { overlapsAmong } from '../../src/geo/overlaps.ts';

/** Each overlap as the positions of its two windows in the list, and their shared area. */
function overlaps(...windows) {
  const items = windows.map(([x, y, width, height], index) => ({ index, window: { x, y, width, height } }));
  return overlapsAmong(items).map(({ first, second, sharedArea }) => `${first.index}+${second.index}: ${sharedArea}`);
}

test('a pair is given in the order of the list, whichever lies to the left', () => {
  expect(overlaps([0, 0, 10, 10], [7, 8, 10, 10])).toEqual(['0+1: 6']);
  expect(overlaps([7, 8, 10, 10], [0, 0, 10, 10])).toEqual(['0+1: 6']);
});

test('windows that only touch do not overlap', () => {
  expect(overlaps([0, 0, 10, 10], [10, 0, 10, 10], [0, 10, 10, 10])).toEqual([]);
});

test('a wide window meets each one along it, past those that it misses', () => {
  const found = overlaps([90, 0, 20, 1], [200, 0, 5, 5], [20, 50, 5, 5], [0, 0, 100, 10], [40, 2, 3, 3]);
  expect(found.sort()).toEqual(['0+3: 10', '3+4: 9']);
});
