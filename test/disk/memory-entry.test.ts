import { expect, test } from 'vitest';
import { entryText, parseEntry } from '../../src/formats/memory-entry.ts';

const STATE = { bytes: 0, hash: 'a' };
const STORED = {
  version: 1,
  did: 'cut',
  file: 'K.jpg',
  width: 1,
  height: 2 ** 31,
  ground: [1000, 2, 0, 5000, 0, -2],
  fingerprint: { ...STATE, stamp: '1 2 3', whole: 'b' },
  files: [{ name: 'K1.jpg', kind: 'image', after: STATE, before: STATE }],
  write: '2020-01-01T00:00:00.000Z',
  search: { key: 'c', near: 0.5, showsTile: true, turn: 2, repeats: false },
  how: { origin: 'exact', layer: 'K', grid: { columns: 100, rows: 100 }, quality: 100, sidecars: true },
};
const parsed = (change) => parseEntry(JSON.stringify({ ...STORED, ...change }));

test('an entry is parsed in full, and serialises back to the same JSON', () => {
  const geoTransform = { corner: { x: 1000, y: 5000 }, across: { x: 2, y: 0 }, down: { x: 0, y: -2 } };
  // The stored format calls the geoTransform `ground`.
  expect(parsed({})).toEqual({ ...STORED, ground: undefined, geoTransform });
  expect(JSON.parse(entryText(parsed({})))).toEqual(STORED);
});

test.each([
  ['placed', 1, false],
  ['cut', 1, false],
  ['canvas', 1, false],
  ['searched', 1, true],
  ['left-out', 2, true],
])('a %s entry is valid only as version %i, and may lack a geoTransform: %s', (did, version, mayLack) => {
  expect(JSON.parse(entryText({ did }))).toEqual({ did, version });
  expect([1, 2, 3].filter((each) => parsed({ did, version: each }))).toEqual([version]);
  expect(parsed({ did, version, ground: undefined }) !== undefined).toBe(mayLack);
});

test.each([{ how: { layer: '' } }, { how: undefined }, { files: [] }, { width: 2 ** 31 }, { later: 'a new field' }])(
  'an entry with %j is valid',
  (change) => {
    expect(parsed(change)).toMatchObject({ file: 'K.jpg' });
  },
);

test.each([
  { did: 'moved' },
  { file: 'a/K.jpg' },
  { file: 7 },
  { width: 0 },
  { width: 1.5 },
  { width: 2 ** 31 + 1 },
  { height: 2 ** 31 + 1 },
  { ground: [1000, 2, 0, 5000, 0, -2, 0] },
  { ground: [1000, 2, 0, '5000', 0, -2] },
  { ground: [1000, 0, 0, 5000, 0, -2] },
  { fingerprint: null },
  { fingerprint: { bytes: -1, hash: 'a' } },
  { fingerprint: { bytes: '1', hash: 'a' } },
  { fingerprint: { ...STATE, whole: 7 } },
  { files: 'K1.jpg' },
  { files: [...STORED.files, { name: '../K1.jpg', kind: 'image' }] },
  { how: 'well' },
  { how: { layer: '../K' } },
  { how: { sidecars: 'yes' } },
  { how: { grid: { columns: 101, rows: 1 } } },
  { how: { grid: { columns: 1, rows: 101 } } },
  { how: { quality: 101 } },
])('an entry with %j is ignored', (change) => {
  expect(parsed(change)).toBeUndefined();
});

test.each(['', '{"version":1', 'null', '7'])('the text %j is not an entry', (text) => {
  expect(parseEntry(text)).toBeUndefined();
});
