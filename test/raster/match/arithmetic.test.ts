// Tests the arithmetic of pixel matching, on numbers that are small enough to check by hand.
import { describe, expect, test } from 'vitest';
import { patchesAround, spreadOut } from '../../../src/raster/match/choose-patches.ts';
import { bestPositions, highestPeaks, powerOfTwo, spectrumOf } from '../../../src/raster/match/correlate.ts';
import { agreement, centred, edgesOf } from '../../../src/raster/match/edges.ts';
import { cornerDistance, fitTo, largestAgreeingGroup, patchSpan } from '../../../src/raster/match/fit.ts';
import { averaged, blur, halved } from '../../../src/raster/match/grey.ts';
import { onTransparent, thumbnailOnTransparent } from '../../../src/raster/match/painted.ts';
import { alignPatch } from '../../../src/raster/match/patch.ts';
import { samplesOf } from '../../support/pictures.ts';

const box = (x, y, width, height) => ({ x, y, width, height });
const greyOf = (width, height, paint) => ({ width, height, data: samplesOf(width, height, paint, 1, Float32Array) });
const closeToAll = (numbers, digits = 4) => numbers.map((value) => expect.closeTo(value, digits));

describe('grey pictures', () => {
  const ramp = greyOf(6, 4, (x, y) => 10 * x + 100 * y);

  test('shrinking averages by area, also over parts of pixels', () => {
    expect([...averaged(ramp, box(2, 0, 4, 4), { width: 2, height: 2 }).data]).toEqual([75, 95, 275, 295]);
    // Across, half of pixel 1, pixel 2 and pixel 3. Down, half of row 1 and row 2.
    expect([...averaged(ramp, box(1.5, 1.5, 2.5, 1.5), { width: 1, height: 1 }).data]).toEqual(
      closeToAll([22 + 500 / 3], 3),
    );
  });

  test('enlarging interpolates, and has no value outside the source', () => {
    expect([...averaged(ramp, box(4, 1, 2.5, 1), { width: 5, height: 1 }).data]).toEqual([
      137.5,
      142.5,
      147.5,
      150,
      Number.NaN,
    ]);
    expect([...averaged(ramp, box(0, -1, 1, 2), { width: 1, height: 2 }).data]).toEqual([Number.NaN, 0]);
  });

  test('halving rounds to the nearest, and drops an odd row and column', () => {
    const half = halved({
      width: 5,
      height: 3,
      data: Uint8Array.of(1, 2, 10, 20, 99, 3, 4, 30, 41, 99, 99, 99, 99, 99, 99),
    });
    expect(half).toEqual({ width: 2, height: 1, data: Uint8Array.of(3, 25) });
  });

  test('softening spreads one pixel by 1, 2, 1 each way', () => {
    const { data } = blur(greyOf(5, 5, (x, y) => (x === 2 && y === 2 ? 16 : 0)));
    expect([...data].join('')).toBe(['00000', '01210', '02420', '01210', '00000'].join(''));
  });

  test('the painted part of a transparent picture lies on middle grey, at any scale', () => {
    const part = { width: 2, height: 2, data: Uint8Array.of(1, 2, 3, 6) };
    expect([...onTransparent(part, { x: 1, y: 1 }, { width: 3, height: 3 }).data]).toEqual([
      128, 128, 128, 128, 1, 2, 128, 3, 6,
    ]);
    expect([...onTransparent(part, { x: -1, y: -1 }, { width: 2, height: 1 }).data]).toEqual([6, 128]);
    expect([
      ...thumbnailOnTransparent(part, { x: 4, y: 2 }, { width: 6, height: 4 }, { width: 3, height: 2 }).data,
    ]).toEqual([128, 128, 128, 128, 128, 3]);
  });
});

