import { expect, test } from 'vitest';
import {
  centre,
  firstThatFits,
  indent,
  leftAndRight,
  padEnd,
  padStart,
  paragraph,
  sentencesOf,
  shorten,
  sideBySide,
  textWidth,
  wholeSentences,
  widestLine,
  wrap,
} from '../../src/wizard/ui/text.ts';
import { theme } from '../../src/wizard/ui/theme.ts';
import { capitalised, directionOf, distance, roundedCoordinates, withBareNumbers } from '../../src/wizard/ui/words.ts';
import { lineOf, linesOf, shown, textOf } from '../support/lines.ts';

test('a wide character takes two columns, and a combining accent none', () => {
  expect(['', 'Ōtaki', 'O\u0304taki', '東京a', '✓ ←…'].map(textWidth)).toEqual([0, 5, 5, 5, 4]);
  expect([widestLine([]), widestLine([lineOf('abc'), [...lineOf('東'), ...lineOf('ab')]])]).toEqual([0, 4]);
});

test('padding counts columns, puts an odd one on the right, and never cuts', () => {
  const padded = (width) => [padEnd, padStart, centre].map((pad) => textOf(pad(lineOf('東'), width)));
  expect(padded(5)).toEqual(['東   ', '   東', ' 東  ']);
  expect(padded(1)).toEqual(['東', '東', '東']);
  expect(shown([...indent(linesOf('a')), ...indent(linesOf('b'), 3)])).toEqual(['  a', '   b']);
});

test('text at the right edge is left out unless two spaces part it from the left', () => {
  const at = (width) => textOf(leftAndRight(lineOf('ab'), lineOf('cd'), width));
  expect([7, 6, 5].map(at)).toEqual(['ab   cd', 'ab  cd', 'ab']);
});

test('the first wording that fits is chosen, or else the last', () => {
  const at = (width) => textOf(firstThatFits(linesOf('long', 'mid', 'to'), width));
  expect([4, 3, 1].map(at)).toEqual(['long', 'mid', 'to']);
  expect(firstThatFits([], 9)).toEqual([]);
});

test('two columns run on to the end of the longer', () => {
  expect(shown(sideBySide(linesOf('a'), linesOf('x', 'y'), 3))).toEqual(['a  x', '   y']);
  expect(shown(sideBySide(linesOf('a', 'b'), linesOf('x'), 3))).toEqual(['a  x', 'b']);
});

test('text wraps between words, breaks a word that is too long, and shows its control codes', () => {
  expect([wrap('one two', 7), wrap('one two', 6)]).toEqual([['one two'], ['one', 'two']]);
  expect(wrap('abcdefg', 3)).toEqual(['abc', 'def', 'g']);
  expect(wrap('a\nb', 9)).toEqual(['a\\x0ab']);
});

test('a paragraph has its symbol on the first line only, and at most 110 columns of text', () => {
  expect(shown(paragraph('one two', 8, theme.plain, theme.plain('!')))).toEqual(['! one', '  two']);
  expect(shown(paragraph('one two', 9))).toEqual(['  one two']);
  expect(shown(paragraph('x'.repeat(111), 300)).map(({ length }) => length)).toEqual([112, 3]);
  expect(paragraph('', 80)).toEqual([]);
});

test('a dot in a name or a number does not end a sentence', () => {
  expect(sentencesOf('Is a.jpg 0.4 m? No. b.jpg is.')).toEqual(['Is a.jpg 0.4 m?', 'No.', 'b.jpg is.']);
});

test.each([
  [5, 'a b. c d. e.'],
  [4, 'a b. c d.'],
  [3, 'a b.'],
  [1, 'a'],
])('%i rows hold whole sentences, and only the first is ever cut', (rows, expected) => {
  const wordToALine = (text) => linesOf(...text.split(' '));
  expect(shown(wholeSentences('a b. c d. e.', rows, wordToALine)).join(' ')).toBe(expected);
});

test.each([
  ['abcdefghij', 10, 'abcdefghij'],
  ['abcdefghij', 9, 'ab…efghij'],
  ['abcdefghij', 7, 'ab…ghij'],
  ['abcdefghij', 3, '…ij'],
  ['abcdefghij', 1, '…'],
  ['一二三四五六', 8, '一…五六'],
  ['😀😁😂😃😄', 7, '😀…😃😄'],
])('%s in %i columns is %s', (name, width, expected) => {
  expect(shorten(name, width)).toBe(expected);
});

test('a length with no known unit is a bare number, but a name keeps the word "units"', () => {
  expect(distance(480, undefined)).toBe('480');
  expect(withBareNumbers('4 units by 2.5 units.')).toBe('4 by 2.5.');
  for (const kept of ['Flat 4 units.jpg', 'map units', '4 unitsquares']) expect(withBareNumbers(kept)).toBe(kept);
});

test('only the first letter is capitalised', () => {
  expect(['east of A', ''].map(capitalised)).toEqual(['East of A', '']);
});

const sidesOf = (ax, ay, dx, dy) =>
  ['right', 'left', 'down', 'up'].map((side) =>
    directionOf({ across: { x: ax, y: ay }, down: { x: dx, y: dy } }, side),
  );

test('the sides of a tile with north at its top are compass directions', () => {
  expect(sidesOf(0.4, 0, 0, -0.4)).toEqual(['east', 'west', 'south', 'north']);
});

test.each([
  ['mirrored', [-1, 0, 0, -1]],
  ['upside-down', [1, 0, 0, 1]],
  ['sheared along its rows', [1, 0.1, 0, -1]],
  ['sheared along its columns', [1, 0, 0.1, -1]],
])('the sides of a tile that is %s are named as in the image', (_, steps) => {
  expect(sidesOf(...steps)).toEqual(['to the right', 'to the left', 'below', 'above']);
});

test.each([
  [['1.23456', '-7'], 1, ['1.23', '-7.00']],
  [['1.23456'], 0.4, ['1.235']],
  [['1.23456'], 0.1, ['1.235']],
  [['100.5', '200'], 0.1, ['100.5', '200.0']],
  [['99.99999', '200'], 1, ['100', '200']],
  [['1234.56'], 5000, ['1235']],
  [['174.123456789'], 1e-5, ['174.1234568']],
])('the coordinates %j, with a pixel of %d, are shown as %j', (coordinates, pixel, expected) => {
  expect(roundedCoordinates(coordinates, pixel)).toEqual(expected);
});
