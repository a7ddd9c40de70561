import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.ts';
import { readWorldFile } from '../../src/folder/tile.ts';

const read = (content) => readWorldFile({ read: () => Buffer.from(content) }, 'a.jgw');
const LINES = ['0.5', '0', '0', '-0.5', '1600100.25', '-5627520.25'];
const CLEAN = `${LINES.join('\n')}\n`;
const PLACE = { corner: { x: 1600100, y: -5627520 }, across: { x: 0.5, y: 0 }, down: { x: 0, y: -0.5 } };
const withLine = (line, text) => LINES.with(line - 1, text).join('\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('forms that GDAL reads too', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      CRLF: LINES.join('\r\n'),
      CR: LINES.join('\r'),
      'doubled line ends': LINES.join('\r\r\n'),
      'blank lines and padding': `\n\n${LINES.map((line) => `  \t${line}  `).join('\n \n')}\n\n`,
      comments: LINES.map((line, i) => `${line}${[' pixel size', '\t# 2', '; row', ' (4)', 'm', ' // y 6'][i]}`).join(
        '\n',
      ),
      'a comment that starts with a number': withLine(2, '0  1st rotation term'),
      'a Latin-1 comment': Buffer.from(withLine(1, '0.5 gr\xf6\xdfe'), 'latin1'),
      'extra lines': `${CLEAN}made by hand\n42\n`,
      'a DOS end mark': `${LINES.join('\r\n')}\x1a`,
      'decimal commas': CLEAN.replaceAll('.', ','),
      exponents: '5.0E-001\n0.0E+000\n0e0\n-5e-1\n1.60010025E+006\n-5.62752025e6\n',
      'a plus and no leading zero': withLine(1, '+.5'),
    }),
  )('%s', (_, content) => {
    expect(read(content)).toEqual({ affine: PLACE, gdalTrouble: undefined });
  });
});

describe('forms that GDAL ignores or misreads', () => {
  test.each([
    ['a BOM', `\ufeff${CLEAN}`, /byte-order mark/],
    ['UTF-16', utf16(`\ufeff${CLEAN}`), /UTF-16/],
    ['UTF-16, big-endian', utf16(`\ufeff${CLEAN}`).swap16(), /UTF-16/],
    ['UTF-16 with no BOM', utf16(CLEAN), /UTF-16/],
    ['a title', `World file\n${CLEAN}`, /line 1/],
    ['a title that starts with digits', `92XJ7-92MKF\n${CLEAN}`, /line 1/],
    ['one line', LINES.join(' '), /one line/],
    ['one line with commas', LINES.join(','), /one line/],
    ['one line with tabs', LINES.join('\t'), /one line/],
    ['one line with semicolons and decimal commas', LINES.join(';').replaceAll('.', ','), /one line/],
    ['thousands commas', withLine(5, '1,600,100.25'), /line 5 is read as 1.6$/],
    ['thousands points', withLine(5, '1.600.100,25'), /line 5/],
    ['thousands spaces', withLine(5, '1\u202f600\u00a0100.25'), /line 5/],
    ['thousands apostrophes', withLine(5, "1'600'100.25"), /line 5/],
    ['a Unicode minus', CLEAN.replaceAll('-', '\u2212'), /line 4 is read as 0/],
    ['quoted values', LINES.map((line) => `"${line}"`).join('\n'), /line 1/],
    ['a very long comment', withLine(1, `0.5 ${'x'.repeat(100)}`), /line 1 is over 99/],
    ['a hundred blank lines', '\n'.repeat(98) + CLEAN, /past line 100/],
  ])('%s', (_, content, trouble) => {
    expect(read(content)).toEqual({ affine: PLACE, gdalTrouble: expect.stringMatching(trouble) });
  });
});

test('1,600 is a decimal where the other lines use commas', () => {
  expect(read('0,5\n0\n0\n-0,5\n1,625\n0,25').affine.corner.x).toBe(1.375);
});

test.each([
  ['empty', '', 1],
  ['five values', LINES.slice(0, 5).join('\n'), 6],
  ['NaN', withLine(5, 'NaN'), 5],
  ['NaN first, with a spare line after', `${withLine(1, 'NaN')}\n7`, 1],
  ['undefined', withLine(6, 'undefined'), 6],
  ['a spreadsheet error', withLine(3, '#VALUE!'), 3],
  ['a letter O for a zero', withLine(5, '16001O0.25'), 5],
  ['two numbers on a line', withLine(5, '1600100 25'), 5],
  ['a trailing minus', withLine(4, '0.5-'), 4],
  ['an overflow', withLine(5, '1e999'), 5],
  ['a zero width', withLine(1, '0'), 1],
  ['a zero height', withLine(4, '0.0'), 4],
  ['a zero area', '1\n1\n1\n1\n5\n5', 1],
  ['an ambiguous comma', withLine(5, '600,100'), 5],
  ['an ambiguous point among commas', '0,5\n0\n0\n-0,5\n600.100\n0,25', 5],
  ['a title that may be a value', `1977 survey\n${CLEAN}`, 1],
  ['a renamed image', Buffer.from('ffd8ffe000104a464946', 'hex'), 1],
])('refuses %s, naming the file and line', (_, content, line) => {
  expect(() => read(content)).toThrow(new RegExp(`^a\\.jgw, line ${line}: .*correct it`));
});

test('any bytes give a finite place or one of our errors', () => {
  const piece = fc.constantFrom(...'0123456789.,-+eE \t;#"', '\u2212', '\x1a', '\0', 'NaN', '1e308', '000', '\ufeff');
  const line = fc.oneof(fc.double().map(String), fc.integer().map(String), fc.string({ unit: piece }));
  const text = fc.array(line, { minLength: 5, maxLength: 8 }).map((lines) => lines.join('\n'));
  let accepted = 0;
  const property = fc.property(fc.oneof(text, text, fc.uint8Array()), (content) => {
    try {
      const numbers = Object.values(read(content).affine).flatMap(Object.values);
      accepted++;
      return numbers.every(Number.isFinite);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { numRuns: 10_000 });
  expect(accepted).toBeGreaterThan(50);
});
