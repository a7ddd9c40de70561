// Which layout a set of numbered pieces is given, from their sizes, their world files and their pixels.
import { describe, expect, test } from 'vitest';
import { readFolder } from '../../src/folder/folder.ts';
import { identify } from '../../src/identify/layers.ts';
import { measureBase } from '../../src/identify/measure-base.ts';
import { parsePattern } from '../../src/names/schemes/pattern.ts';
import { at, kinds, SETTINGS } from '../support/scene.ts';
import { sceneWith } from '../support/tile-folder.ts';

const rounded = (value) => Number(value.toFixed(3)) + 0;
const grid = (columns, rows = columns) => ({ columns, rows });

/** File names from a column and a row, both counted from 0. */
const NAMES = {
  gimp: (col, row) => `sheet-${col}-${row}.jpg`,
  retile: (col, row) => `sheet_${row + 1}_${col + 1}.jpg`,
  pattern: (col, row) => `sheet r${row + 1} c${col + 1}.jpg`,
  own: (divisor) => (col, row) => `sheet_x${divisor}_c${col + 1}_r${row + 1}.jpg`,
};
const PATTERN = '{base} r{row} c{col}';

/** The pieces that a cutting program makes. Widths, heights and overlap are in the pieces' own pixels. */
function cut(name, widths, heights, { scale = 1, overlap = 0 } = {}) {
  const startOf = (sizes, index) => sizes.slice(0, index).reduce((sum, size) => sum + size - overlap, 0);
  return heights.flatMap((height, row) =>
    widths.map((width, col) => {
      const x = startOf(widths, col) / scale;
      const y = startOf(heights, row) / scale;
      const window = [x, y, width / scale, height / scale].map(rounded);
      return { file: name(col, row), width, height, affine: at(x, y, scale), window };
    }),
  );
}

/** Identifies pieces of a tile of this size. `placed` pieces have a world file, and `matched` ones a pixel match. */
function identified([width, height], pieces, { placed = [], matched = [], pattern, ...settings } = {}) {
  const scene = sceneWith({ sheet: [0, 0, width, height] });
  for (const piece of pieces) scene.picture(piece.file, piece.width, piece.height);
  for (const { file, affine } of placed) scene.world(file, affine);
  for (const { file, affine, near } of matched) scene.found(file, affine, { near }, 'asPiece');
  const folder = readFolder(scene.dir, undefined, pattern && parsePattern(pattern)).knowing(scene.folder.evidence);
  const choices = { ...SETTINGS, base: folder.tileNamed('sheet'), ...settings };
  return identify(folder, measureBase(folder, choices).base, choices);
}

function windowsIn({ layers }) {
  const cells = layers.flatMap((layer) => layer.cells).filter(({ hasImage }) => hasImage);
  return Object.fromEntries(
    cells.map(({ image, window: { x, y, width, height } }) => [image, [x, y, width, height].map(rounded)]),
  );
}
const trueWindows = (pieces) => Object.fromEntries(pieces.map(({ file, window }) => [file, window]));
const moved = (piece, dx, dy = 0) => ({ ...piece, affine: at(piece.window[0] + dx, piece.window[1] + dy) });
const pick = (pieces, ...indices) => indices.map((index) => pieces[index]);

