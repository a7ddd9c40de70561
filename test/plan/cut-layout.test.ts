// The arithmetic of a cut: the cells, the pixels that each one gets, and the part of the source that fills it.
import { describe, expect, test } from 'vitest';
import { DEFAULT_CUT } from '../../src/choices/choices.ts';
import { extendedLayout, overhangIn } from '../../src/plan/cut/cut-beyond.ts';
import { cutLayout } from '../../src/plan/cut/cut-layout.ts';
import { planCutRequest } from '../../src/plan/cut/cut-requests.ts';
import { at, kinds, SETTINGS } from '../support/scene.ts';
import { sceneWith } from '../support/tile-folder.ts';

const size = (width, height = width) => ({ width, height });
const grid = (columns, rows = columns) => ({ columns, rows });
const rectangle = (x, y, width, height) => ({ x, y, width, height });
const rounded = (value) => Number(value.toFixed(4)) + 0;
const numbersIn = ({ x, y, width, height }) => [x, y, width, height].map(rounded);
const stripsText = (strips) => strips.map(({ start, length }) => `${rounded(start)}+${rounded(length)}`).join(' ');

/** A tile of 120×90 pixels, each 2 map units wide. */
const BASE = { tile: { name: 'A-1', affine: at(0, 0) }, size: size(120, 90) };

describe('the cells of a tile', () => {
  test.each([
    ['a square grid', [size(240, 180), grid(3)], '0+40 40+40 80+40', '0+30 30+30 60+30', size(80, 60)],
    ['a grid that divides the pixels', [size(120, 90), grid(2, 3)], '0+60 60+60', '0+30 30+30 60+30', size(60, 30)],
    ['rows that do not divide', [size(120, 90), grid(2, 4)], '0+60 60+60', '0+23 23+23 46+23 69+21', size(60, 21)],
    [
      'columns that do not divide',
      [size(120, 90), grid(7, 1)],
      '0+18 18+18 36+18 54+18 72+18 90+18 108+12',
      '0+90',
      size(12, 90),
    ],
    ['a grid with overlap', [size(120, 90), grid(2), undefined, 10], '0+65 55+65', '0+50 40+50', size(65, 50)],
    ['a piece size, at ×2', [size(240, 180), grid(4), size(100, 120)], '0+50 50+50 100+20', '0+60 60+30', size(40, 60)],
    [
      'a piece size with half of it overlapping',
      [size(120, 90), grid(4), size(80, 60), 30],
      '0+80 50+70',
      '0+60 30+60',
      size(70, 60),
    ],
    ['a tile that shrinks to under a pixel', [size(0.3, 0.2), grid(4), size(8)], '0+120', '0+90', size(1)],
  ])('%s', (_, args, columns, rows, lastPixels) => {
    const { layout, pixelsAt, notes } = cutLayout(BASE, ...args);
    expect([stripsText(layout.columns), stripsText(layout.rows)]).toEqual([columns, rows]);
    expect(pixelsAt({ col: layout.columns.length, row: layout.rows.length })).toEqual(lastPixels);
    expect(notes).toEqual([]);
  });

  // The tile covers 240×180 map units.
  test.each([
    [size(120, 90), 4, size(30, 23), /30×23.* 2 units by 1\.956/],
    [size(122, 96), 4, size(31, 24), /31×24.* 1\.935.* by 1\.875/],
    [size(121, 91), 4, size(30, 23), /30×23.* 2 units by 1\.956/],
  ])('equal cells of %j pixels ÷ %i are rounded, and the true pixel size is given', (total, divisor, pixels, text) => {
    const { pixelsAt, notes } = cutLayout(BASE, total, grid(divisor));
    expect([pixelsAt({ col: 1, row: 1 }), kinds(notes)]).toEqual([pixels, ['rounded']]);
    expect(notes[0].message).toMatch(text);
  });

  test('an overlap of more than half the shorter side is refused', () => {
    expect(() => cutLayout(BASE, size(120, 90), grid(4), size(80, 60), 31)).toThrow(/80×60.*31/);
  });

  // 100 pieces of 12 that share 2 cover 1,002 pixels.
  test.each([
    [size(1002, 20), size(1003, 20), 'columns'],
    [size(20, 1002), size(20, 1003), 'rows'],
  ])('%j pixels make 100 strips, and %j too many', (most, tooMany, axis) => {
    expect(cutLayout(BASE, most, grid(4), size(12), 2).layout[axis]).toHaveLength(100);
    expect(() => cutLayout(BASE, tooMany, grid(4), size(12), 2)).toThrow(/100 columns or rows/);
  });
});

