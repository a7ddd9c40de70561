// Tests whether a fit gives an exact position, an approximate one or a rotation. Also tests mosaics and likely scales.
import { describe, expect, test } from 'vitest';
import { isPlainScale, plainScaleOf, roundPixelScales } from '../../../src/geo/scale.ts';
import { exactWindow, nearWindow } from '../../../src/raster/match/conclude.ts';
import { groupIntoMosaics } from '../../../src/raster/match/reference-mosaic.ts';
import { at } from '../../support/scene.ts';

const box = (x, y, width, height) => ({ x, y, width, height });
const tile = (x, y, scale = 1) => ({ affine: at(x, y, scale), size: { width: 400, height: 200 } });
const [mosaic] = groupIntoMosaics([tile(0, 0), tile(400, 0)]);
const evenly = (scale) => ({ x: scale, y: scale });

/** A picture that covers 400×200 tile pixels at `scale`, and a fit that puts it at `window` with this standard error. */
function fitted(scale, window, error, rotation = 0) {
  const trial = {
    mosaic,
    scale: evenly(scale),
    picture: { size: { width: 400 * scale, height: 200 * scale } },
  };
  const pointAt = (across, down) => ({
    x: window.x + across * window.width - rotation * (down - 0.5) * window.height,
    y: window.y + down * window.height + rotation * (across - 0.5) * window.width,
  });
  const measures = [
    [0.25, 0.25],
    [0.75, 0.75],
  ].map(([across, down]) => {
    const [point, middle] = [pointAt(across, down), { x: 400 * across, y: 200 * down }];
    return { x: point.x - middle.x, y: point.y - middle.y, middle, error: evenly(error) };
  });
  const corners = [pointAt(0, 0), pointAt(1, 0), pointAt(0, 1), pointAt(1, 1)];
  return [trial, { window, error, rotation, measures, corners }, [evenly(scale)]];
}

const expectWindow = (actual, expected) =>
  expect(actual && Object.values(box(actual.x, actual.y, actual.width, actual.height))).toEqual(
    expected?.map((value) => expect.closeTo(value, 6)),
  );

describe('an exact position', () => {
  test.each([
    ["is snapped to the tile's pixels", 1, box(100.1, 49.9, 400, 200), 0.01, [100, 50, 400, 200]],
    ['is left between pixels if it is clearly there', 1, box(100.2, 50, 400, 200), 0.01, [100.2, 50, 400, 200]],
    ['is snapped from further away if it is less sure', 1, box(100.25, 50, 400, 200), 0.05, [100, 50, 400, 200]],
    ['is never snapped from a third of a pixel away', 1, box(100.33, 50, 400, 200), 0.1, [100.33, 50, 400, 200]],
    [
      'allows for the half pixel by which libvips shifts an enlargement',
      4,
      box(100.87, 49.88, 400, 200),
      0.005,
      [101, 50, 400, 200],
    ],
    ["is snapped to an enlargement's own pixels", 4, box(100.27, 50.01, 400, 200), 0.005, [100.25, 50, 400, 200]],
    ['takes the likely scale if the corners allow it', 1, box(99.8, 50, 400.4, 200), 0.05, [100, 50, 400, 200]],
    ['may be whole tile pixels at any scale', 3, box(100.02, 50, 403, 201), 0.01, [100, 50, 403, 201]],
    ['may be any window, if it is very sure', 1, box(100.4, 50.4, 403.3, 201.7), 0.16, [100.4, 50.4, 403.3, 201.7]],
    ['is not claimed if three standard errors pass half a pixel', 1, box(100.4, 50.4, 403.3, 201.7), 0.17, undefined],
    ['is not claimed on whole pixels if the next size would fit too', 1, box(100, 50, 400, 200), 0.37, undefined],
    ['is claimed on whole pixels if the next size would not', 1, box(100, 50, 400, 200), 0.35, [100, 50, 400, 200]],
    ['needs less precision on whole tiles', 1, box(400, 0, 400, 200), 2, [400, 0, 400, 200]],
  ])('%s', (_, scale, window, error, expected) => {
    expectWindow(exactWindow(...fitted(scale, window, error)), expected);
  });

  test('is not claimed for a picture that is rotated by a pixel', () => {
    expect(exactWindow(...fitted(1, box(100, 50, 400, 200), 0.01, 0.005))).toBeUndefined();
  });
});

describe('an approximate position', () => {
  test('is on whole pixels at the likely scale, with a bound that is wider for another photo', () => {
    // The corners are 1 pixel from the fit's. √2 × (1 + 3.5 × 0.5) + 1 is 4.9, and another survey adds 4.
    const fit = fitted(1, box(99, 50.2, 402, 200), 0.5);
    expect(nearWindow(...fit, true)).toEqual({ window: box(100, 50, 400, 200), near: 5, showsTile: true });
    expect(nearWindow(...fit, false)).toMatchObject({ near: 9, showsTile: false });
  });

  test('keeps its own scale if no likely one fits', () => {
    const fit = fitted(1, box(98, 50, 404, 200), 0.5);
    expect([true, false].map((showsTile) => nearWindow(...fit, showsTile).window.width)).toEqual([404, 400]);
  });

  test('is reported as rotated once the corners move by over 8 pixels, and by more than their error', () => {
    const rotationOf = (radians, error) => nearWindow(...fitted(1, box(100, 50, 400, 200), error, radians), true).turn;
    expect([rotationOf(0.039, 0.5), rotationOf(-0.05, 2.6)]).toEqual([undefined, undefined]);
    expect(rotationOf(-0.05, 2.4)).toBeCloseTo(2.865, 3);
  });
});

describe('tiles', () => {
  test.each([
    ['the next tile', tile(400.04, 0), 1],
    ['a tile between pixels', tile(400.06, 0), 2],
    ['a finer tile', tile(400, 0, 2), 2],
    ['a tile that half overlaps', tile(200, 0), 1],
    ['a tile that mostly overlaps', tile(199, 0), 2],
  ])('the first and %s are searched together only if their pixels line up', (_, other, count) => {
    expect(groupIntoMosaics([tile(0, 0), other])).toHaveLength(count);
  });

  test('a window is whole tiles only if each of its edges is the edge of one', () => {
    const windows = [
      box(0, 0, 800, 200),
      box(1, 0, 799, 200),
      box(0, 1, 800, 199),
      box(0, 0, 799, 200),
      box(0, 0, 800, 199),
    ];
    expect(windows.map((window) => mosaic.isWholeTiles(window))).toEqual([true, false, false, false, false]);
  });
});

describe('scales', () => {
  test('whole numbers, a half and a quarter are plain', () => {
    expect([3, 0.5, 0.25, 1.0000009, 1.0000011, 1.5, 1 / 3].map((scale) => isPlainScale(scale))).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
  });

  test.each([
    [1203, 603, 3],
    [200, 101, 0.5],
    [100, 50, 0.25],
    [1204, 603, undefined],
    [1203, 602, undefined],
    [134, 67, undefined],
  ])('%d×%d is 401×201 at the plain scale %s', (width, height, scale) => {
    expect(plainScaleOf({ width, height }, { width: 401, height: 201 })).toBe(scale);
  });

  test('other likely scales are those that give a round pixel size', () => {
    const pixelSizes = roundPixelScales(0.4).map((scale) => Number((0.4 / scale).toPrecision(6)));
    expect(pixelSizes).toEqual([0.06, 0.075, 0.125, 0.15, 0.25, 0.3, 0.5, 0.6, 0.75, 1, 1.25, 1.5]);
  });
});
