import { expect, test } from 'vitest';
import {
  oneOf,
  parseCanvasName,
  parseGrid,
  parseLayer,
  parsePixelSize,
  parseSignedGrid,
  parseSize,
  parseWhole,
} from '../../src/commands/typed-values.ts';
import { InputError } from '../../src/common/errors.ts';

const parseFormat = oneOf(['jpg', 'png'], { jpeg: 'jpg' });
const parseUpToNine = (text) => parseWhole(text, 9);
const parseFromZero = (text) => parseWhole(text, 9, 0);

test.each([
  [' 9 ', parseUpToNine, 9],
  ['1', parseUpToNine, 1],
  ['0', parseFromZero, 0],
  ['100', parseGrid, { columns: 100, rows: 100 }],
  ['3×2', parseGrid, { columns: 3, rows: 2 }],
  ['-3', parseSignedGrid, { columns: -3, rows: -3 }],
  ['3x-2', parseSignedGrid, { columns: 3, rows: -2 }],
  ['-3*2', parseSignedGrid, { columns: -3, rows: 2 }],
  ['1000000x2', parseSize, { width: 1e6, height: 2 }],
  ['JPEG', parseFormat, 'jpg'],
  ['PNG', parseFormat, 'png'],
  ['0,25', parsePixelSize, { value: 0.25 }],
  ['2m', parsePixelSize, { value: 2, unit: 'm' }],
  ['25 CM', parsePixelSize, { value: 0.25, unit: 'm' }],
  ['125mm', parsePixelSize, { value: 0.125, unit: 'm' }],
  ['.5ft', parsePixelSize, { value: 0.5, unit: 'ft' }],
  ['1e-12deg', parsePixelSize, { value: 1e-12, unit: '°' }],
  ['1e12°', parsePixelSize, { value: 1e12, unit: '°' }],
  ['K 1977', parseLayer, 'K 1977'],
  [' Station.JPG', parseCanvasName, 'Station'],
  ['St. Albans', parseCanvasName, 'St. Albans'],
])('%j is accepted', (text, parse, expected) => {
  expect(parse(text)).toEqual(expected);
});

test.each([
  ['0', parseUpToNine],
  ['10', parseUpToNine],
  ['1.5', parseUpToNine],
  ['', parseFromZero],
  ['101', parseGrid],
  ['2x2x2', parseGrid],
  ['2x', parseGrid],
  ['1000001', parseSize],
  ['gif', parseFormat],
  ['0', parsePixelSize],
  ['9e-13', parsePixelSize],
  ['1.1e12', parsePixelSize],
  ['2km', parsePixelSize],
  ['a/b', parseLayer],
  [' ', parseCanvasName],
])('%j is refused', (text, parse) => {
  expect(() => parse(text)).toThrow(InputError);
});
