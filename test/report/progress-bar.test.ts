import { expect, test } from 'vitest';
import { progressBar } from '../../src/report/progress-bar.ts';

/** What follows the bar at each step. A step is `[seconds, fraction, label]`, on a clock that did not start at 0. */
function endings(...steps) {
  let now = 0;
  const bar = progressBar(() => now);
  return steps.map(([seconds, fraction, label = 'Cutting']) => {
    now = 1e9 + 1000 * seconds;
    return bar({ label, fraction }).split('] ')[1];
  });
}

test.each([
  [0.499, 0.5, '50%'],
  [0.5, 0.5, '50%, about 1 s left'],
  [89, 0.5, '50%, about 89 s left'],
  [90, 0.5, '50%, about 2 min left'],
  [140, 0.5, '50%, about 2 min left'],
  [60, 0.25, '25%, about 3 min left'],
  [60, 0, '0%'],
  [0.1, 0.999, '99%'],
])('after %d s, with %d done, the bar ends with "%s"', (seconds, fraction, expected) => {
  expect(endings([0, 0], [seconds, fraction])).toEqual(['0%', expected]);
});

test('the estimate starts again, from the fraction then done, when the label changes', () => {
  expect(endings([0, 0], [100, 0.5, 'Writing'], [103, 0.75, 'Writing'])).toEqual(['0%', '50%', '75%, about 3 s left']);
});

test('the bar is always 30 characters long', () => {
  const bars = [0, 0.02, 1].map((fraction) => /\[(.*)\]/.exec(progressBar(() => 0)({ label: 'A', fraction }))[1]);
  expect(bars).toEqual(['-'.repeat(30), `#${'-'.repeat(29)}`, '#'.repeat(30)]);
});
