// Which rule gives an export its ground, and what it gives. Grounds are [x, y, scale], in tile pixels from A-1's corner.
import { describe, expect, test } from 'vitest';
import { placementOf } from '../../src/identify/placement/placement.ts';
import { at, cluesIn, kinds, Scene, where } from '../support/scene.ts';

const ERA = 'Station 1942.jpg';
const [WEST, EAST] = [at(0, 0), at(200, 0)];
const NEAR = { near: 3 };

const station = (fields = {}) => new Scene().canvas('Station', WEST, 200, 200, fields);
const era = (size = 200) => station().picture(ERA, size);
const eraOnMap = () => era().cut(ERA, WEST, ['A-1', 'B-1', 'A-2', 'B-2']);
/** The era is saved again after its canvas was made again elsewhere. */
const remade = () => eraOnMap().canvas('Station', EAST).picture(ERA, 200);
const renamedToYard = () => eraOnMap().canvas('Yard', EAST).rename(ERA, 'Yard 1942.jpg');
const loose = (name, ...size) => new Scene().picture(name, ...size);
const cutOnce = () => loose('K1942.jpg', 100).cut('K1942.jpg', at(100, 100), ['B-2']);
const carrying = (transform, width, height = width) => loose('K1942.tif', width, height, { transform });
const onLayer = (scene, name, ground) => scene.found(name, ground, {}, 'onLayers');

function decided(scene, name, hints) {
  const clues = cluesIn(scene, name, hints);
  const found = placementOf(clues);
  if (!found) return undefined;
  return { ...found, at: where(found.affine), notes: kinds(found.notes), base: found.base?.tile.name };
}

/** For each rule: the picture of its example, the folder, what is said of it, and what must come out. */
const EXAMPLES = {
  'its tiles were named': [
    'K1942.jpg',
    () => loose('K1942.jpg', 400, 200).found('K1942.jpg', EAST),
    { base: 'B-2', span: { columns: 2, rows: 1 } },
    { at: [100, 100, 2], restsOn: 'what was said', basis: 'on 2×1 tiles from B-2', base: 'B-2' },
  ],
  'it was renamed after another canvas': [
    'Yard 1942.jpg',
    renamedToYard,
    { asBefore: true },
    { at: [200, 0, 1], notes: ['same-size'], from: 'Yard.jpg' },
  ],
  'it is to stay where it was': [
    'K1942.jpg',
    cutOnce,
    { asBefore: true },
    { at: [100, 100, 1], restsOn: 'what was said' },
  ],
  'the tiles bear out its name': [
    ERA,
    () =>
      station({ how: { crs: 'EPSG:2193' } })
        .picture(ERA, 400)
        .found(ERA, at(0.5, 0, 2)),
    {},
    { at: [0, 0, 2], restsOn: 'what is known', basis: 'where the canvas Station is', crs: 'EPSG:2193' },
  ],
  'a layer bears out a known ground': [
    ERA,
    () => onLayer(remade(), ERA, at(5, 5)),
    {},
    { at: [0, 0, 1], basis: 'where it was' },
  ],
  'only a layer shows it': [
    'Station 1942 west.jpg',
    () => onLayer(eraOnMap().picture('Station 1942 west.jpg', 70, 150), 'Station 1942 west.jpg', at(10, 20)),
    {},
    { at: [10, 20, 1], restsOn: 'its pixels', notes: ['near-match'] },
  ],
  'its name gives two grounds': [ERA, remade, {}, { at: [200, 0, 1], notes: ['same-size'] }],
  'it is smaller than its canvas': [
    ERA,
    () => new Scene().canvas('Station', at(0, 0, 4), 800).picture(ERA, 200),
    {},
    { at: [0, 0, 1], notes: ['by-name'] },
  ],
  'its name gives one ground': [ERA, era, {}, { at: [0, 0, 1], from: 'Station.jpg' }],
  "it carries a tile's position, at another size": [
    'K1942.tif',
    () => new Scene(['A-1', 'B-1', 'A-2', 'B-2']).picture('K1942.tif', 400, 400, { transform: at(100, 100) }),
    {},
    { at: [100, 100, 4], notes: ['copied-position'], base: 'B-2' },
  ],
  'it carries a position': [
    'K1942.tif',
    () => carrying(at(30, 40, 2), 150),
    {},
    { at: [30, 40, 2], restsOn: 'its position' },
  ],
  'its very bytes are known': [
    'K1943.jpg',
    () => cutOnce().rename('K1942.jpg', 'K1943.jpg'),
    {},
    { at: [100, 100, 1], basis: 'where K1942.jpg is' },
  ],
  'the tiles show it exactly': [
    'yard.jpg',
    () => loose('yard.jpg', 40).found('yard.jpg', at(10, 20)),
    {},
    { at: [10, 20, 1], restsOn: 'its pixels', basis: 'by an exact match with the tiles' },
  ],
  'it is named after a tile': [
    'K1942-A-1.jpg',
    () => loose('K1942-A-1.jpg', 300),
    { base: 'A-1', fillsBase: 'by-its-name' },
    { at: [0, 0, 3], restsOn: 'what was said' },
  ],
  'its layer has its size': [
    'K1942.jpg',
    () => loose('K1942.jpg', 200),
    { ofLayer: at(100, 0) },
    { at: [100, 0, 1], restsOn: 'what is known' },
  ],
  'the tiles show it nearly, as whole tiles': [
    'K1942.jpg',
    () => loose('K1942.jpg', 400, 200).found('K1942.jpg', at(-4, 3, 2), NEAR),
    {},
    { at: [0, 0, 2], restsOn: 'its pixels' },
  ],
  'the tiles show it nearly': [
    'yard 1942.jpg',
    () => loose('yard 1942.jpg', 40).found('yard 1942.jpg', at(10, 20), NEAR),
    {},
    { at: [10, 20, 1], notes: ['near-match'] },
  ],
  'only one ground has its size': [
    'K1942.jpg',
    () => station().picture('K1942.jpg', 200),
    {},
    { at: [0, 0, 1], notes: ['same-size'] },
  ],
  'a base was named': [
    'K1942.jpg',
    () => loose('K1942.jpg', 100),
    { base: 'B-2', fillsBase: 'if-need-be' },
    { at: [100, 100, 1], restsOn: 'what is known', base: 'B-2' },
  ],
};

