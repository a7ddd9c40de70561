import { expect, test } from 'vitest';
import { essential, extra, important, layOut, withGap } from '../../src/wizard/ui/layout.ts';
import { fitRemarks, remarksBlock } from '../../src/wizard/ui/remarks.ts';
import { theme } from '../../src/wizard/ui/theme.ts';
import { numbered, shown } from '../support/lines.ts';

/** Lines on one line, with `_` for a blank one. */
const brief = (lines) =>
  shown(lines)
    .map((text) => text.trim() || '_')
    .join(' ');
const screen = (blocks, rows) => brief(layOut(blocks, rows).flat());
const endlessList = (leastRows) => ({ rank: 'list', leastRows, draw: (rows) => numbered('l', rows) });

test.each([
  [6, 'x1 i1 i2 i3 e1 e2'],
  [5, 'i1 i2 i3 e1 e2'],
  [4, 'x1 short1 e1 e2'],
  [3, 'short1 e1 e2'],
  [2, 'e1 e2'],
  [1, 'e1 e2'],
])('in %i rows, blocks get room by rank, in the largest form that fits', (rows, expected) => {
  const blocks = [extra(numbered('x', 1)), important(numbered('i', 3), numbered('short', 1))];
  expect(screen([...blocks, essential(numbered('e', 2))], rows)).toBe(expected);
});

test('a list keeps its least rows from an important block, and leaves none for a decoration', () => {
  const blocks = [important(numbered('i', 2)), endlessList(3), extra(numbered('x', 1))];
  expect([4, 5, 6].map((rows) => screen(blocks, rows))).toEqual(['l1 l2 l3 l4', 'i1 i2 l1 l2 l3', 'i1 i2 l1 l2 l3 l4']);
});

test('blank lines are given from the bottom up, and never to a block that is not shown', () => {
  const blocks = [essential(numbered('a', 1)), essential(numbered('b', 1)), important(numbered('c', 9))].map(withGap);
  expect([2, 3, 4, 5].map((rows) => screen(blocks, rows))).toEqual(['a1 b1', 'a1 _ b1', '_ a1 _ b1', '_ a1 _ b1']);
});

test('a long list takes the blank lines too, but only in a window of fewer than 20 rows', () => {
  const blocks = [endlessList(1), withGap(essential(numbered('keys', 1)))];
  expect(screen(blocks, 19)).toMatch(/ l18 keys1$/);
  expect(screen(blocks, 20)).toMatch(/ l18 _ keys1$/);
});

test('a decoration is shown only if its blank line fits too', () => {
  const blocks = [essential(numbered('e', 1)), withGap(extra(numbered('x', 2)))];
  expect([1, 3, 4].map((rows) => screen(blocks, rows))).toEqual(['e1', 'e1', 'e1 _ x1 x2']);
});

/** A remark of three lines, such as `A1 A2 A3`, whose short form is `a1`. */
const remark = (name, more = {}) => ({ full: numbered(name.toUpperCase(), 3), short: numbered(name, 1), ...more });

test.each([
  [9, 'A1 A2 A3 B1 B2 B3 C1 C2 C3'],
  [8, 'A1 A2 A3 B1 B2 B3 c1'],
  [5, 'A1 A2 A3 b1 c1'],
  [3, 'a1 b1 c1'],
  [2, 'a1 Press d to read 2 more notes.'],
  [1, 'Press d to read 3 notes.'],
  [0, ''],
])('in %i rows, remarks are shortened from the bottom up, and then counted', (rows, expected) => {
  expect(brief(fitRemarks([remark('a'), remark('b'), remark('c')], rows))).toBe(expected);
});

test('a remark with no short form is shown whole or not at all', () => {
  const remarks = [{ full: numbered('A', 3) }];
  expect([3, 2].map((rows) => brief(fitRemarks(remarks, rows)))).toEqual(['A1 A2 A3', 'Press d to read 1 note.']);
});

test.each([
  [2, 'a1 u1'],
  [3, 'a1 o1 u1'],
  [4, 'a1 U1 U2 U3'],
  [6, 'a1 o1 U1 U2 U3'],
  [7, 'A1 A2 A3 o1 U1 U2 U3'],
  [1, 'Press d to read 2 notes.'],
])('in %i rows, spare ones go to an urgent remark, then an optional one, then the rest', (rows, expected) => {
  const remarks = [remark('a'), remark('o', { isOptional: true }), remark('u', { isUrgent: true })];
  expect(brief(fitRemarks(remarks, rows))).toBe(expected);
});

test('the count of hidden remarks has the colour of a doubt only if one of them is urgent', () => {
  const style = (remarks) => fitRemarks(remarks, 2).at(-1).at(-1).style;
  const [urgent, plain] = [remark('u', { isUrgent: true }), remark('a')];
  expect(style([plain, plain, urgent])).toEqual(theme.doubt('').style);
  expect(style([urgent, plain, plain])).toEqual(theme.dim('').style);
});

test.each([
  // Urgent, plain and optional remarks; the window's rows; the rows set aside.
  [0, 0, 2, 24, 0],
  [0, 3, 0, 24, 1],
  [2, 0, 0, 24, 2],
  [2, 3, 1, 24, 3],
  [9, 0, 0, 24, 4],
  [9, 0, 0, 25, 5],
])(
  '%i urgent, %i plain and %i optional remarks in %i rows have %i set aside',
  (urgent, plain, optional, rows, least) => {
    const some = (count, more) => Array.from({ length: count }, () => remark('a', more));
    const remarks = [...some(urgent, { isUrgent: true }), ...some(plain, {}), ...some(optional, { isOptional: true })];
    expect(remarksBlock(remarks, rows).leastRows).toBe(least);
  },
);