describe('sizes alone', () => {
  test.each([
    ['a short last column and row', [500, 300], cut(NAMES.retile, [128, 128, 128, 116], [128, 128, 44])],
    ['the same at ×2', [250, 150], cut(NAMES.retile, [128, 128, 128, 116], [128, 128, 44], { scale: 2 })],
    ['a round pixel size of 1.5', [300, 150], cut(NAMES.retile, [150, 150, 100], [150, 50], { scale: 4 / 3 })],
    [
      'equal pieces of a grid that is not square',
      [600, 200],
      cut(NAMES.gimp, [400, 400, 400], [200, 200], { scale: 2 }),
    ],
    ['unequal pieces with one missing', [500, 300], cut(NAMES.gimp, [200, 200, 100], [200, 100]).toSpliced(1, 1)],
  ])('settle %s', (_, tile, pieces) => {
    const result = identified(tile, pieces);
    expect(windowsIn(result)).toEqual(trueWindows(pieces));
    expect([result.notes, result.layers[0].how]).toEqual([[], expect.stringContaining('sizes')]);
  });

  test.each([
    ['a square grid of equal pieces', [400, 400], cut(NAMES.gimp, [200, 200], [200, 200])],
    ['equal pieces at half size', [600, 200], cut(NAMES.gimp, [100, 100, 100], [50, 50], { scale: 0.5 })],
    ['a scale that nobody would choose', [300, 200], cut(NAMES.gimp, [200, 193], [200, 62], { scale: 1.31 })],
    [
      'an overlap that could as well be padding',
      [400, 272],
      cut(NAMES.gimp, [144, 144, 144], [144, 144], { overlap: 16 }),
    ],
    ['one piece', [500, 300], pick(cut(NAMES.gimp, [200, 200, 100], [200, 100]), 1)],
    [
      'two widths in one column',
      [500, 300],
      [...cut(NAMES.gimp, [300, 200], [200]), ...pick(cut(NAMES.gimp, [290, 210], [200, 100]), 2, 3)],
    ],
  ])('do not settle %s', (_, tile, pieces) => {
    const result = identified(tile, pieces);
    expect(windowsIn(result)).toEqual({});
    expect(result.unsettled).toMatchObject([{ pieces: { length: pieces.length }, misplaced: false }]);
    expect(kinds(result.notes)).toEqual(['no-images', 'loose-namesakes']);
  });
});

describe('world files', () => {
  const square = cut(NAMES.gimp, [200, 200], [200, 200]);
  const fromBottom = (col, row) => NAMES.gimp(col, 2 - row);

  test.each([
    ['the column first', [400, 400], square, [1]],
    ['the row first', [400, 400], cut((col, row) => NAMES.gimp(row, col), [200, 200], [200, 200]), [1]],
    ['rows counted from the bottom', [300, 250], cut(fromBottom, [100, 100, 100], [50, 100, 100]), [0, 4, 8]],
    ['padding', [500, 300], cut(NAMES.gimp, [200, 200, 200], [200, 200]), [5]],
    ['an overlap at ×2', [200, 136], cut(NAMES.gimp, [144, 144, 144], [144, 144], { overlap: 16, scale: 2 }), [5]],
    ['an unusual scale', [300, 200], cut(NAMES.gimp, [200, 193], [200, 62], { scale: 1.31 }), [0, 1, 2, 3]],
  ])('show %s', (_, tile, pieces, indices) => {
    const result = identified(tile, pieces, { placed: pick(pieces, ...indices) });
    expect(windowsIn(result)).toEqual(trueWindows(pieces));
    expect([result.layers[0].how, result.toMatch]).toEqual([expect.stringContaining('georeferencing'), []]);
  });

  test('with the legacy origin show the same layout', () => {
    const pieces = cut(NAMES.gimp, [144, 144, 144], [144, 144], { overlap: 16, scale: 2 });
    const placed = pieces.map(({ file, window: [x, y] }) => ({ file, affine: at(x + 0.25, y + 0.25, 2) }));
    expect(windowsIn(identified([200, 136], pieces, { placed }))).toEqual(trueWindows(pieces));
  });

  test.each([
    [0.019, true],
    [0.03, false],
  ])('that are %d of a pixel out settle the order: %s', (shift, settles) => {
    const result = identified([400, 400], square, { placed: [moved(square[1], shift)] });
    expect(windowsIn(result)).toEqual(settles ? trueWindows(square) : {});
  });

  test('must mostly agree', () => {
    const placedWith = (...wrong) => square.map((piece, i) => (wrong.includes(i) ? moved(piece, 30, 30) : piece));
    expect(windowsIn(identified([400, 400], square, { placed: placedWith(3) }))).toEqual(trueWindows(square));
    expect(windowsIn(identified([400, 400], square, { placed: placedWith(0, 3) }))).toEqual({});
  });

  test("that are all copies of the tile's mark the pieces as misplaced", () => {
    const placed = square.map(({ file }) => ({ file, affine: at(0, 0) }));
    expect(identified([400, 400], square, { placed }).unsettled).toMatchObject([{ misplaced: true }]);
  });

  test('are left alone once they are right, but new pieces get every sidecar', () => {
    const [{ cells }] = identified([400, 400], square, { placed: [square[1]] }).layers;
    expect(cells.map(({ isExternallyPlaced }) => isExternallyPlaced)).toEqual([false, true, false, false]);
  });
});

