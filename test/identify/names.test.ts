import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePixelSize } from '../../src/commands/typed-values.ts';
import { InputError } from '../../src/common/errors.ts';
import { DiskDirectory } from '../../src/disk/disk-directory.ts';
import { readFolder } from '../../src/folder/folder.ts';
import { squareGrid } from '../../src/geo/layout.ts';
import { layerOfMosaic, readSegmentName } from '../../src/names/names.ts';
import { parsePattern } from '../../src/names/schemes/pattern.ts';

const folderOf = (names, pattern?) =>
  readFolder(new DiskDirectory('.', names), undefined, pattern && parsePattern(pattern));
const tileNames = (folder) => folder.tiles.map(({ name }) => name);

test.each([
  [
    '92XJ7-92MKF',
    'K1977full-92XJ7x4.3-92MKFx4.2.jpg',
    undefined,
    { prefix: 'K1977full-', grid: squareGrid(4), col: 3, row: 2 },
  ],
  [
    'Timbuctoo-930W8-92NN9',
    'a-b-930w8X5.5-92nn9X5.1.JPEG',
    undefined,
    { prefix: 'a-b-', grid: squareGrid(5), col: 5, row: 1 },
  ],
  [
    '930W8-92NN9',
    'T1942-930W8x2-92NN9x2.jpg',
    undefined,
    { prefix: 'T1942-', grid: squareGrid(1), scale: 2, col: 1, row: 1 },
  ],
  ['BQ31_1000_0101', 'BQ31_1000_0101_x4_c3_r2.png', undefined, { prefix: '', grid: squareGrid(4), col: 3, row: 2 }],
  ['Ōtāhuhu [1]', 'old (a)-O\u0304ta\u0304huhu [1]_x2_c1_r2.tif', undefined, { prefix: 'old (a)-', col: 1, row: 2 }],
  ['city_0_0', 'city_0_0_02_03.tif', '{base}_{row}_{col}', { prefix: '', col: 3, row: 2, grid: undefined }],
  [
    'A-1',
    'K-part(A-1)n3r0c2.jpg',
    'part({base})n{n}r{row0}c{col0}',
    { prefix: 'K-', grid: squareGrid(3), col: 3, row: 1 },
  ],
])('the tile %s has the segment %s', (tile, image, pattern, expected) => {
  const folder = folderOf([`${tile}.jgw`, image], pattern);
  const images = folder
    .imagesOf(folder.tiles[0])
    .map((each) => ({ ...each, ...each.scheme.orders[0].at(each.numbers, 1) }));
  expect(images).toMatchObject([expected]);
});

test('tile 2-3 does not claim the segments of 12-3', () => {
  const folder = folderOf(['2-3.jgw', 'K-12x4.1-3x4.1.jpg']);
  expect(folder.imagesOf(folder.tiles[0])).toEqual([]);
  expect(folder.orphans).toMatchObject([{ file: 'K-12x4.1-3x4.1.jpg' }]);
});

test("segments' own world files are not tiles, and tiles sort naturally", () => {
  const names = ['t10-1.jgw', 't2-1.JGW', 'Kx4.1-9x4.1.jgw', 'b_x4_c1_r1.pgw', 'K-t2x2-1x2.jgw', 't2-1_1_1.wld'];
  expect(tileNames(folderOf(names, '{base}_{row}_{col}'))).toEqual(['t2-1', 't10-1']);
});

test('a real tile may look like a whole-tile export', () => {
  const folder = folderOf(['930X2-92NX2.jgw', '930X2-92NX2.jpg']);
  expect([tileNames(folder), folder.orphans]).toEqual([['930X2-92NX2'], []]);
});

test("a tile's world file is the one GDAL would try first", () => {
  expect(folderOf(['a.wld', 'a.jpgw', 'a.jpw', 'a.JPG']).tiles).toMatchObject([{ file: 'a.jpgw', image: 'a.JPG' }]);
  expect(folderOf(['a.wld', 'a.jgw', 'a.tiff']).tiles).toMatchObject([{ file: 'a.wld', image: 'a.tiff' }]);
  expect(tileNames(folderOf(['a.jgw', 'a.jpg', 'a.pgw', 'a.png']))).toEqual(['a.jgw', 'a.pgw']);
});

test.each(['Ax4.5-1x4.1', 'Ax4.0-1x4.1', 'Ax5.1-1x4.5', 'Ax101.1-1x101.1'])('%s names no cell', (stem) => {
  expect(folderOf(['A-1.jgw', `${stem}.jpg`]).orphans[0].name.flaw).toBeTypeOf('string');
});

test.each(['{base}_{row}', '{base}{row}_{col}', '{base}_{row}_{col}_{x}', '../{base}_{row}_{col}'])(
  'refuses the pattern %s',
  (text) => {
    expect(() => parsePattern(text)).toThrow(InputError);
  },
);

test.each([
  ['K1977', 'K1977'],
  ['K1977-A-1', 'K1977'],
  ['K1977-Ax4-1x4', 'K1977'],
  ['A-1', ''],
])('the mosaic %s is layer "%s"', (stem, layer) => {
  expect(layerOfMosaic(stem, 'Town-A-1')).toBe(layer);
});

test.each([
  ['0,1', 0.1],
  ['0.1m', 0.1],
  ['10 cm', 0.1],
  ['.5', 0.5],
  ['1e-6', 0.000001],
])('the pixel size %s is read as %d', (text, value) => {
  expect(parsePixelSize(text).value).toBe(value);
});

test('any name and pattern give whole numbers or one of our errors', () => {
  const unit = fc.constantFrom(
    ...'x.-_cr0149A(\\[$\n😀',
    'x4.',
    '_x4_c',
    '_r',
    '{base}',
    '{row}',
    '{col0}',
    '{n}',
    '{col:2}',
  );
  const text = fc.string({ unit, maxLength: 14 });
  const template = fc.oneof(
    text,
    fc.tuple(text, text).map(([a, b]) => `${a}{base}_{row}${b}-{col}`),
  );
  const stem = fc.oneof(
    text,
    text.map((t) => `${t}x4.1-${t}x4.2`),
    text.map((t) => `${t}_1-2`),
  );
  let parsedCount = 0;
  const property = fc.property(stem, template, (name, source) => {
    try {
      const found = readSegmentName(name, parsePattern(source));
      parsedCount += found.length;
      return found.every(({ numbers, grid }) => [...numbers, grid?.columns ?? 1].every(Number.isSafeInteger));
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { numRuns: 10_000 });
  expect(parsedCount).toBeGreaterThan(100);
});
