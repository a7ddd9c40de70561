import { expect, test } from 'vitest';
import { drawList, leastListRows } from '../../src/wizard/ui/list.ts';
import { firstVisible, movedCursor, rangeText } from '../../src/wizard/ui/scrolling.ts';
import { drawTable } from '../../src/wizard/ui/table.ts';
import { lineOf, shown } from '../support/lines.ts';

const row = (...texts) => ({ cells: texts.map((text) => ({ text })) });

function table(columns, rows, room = 80) {
  const { heading, lines } = drawTable(columns, rows, room);
  return shown([heading, ...lines]);
}

test('columns fit their widest text or heading, and an empty one is left out', () => {
  const columns = [{ heading: 'Tile' }, { heading: 'Empty' }, { heading: 'N', alignsRight: true }, { heading: 'Note' }];
  expect(table(columns, [row('東京都', '', '5', 'x'), { ...row('b', '', '120'), isCurrent: true }])).toEqual([
    '  Tile       N   Note',
    '  東京都     5   x',
    '> b        120',
  ]);
});

test.each([
  // A margin of 2, a name of 30, a gap of 3 and a note of 4 make 39.
  [39, 30, true],
  [38, 29, true],
  [33, 24, true],
  [32, 30, false],
  [20, 18, false],
  [3, 4, false],
])('in %i columns a long name has %i, and gives way to an optional column only down to 24', (room, width, hasNote) => {
  const columns = [{ heading: 'Tile' }, { heading: 'Note', isOptional: true }];
  const [name, note] = table(columns, [row('n'.repeat(30), 'note')], room)[1]
    .trim()
    .split('   ');
  expect([name.length, note]).toEqual([width, hasNote ? 'note' : undefined]);
});

test('a cell that spans its row widens no column, and is shortened to the room', () => {
  const rows = [row('a', 'b'), { cells: [{ text: 'abcdefghijklmnop', spansRow: true }] }];
  expect(table([{ heading: 'A' }, { heading: 'B' }], rows, 12)).toEqual(['  A   B', '  a   b', '  abc…klmnop']);
});

test('a cell is decorated after it is shortened', () => {
  const cells = [{ text: 'abcdefghij', decorate: (text) => lineOf(text.toUpperCase()) }];
  expect(table([{ heading: 'A' }], [{ cells }], 9)[1]).toBe('  AB…GHIJ');
});

test('the cursor stays in the middle of the view until the list reaches an end', () => {
  const tops = (count, rows) => Array.from({ length: count }, (_, cursor) => firstVisible(cursor, count, rows));
  expect(tops(7, 3)).toEqual([0, 0, 1, 2, 3, 4, 4]);
  expect(tops(7, 4)).toEqual([0, 0, 0, 1, 2, 3, 3]);
  expect(tops(3, 9)).toEqual([0, 0, 0]);
});

test('the range in view counts from 1, and stops at the last item', () => {
  expect([rangeText(12, 12, 300), rangeText(1195, 12, 1200)]).toEqual(['13-24 of 300', '1,196-1,200 of 1,200']);
});

test.each([
  ['up', [0, 49, 98]],
  ['down', [1, 51, 99]],
  ['pageup', [0, 32, 81]],
  ['pagedown', [18, 68, 99]],
  ['home', [0, 0, 0]],
  ['end', [99, 99, 99]],
  ['left', [0, 50, 99]],
])('the key "%s" moves the cursor from the start, middle and end of a list, and never off it', (name, expected) => {
  const window = { width: 80, height: 30 };
  expect([0, 50, 99].map((cursor) => movedCursor(cursor, 100, { name }, window))).toEqual(expected);
  expect(movedCursor(0, 0, { name }, window)).toBe(0);
});

function list(count, cursor, rows, problem?) {
  const items = { columns: [{ heading: 'T' }], count, cursor, rowAt: (index) => [{ text: `t${index + 1}` }] };
  return shown(drawList({ problem }, items, 40, rows)).map((text) => text.trim());
}

test('a list that just fits has no range, and one more item makes it scroll', () => {
  expect(list(4, 0, 5)).toEqual(['T', '> t1', 't2', 't3', 't4']);
  expect(list(5, 0, 5)).toEqual(['T', '> t1', 't2', 't3', '1-3 of 5']);
  expect(list(5, 4, 5)).toEqual(['T', 't3', 't4', '> t5', '3-5 of 5']);
});

test('a problem is shown under the row that caused it, at the cost of an item', () => {
  expect(list(9, 4, 6, 'No.')).toEqual(['T', 't4', '> t5', '✗ No.', 't6', '4-6 of 9']);
});

test('a list needs rows for its heading, up to three items and their range, and any problem', () => {
  expect([0, 3, 4, 500].map((count) => leastListRows({}, count))).toEqual([1, 4, 5, 5]);
  expect(leastListRows({ problem: 'No.' }, 500)).toBe(6);
});