test.each(Object.keys(EXAMPLES))('with one kind of evidence: %s', (evidence) => {
  const [name, scene, hints, expected] = EXAMPLES[evidence];
  expect(decided(scene(), name, hints)).toMatchObject({ notes: [], ...expected });
});

describe('pixels overrule', () => {
  const exactly = { basis: 'by an exact match with the tiles', at: [100, 0, 1] };

  test.each([
    ['a name', () => era(), ERA, {}],
    ['a new name', renamedToYard, 'Yard 1942.jpg', {}],
    ['two grounds', remade, ERA, {}],
    ['the same bytes', cutOnce, 'K1942.jpg', { asBefore: true }],
    ['a layer that shows it', () => onLayer(remade(), ERA, WEST), ERA, {}],
    ['a layer of its size', () => loose('K.jpg', 200), 'K.jpg', { ofLayer: WEST }],
    ["a tile's name", () => loose('K-A-1.jpg', 100), 'K-A-1.jpg', { base: 'A-1', fillsBase: 'by-its-name' }],
  ])('%s', (_, scene, name, hints) => {
    expect(decided(scene().found(name, at(100, 0)), name, hints)).toMatchObject({ ...exactly, notes: [] });
  });

  test('a layer of its size, though they are only near', () => {
    const scene = loose('K.jpg', 200).found('K.jpg', EAST, NEAR);
    expect(decided(scene, 'K.jpg', { ofLayer: WEST }).at).toEqual([200, 0, 1]);
  });

  test.each([
    ['exact', {}],
    ['near', NEAR],
  ])('a position, with a doubt, when they are %s', (_, how) => {
    const scene = carrying(at(30, 40), 50).found('K1942.tif', at(100, 0), how);
    expect(decided(scene, 'K1942.tif')).toMatchObject({ at: [100, 0, 1], notes: ['mosaic-position'] });
  });
});

