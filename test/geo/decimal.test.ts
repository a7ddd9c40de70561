import { expect, test } from 'vitest';
import { plain, roughly, shortest } from '../../src/geo/decimal.ts';
import { apart, measure } from '../../src/geo/measure.ts';

test.each([
  [-0, '0'],
  [-1.25e-7, '-0.000000125'],
  [1e-7, '0.0000001'],
  [1.5e21, '1500000000000000000000'],
  [-12.5, '-12.5'],
])('%d is written %s', (value, text) => {
  expect(plain(value)).toBe(text);
});

test.each([
  [0.1 + 0.2, 0, '0.3'],
  [1.23456, 0.001, '1.235'],
  [1.23456, 0.3, '1'],
  [1234.2, 5, '1234'],
  [1.25e-30, 0, '0.00000000000000000000000000000125'],
])('%d within %d is shortest as %s', (value, tolerance, text) => {
  expect(shortest(value, tolerance)).toBe(text);
});

test('a rough number keeps six digits, or its whole part', () => {
  expect([roughly(1 / 3), roughly(-12345678.9), roughly(12345.678), roughly(1234.5, 2)]).toEqual([
    '0.333333',
    '-12345679',
    '12345.7',
    '1235',
  ]);
});

test('a length has its unit, if one is known', () => {
  expect([measure(0.5, 'm'), measure(0.5, '°'), measure(0.5, undefined)]).toEqual(['0.5 m', '0.5°', '0.5 units']);
  expect(apart({ units: 2 / 3, pixels: 20 / 3 }, 'ft')).toBe('0.6667 ft (6.667 pixels)');
});
