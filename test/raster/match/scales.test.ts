import { expect, test } from 'vitest';
import { roughScales } from '../../../src/raster/match/scales.ts';

const mosaic = { affine: { corner: { x: 0, y: 0 }, across: { x: 0.4, y: 0 }, down: { x: 0, y: -0.4 } } };

// A picture is looked for at up to ×10, so long as it then covers 300 of the tile's pixels each way.
test.each([
  [317, 317 / 300],
  [731, 731 / 300],
  [1153, 1153 / 300],
  [1999, 1999 / 300],
  [2311, 2311 / 300],
  [3000, 10],
  [50_000, 10],
])('the rough scales for a picture %i pixels square come within 4% of every scale up to %d', (side, largest) => {
  const tried = roughScales({ size: { width: side, height: side } }, mosaic).map(({ x }) => x);
  const cornerDistance = (scale) => Math.min(...tried.map((each) => Math.abs(Math.log(each / scale))));
  const scales = Array.from({ length: 501 }, (_, i) => 0.26 * (largest / 0.26) ** (i / 500));
  expect(Math.max(...scales.map(cornerDistance))).toBeLessThan(Math.log(1.04));
  expect(Math.max(...tried)).toBeLessThan(1.04 * largest);
});
