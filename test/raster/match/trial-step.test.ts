import { expect, test } from 'vitest';
import { trialOf } from '../../../src/raster/match/search.ts';

/** The step for a thumbnail of about 64 pixels, of a picture that is all detail, on `tiles` tiles of `side` pixels. */
function stepFor(width, height, { tiles = 1, side = 4000, scale = 1 } = {}) {
  const content = { window: { x: 0, y: 0, width, height }, share: 1 };
  const mosaic = { tiles: Array(tiles), pixels: tiles * side ** 2 };
  return trialOf({ content }, mosaic, { x: scale, y: scale }, 64)?.step;
}

test.each([
  ['a square picture is its side over 64', [1024, 1024], 16],
  ['an enlarged picture is in pixels of the tiles', [4096, 4096, { scale: 4 }], 16],
  ['a strip leaves it 32 pixels across', [4096, 256], 8],
  ['a small picture keeps the tiles within a million pixels', [128, 128], 4],
  ['a huge picture is at most 128', [32768, 32768, { tiles: 100 }], 128],
])('the step of a search for %s', (_, given, expected) => {
  expect(stepFor(...given)).toBeCloseTo(expected, 9);
});

test('there is no search for a picture too small to show detail, or far larger than the tiles', () => {
  expect([stepFor(79, 79), stepFor(10_100, 10_100)]).toEqual([undefined, undefined]);
  expect([stepFor(81, 81), stepFor(9900, 9900)]).toEqual([expect.closeTo(4), expect.closeTo(128)]);
});