describe('pixels', () => {
  const square = cut(NAMES.gimp, [200, 200], [200, 200]);

  // An exact match may be a pixel from its cell. An old photo may be 8 pixels further, plus its own uncertainty.
  test.each([
    [0, undefined, true],
    [1, undefined, true],
    [-1.2, undefined, false],
    [12, 3, true],
    [12.4, 3, false],
  ])('that are %d pixels out, give or take %s, settle the order: %s', (shift, near, settles) => {
    const matched = [square[0], { ...moved(square[1], 0, shift), near }];
    const result = identified([400, 400], square, { matched });
    expect(windowsIn(result)).toEqual(settles ? trueWindows(square) : {});
  });

  test('are requested with each position that a piece could have, and the scales to try', () => {
    const [{ pieces, scales }] = identified([400, 400], square).toMatch;
    const guessesFor = (file) => pieces.find((piece) => piece.file === file).guesses;
    expect(guessesFor('sheet-1-0.jpg').slice(0, 2)).toEqual([
      { affine: at(200, 0), label: '{base}-{col0}-{row0}' },
      { affine: at(0, 200), label: '{base}-{row0}-{col0}' },
    ]);
    expect(guessesFor('sheet-0-0.jpg')).toEqual([{ affine: at(0, 0), label: undefined }]);
    expect(scales.slice(0, 3)).toEqual([1, 4, 2]);
  });

  test('are requested for at most 12 pieces', () => {
    const pieces = cut(NAMES.gimp, [80, 80, 80, 80, 80], [80, 80, 80, 80, 80]);
    expect(identified([400, 400], pieces).toMatch[0].pieces).toHaveLength(12);
  });
});

describe('with a pattern', () => {
  const withPattern = (tile, pieces, settings = {}) => identified(tile, pieces, { pattern: PATTERN, ...settings });
  const equal = (count, side, options?) =>
    cut(NAMES.pattern, Array(count).fill(side), Array(count).fill(side), options);

  test.each([
    ['a full grid gives its divisor', [300, 300], equal(3, 100), {}, ['divisor-counted']],
    ['a given divisor needs no notice', [300, 300], pick(equal(3, 100), 0, 4), { grid: grid(3) }, []],
    [
      'padded pieces raise a doubt',
      [500, 300],
      cut(NAMES.pattern, [128, 128, 128, 128], [128, 128, 128]),
      { grid: grid(4, 3) },
      ['unsure-layout'],
    ],
    [
      'a given overlap is used',
      [400, 400],
      equal(3, 144, { overlap: 16 }),
      { grid: grid(3), overlap: 16, pixelSize: { value: 2 } },
      [],
    ],
  ])('%s', (_, tile, pieces, settings, notes) => {
    const result = withPattern(tile, pieces, settings);
    expect([windowsIn(result), kinds(result.notes)]).toEqual([trueWindows(pieces), notes]);
  });

  test('a few pieces raise a doubt, as the divisor is a guess', () => {
    expect(kinds(withPattern([600, 600], pick(equal(6, 100), 0, 7)).notes)).toEqual(['divisor-guessed']);
  });

  test('pixels that lie elsewhere raise a doubt about the pattern', () => {
    const pieces = equal(2, 200);
    const matched = [{ ...pieces[1], affine: pieces[2].affine }];
    expect(withPattern([400, 400], pieces, { matched }).notes).toMatchObject([
      { kind: 'unsure-layout', remedy: { to: 'place' } },
    ]);
  });

  // No layout fits pieces of two widths in one column, so the tile is divided equally.
  test.each([
    ['the grid that they fill', 90, [0, 1, 6, 7], 2],
    ['the number of them that would span the tile', 100, [0, 6], 6],
    ['the usual 4', 590, [0, 6], 4],
    ['their highest number', 590, [0, 24], 5],
  ])('pieces that fit no layout are given %s', (_, side, indices, divisor) => {
    const pieces = pick(equal(6, side), ...indices).map((piece, i) => ({ ...piece, width: side - 7 * i }));
    expect(withPattern([600, 600], pieces).layers[0].grid).toEqual(grid(divisor));
  });

  test('a piece outside the given grid is refused', () => {
    for (const index of [2, 6]) {
      const pieces = pick(equal(3, 100), index);
      expect(() => withPattern([300, 300], pieces, { grid: grid(2) })).toThrow(pieces[0].file);
    }
  });
});

