// The findings for a segment whose pixels have been compared with its tile, and for flaws in its image.
import { describe, expect, test } from 'vitest';
import { imageFindings } from '../../src/identify/image-findings.ts';
import { cellsToCompare, piecesToMatch } from '../../src/identify/questions.ts';
import { at, baseIn, kinds, SETTINGS } from '../support/scene.ts';
import { planFor, sceneWith } from '../support/tile-folder.ts';

// The segment is the top-right quarter of A-1, 200 tile pixels a side, so it may be 20 pixels out.
const IMAGE = 'K-Ax2.2-1x2.1.jpg';
const withSegment = (side = 400) =>
  sceneWith({ 'A-1': [0, 0, 400, 400], 'B-1': [400, 0, 400, 400] }).picture(IMAGE, side);
const cellIn = (scene) => planFor(scene).layers[0].cells[1];
const matchedAt = (affine, near?, side?) => cellIn(withSegment(side).found(IMAGE, affine, { near }, 'asPiece'));

describe('a segment whose pixels were found', () => {
  test.each([
    ['in its cell', at(200, 0, 2), undefined, 400],
    ['20 pixels from its cell', at(200, 20, 2), undefined, 400],
    ['to cover 2 pixels less than its cell', at(200, 0, 400 / 198.01), undefined, 400],
    ['to cover 2 of its own coarse pixels less', at(200, 0, 50 / 192.1), undefined, 50],
    ['roughly, and 10 pixels smaller', at(200, 0, 400 / 190), 5, 400],
  ])('%s matches', (_, affine, near, side) => {
    expect(matchedAt(affine, near, side)).toMatchObject({ match: 'matches', findings: [] });
  });

  test.each([
    ['to cover 3 pixels less than its cell', at(200, 0, 400 / 197), undefined, /×2\.03.*×2\b/],
    ['to be 3 pixels too low', { ...at(200, 0, 2), down: { x: 0, y: -0.985 } }, undefined, /stretched/],
    ['in another cell', at(0, 200, 2), undefined, /K-Ax2\.1-1x2\.2\.jpg/],
    ['in another cell, a little smaller', at(0, 200, 400 / 197), undefined, /K-Ax2\.1-1x2\.2\.jpg/],
    ['roughly in another cell', at(15, 185, 2), 5, /K-Ax2\.1-1x2\.2\.jpg/],
    ['in a cell of the next tile', at(600, 200, 2), undefined, /K-Bx2\.2-1x2\.2\.jpg/],
    ['between cells', at(170, 40, 2), undefined, / 100 units/],
  ])('%s is reported', (_, affine, near, message) => {
    const { match, findings } = matchedAt(affine, near);
    expect([match, kinds(findings)]).toEqual(['elsewhere', ['wrong-cell']]);
    expect(findings[0].message).toMatch(message);
  });

  test('only roughly, and in no cell, is not judged', () => {
    expect(matchedAt(at(170, 40, 2), 5)).toMatchObject({ match: 'unknown', findings: [] });
  });
});

describe('a comparison of a segment with its cell', () => {
  function comparedAs(inCell) {
    const scene = withSegment();
    scene.searchResults.set(scene.pathOf(IMAGE), { inCell });
    const { match, findings } = cellIn(scene);
    return [match, kinds(findings)];
  }

  test.each([
    ['that found it there is a match', { scale: '2.00', found: { affine: at(200, 0, 2) } }, ['matches', []]],
    ['that found nothing is unknown', { scale: '2.00' }, ['unknown', []]],
    [
      'that could not decode it reports the damage',
      { scale: '2.00', damage: 'It is damaged.' },
      ['unknown', ['undecodable']],
    ],
    ['that was made at another scale does not count', { scale: '4.00', damage: 'Damaged.' }, [undefined, []]],
  ])('%s', (_, inCell, expected) => {
    expect(comparedAs(inCell)).toEqual(expected);
  });

  test('is requested for each image that has not been found already', () => {
    const queriesFor = (scene) => {
      const { base, layers } = planFor(scene);
      return cellsToCompare(scene.folder, base, layers[0].cells);
    };
    const { tiles, queries } = queriesFor(withSegment());
    expect(tiles).toHaveLength(2);
    expect(queries).toMatchObject([{ scale: '2.00', cell: at(200, 0, 2), raster: { source: IMAGE } }]);
    expect(queriesFor(withSegment().found(IMAGE, at(200, 0, 2), {}, 'asPiece')).queries).toEqual([]);
  });
});

test("another program's pieces are searched for only if the tile has an image", () => {
  const request = (tiles) => {
    const { folder } = sceneWith(tiles).picture('A-1-0-1.jpg', 200).picture('A-1-1-0.jpg', 200);
    return piecesToMatch(folder, baseIn(folder, 'A-1'), SETTINGS);
  };
  expect(request({ 'A-1': [0, 0, 400, 400] }).queries).toHaveLength(2);
  expect(request({ 'A-1': [0, 0], 'B-1': [400, 0], 'A-2': [0, 400] })).toBeUndefined();
});

// libjpeg needs 2 bytes a sample, and 100 MiB is 52,428,800 samples.
test.each([
  [{ width: 10_240, height: 5120, bands: 1, progressive: true }, ['progressive']],
  [{ width: 10_240, height: 5119, bands: 1, progressive: true }, []],
  [{ width: 4200, height: 4200, bands: 3, progressive: true }, ['progressive']],
  [{ width: 20_000, height: 20_000, bands: 3 }, []],
])('a JPEG of %j gets the notices %j', (header, expected) => {
  expect(kinds(imageFindings(IMAGE, header))).toEqual(expected);
});