describe('a name', () => {
  test('is borne out by the nearest of its grounds, old or new', () => {
    const scene = () => station().canvas('Station', EAST).picture(ERA, 200);
    for (const x of [0, 200])
      expect(decided(scene().found(ERA, at(x + 3, 0), NEAR), ERA)).toMatchObject({
        at: [x, 0, 1],
        from: 'Station.jpg',
      });
  });

  test('does not move the very bytes that were cut', () => {
    const scene = era().cut(ERA, at(4, 0), ['A-1']);
    const kept = { basis: 'where it was', at: [4, 0, 1] };
    expect(decided(scene, ERA)).toMatchObject(kept);
    expect(decided(scene.found(ERA, WEST, NEAR), ERA)).toMatchObject(kept);
  });

  test('that was used before, with no canvas, gives the same ground with a notice', () => {
    expect(decided(cutOnce().picture('K1942.jpg', 100), 'K1942.jpg')).toMatchObject({
      at: [100, 100, 1],
      notes: ['by-name'],
    });
  });

  test('of a canvas that was made again is a notice if it was saved since, and a doubt if before', () => {
    const notes = (scene) => decided(scene, ERA).notes;
    expect(notes(station().canvas('Station', EAST).picture(ERA, 200))).toEqual(['by-name']);
    expect(notes(era().canvas('Station', EAST))).toEqual(['same-size']);
    expect(notes(era(100).canvas('Station', EAST))).toEqual(['same-size']);
  });

  test('gives a picture of just one tile of its canvas the whole of it, with a doubt', () => {
    expect(decided(era(100), ERA)).toMatchObject({ at: [0, 0, 0.5], notes: ['same-size'] });
  });
});

describe('a layer that shows it', () => {
  test.each([
    ['the canvas as it was', () => station().canvas('Station', EAST).picture(ERA, 200), ERA],
    ['a canvas of its size', () => station().picture('K.jpg', 200), 'K.jpg'],
    ['its own ground, where it has left the map', () => eraOnMap().picture(ERA, 200), ERA],
  ])('bears out %s', (_, scene, name) => {
    expect(decided(onLayer(scene(), name, at(5, 5)), name)).toMatchObject({ at: [0, 0, 1], notes: [] });
  });

  test('bears out its own canvas, before another that was made on that ground since', () => {
    const scene = station().canvas('Station', EAST).canvas('Yard', WEST).picture(ERA, 200);
    expect(decided(onLayer(scene, ERA, at(5, 5)), ERA).from).toBe('Station.jpg');
  });

  test('as one tile of its canvas makes it a crop', () => {
    expect(decided(onLayer(era(100), ERA, at(100, 0)), ERA)).toMatchObject({ at: [100, 0, 1], notes: ['near-match'] });
  });
});

describe('a position', () => {
  const tested = (scene) => decided(scene, 'K1942.tif', { position: 'test' })?.restsOn;
  const scene = () => carrying(at(30, 40), 50);

  test('that is only to be tested needs pixels, bytes or one ground of its size', () => {
    expect(tested(scene())).toBeUndefined();
    expect(tested(scene().found('K1942.tif', at(30, 40)))).toBe('its position');
    expect(tested(scene().canvas('One', WEST, 50))).toBe('its position');
    const two = () => scene().canvas('One', WEST, 50).canvas('Two', EAST, 50);
    expect(tested(two())).toBeUndefined();
    expect(tested(two().cut('K1942.tif', at(30, 40), ['A-1']))).toBe('its position');
  });

  test("that is a tile's, on an enlarged picture, is tested too", () => {
    expect(tested(carrying(at(300, 100), 400))).toBeUndefined();
  });

  test.each([
    ['reaches over other tiles', at(200, 100), 400, 400],
    ['has another shape', at(300, 100), 400, 200],
  ])("that is a tile's is taken as it is if the picture %s", (_, position, width, height) => {
    expect(decided(carrying(position, width, height), 'K1942.tif').restsOn).toBe('its position');
  });

  test.each([
    ['exactly', at(0, 0, 4), {}, [0, 0, 4], 'copied-position'],
    ['nearly', at(2, 2, 4), NEAR, [0, 0, 4], 'copied-position'],
    ['nearly, but to the pixel', at(0, 0, 4), NEAR, [0, 0, 4], 'copied-position'],
    ['exactly, a little off it', at(2, 2, 4), {}, [2, 2, 4], 'mosaic-position'],
    ['nearly, far off it', at(30, 30, 4), NEAR, [30, 30, 4], 'mosaic-position'],
  ])("that is a tile's, where the tiles show it %s", (_, ground, how, expected, note) => {
    const scene = carrying(WEST, 400).found('K1942.tif', ground, how);
    expect(decided(scene, 'K1942.tif')).toMatchObject({ at: expected, notes: [note] });
  });
});