describe("with the wizard's own names", () => {
  const overlapping = cut(NAMES.own(3), [144, 144, 144], [144, 144, 144], { overlap: 16 });
  const bottomMiddleWindow = (result) => windowsIn(result)['sheet_x3_c2_r3.jpg'];

  test('unequal pieces that add up lie on whole pixels', () => {
    const pieces = cut(NAMES.own(3), [150, 150, 100], [120, 140, 140]);
    expect(windowsIn(identified([400, 400], pieces))).toEqual(trueWindows(pieces));
  });

  test('equal pieces are stretched over equal cells, unless an option or their world files show an overlap', () => {
    expect(bottomMiddleWindow(identified([400, 400], overlapping))).toEqual([133.333, 266.667, 133.333, 133.333]);
    expect(bottomMiddleWindow(identified([400, 400], overlapping, { overlap: 16 }))).toEqual([128, 256, 144, 144]);
    expect(bottomMiddleWindow(identified([400, 400], overlapping, { placed: overlapping }))).toEqual([
      128, 256, 144, 144,
    ]);
  });

  test('an overlap that does not add up is refused', () => {
    expect(() => identified([400, 400], overlapping, { overlap: 30, pixelSize: { value: 2 } })).toThrow(
      /overlap of 30/,
    );
  });

  // These pieces have a plain scale as equal cells, ×2, so world files at ×1.6 may just have a wrong pixel size.
  test.each([
    ['the last column', [0, 1], [150, 0, 250, 250]],
    ['the last row', [0, 2], [0, 150, 250, 250]],
    ['only the first piece', [0], [0, 0, 200, 200]],
  ])('world files show an overlap only if they reach the far edge: %s', (_, indices, window) => {
    const pieces = pick(cut(NAMES.own(2), [400, 400], [400, 400], { scale: 1.6, overlap: 160 }), ...indices);
    expect(windowsIn(identified([400, 400], pieces, { placed: pieces }))[pieces.at(-1).file]).toEqual(window);
  });

  test('another divisor than the one asked for is left out, or refused if it is the only one', () => {
    const halves = cut(NAMES.own(2), [200], [200]);
    const quarters = cut(NAMES.own(4), [100], [100]);
    const result = identified([400, 400], [...halves, ...quarters], { grid: grid(4) });
    expect([windowsIn(result), kinds(result.notes)]).toEqual([trueWindows(quarters), ['other-divisor']]);
    expect(() => identified([400, 400], halves, { grid: grid(4) })).toThrow(/divisor 2, not 4/);
  });

  test('two images of one cell go in separate layers, and only the first layer is filled up', () => {
    const [jpeg] = cut(NAMES.own(2), [200], [200]);
    const { layers } = identified([400, 400], [jpeg, { ...jpeg, file: 'sheet_x2_c1_r1.png' }], { all: true });
    expect(layers.map(({ cells }) => cells.filter(({ wanted }) => wanted).length)).toEqual([4, 1]);
  });

  test.each([
    ['the size of its siblings', [{ ...cut(NAMES.own(2), [600], [450])[0] }], {}, [600, 450]],
    ['the given pixel size', cut(NAMES.own(2), [800], [600]), { pixelSize: { value: 0.5 } }, [800, 600]],
    ["the tile's size, if there are no images", [], { grid: grid(2) }, [400, 300]],
  ])('a cell with no image takes %s', (_, pieces, settings, size) => {
    const { pixels } = identified([400, 300], pieces, { all: true, ...settings }).layers[0].cells[3];
    expect([pixels.width, pixels.height]).toEqual(size);
  });
});
