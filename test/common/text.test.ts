import { expect, test } from 'vitest';
import { clamp, majority, remember, spread } from '../../src/common/collections.ts';
import { pacer, partOf } from '../../src/common/progress.ts';
import { asArgument, quote } from '../../src/common/shell.ts';
import { byteSize, count, fold, listNames, naturalSort, printable } from '../../src/common/text.ts';
import { decodeText } from '../../src/common/text-encoding.ts';

test('control codes and direction marks are spelled out', () => {
  expect(printable('a\x01\x9f\u202eā')).toBe('a\\x01\\x9f\\u202eā');
});

test('names sort by their numbers, whatever their case or Unicode form', () => {
  expect(naturalSort(['t10', 't2', 'T3', 't02', 'a'], String)).toEqual(['a', 't02', 't2', 'T3', 't10']);
  expect(fold('O\u0304TAKI')).toBe('ōtaki');
});

test('counts and lists are worded for one, two and many', () => {
  expect([0, 1, 1234567].map((n) => count(n, 'file'))).toEqual(['0 files', '1 file', '1,234,567 files']);
  expect([['a'], ['a', 'b'], ['a', 'b', 'c']].map((names) => listNames(names))).toEqual([
    'a',
    'a and b',
    'a and 2 more',
  ]);
});

test.each([
  [1, '1 kB'],
  [998_001, '999 kB'],
  [1e6, '1 MB'],
  [999.4e6, '999 MB'],
  [1e9, '1.0 GB'],
  [12.34e9, '12.3 GB'],
])('%d bytes are %s', (bytes, text) => {
  expect(byteSize(bytes)).toBe(text);
});

test.each([
  ['efbbbf3031', 'utf8', true, '01'],
  ['30c481', 'utf8', false, '0ā'],
  ['30e9', 'latin1', false, '0é'],
  ['fffe30003100', 'utf16le', true, '01'],
  ['feff00300031', 'utf16be', true, '01'],
  ['30003100', 'utf16le', false, '01'],
  ['00300031ff', 'utf16be', false, '01'],
  ['ff30', 'latin1', false, 'ÿ0'],
  ['fe30', 'latin1', false, 'þ0'],
  ['30ff', 'latin1', false, '0ÿ'],
  ['30fe', 'latin1', false, '0þ'],
  ['efbb30', 'latin1', false, 'ï»0'],
  ['efbcbf', 'utf8', false, '＿'],
  ['eebbbf', 'utf8', false, '\ueeff'],
  ['300031', 'utf8', false, '0\x001'],
  ['30000031', 'utf8', false, '0\0\x001'],
])('the bytes %s are %s', (hex, encoding, bom, text) => {
  expect(decodeText(Buffer.from(hex, 'hex'))).toEqual({ encoding, bom, text });
});

test.each([
  ['A-1.jpg', 'A-1.jpg', 'A-1.jpg'],
  ["Bob's map", "'Bob'\\''s map'", `"Bob's map"`],
  ["$5 o'clock", "'$5 o'\\''clock'", "'$5 o''clock'"],
  ['C:\\a b\\', "'C:\\a b\\'", '"C:\\a b\\\\"'],
  ['a\nb', "$'a\\012b'", '"a\\x0ab"'],
])('%j is quoted for sh and for Windows', (word, forSh, forWindows) => {
  expect([quote(word, false), quote(word, true)]).toEqual([forSh, forWindows]);
});

test('a file name that starts with a hyphen is not left to look like an option', () => {
  expect(['-a.jpg', 'a.jpg'].map(asArgument)).toEqual(['./-a.jpg', 'a.jpg']);
});

test('the majority is the largest group, or the first of equal groups', () => {
  expect(majority([1, 2, 4, 3, 6], (n) => n % 2)).toEqual([2, 4, 6]);
  expect(majority([1, 2, 4, 3], (n) => n % 2)).toEqual([1, 3]);
});

test('a spread of items runs evenly from the first to the last', () => {
  expect(spread([...'abcdefg'], 3)).toEqual(['a', 'd', 'g']);
  expect(spread([...'ab'], 3)).toEqual(['a', 'b']);
});

test('a remembered value is made once, and a clamped one stays in range', () => {
  const cache = new Map();
  expect([remember(cache, 'key', () => 1), remember(cache, 'key', () => 2)]).toEqual([1, 1]);
  expect([-1, 3, 9].map((value) => clamp(value, 0, 5))).toEqual([0, 3, 5]);
});

test('one part of some work reports progress within its share of the whole', async () => {
  const reports = [];
  await pacer(partOf({ onProgress: (report) => reports.push(report) }, 2, 4), 'Cutting').breathe(0.5);
  expect(reports).toEqual([{ label: 'Cutting', fraction: 0.625 }]);
});

test('a long loop pauses once its time is up, and stops once it is interrupted', async () => {
  expect([pacer({}, '', 0).due(), pacer({}, '', 1e6).due()]).toEqual([true, false]);
  const interrupted = pacer({ signal: AbortSignal.abort() }, '', 1e6);
  expect(interrupted.due()).toBe(true);
  await expect(interrupted.breathe(0)).rejects.toThrow();
});
