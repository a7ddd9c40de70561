import { expect, test } from 'vitest';
import {
  cellIndex,
  equalLayout,
  fixedStrips,
  flipStrips,
  gridLabel,
  gridOf,
  gridText,
  positionsIn,
  sameGrid,
  scaleStrips,
  stripsInTurn,
  windowAt,
} from '../../src/geo/layout.ts';

const GRID = { columns: 3, rows: 2 };
const startsAndLengths = (strips) => strips.map(({ start, length }) => [start, length]);

test('cells are listed and indexed row by row', () => {
  const positions = positionsIn(GRID);
  expect(positions.map(({ col, row }) => `${col},${row}`)).toEqual(['1,1', '2,1', '3,1', '1,2', '2,2', '3,2']);
  expect(positions.map((position) => cellIndex(GRID, position))).toEqual([0, 1, 2, 3, 4, 5]);
});

test('grids are equal only if both their columns and their rows are', () => {
  expect(sameGrid(GRID, { columns: 3, rows: 2 })).toBe(true);
  expect(sameGrid(GRID, { columns: 3, rows: 3 })).toBe(false);
  expect(sameGrid(GRID, { columns: 2, rows: 2 })).toBe(false);
});

test('a square grid is typed as one number, and shown as two', () => {
  expect([gridText(GRID), gridText({ columns: 4, rows: 4 })]).toEqual(['3x2', '4']);
  expect([gridLabel(GRID), gridLabel({ columns: 4, rows: 4 })]).toEqual(['3×2', '4×4']);
});

test('equal cells need not lie on whole pixels', () => {
  const layout = equalLayout({ width: 483, height: 725 }, GRID);
  expect(gridOf(layout)).toEqual(GRID);
  expect(windowAt(layout, { col: 3, row: 2 })).toEqual({ x: 322, y: 362.5, width: 161, height: 362.5 });
});

test('each strip starts where the last one ended, less the overlap', () => {
  expect(stripsInTurn([10, 20, 5]).map(({ start }) => start)).toEqual([0, 10, 30]);
  expect(stripsInTurn([10, 20, 5], 3).map(({ start }) => start)).toEqual([0, 7, 24]);
});

test.each([
  [500, 128, undefined, [0, 128, 256, 384], 116],
  [512, 128, 0, [0, 128, 256, 384], 128],
  [513, 128, 0, [0, 128, 256, 384, 512], 1],
  [400, 144, 16, [0, 128, 256], 144],
  [401, 144, 16, [0, 128, 256, 384], 17],
  [100, 128, 0, [0], 100],
  [10, 128, 16, [0], 10],
])('%d pixels in strips of %d with an overlap of %s', (total, length, overlap, starts, lastLength) => {
  const expected = starts.map((start) => [start, start === starts.at(-1) ? lastLength : length]);
  expect(startsAndLengths(fixedStrips(total, length, overlap))).toEqual(expected);
});

test('strips can be scaled, and measured from the other end', () => {
  const strips = [
    { start: 0, length: 30 },
    { start: 20, length: 70 },
  ];
  expect(startsAndLengths(scaleStrips(strips, 3))).toEqual([
    [0, 90],
    [60, 210],
  ]);
  expect(startsAndLengths(flipStrips(strips, 100))).toEqual([
    [10, 70],
    [70, 30],
  ]);
});
