import { expect, test } from 'vitest';
import { quote } from '../../src/common/shell.ts';
import { progressBar } from '../../src/report/progress-bar.ts';

test.each([
  ['92XJ7-92MKF', '92XJ7-92MKF', '92XJ7-92MKF'],
  ["it's [1]", `'it'\\''s [1]'`, `"it's [1]"`],
  ['$x', "'$x'", "'$x'"],
  ['..\\my tiles\\', "'..\\my tiles\\'", '"..\\my tiles\\\\"'],
  ['', "''", '""'],
])('%s is quoted for each shell', (word, posix, windows) => {
  expect([quote(word, false), quote(word, true)]).toEqual([posix, windows]);
});

test('the progress bar estimates the time left from the speed so far', () => {
  let now = 0;
  const bar = progressBar(() => now);
  bar({ label: 'Cutting', fraction: 0 });
  now = 2000;
  expect(bar({ label: 'Cutting', fraction: 0.2 })).toBe(
    `Cutting [${'#'.repeat(6)}${'-'.repeat(24)}] 20%, about 8 s left`,
  );
});
