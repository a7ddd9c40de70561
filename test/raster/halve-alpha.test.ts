import { expect, test } from 'vitest';
import { halve } from '../../src/raster/tiff/halve.ts';

const format = { bands: 2, alpha: true, max: 255 };

test.each([
  // Four pixels of grey and alpha. Grey is weighted by alpha, and alpha is the mean of the visible pixels.
  ['all transparent', [9, 0, 9, 0, 9, 0, 9, 0], [0, 0]],
  ['barely visible in one', [9, 0, 9, 0, 9, 0, 80, 1], [80, 1]],
  ['opaque in one', [9, 0, 80, 255, 9, 0, 9, 0], [80, 255]],
  ['unevenly visible', [100, 30, 200, 10, 9, 0, 9, 0], [125, 20]],
  ['all opaque', [10, 255, 20, 255, 30, 255, 42, 255], [26, 255]],
])('four pixels that are %s are halved to their visible mean', (_, samples, expected) => {
  const tile = { format, width: 2, height: 2, samples: Uint8Array.from(samples) };
  const into = { format, width: 1, height: 1, samples: new Uint8Array(2) };
  halve(tile, tile, into, { x: 0, y: 0 });
  expect([...into.samples]).toEqual(expected);
});
