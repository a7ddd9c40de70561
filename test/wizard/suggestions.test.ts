import { expect, test } from 'vitest';
import { comparisonRemarks, originRemarks } from '../../src/wizard/review/grid/tile-remarks.ts';
import { pixelPreview, unusualPixelSize } from '../../src/wizard/steps/pixel-preview.ts';
import { reasonForSize, suggestBase, suggestGrid, suggestPixelSize } from '../../src/wizard/steps/suggest.ts';
import { shown } from '../support/lines.ts';
import { Scene } from '../support/scene.ts';

const state = { size: { width: 120, height: 40 } };
const affineOf = (pixel) => ({ corner: { x: 0, y: 0 }, across: { x: pixel, y: 0 }, down: { x: 0, y: -pixel } });
const GRID = { columns: 4, rows: 4 };

/** A layer whose cells are 40 m square, with pixels of this size. */
function layerOf(pixel, more = {}) {
  const window = { x: 0, y: 0, width: 100, height: 100 };
  const pixels = { width: 40 / pixel, height: 40 / pixel };
  return { grid: GRID, cells: [{ affine: affineOf(pixel), window, pixels, findings: [], ...more }] };
}

/** The plan of a tile with pixels of 0.4 m. */
const tileOf = (...layers) => ({ base: { tile: { affine: affineOf(0.4) }, crs: { unit: 'm' } }, layers });
const WITH_IMAGE = { hasImage: true, header: { width: 400, height: 400 }, image: 'a.jpg' };

test.each([
  ['both neighbours, to the right and below', ['B-1', 'A-2', 'B-2', 'C-2', 'B-3'], 'B-2'],
  ['neighbours on other sides', ['B-1', 'A-2', 'B-2'], 'B-2'],
  ['no neighbour below', ['A-1', 'B-1'], 'A-1'],
])('the suggested base, where the best tile has %s', (_, tiles, expected) => {
  expect(suggestBase(new Scene(tiles).folder, [], false).tile.stem).toBe(expected);
});

test('a tile with waiting segments is suggested first, except for a cut', () => {
  const { folder } = new Scene();
  const waiting = folder.tiles.filter(({ stem }) => stem === 'D-2');
  expect([false, true].map((isCutting) => suggestBase(folder, waiting, isCutting).tile.stem)).toEqual(['D-2', 'A-1']);
});

test.each([
  [{ from: 'right', tile: {} }, /directly right of the base/],
  [{ from: 'left', tile: {} }, /no tile lies right of the base/],
  [{ from: 'image' }, /the size of an image/],
  [{ from: 'segments' }, /the segments, since/],
])('a width from %j is given its own reason', (source, reason) => {
  expect(reasonForSize('across', { source })).toMatch(reason);
});

test('Enter fixes the suggested grid only if it is the usual one or the names state it', () => {
  const layers = [{ grid: GRID, cells: [{ hasImage: true }, { hasImage: false }] }];
  const suggest = (namesHaveGrid, ...kinds) =>
    suggestGrid({ layers, notes: kinds.map((kind) => ({ kind })) }, namesHaveGrid);
  expect(suggest(true)).toEqual({ text: '4', grid: GRID, reason: 'Suggested by the names of 1 segment image.' });
  expect(suggest(false)).toEqual({ text: '4', reason: 'Worked out from 1 segment image.' });
  expect(suggest(true, 'divisor-guessed')).toEqual({ text: '4', reason: expect.stringMatching(/^A guess/) });
  expect(suggest(false, 'no-images').grid).toEqual(GRID);
});

test('layers with different grids are all written, unless one grid is typed', () => {
  const layers = [4, 2, 4].map((side) => ({ grid: { columns: side, rows: side }, cells: [] }));
  expect(suggestGrid({ layers, notes: [] }, true)).toEqual({
    text: 'all',
    reason: expect.stringContaining('use 4 and 2.'),
  });
});

