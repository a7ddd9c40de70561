import { expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.ts';
import { layerBeyond, stemBeyond } from '../../src/names/beyond.ts';
import {
  layerOfMosaic,
  originalNameOfCopy,
  readSegmentName,
  splitAtKnownTile,
  splitTileName,
} from '../../src/names/names.ts';
import { numberingFromPattern, parsePattern } from '../../src/names/schemes/pattern.ts';

const GRID = { columns: 4, rows: 3 };
const CELL = { col: 2, row: 3 };

test.each([
  ['{base}_{row}_{col}', [3, 2], 'T_3_2'],
  ['{base}_{col0}_{row0}', [1, 2], 'T_1_2'],
  ['{base}_{i}', [10], 'T_10'],
  ['{base}_{i0:3}', [9], 'T_009'],
  ['{base}_{idown}', [6], 'T_6'],
  ['{base}_{idown0}', [5], 'T_5'],
  ['{base}_of{n}_{col:2}_{row}', [2, 3], 'T_of4_02_3'],
])('column 2, row 3 of a 4×3 grid is read and written by %s', (pattern, numbers, name) => {
  const order = numberingFromPattern(pattern);
  expect(order.at(numbers, GRID[order.runsAcross ?? 'columns'])).toEqual(CELL);
  expect(order.write('T', GRID, CELL, 0)).toBe(name);
  expect(order.rowsFromBottom).toBe(false);
});

test('rows may count from the bottom, and padding spares the divisor', () => {
  const order = numberingFromPattern('{base}_{n}_{col}_{rowup}');
  expect(order.rowsFromBottom).toBe(true);
  expect(order.write('T', GRID, CELL, 2)).toBe('T_4_02_01');
});

test.each([
  '{base}_{x}',
  'a/{base}_{i}',
  '{base}_{base}_{i}',
  '{base}_{col}',
  '{base}',
  'plain',
  '{base}{i}',
  `{i}${'x'.repeat(253)}`,
])('the pattern %s is refused', (pattern) => {
  expect(() => parsePattern(pattern)).toThrow(InputError);
});

test('a pattern reads the layer, the tile, the divisor and the padding from a name', () => {
  expect(parsePattern('r{row}c{col}.jpg', 'A-1').read('K1977_r002c03')).toEqual({
    text: 'K1977_A-1',
    numbers: [2, 3],
    digits: 2,
  });
  expect(parsePattern('{base}_old').read('A-1_old')).toEqual({
    text: 'A-1',
    grid: { columns: 1, rows: 1 },
    numbers: [],
    digits: 0,
  });
  const repeatsDivisor = parsePattern('{base} {col}of{n} {row}of{n}');
  expect(repeatsDivisor.read('A 1of3 2of3').grid).toEqual({ columns: 3, rows: 3 });
  expect(repeatsDivisor.read('A 1of3 2of4')).toBeUndefined();
});

test.each([
  ['Ax4.4-1x3.3', false],
  ['Ax100.1-1x1.1', false],
  ['A_x3x2_c3_r2', false],
  ['Ax4.5-1x3.3', true],
  ['Ax4.4-1x3.4', true],
  ['Ax4.0-1x4.1', true],
  ['Ax4.1-1x4.0', true],
  ['Ax101.1-1x4.1', true],
  ['Ax4.1-1x0.1', true],
  ['A_x3x2_c3_r3', true],
])('that %s names a cell outside its grid is %s', (stem, isOutside) => {
  expect(readSegmentName(stem).map(({ flaw }) => flaw !== undefined)).toEqual([isOutside]);
});

test('an enlarged tile has its scale in its name', () => {
  expect(readSegmentName('K-Ax2-1x2')[0]).toMatchObject({ text: 'K-A-1', scale: 2, grid: { columns: 1, rows: 1 } });
});

test.each([
  ['Copy of A-1', 'A-1'],
  ['A-1 - Kopie (2)', 'A-1'],
  ['A-1 copy 2', 'A-1'],
  ['A-1', undefined],
])('%s is a copy of %s', (stem, original) => {
  expect(originalNameOfCopy(stem)).toBe(original);
});

test("a tile's name is matched only from a separator", () => {
  const tiles = new Set(['2-3', 'k-2-3']);
  expect(splitAtKnownTile('old K-2-3', tiles)).toEqual({ prefix: 'old ', base: 'K-2-3' });
  expect(splitAtKnownTile('12-3', tiles)).toBeUndefined();
  expect(splitTileName('K-L-2-3')).toEqual({ prefix: 'K-L-', colRow: '2-3' });
});

test.each([
  ['K1977-Ax4-1x4', 'K1977'],
  ['K1977-A-1', 'K1977'],
  ['K1977', 'K1977'],
  ['K1977-A-1-2', 'K1977-A-1-2'],
])('the mosaic %s is of the layer %s', (stem, layer) => {
  expect(layerOfMosaic(stem, 'Modern-A-1')).toBe(layer);
});

test('a segment that lies where there is no tile keeps its layer in its name', () => {
  expect(stemBeyond('K-', 'A-1', GRID, { col: 5, row: -1 })).toBe('K-beyond_A-1_n4x3_e5_s-1');
  expect(['K-beyond_A-1_n4x3_e5_s-1.jpg', 'beyond_A-1_n4_e5_s1.png', 'K-A-1.jpg'].map(layerBeyond)).toEqual([
    'K',
    '',
    undefined,
  ]);
});
