import { expect, test } from 'vitest';
import { gdalNumber, readNumber } from '../../src/formats/world-number.ts';
import { parseWorld } from '../../src/formats/world-read.ts';
import { worldLines } from '../../src/formats/world-write.ts';
import { fromGeoTransform, toGeoTransform } from '../../src/geo/affine.ts';

const LINES = ['2', '0', '0', '-2', '1001', '4999'];
const withLine = (index, text) => LINES.with(index, text).join('\n');

function lineOfError(text) {
  try {
    parseWorld(text);
  } catch (error) {
    return error.line;
  }
}

test.each([
  ['- 1 570 000,25', -1570000.25],
  ["1'570'000.25", 1570000.25],
  ['1.570.000,25', 1570000.25],
  ['15,70,000.25', 1570000.25],
  ['1,570,000', 1570000],
  ['1.5D+3', 1500],
  [',5', 0.5],
  ['12.', 12],
  ['1.600e1', 16],
  ['1.57.0', undefined],
  ['1,57.5', undefined],
  ['x1', undefined],
])('%s is the number %s', (text, value) => {
  expect(readNumber(text)?.value).toBe(value);
  expect(readNumber(text)?.valueIfGrouped).toBeUndefined();
});

test.each([
  ['0,5', 0.5],
  ['1,570.25', 1.57],
  ['1.5,2', 1.5],
  ['\u00a05', 0],
  ['x', 0],
  [' \t-3 m', -3],
])('GDAL reads %j as %d', (line, value) => {
  expect(gdalNumber(line)).toBe(value);
});

test('a world file gives the centre of the first pixel, also when it is rotated', () => {
  const geoTransform = [100, 2, 3, 500, 5, -7];
  const lines = ['2', '5', '3', '-7', '102.5', '499'];
  expect(toGeoTransform(parseWorld(lines.join('\n')).affine)).toEqual(geoTransform);
  expect(worldLines(fromGeoTransform(geoTransform), { width: 10, height: 10 })).toEqual(lines);
});

test('each line has just the digits that keep the image within a millionth of a pixel', () => {
  const thirds = fromGeoTransform([0, 1 / 3, 0, 0, 0, -1 / 3]);
  // Each line may move the image by 1e-6 × (1/3 ÷ √2) ÷ (3 × √2) = 5.6e-8, which a step shares among its pixels.
  expect(worldLines(thirds, { width: 1000, height: 1 })).toEqual([
    '0.3333333333',
    '0',
    '0',
    '-0.3333333',
    '0.1666667',
    '-0.1666667',
  ]);
});

test.each([
  ['an empty file', '', 1],
  ['four lines', LINES.slice(0, 4).join('\n'), 5],
  ['a word among the numbers', withLine(2, 'none'), 3],
  ['a word for the first number', withLine(0, 'size'), 1],
  ['a spreadsheet error', `#REF!\n${LINES.join('\n')}`, 1],
  ['a date', withLine(4, '2026-01-02'), 5],
  ['two numbers', withLine(5, '5 6'), 6],
  ['a trailing minus', withLine(3, '2-'), 4],
  ['no pixel width', `\n${withLine(0, '0')}`, 2],
  ['no pixel height', `\n${withLine(3, '0')}`, 5],
  ['a flat pixel', '\n1\n1\n2\n2\n0\n0', 2],
  ['a huge number', withLine(4, '1e15'), 5],
  ['a title that starts with a number', `1977 survey\n${LINES.join('\n')}`, 1],
  ['a comma that may group thousands', '0.5\n0\n0\n-0.5\n1,600\n7', 5],
  ['a point that may group thousands', '0,5\n0\n0\n-0,5\n7\n1.600', 6],
])('%s is refused at the right line', (_, text, line) => {
  expect(lineOfError(text)).toBe(line);
});

test.each([
  ['a line of 99 characters', withLine(0, '2'.padEnd(99)), false],
  ['a line of 100 characters', withLine(0, '2'.padEnd(100)), true],
  ['a long line after the numbers', `${LINES.join('\n')}\n${'x'.repeat(200)}`, false],
  ['numbers that end on line 100', '\n'.repeat(94) + LINES.join('\n'), false],
  ['numbers that end on line 101', '\n'.repeat(95) + LINES.join('\n'), true],
  ['a seventh number', `${LINES.join('\n')}\n7`, false],
  ['comments', `${LINES.join(' metres\n')}\n7`, false],
  ['a title', `Survey\n${LINES.join('\n')}`, true],
  ['one line', LINES.join('; '), true],
  ['a Unicode minus', withLine(3, '\u22122'), true],
])('a file with %s is read as meant, with a warning only if GDAL misreads it', (_, text, gdalMisreads) => {
  const { affine, gdalTrouble } = parseWorld(text);
  expect(toGeoTransform(affine)).toEqual([1000, 2, 0, 5000, 0, -2]);
  expect(gdalTrouble !== undefined).toBe(gdalMisreads);
});
