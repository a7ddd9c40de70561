import { expect, test } from 'vitest';
import { drawGrid } from '../../src/wizard/review/grid/draw-grid.ts';
import { gridCellsOf } from '../../src/wizard/review/grid/grid-cells.ts';
import { neighbourDiagram } from '../../src/wizard/steps/neighbour-diagram.ts';
import { boxesSize, drawBoxes } from '../../src/wizard/ui/boxes.ts';
import { linesOf, shown } from '../support/lines.ts';

/** A layer of new segments 100 units apart, with pixels of 1 unit. `changes` overrides fields of the first few. */
function layerOf(columns, rows, changes = []) {
  const cells = Array.from({ length: columns * rows }, (_, index) => {
    const [col, row] = [(index % columns) + 1, Math.floor(index / columns) + 1];
    return {
      col,
      row,
      state: 'new',
      findings: [],
      hasImage: true,
      image: `s${index + 1}.jpg`,
      affine: { across: { x: 1, y: 0 }, down: { x: 0, y: -1 } },
      lines: ['1', '0', '0', '-1', `${1000 + 100 * col}.5`, `${5000 - 100 * row}.5`],
      ...changes[index],
    };
  });
  return { grid: { columns, rows }, cells };
}

const grid = (layer, width, height, col = 1, row = 1) => shown(drawGrid(layer, { width, height }, { col, row }));

test('with room, each cell has its origin and its image, and the cursor is a pointer', () => {
  expect(grid(layerOf(2, 1, [{ state: 'no-image', hasImage: false }]), 39, 5, 2)).toEqual([
    '+ 1,1 no image ----+>2,1 new ---------+',
    '| X 1100.5         | X 1200.5         |',
    '| Y 4900.5         | Y 4900.5         |',
    '|                  | s2.jpg           |',
    '+------------------+------------------+',
  ]);
});

test.each([
  // Four cells and five borders across. Cells are 18, 10, 7 or 5 wide, and Y takes a margin of 8 beside the last two.
  ['names of images', 77, 17, 77, 17],
  ['no names', 77, 16, 77, 13],
  ['narrow cells', 76, 17, 45, 13],
  ['narrow cells', 45, 13, 45, 13],
  ['X and Y outside', 44, 13, 41, 10],
  ['X and Y outside', 80, 12, 41, 10],
  ['no borders between rows', 41, 9, 41, 7],
  ['the smallest cells', 40, 9, 33, 8],
  ['the smallest cells', 33, 8, 33, 8],
])('a grid of 4 by 4 has %s in %i columns and %i rows', (_, width, height, drawnWidth, drawnHeight) => {
  const lines = drawGrid(layerOf(4, 4), { width, height }, { col: 1, row: 1 });
  const widest = Math.max(...lines.map((line) => line.reduce((sum, { text }) => sum + text.length, 0)));
  expect([widest, lines.length]).toEqual([drawnWidth, drawnHeight]);
});

test('in the smallest cells, X values take turns on two lines, and a mark displaces a letter', () => {
  const changes = [{ match: 'matches' }, { state: 'unchanged', match: 'unknown' }, { state: 'replace' }];
  expect(grid(layerOf(3, 2, changes), 27, 6, 2, 2)).toEqual([
    '        1100.5      1300.5',
    '              1200.5',
    '        +-----+-----+-----+',
    ' 4900.5 | new | sam?| repl|',
    ' 4800.5 | new |>new | new |',
    '        +-----+-----+-----+',
  ]);
});

test('a grid that is too large scrolls with the cursor, and its border says what is in view', () => {
  expect(grid(layerOf(4, 4), 32, 8).at(-1)).toContain('columns 1-2, rows 1-2 of 4×4');
  expect(grid(layerOf(9, 9), 34, 4, 5, 9)).toEqual([
    '+ 4,9 new -+>5,9 new -+ 6,9 new -+',
    '| X 1400.5 | X 1500.5 | X 1600.5 |',
    '| Y 4100.5 | Y 4100.5 | Y 4100.5 |',
    '+ columns 4-6, row 9 of 9×9 -----+',
  ]);
});

test.each([
  ['X', '1101.5', '4900.5'],
  ['Y', '1100.5', '4901.5'],
])('a grid whose %s values do not line up scrolls, so that each cell keeps its own', (_, x, y) => {
  const lines = grid(layerOf(4, 4, [{ lines: ['1', '0', '0', '-1', x, y] }]), 80, 12);
  expect([lines[1].slice(0, 10), lines[2].slice(0, 10)]).toEqual([`| X ${x}`, `| Y ${y}`]);
  expect(lines.at(-1)).toContain('columns 1-4, rows 1-3 of');
});

test('a segment that is not recognised is marked only if another one is', () => {
  const labels = (match) => gridCellsOf(layerOf(2, 1, [{ match: 'unknown' }, { match }])).all.map(({ label }) => label);
  expect(labels('matches')).toEqual(['1,1 new ?', '2,1 new']);
  expect(labels('unknown')).toEqual(['1,1 new', '2,1 new']);
});

test('boxes share borders, centre their text, and leave an empty place open', () => {
  const [places, inside] = [
    { columns: 2, rows: 2 },
    { width: 3, height: 1 },
  ];
  const lines = drawBoxes(places, inside, (column, row) => (column < row ? undefined : linesOf(`${column + row}`)));
  expect(shown(lines)).toEqual(['+---+---+', '| 0 | 1 |', '+---+---+', '    | 2 |', '    +---+']);
  expect(boxesSize(places, inside)).toEqual({ width: 9, height: 5 });
});

test('the diagram of neighbours has only the sides with a tile, and brackets the one in use', () => {
  const [right, down] = [
    { from: 'right', tile: { name: 'B-1' } },
    { from: 'down', tile: { name: 'A-2' } },
  ];
  const [tall, short] = neighbourDiagram({ neighbours: { right, down } }, right, 80).map(shown);
  expect(short).toEqual([
    '  +--------+--------+',
    '  |  base  | [B-1]  |',
    '  +--------+--------+',
    '  |  A-2   |',
    '  +--------+',
  ]);
  expect([tall.length, tall[2]]).toEqual([9, short[1]]);
  expect(shown(neighbourDiagram({ neighbours: { right } }, { from: 'image' }, 80)[1])[1]).toBe('  | [base] |  B-1   |');
  expect(neighbourDiagram({ neighbours: {} }, undefined, 80)).toEqual([]);
});
