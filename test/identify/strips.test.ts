// How pieces of known sizes can lie along one axis of their tile.
import { expect, test } from 'vitest';
import { axisFits, suggestedOverlaps } from '../../src/identify/strips.ts';

const MISSING = undefined;

/** Each way as text: `start+length` for every strip, then whether it falls short of the tile's edge or is padded. */
function waysFor({ overlap = 0, ...facts }) {
  return axisFits({ starts: [], ...facts }, overlap).map(({ strips, reachesEdge, padded }) => {
    const words = strips.map(({ start, length }) => `${start}+${length}`);
    if (!reachesEdge) words.push('partial');
    if (padded) words.push('padded');
    return words.join(' ');
  });
}

test.each([
  ['any sizes that add up', { sizes: [10, 50, 40], total: 100 }, ['0+10 10+50 60+40']],
  ['sizes that add up once they overlap', { sizes: [20, 50, 40], total: 100, overlap: 5 }, ['0+20 15+50 60+40']],
  ['a piece that lies wholly in the overlap', { sizes: [100, 5], total: 100, overlap: 5 }, []],
  ['sizes that add up in the wrong number of parts', { sizes: [10, 50, 40], total: 100, parts: 4 }, []],
  ['a missing middle piece', { sizes: [40, MISSING, 20], total: 100 }, ['0+40 40+40 80+20']],
  ['only the first piece', { sizes: [40], total: 100 }, ['0+40 40+40 80+20 partial']],
  ['only the first piece, with overlap', { sizes: [40], total: 100, overlap: 10 }, ['0+40 30+40 60+40 partial']],
  [
    'only the last piece, with a position',
    { sizes: [MISSING, MISSING, 20], starts: [MISSING, MISSING, 80], total: 100, parts: 3 },
    ['0+40 40+40 80+20'],
  ],
  [
    'only the last piece, with a position and overlap',
    { sizes: [MISSING, MISSING, 30], starts: [MISSING, MISSING, 70], total: 100, parts: 3, overlap: 5 },
    ['0+40 35+40 70+30'],
  ],
  ['a padded last piece', { sizes: [40, 40, 40], total: 100 }, ['0+40 40+40 80+40 padded']],
  ['more pieces than the tile holds', { sizes: [40, 40, 40, 40], total: 100 }, []],
  ['a short first piece', { sizes: [20, 40], total: 100 }, []],
  [
    'a short first piece, numbered from the far end',
    { sizes: [20, 40], total: 100, numberedFromEnd: true },
    ['0+20 20+40 60+40 partial'],
  ],
  ['pieces that would need over 100 strips', { sizes: [2], total: 202 }, []],
  ['pieces no larger than their overlap', { sizes: [10], total: 100, overlap: 10 }, []],
  [
    'equal parts that were rounded down',
    { sizes: [120, 121], total: 483, parts: 4 },
    ['0+120 120+121 241+121 362+121 partial'],
  ],
  [
    'rounded parts with positions',
    { sizes: [MISSING, 120, MISSING, MISSING], starts: [MISSING, 121], total: 483, parts: 4 },
    ['0+121 121+120 241+121 362+121'],
  ],
  [
    'parts that are too far out to have been rounded',
    { sizes: [MISSING, 118], starts: [MISSING, 123], total: 483, parts: 4 },
    [],
  ],
  [
    'parts that fit only one way of rounding',
    { sizes: [MISSING, 120], total: 482, parts: 4 },
    ['0+121 121+120 241+121 362+120 partial'],
  ],
])('the ways to lay out %s', (_, facts, ways) => {
  expect(waysFor(facts)).toEqual(ways);
});

test.each([
  ['the pixels to spare', { sizes: [144, 144, 144], total: 400 }, [16]],
  ['a position', { sizes: [MISSING, MISSING, 144], starts: [MISSING, MISSING, 256], total: 999 }, [16]],
  ['half a piece, at most', { sizes: [40, 40], total: 60 }, [20]],
  ['nothing, if it is more than half a piece', { sizes: [40, 40], total: 59 }, []],
  ['nothing, if it is not whole', { sizes: [144, 144, 144], total: 401 }, []],
  ['nothing, if the pieces just add up', { sizes: [50, 50], starts: [0, 50], total: 100 }, []],
])('the overlap comes from %s', (_, facts, overlaps) => {
  expect(suggestedOverlaps({ starts: [], ...facts })).toEqual(overlaps);
});