describe('edges', () => {
  test('an edge is the same from dark to light as from light to dark', () => {
    // The gradient over two pixels is 6 + 2i. Its square is 32 + 24i, which is divided by 40 + 4.
    for (const sign of [1, -1]) {
      const { data } = edgesOf(greyOf(7, 7, (x, y) => 100 + sign * (3 * x + y)));
      expect([...data.subarray(2 * 24, 2 * 25)]).toEqual(closeToAll([32 / 44, 24 / 44]));
    }
  });

  test('missing data has no edges, and centring subtracts the mean direction', () => {
    expect(edgesOf(greyOf(3, 3, () => Number.NaN)).data).toEqual(new Float32Array(18));
    expect([...centred({ width: 2, height: 1, data: Float32Array.of(1, 10, 3, 20) }).data]).toEqual([-1, -5, 1, 5]);
  });

  test('agreement is the mean product over a window', () => {
    const edges = (value) => ({ width: 4, height: 3, data: Float32Array.from({ length: 24 }, (_, i) => value(i)) });
    // The window holds the numbers 10 to 13 and 18 to 21, in four pixels.
    expect(
      agreement(
        edges((i) => i),
        edges(() => 2),
        box(1, 1, 2, 2),
      ),
    ).toBe(62);
  });
});

describe('correlation', () => {
  const SIZE = { width: 32, height: 16 };
  function spectrumWith(points) {
    const data = new Float32Array(2 * 32 * 16);
    for (const [x, y, real, imaginary = 0] of points) data.set([real, imaginary], 2 * (32 * y + x));
    return spectrumOf({ ...SIZE, data }, SIZE);
  }
  const peaksOf = (reference, picture, places = SIZE) =>
    bestPositions(spectrumWith(reference), spectrumWith(picture), places, 2).map(({ x, y, score }) => [x, y, score]);

  test('a score is the sum of products, and the best places come first', () => {
    expect(
      peaksOf(
        [
          [7, 9, 1, 1],
          [25, 3, 2, 5],
        ],
        [[2, 1, 3, 4]],
      ),
    ).toEqual([closeToAll([23, 2, 26]), closeToAll([5, 8, 7])]);
  });

  test('a peak is placed between pixels by the parabola through its neighbours', () => {
    const [peak] = peaksOf(
      [
        [7, 9, 4],
        [6, 9, 1],
        [8, 9, 3],
        [7, 8, 2],
      ],
      [[0, 0, 1]],
    );
    expect(peak).toEqual(closeToAll([7.25, 9 - 1 / 6, 4]));
  });

  test('only the places that are asked for are tried', () => {
    const [peak] = peaksOf(
      [
        [9, 5, 1],
        [10, 2, 5],
        [2, 6, 5],
      ],
      [[0, 0, 1]],
      { width: 10, height: 6 },
    );
    expect(peak).toEqual(closeToAll([9, 5, 1]));
  });

  test('a lower peak within six pixels of a higher one is left out', () => {
    const peaks = [
      [6, 3],
      [0, 4],
      [7, 2],
      [30, 1],
    ].map(([x, score]) => ({ x, y: 0, score }));
    expect(highestPeaks(peaks, 2).map(({ x }) => x)).toEqual([0, 7]);
    expect([1, 5, 64, 65].map(powerOfTwo)).toEqual([4, 8, 64, 128]);
  });
});

