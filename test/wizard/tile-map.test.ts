import { expect, test } from 'vitest';
import { TileMap } from '../../src/wizard/ui/tile-map.ts';
import { cells } from '../support/sandbox.ts';

/** Draws tiles that are at these columns and rows, where rows count southwards. */
function drawn(places, room) {
  const tiles = places.map(([col, row], i) => ({
    name: `tile-number-${i}`,
    affine: { corner: { x: col * 1920, y: -row * 2880 }, across: { x: 0.4, y: 0 }, down: { x: 0, y: -0.4 } },
  }));
  const lines = new TileMap(tiles).draw(room, []);
  return lines.map((spans) =>
    spans
      .map(({ text }) => text)
      .join('')
      .trimEnd(),
  );
}

test('tiles keep their places, with north up and gaps left open', () => {
  const places = [
    [0, 0],
    [1, 0],
    [3, 0],
    [1, 1],
  ];
  expect(drawn(places, { width: 17, height: 5 })).toEqual([
    '+---+---+   +---+',
    '|   |   |   |   |',
    '+---+---+   +---+',
    '    |   |',
    '    +---+',
  ]);
  expect(drawn(places, { width: 16, height: 5 })).toEqual(['· ·   ·', '  ·']);
});

test('a long corridor, 10,000 tiles and one far-off tile all fit', () => {
  const room = { width: 60, height: 6 };
  const corridor = drawn(
    Array.from({ length: 400 }, (_, i) => [i, i >> 2]),
    room,
  );
  expect([corridor.length, corridor[0], corridor[5]]).toEqual([6, '·'.repeat(11), '·'.repeat(10).padStart(60)]);
  expect(drawn(cells(100), room)).toEqual(Array(6).fill('·'.repeat(60)));
  const farOff = drawn(
    [
      [0, 0],
      [1, 0],
      [2, 0],
      [9000, 0],
    ],
    { width: 20, height: 1 },
  );
  expect(farOff).toEqual(['· · ·       ·']);
});
