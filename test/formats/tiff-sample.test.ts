import { expect, test } from 'vitest';
import { TAG } from '../../src/formats/headers/tiff-directory.ts';
import { sampleBand } from '../../src/formats/headers/tiff-sample.ts';

/** The rows sampled from an uncompressed TIFF of one strip. All three places fall in that strip, so one is returned. */
function sampled(bytes, fields, band = 0, isLittleEndian = true) {
  const all = { bits: 8, height: 1, stripOffsets: 0, stripBytes: bytes.length, ...fields };
  const byTag = new Map(Object.entries(all).map(([name, value]) => [TAG[name], [value].flat()]));
  const tags = {
    isLittleEndian,
    has: (tag) => byTag.has(tag),
    values: (tag) => byTag.get(tag) ?? [],
    first: (tag, otherwise) => byTag.get(tag)?.[0] ?? otherwise,
  };
  const rows = sampleBand((offset, length) => Buffer.from(bytes).subarray(offset, offset + length), tags, band);
  return rows?.slice(0, rows.length / 3);
}

test.each([
  ['the first of two bands', [1, 2, 3, 4], { width: 2, samples: 2 }, 0, [[1, 3]]],
  ['the last band, to the last byte', [1, 2, 3, 4], { width: 2, samples: 2 }, 1, [[2, 4]]],
  [
    'a band that is stored apart',
    [1, 2, 3, 4],
    { width: 2, samples: 2, planar: 2, stripOffsets: [0, 2], stripBytes: [2, 2] },
    1,
    [[3, 4]],
  ],
  [
    'differences that wrap round',
    [200, 100, 5, 1],
    { width: 2, height: 2, predictor: 2 },
    0,
    [
      [200, 44],
      [5, 6],
    ],
  ],
  ['a strip that is cut short', [1, 2, 3], { width: 2, height: 3 }, 0, [[1, 2], [3]]],
  ['half of a 16-bit sample', [1, 0, 2], { width: 2, bits: 16 }, 0, [[1]]],
  ['an empty strip', [], { width: 2 }, 0, []],
  ['samples of 32 bits', [1, 2, 3, 4], { width: 1, bits: 32 }, 0, undefined],
  ['damaged Deflate data', [1, 2, 3, 4], { width: 2, compression: 8 }, 0, undefined],
])('sampling copes with %s', (_, bytes, fields, band, expected) => {
  expect(sampled(bytes, fields, band)).toEqual(expected);
});

test('16-bit samples are read in the byte order of the file', () => {
  expect([true, false].map((isLittle) => sampled([1, 2], { width: 1, bits: 16 }, 0, isLittle))).toEqual([
    [[513]],
    [[258]],
  ]);
});

test('eight rows are taken, evenly spaced down a strip', () => {
  const rowNumbers = Array.from({ length: 16 }, (_, row) => row);
  expect(sampled(rowNumbers, { width: 1, height: 16 }).flat()).toEqual([0, 2, 4, 6, 8, 10, 12, 14]);
});
