import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseWorld } from '../../src/formats/world-read.ts';
import { worldLines, worldText } from '../../src/formats/world-write.ts';
import { plain } from '../../src/geo/decimal.ts';
import { equalLayout, squareGrid, windowAt } from '../../src/geo/layout.ts';
import { placeWindow } from '../../src/geo/window.ts';

const between = (min, max) => fc.integer({ min: 0, max: 1e9 }).map((n) => min + ((max - min) * n) / 1e9);
const size = fc.record({ width: fc.integer({ min: 100, max: 9000 }), height: fc.integer({ min: 100, max: 9000 }) });

/** In metres or degrees; rotated or not; square or not; either way up. */
const base = fc
  .tuple(
    fc.constantFrom(1, 1e-5),
    fc.oneof(fc.constant(0), between(-3, 3)),
    between(0.5, 20),
    between(0.5, 2),
    fc.constantFrom(1, -1),
    between(-1e6, 1e6),
    between(-1e6, 1e6),
  )
  .map(([unit, angle, pixel, aspect, flip, x, y]) => ({
    corner: { x: x * unit, y: y * unit },
    across: { x: Math.cos(angle) * pixel * unit, y: Math.sin(angle) * pixel * unit },
    down: { x: Math.sin(angle) * pixel * unit * aspect * flip, y: -Math.cos(angle) * pixel * unit * aspect * flip },
  }));

const placeCell = (affine, extent, n, at, pixels, origin) =>
  placeWindow(affine, windowAt(equalLayout(extent, squareGrid(n)), at), pixels, origin);
const point = ({ corner, across, down }, c, r) => [
  corner.x + c * across.x + r * down.x,
  corner.y + c * across.y + r * down.y,
];
const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const pixelOf = ({ across, down }) => Math.min(Math.hypot(across.x, across.y), Math.hypot(down.x, down.y));
const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];

//  0     1/3   2/3    1
//  +-----+-----+-----+    Each corner of each cell is the matching
//  | 1,1 | 2,1 | 3,1 |    fraction of the base, so cells meet exactly
//  +-----+-----+-----+    and together cover it.
test('segments tile the base with no gap or overlap', () => {
  fc.assert(
    fc.property(base, size, size, fc.integer({ min: 1, max: 7 }), (affine, extent, pixels, divisor) => {
      let worst = 0;
      for (let col = 1; col <= divisor; col++) {
        for (let row = 1; row <= divisor; row++) {
          const cell = placeCell(affine, extent, divisor, { col, row }, pixels, 'exact');
          for (const [c, r] of CORNERS) {
            const wanted = point(
              affine,
              ((col - 1 + c) / divisor) * extent.width,
              ((row - 1 + r) / divisor) * extent.height,
            );
            worst = Math.max(worst, gap(point(cell, c * pixels.width, r * pixels.height), wanted) / pixelOf(cell));
          }
        }
      }
      expect(worst).toBeLessThan(1e-6);
    }),
  );
});

test("the legacy origin is the base's first pixel centre plus whole cells", () => {
  fc.assert(
    fc.property(base, size, size, (affine, extent, pixels) => {
      const cell = placeCell(affine, extent, 4, { col: 3, row: 2 }, pixels, 'legacy');
      expect(
        gap(point(cell, 0.5, 0.5), point(affine, 0.5 + extent.width / 2, 0.5 + extent.height / 4)) / pixelOf(cell),
      ).toBeLessThan(1e-6);
    }),
  );
});

test('print then parse moves nothing, and prints plain decimals', () => {
  fc.assert(
    fc.property(base, size, (affine, pixels) => {
      const text = worldText(worldLines(affine, pixels));
      expect(text).toMatch(/^(?:(?!-0\n)-?\d+(?:\.\d*[1-9])?\n){6}$/);
      const { affine: back, gdalTrouble } = parseWorld(text);
      expect(gdalTrouble).toBeUndefined();
      for (const [c, r] of CORNERS) {
        const [x, y] = [c * pixels.width, r * pixels.height];
        expect(gap(point(affine, x, y), point(back, x, y)) / pixelOf(affine)).toBeLessThan(1e-6);
      }
    }),
  );
});

test('float noise is not printed, but the digits that degrees need are', () => {
  const noisy = { corner: { x: 0, y: 0 }, across: { x: 0.100000000000194, y: -1e-18 }, down: { x: -0, y: -0.1 } };
  expect(worldLines(noisy, { width: 4800, height: 7200 })).toEqual(['0.1', '0', '0', '-0.1', '0.05', '-0.05']);
  const degrees = { ...noisy, across: { x: 1e-6 / 3, y: 0 }, down: { x: 0, y: -1e-6 / 3 } };
  expect(worldLines(degrees, { width: 4800, height: 7200 })[0]).toMatch(/^0\.0000003{10,}$/);
});

test.each([
  [1.5e-7, '0.00000015'],
  [-1e-7, '-0.0000001'],
  [1.25e21, '1250000000000000000000'],
  [-0, '0'],
])('plain(%d)', (value, text) => {
  expect(plain(value)).toBe(text);
});