test.each(
  [
    [[layerOf(0.1)], '0.1', 'Suggested: the tile’s pixel size, 0.4 m ÷ 4.'],
    [[layerOf(0.1, WITH_IMAGE), layerOf(0.1)], '0.1', 'Measured from the segment images.'],
    [
      [layerOf(0.1), layerOf(0.2)],
      'measured',
      'Each layer has its own: 0.1 and 0.2. One that you type applies to all.',
    ],
  ].map(([layers, text, reason]) => [reason, text, layers]),
)('the pixel size opens with "%s"', (reason, text, layers) => {
  expect(suggestPixelSize(tileOf(...layers))).toEqual({ text, reason });
});

test('a pixel size is unusual if it is 0.1% off, and neither an image nor a cut confirms it', () => {
  const warning = (pixel, cell = {}, plan = {}) => unusualPixelSize({ ...tileOf(), ...plan }, layerOf(pixel, cell));
  expect(warning(1)).toBe(
    'No image confirms a pixel size of 1 m; the usual one is 0.1 m. That is the tile’s 0.4 m ÷ 4.',
  );
  expect([0.0998, 0.09995, 0.10005, 0.1002].map((pixel) => Boolean(warning(pixel)))).toEqual([
    true,
    false,
    false,
    true,
  ]);
  expect([warning(1, WITH_IMAGE), warning(1, {}, { cut: {} })]).toEqual([undefined, undefined]);
});

const preview = (layer, width = 120) =>
  pixelPreview({ size: { width } }, tileOf(layer)).map((block) => shown(block.draw(9)));

test('the rulers mark four pixels of a segment to each of the tile, and need a wide window', () => {
  expect(preview(layerOf(0.1))[0]).toEqual([
    `  Tile     ${`|${'-'.repeat(23)}`.repeat(2)}|  0.4 m`,
    `  Segment  ${'|-----'.repeat(8)}|  0.1 m`,
  ]);
  expect([67, 66].map((width) => preview(layerOf(0.1), width)[0].length)).toEqual([2, 0]);
});

test.each([
  [0.1, '400 × 400 pixels, 4× finer than the tile'],
  [0.4, '100 × 100 pixels, as fine as the tile'],
  [1, '40 × 40 pixels, 2.5× coarser than the tile'],
])('a pixel of %d m makes each segment %s', (pixel, expected) => {
  expect(preview(layerOf(pixel))[1]).toEqual([`  Each segment is ${expected}.`]);
});

test('the preview says whether the images fit the pixel size, and which size would', () => {
  expect(preview(layerOf(0.1))[2]).toEqual([]);
  expect(preview(layerOf(0.1, WITH_IMAGE))[2]).toEqual(['✓ That fits the segment images.']);
  expect(preview(layerOf(1, { ...WITH_IMAGE, findings: [{ kind: 'misfit' }] }))[2]).toEqual([
    '! But a.jpg is 400 × 400 pixels, which needs 0.1 m.',
  ]);
});

test.each([
  [[], []],
  [['matches', 'elsewhere'], []],
  [['matches'], ['✓ The segment shows the part of the tile that it should.']],
  [['matches', 'matches'], ['✓ All 2 segments show the part of the tile that they should.']],
  [['matches', 'unknown', 'unknown'], ['✓ 1 of 3 segments match the tile. Their names alone place the others (?).']],
  [['unknown'], ['• The segments do not resemble the tile, so their names alone place them.']],
])('the review sums up the comparisons %j over all layers', (matches, expected) => {
  const tile = tileOf(...matches.map((match) => layerOf(0.1, { match })));
  expect(shown(comparisonRemarks(state, tile).flatMap(({ full }) => full))).toEqual(expected);
});

test('the review offers the other origin only if it would move the segments', () => {
  const offer = (origin, pixel) =>
    shown(originRemarks(state, { ...tileOf(), choices: { origin } }, layerOf(pixel)).flatMap(({ full }) => full));
  expect(offer('exact', 0.1)).toEqual([expect.stringContaining('Press o (0.15 m apart)')]);
  expect(offer('legacy', 0.1)).toEqual([expect.stringContaining('Press o for exact (0.15 m apart)')]);
  expect(offer('exact', 0.4)).toEqual([]);
});
