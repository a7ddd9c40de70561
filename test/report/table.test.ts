import { expect, test } from 'vitest';
import { wholeGrid } from '../../src/report/grid.ts';
import { matchLine, originGap, originLine } from '../../src/report/summary.ts';
import { nameWidth, nothingDueLine, planTable } from '../../src/report/table.ts';

const NZTM = { name: 'NZTM', epsg: 2193, unit: 'm' };
const cellOf = (state, more = {}) => ({ state, hasImage: true, findings: [], ...more });

function tileOf(name, states, more = {}) {
  const layers = [{ how: 'By its name', cells: states.map((state) => cellOf(state)) }];
  return { name, layers, doubts: [], base: { crs: NZTM }, choices: { origin: 'exact', sidecars: true }, ...more };
}

test('a batch has a row for each tile, and names their CRS and origin once', () => {
  const tiles = [
    tileOf('A-1', ['kept', 'unchanged', 'replace', 'new', 'new', 'no-image']),
    tileOf('AB-12', ['new'], { doubts: [{}, {}] }),
  ];
  expect(planTable({ kind: 'tiles', tiles })).toEqual([
    'A-1    1 layer   2 new, 1 would replace, 1 unchanged, 1 kept',
    'AB-12  1 layer   1 new, 2 doubts',
    'CRS: NZTM (EPSG:2193)',
    'Origin: exact.',
  ]);
  expect(planTable({ kind: 'tiles', tiles: [] })).toEqual([]);
});

test('tiles that differ in CRS are counted under each', () => {
  const tiles = [tileOf('A', ['new']), tileOf('B', ['new'], { base: {} }), tileOf('C', ['new'])];
  expect(planTable({ kind: 'tiles', tiles }).slice(3, 5)).toEqual([
    'CRS: NZTM (EPSG:2193) for 2 tiles',
    'CRS: none known for 1 tile',
  ]);
});

test('a placed picture says how it was found, with any control code in its name shown', () => {
  expect(planTable({ kind: 'images', tiles: [tileOf('a\n.png', ['replace'], { doubts: [{}] })] })).toEqual([
    'a\\x0a.png  By its name: would replace, 1 doubt',
    'CRS: NZTM (EPSG:2193)',
    'Origin: exact.',
  ]);
});

test('an update leaves out its idle parts, and counts a repeated doubt once', () => {
  const part = (name, messages, idle = false) => ({
    name,
    what: 'new',
    idle,
    plan: { doubts: messages.map((message) => ({ message })) },
  });
  const parts = [part('a.png', ['x', 'x', 'y']), part('a long idle name', [], true), part('bb.png', [])];
  expect(planTable({ kind: 'update', parts })).toEqual(['a.png   new; 2 doubts', 'bb.png  new']);
});

test('a folder is called up to date only if nothing but a missing CRS was noticed', () => {
  const line = (errors, ...kinds) => nothingDueLine({ errors, notices: kinds.map((kind) => ({ kind })) });
  expect([line([]), line([], 'no-crs')]).toEqual(['Everything is up to date.', 'Everything is up to date.']);
  expect([line([{}]), line([], 'no-crs', 'loose')]).toEqual(['Nothing is due.', 'Nothing is due.']);
});

test('a name of over 80 characters does not widen the column of names', () => {
  const widthFor = (...lengths) => nameWidth(lengths.map((length) => ({ name: 'n'.repeat(length) })));
  expect([widthFor(), widthFor(80, 5), widthFor(81, 5)]).toEqual([0, 80, 5]);
});

test('comparisons with the tile are counted by result', () => {
  const cells = ['unknown', 'matches', 'elsewhere', 'matches', undefined].map((match) => ({ match }));
  expect(matchLine({ cells })).toBe('Compared with the tile: 2 in place (=), 1 in the wrong cell (!), 1 unknown (?).');
  expect(matchLine({ cells: cells.slice(0, 2) }, false)).toBe('Compared with the tile: 1 in place, 1 unknown.');
  expect(matchLine({ cells: [{}] })).toBe('');
});

/** A tile with pixels of this size, and a layer that is enlarged by `x` across and `y` down. */
function enlarged(pixel, x, y, origin = 'exact') {
  const affine = { corner: { x: 1000, y: 5000 }, across: { x: pixel, y: 0 }, down: { x: 0, y: -pixel } };
  const window = { x: 100, y: 100, width: 100, height: 100 };
  const layer = { cells: [cellOf('new', { window, pixels: { width: 100 * x, height: 100 * y } })] };
  return [{ choices: { origin }, base: { tile: { affine }, crs: NZTM } }, layer];
}

test.each([
  // Half of the tile's pixel, less half of the segment's.
  [0.4, 4, 4, 0.15],
  [0.4, 2, 4, 0.15],
  [0.4, 0.5, 1, 0.2],
  [0.4, 1, 1, 0],
  [4e-6, 4, 4, 1.5e-6],
  [1000, 1 + 1e-7, 1, 0],
])('with a pixel of %d enlarged by %d and %d, the two origins are %d apart', (pixel, x, y, gap) => {
  expect(originGap(...enlarged(pixel, x, y))).toBeCloseTo(gap, 12);
});

test.each([
  [4, 4, 'exact', 'Legacy would be 0.15 m (1.5 pixels) east and south.'],
  [4, 4, 'legacy', 'Exact would be 0.15 m (1.5 pixels) west and north.'],
  [0.5, 0.5, 'exact', 'Legacy would be 0.2 m (0.25 pixels) west and north.'],
  [2, 4, 'exact', 'Legacy would be 0.1 m east, 0.15 m south.'],
  [1, 1, 'exact', 'Legacy would be the same here.'],
])('enlarged by %d and %d, the %s origin says where the other would be', (x, y, origin, expected) => {
  expect(originLine(...enlarged(0.4, x, y, origin))).toBe(`Origin: ${origin}. ${expected}`);
});

const printed = (col, x, more = {}) => cellOf('new', { col, row: 1, lines: ['', '', '', '', x, '-5'], ...more });

test('a printed grid of five columns goes on below after the fourth', () => {
  const cells = [1, 2, 3, 4].map((col) => printed(col, `${col}0`));
  cells.push(printed(5, '50', { state: 'replace', match: 'matches' }));
  const lines = wholeGrid({ grid: { columns: 5, rows: 1 }, cells });
  expect(lines.slice(0, 4).map(({ length }) => length)).toEqual([77, 77, 77, 77]);
  expect(lines.slice(4)).toEqual([
    '+-5,1 replace =----+',
    '| X 50             |',
    '| Y -5             |',
    '+------------------+',
  ]);
});

test.each([
  [15, '| X 999999999999999|'],
  [16, '|9999999999999999  |'],
  [19, '|9999999999999999999|'],
])('a printed coordinate of %i characters is never cut', (length, expected) => {
  expect(wholeGrid({ grid: { columns: 1, rows: 1 }, cells: [printed(1, '9'.repeat(length))] })[1]).toBe(expected);
});
