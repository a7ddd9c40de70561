import { expect, test } from 'vitest';
import { filterTiles, highlightMatches } from '../../src/wizard/steps/tile-filter.ts';
import { bestMatchIndex, tileAt } from '../../src/wizard/steps/tile-list.ts';
import { theme } from '../../src/wizard/ui/theme.ts';
import { at, Scene } from '../support/scene.ts';

const STEMS = ['A-1', 'B-1', 'BA-2', 'Old A-1', 'Ōtaki (v1.5)'];
const scene = new Scene([]);
for (const [index, stem] of STEMS.entries()) scene.picture(`${stem}.jpg`, 100).world(`${stem}.jpg`, at(100 * index, 0));
const { folder } = scene;

test.each([
  ['nothing', '  ', STEMS],
  ['part of a name in another case', 'b', ['B-1', 'BA-2']],
  ['words in any order', '-1  OLD', ['Old A-1']],
  ['an accent as macOS stores it', 'O\u0304taki', ['Ōtaki (v1.5)']],
  ['a dot that starts no extension', 'v1.5', ['Ōtaki (v1.5)']],
  ["a world file's name", 'B-1.JGW', ['B-1']],
  ["a sidecar's name", 'B-1.jpg.aux.xml', ['B-1']],
  ['half an extension', 'B-1.jp', ['B-1']],
  ['a quoted path', "'/my maps/B-1.jpg'", ['B-1']],
  ['a Windows path', '"C:\\my maps\\B-1.jpg"', ['B-1']],
  ['an escaped path', '/maps/Ōtaki\\ \\(v1.5\\).jpg', ['Ōtaki (v1.5)']],
  ["a segment's name", 'K-Bx4.2-1x4.3.jpg', ['B-1']],
  ['words that no one name has', 'old 2', []],
])('the filter reads %s', (_, text, expected) => {
  expect(filterTiles(folder, text).tiles.map(({ stem }) => stem)).toEqual(expected);
});

test('words are highlighted only when the tiles were found by them', () => {
  expect(['Old  A.jpg', 'K-Bx4.2-1x4.3'].map((text) => filterTiles(folder, text).words)).toEqual([['old', 'a'], []]);
});

test.each([
  [[], 'Old A-1'],
  [['zz'], 'Old A-1'],
  [['old'], '[Old] A-1'],
  [['-1', 'l'], 'O[l]d A[-1]'],
  [['ol', 'ld'], '[Old] A-1'],
])('the words %j are marked as in %s, in the colour of the name', (words, expected) => {
  const spans = highlightMatches('Old A-1', words, theme.doubt);
  expect(spans.map(({ text, style }) => (style.underline ? `[${text}]` : text)).join('')).toBe(expected);
  expect(new Set(spans.map(({ style }) => style.color))).toEqual(new Set(['magenta']));
});

test('the cursor goes to the tile whose whole name is typed, or else to the first', () => {
  const tiles = [{ stem: 'An old A-1' }, { stem: 'Old A-10' }, { stem: 'Old A-1' }];
  expect([['old', 'a-1'], ['old']].map((words) => bestMatchIndex({ tiles, words }))).toEqual([2, 0]);
});

test('choosing from an emptied list says how to clear the filter', () => {
  expect(() => tileAt(filterTiles(folder, 'zz'), 0)).toThrow(/Esc clears the filter/);
});