describe('the part of the source that fills each cell', () => {
  function cutOf(scene, settings, cut = {}, from = { name: 'A-1.jpg' }) {
    const { folder } = scene;
    const choices = { ...SETTINGS, base: folder.tileNamed('A-1'), ...settings };
    return planCutRequest(folder, { ...DEFAULT_CUT, ...cut }, { choices, from: { dir: folder.dir, ...from } });
  }
  const tile = () => sceneWith({ 'A-1': [0, 0, 120, 90] });
  const exportAt = (affine) => ({ name: 'K.png', layer: 'K', placement: { affine, notes: [] } });

  test.each([
    ['is enlarged by its divisor', { grid: grid(3) }, {}, size(120, 90), [80, 60, 40, 30]],
    ['takes a given pixel size', { grid: grid(3), pixelSize: { value: 4 } }, {}, size(20, 15), [80, 60, 40, 30]],
    ['keeps its scale when given a piece size', {}, { size: size(50) }, size(20, 40), [100, 50, 20, 40]],
  ])("a tile's own image %s", (_, settings, cut, pixels, window) => {
    const last = cutOf(tile(), settings, cut).cut.pieces.at(-1);
    expect([last.pixels, numbersIn(last.window)]).toEqual([pixels, window]);
  });

  // The export has 2 pixels to each of the tile's, and covers columns 50 to 110 and rows 10 to 40 of the tile.
  test('an export fills only the part of each cell that it reaches', () => {
    const plan = cutOf(tile().picture('K.png', 120, 60), { grid: grid(2) }, {}, exportAt(at(50, 10, 2)));
    expect(plan.cut.pieces.map((piece) => [piece.pixels, numbersIn(piece.covered), numbersIn(piece.window)])).toEqual([
      [size(120, 90), [100, 20, 20, 60], [0, 0, 20, 60]],
      [size(120, 90), [0, 20, 100, 60], [20, 0, 100, 60]],
    ]);
    expect(plan.layers[0].cells.map(({ state }) => state)).toEqual(['new', 'new', 'no-image', 'no-image']);
    expect(kinds(plan.notices)).toContain('alpha-lost');
  });

  test.each([
    [0.0009, 0],
    [0.0015, 0.0015],
  ])('an export that is %d of a pixel off the tile is taken to be %d off', (shift, x) => {
    const plan = cutOf(tile().picture('K.png', 120, 90), { grid: grid(1) }, {}, exportAt(at(shift, 0)));
    expect(rounded(plan.picture.x)).toBe(x);
  });

  test.each([
    ['a pixel a side', { pixelSize: { value: 180 } }, 'jpg', undefined],
    ['under a pixel high', { pixelSize: { value: 400 } }, 'jpg', /under a pixel/],
    ['1.9 GB of pixels', { pixelSize: { value: 240 / 29_000 } }, 'png', undefined],
    ['2.02 GB of pixels', { pixelSize: { value: 240 / 30_000 } }, 'png', /30,?000×22,?500.*2\.0 GB/],
  ])('a segment of %s', (_, settings, format, refusal) => {
    const plan = () => cutOf(tile(), { grid: grid(1), ...settings }, { format });
    if (refusal) expect(plan).toThrow(refusal);
    else expect(plan().cut.pieces).toHaveLength(1);
  });

  test('a JPEG segment may be 65,500 pixels wide, and a PNG wider', () => {
    const plan = (width, format) => cutOf(sceneWith({ 'A-1': [0, 0, width, 10] }), { grid: grid(1) }, { format });
    expect(plan(65_500, 'jpg').cut.pieces[0].pixels).toEqual(size(65_500, 10));
    expect(plan(65_501, 'png').cut.pieces[0].pixels).toEqual(size(65_501, 10));
    expect(() => plan(65_501, 'jpg')).toThrow(/65,?501/);
  });
});

describe('beyond the tiles', () => {
  const beyond = { tiles: [rectangle(0, 0, 100, 100)] };
  const cell = rectangle(100, 0, 100, 100);

  // The margin is 16 of the picture's pixels, and at least 2 of the tile's.
  test.each([
    [1, [[116, 0, 34, 100]]],
    [4, [[416, 0, 184, 400]]],
    [16, [[1632, 0, 768, 1600]]],
    [0.25, []],
  ])('a picture at ×%d is looked at outside a margin around the tiles', (scale, parts) => {
    const overhang = overhangIn(cell, beyond, rectangle(0, 0, 150, 100), size(150 * scale, 100 * scale));
    expect(overhang.map(numbersIn)).toEqual(parts);
  });

  test('the overhang is measured from the corner of the picture', () => {
    expect(overhangIn(cell, beyond, rectangle(60, 20, 90, 50), size(180, 100)).map(numbersIn)).toEqual([
      [96, 0, 84, 100],
    ]);
    expect(overhangIn(cell, beyond, rectangle(0, 0, 100, 100), size(100))).toEqual([]);
  });

  test.each([
    [rectangle(-10, 90, 130, 90), '-120+50 -70+50 -20+20 0+50 50+50 100+20', '90+50 140+40', { col: -2, row: 3 }],
    [rectangle(-1e-5, -1e-5, 120.00002, 90.00002), '0+50 50+50 100+20', '0+50 50+40', { col: 1, row: 1 }],
  ])("the tile's cells are repeated over %j", (picture, columns, rows, first) => {
    const wider = extendedLayout(cutLayout(BASE, BASE.size, grid(4), size(50)), BASE.size, picture);
    expect([stripsText(wider.layout.columns), stripsText(wider.layout.rows)]).toEqual([columns, rows]);
    expect(wider.first).toEqual(first);
    expect([wider.pixelsAt({ col: 6, row: 3 }), wider.pixelsAt({ col: 4, row: 4 })]).toEqual([
      size(20, 50),
      size(50, 40),
    ]);
  });
});
