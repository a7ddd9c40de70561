import { expect, test } from 'vitest';
import { blankLines, drawMarks, layOutTiles } from '../../src/report/tile-map.ts';
import { cells } from '../support/sandbox.ts';

const ROOM = { width: 60, height: 6 };

function drawn(places, room = ROOM) {
  const tiles = places.map(([col, row], i) => ({
    name: String(i),
    affine: { corner: { x: col * 1920, y: -row * 2880 }, across: { x: 0.4, y: 0 }, down: { x: 0, y: -0.4 } },
  }));
  const { size, places: where } = layOutTiles(tiles, room);
  return drawMarks(
    blankLines(size),
    [...where.values()].map((at) => [at, '#']),
  );
}

test('tiles keep their places, with north up and gaps left open', () => {
  expect(
    drawn(
      [
        [0, 0],
        [1, 0],
        [3, 0],
        [1, 1],
      ],
      { width: 11, height: 3 },
    ),
  ).toEqual(['## ##    ##', '           ', '   ##      ']);
});

test('a long corridor, 10,000 tiles and one far-off tile all fit', () => {
  const corridor = drawn(Array.from({ length: 400 }, (_, i) => [i, i >> 2]));
  expect([corridor.length, corridor[0].length, corridor[0][0], corridor[5][59], corridor[5][0]]).toEqual([
    6,
    60,
    '#',
    '#',
    ' ',
  ]);
  expect(drawn(cells(100))).toEqual(Array(6).fill('#'.repeat(60)));
  expect(
    drawn([
      [0, 0],
      [1, 0],
      [2, 0],
      [9000, 0],
    ])[0].match(/#+/g),
  ).toHaveLength(4);
});