describe('the fit to some patches', () => {
  const SIZE = { width: 400, height: 200 };
  const PATCH_CENTRES = [
    [50, 50],
    [350, 50],
    [50, 150],
    [350, 150],
    [200, 100],
    [200, 50],
    [200, 150],
    [50, 100],
  ];
  /** Patches of a picture at (1000, 500), each of which says where its top left would be at the scale that was tried. */
  const measured = ({ across = 0, down = 0, rotation = 0, error = 0.01 } = {}) =>
    PATCH_CENTRES.map(([x, y]) => ({
      x: 1000 + across * x - rotation * y,
      y: 500 + down * y + rotation * x,
      middle: { x, y },
      error: { x: error, y: error },
    }));
  const edgesOfWindow = ({ x, y, width, height }) => [x, y, width, height];

  test('gives the shift and the stretch each way', () => {
    const fit = fitTo(measured({ across: 0.01, down: -0.02 }), SIZE);
    expect(edgesOfWindow(fit.window)).toEqual(closeToAll([1000, 500, 404, 196], 3));
    expect([cornerDistance(fit, box(1000, 500, 400, 197)), patchSpan(fit, 'x'), patchSpan(fit, 'y')]).toEqual(
      closeToAll([4, 300, 100], 3),
    );
  });

  test('gives the rotation, about the middle of the picture', () => {
    const fit = fitTo(measured({ rotation: 0.01 }), SIZE);
    expect([fit.rotation, ...edgesOfWindow(fit.window)]).toEqual(closeToAll([0.01, 999, 502, 400, 200], 3));
    expect(fit.corners.flatMap(({ x, y }) => [x, y])).toEqual(
      closeToAll([1000, 500, 1400, 504, 998, 700, 1398, 704], 3),
    );
  });

  test('has the standard error of its worst corner', () => {
    // Down, at a corner: 1/4 for the mean, 100²/(4 × 50²) for the stretch, and 200²/(4 × (150² + 50²)) for the rotation.
    expect(fitTo(measured().slice(0, 4), SIZE).error).toBeCloseTo(0.01 * Math.sqrt(0.25 + 1 + 0.4), 6);
  });

  test('drops outlying patches, but no more than a quarter of them', () => {
    const withOutliers = (count) =>
      measured().map((patch, i) => (i >= 4 && i < 4 + count ? { ...patch, y: 505 + 9 * i * i } : patch));
    expect([0, 1].map((count) => fitTo(withOutliers(count), SIZE).measures.length)).toEqual([8, 7]);
    expect(fitTo(withOutliers(1), SIZE).window.y).toBeCloseTo(500, 3);
    expect(fitTo(withOutliers(3), SIZE).measures.length).toBeGreaterThanOrEqual(6);
  });

  test('patches agree on one shift, or on a small change of scale and a rotation as well', () => {
    const stretched = measured({ across: 0.04, down: 0.04, rotation: 0.03 });
    const outlier = { ...stretched[4], x: 990 };
    expect(largestAgreeingGroup([outlier, ...stretched], 0.5, true)).toEqual(stretched);
    expect(largestAgreeingGroup([outlier, ...measured()], 0.5, false)).toEqual(measured());
    expect(largestAgreeingGroup(stretched, 0.5, false)).toHaveLength(1);
    expect(largestAgreeingGroup(measured({ across: 0.13, down: 0.13 }), 0.5, true)).toEqual([]);
  });
});

describe('patches', () => {
  const terrain = (x, y) => 128 + 40 * Math.sin(x / 3 + y / 7) + 40 * Math.cos(y / 2.5 - x / 9);

  test.each([1, 2, 0.5])('a patch is aligned to a twentieth of a pixel at ×%d, whatever its brightness', (scale) => {
    const [left, top] = [10.3, 7.6];
    const picture = greyOf(
      60 * scale,
      60 * scale,
      (x, y) => 20 + 0.7 * terrain(left + (x + 0.5) / scale, top + (y + 0.5) / scale),
    );
    const tile = greyOf(80, 80, (x, y) => terrain(x + 0.5, y + 0.5));
    const excerpts = [picture, tile].map((grey) => ({ grey, at: { x: 0, y: 0 } }));
    const match = alignPatch({ scale: { x: scale, y: scale } }, ...excerpts, box(12, 8, 36, 40), { x: 11, y: 7 });
    expect([match.x, match.y, match.likeness]).toEqual(closeToAll([left, top, 1], 1));
    expect(match.middle).toEqual({ x: 30, y: 28 });
    expect(Math.max(match.error.x, match.error.y)).toBeLessThan(0.05);
  });

  test('the best is chosen first, then good ones that are far apart, and none that mostly overlaps another', () => {
    const scored = [
      [0, 1],
      [4, 0.95],
      [30, 0.9],
      [100, 0.7],
      [500, 0.5],
    ].map(([x, score]) => ({ ...box(x, 0, 10, 10), score }));
    expect(spreadOut(scored, 9).map(({ x }) => x)).toEqual([0, 100, 30, 500]);
    expect(spreadOut(scored, 2)).toHaveLength(2);
  });

  test('small patches cover the area around a point, once each, and stay in the picture', () => {
    const corners = patchesAround(
      [
        { x: 11, y: 50 },
        { x: 9, y: 50 },
      ],
      10,
      { width: 99, height: 50 },
      99,
    ).map(({ x, y }) => `${x},${y}`);
    expect(corners).toEqual(['0,30', '10,30', '20,30', '0,40', '10,40', '20,40']);
  });
});