describe('with nothing but a size to go by', () => {
  const forTile = (base) => ({ base, fillsBase: 'if-need-be' });

  test('two grounds give none, and nor does a base that it is not said to fill', () => {
    const two = station().canvas('Yard', EAST).picture('K.jpg', 200);
    const [span, bare] = [{ columns: 1, rows: 1 }, loose('K.jpg', 200)];
    const found = [decided(two, 'K.jpg'), decided(bare, 'K.jpg', { base: 'A-1' }), decided(bare, 'K.jpg', { span })];
    expect(found).toEqual([undefined, undefined, undefined]);
    expect(decided(bare, 'K.jpg', { fillsBase: 'by-its-name' })).toBeUndefined();
  });

  test('one ground is no doubt if it is just the tile that was named', () => {
    const notes = (scene, hints) => decided(scene, 'K.jpg', hints).notes;
    const ofTile = cutOnce().picture('K.jpg', 100);
    expect(notes(ofTile, forTile('B-2'))).toEqual([]);
    expect(notes(ofTile, { base: 'B-2' })).toEqual(['same-size']);
    expect(notes(ofTile, { fillsBase: 'if-need-be' })).toEqual(['same-size']);
    expect(notes(station().picture('K.jpg', 200), forTile('A-1'))).toEqual(['same-size']);
  });

  test.each([
    [200, 200, 'maybe-canvas'],
    [200, 100, 'mosaic-shape'],
  ])('a picture of %i×%i for one tile is noted as %s', (width, height, note) => {
    expect(decided(loose('K.jpg', width, height), 'K.jpg', forTile('A-1')).notes).toEqual([note]);
  });
});

test('a slice is placed beside the one that was found', () => {
  const scene = loose('K-0-0.jpg', 60, 50).picture('K-1-0.jpg', 40, 50).found('K-0-0.jpg', at(10, 20));
  expect(decided(scene, 'K-1-0.jpg')).toMatchObject({ at: [70, 20, 1], basis: 'beside K-0-0.jpg' });
});

test('a rough match with its own layer leaves a notice, unless a canvas has its name', () => {
  const notes = (scene, name, ground, how) => decided(scene.found(name, ground, how, 'onLayers'), name).notes;
  const again = () => cutOnce().picture('K1942.jpg', 100);
  expect(notes(again(), 'K1942.jpg', at(100, 100), {})).toEqual([]);
  expect(notes(again(), 'K1942.jpg', at(100, 100), NEAR)).toEqual(['by-name']);
  expect(notes(remade(), ERA, WEST, NEAR)).toEqual([]);
  expect(notes(cutOnce().picture('K1942.jpg', 200), 'K1942.jpg', at(100, 100, 2), {})).toEqual([]);
});

test('a crop that a layer shows a little way off is not moved to where another crop lies, nor silently to its own place', () => {
  const cropped = () =>
    eraOnMap().picture('Station 1942 west.jpg', 70, 150).cut('Station 1942 west.jpg', WEST, ['A-1']);
  const shifted = (name) => decided(onLayer(cropped().picture(name, 70, 150), name, at(20, 0)), name);
  expect(shifted('Station 1942 middle.jpg')).toMatchObject({ at: [20, 0, 1], notes: ['near-match'] });
  expect(shifted('Station 1942 west.jpg')).toMatchObject({ at: [0, 0, 1], notes: ['by-name'] });
});
