// Which evidence places an export, and where. Positions are [x, y, scale], in tile pixels from A-1's corner.
import { describe, expect, test } from 'vitest';
import { placementOf } from '../../src/identify/placement/placement.ts';
import { at, cluesIn, kinds, Scene, where } from '../support/scene.ts';

const EXPORT = 'Station 1942.jpg';
const WEST = at(0, 0);
const EAST = at(200, 0);
const NEAR = { near: 3 };

const station = (fields = {}) => new Scene().canvas('Station', WEST, 200, 200, fields);
const withExport = (size = 200) => station().picture(EXPORT, size);
const exportOnMap = () => withExport().cut(EXPORT, WEST, ['A-1', 'B-1', 'A-2', 'B-2']);
/** The export is saved again after its canvas was made again elsewhere. */
const remade = () => exportOnMap().canvas('Station', EAST).picture(EXPORT, 200);
const renamedToYard = () => exportOnMap().canvas('Yard', EAST).rename(EXPORT, 'Yard 1942.jpg');
const withPicture = (name, ...size) => new Scene().picture(name, ...size);
const cutOnce = () => withPicture('K1942.jpg', 100).cut('K1942.jpg', at(100, 100), ['B-2']);
const withGeoTiff = (transform, width, height = width) => withPicture('K1942.tif', width, height, { transform });
const onLayer = (scene, name, geoTransform) => scene.found(name, geoTransform, {}, 'onLayers');

function placementIn(scene, name, hints) {
  const clues = cluesIn(scene, name, hints);
  const placement = placementOf(clues);
  if (!placement) return undefined;
  return { ...placement, at: where(placement.affine), notes: kinds(placement.notes), base: placement.base?.tile.name };
}

/** For each kind of evidence: the picture's name, the folder, the hints, and the expected placement. */
const EXAMPLES = {
  'its tiles were named': [
    'K1942.jpg',
    () => withPicture('K1942.jpg', 400, 200).found('K1942.jpg', EAST),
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
  'the tiles confirm its name': [
    EXPORT,
    () =>
      station({ how: { crs: 'EPSG:2193' } })
        .picture(EXPORT, 400)
        .found(EXPORT, at(0.5, 0, 2)),
    {},
    { at: [0, 0, 2], restsOn: 'what is known', basis: 'where the canvas Station is', crs: 'EPSG:2193' },
  ],
  'a layer confirms a known position': [
    EXPORT,
    () => onLayer(remade(), EXPORT, at(5, 5)),
    {},
    { at: [0, 0, 1], basis: 'where it was' },
  ],
  'only a layer shows it': [
    'Station 1942 west.jpg',
    () => onLayer(exportOnMap().picture('Station 1942 west.jpg', 70, 150), 'Station 1942 west.jpg', at(10, 20)),
    {},
    { at: [10, 20, 1], restsOn: 'its pixels', notes: ['near-match'] },
  ],
  'its name gives two positions': [EXPORT, remade, {}, { at: [200, 0, 1], notes: ['same-size'] }],
  'it is smaller than its canvas': [
    EXPORT,
    () => new Scene().canvas('Station', at(0, 0, 4), 800).picture(EXPORT, 200),
    {},
    { at: [0, 0, 1], notes: ['by-name'] },
  ],
  'its name gives one position': [EXPORT, withExport, {}, { at: [0, 0, 1], from: 'Station.jpg' }],
  "it carries a tile's position, at another size": [
    'K1942.tif',
    () => new Scene(['A-1', 'B-1', 'A-2', 'B-2']).picture('K1942.tif', 400, 400, { transform: at(100, 100) }),
    {},
    { at: [100, 100, 4], notes: ['copied-position'], base: 'B-2' },
  ],
  'it carries a position': [
    'K1942.tif',
    () => withGeoTiff(at(30, 40, 2), 150),
    {},
    { at: [30, 40, 2], restsOn: 'its position' },
  ],
  'its bytes are known': [
    'K1943.jpg',
    () => cutOnce().rename('K1942.jpg', 'K1943.jpg'),
    {},
    { at: [100, 100, 1], basis: 'where K1942.jpg is' },
  ],
  'the tiles show it exactly': [
    'yard.jpg',
    () => withPicture('yard.jpg', 40).found('yard.jpg', at(10, 20)),
    {},
    { at: [10, 20, 1], restsOn: 'its pixels', basis: 'by an exact match with the tiles' },
  ],
  'it is named after a tile': [
    'K1942-A-1.jpg',
    () => withPicture('K1942-A-1.jpg', 300),
    { base: 'A-1', fillsBase: 'by-its-name' },
    { at: [0, 0, 3], restsOn: 'what was said' },
  ],
  'its layer has its size': [
    'K1942.jpg',
    () => withPicture('K1942.jpg', 200),
    { ofLayer: at(100, 0) },
    { at: [100, 0, 1], restsOn: 'what is known' },
  ],
  'the tiles show it nearly, as whole tiles': [
    'K1942.jpg',
    () => withPicture('K1942.jpg', 400, 200).found('K1942.jpg', at(-4, 3, 2), NEAR),
    {},
    { at: [0, 0, 2], restsOn: 'its pixels' },
  ],
  'the tiles show it nearly': [
    'yard 1942.jpg',
    () => withPicture('yard 1942.jpg', 40).found('yard 1942.jpg', at(10, 20), NEAR),
    {},
    { at: [10, 20, 1], notes: ['near-match'] },
  ],
  'only one position has its size': [
    'K1942.jpg',
    () => station().picture('K1942.jpg', 200),
    {},
    { at: [0, 0, 1], notes: ['same-size'] },
  ],
  'a base was named': [
    'K1942.jpg',
    () => withPicture('K1942.jpg', 100),
    { base: 'B-2', fillsBase: 'if-need-be' },
    { at: [100, 100, 1], restsOn: 'what is known', base: 'B-2' },
  ],
};

test.each(Object.keys(EXAMPLES))('with one kind of evidence: %s', (evidence) => {
  const [name, scene, hints, expected] = EXAMPLES[evidence];
  expect(placementIn(scene(), name, hints)).toMatchObject({ notes: [], ...expected });
});

describe('a match with the tiles overrules', () => {
  const exactly = { basis: 'by an exact match with the tiles', at: [100, 0, 1] };

  test.each([
    ['a name', () => withExport(), EXPORT, {}],
    ['a new name', renamedToYard, 'Yard 1942.jpg', {}],
    ['two positions', remade, EXPORT, {}],
    ['the same bytes', cutOnce, 'K1942.jpg', { asBefore: true }],
    ['a layer that shows it', () => onLayer(remade(), EXPORT, WEST), EXPORT, {}],
    ['a layer of its size', () => withPicture('K.jpg', 200), 'K.jpg', { ofLayer: WEST }],
    ["a tile's name", () => withPicture('K-A-1.jpg', 100), 'K-A-1.jpg', { base: 'A-1', fillsBase: 'by-its-name' }],
  ])('%s', (_, scene, name, hints) => {
    expect(placementIn(scene().found(name, at(100, 0)), name, hints)).toMatchObject({ ...exactly, notes: [] });
  });

  test('a layer of its size, even if the match is only near', () => {
    const scene = withPicture('K.jpg', 200).found('K.jpg', EAST, NEAR);
    expect(placementIn(scene, 'K.jpg', { ofLayer: WEST }).at).toEqual([200, 0, 1]);
  });

  test.each([
    ['exact', {}],
    ['near', NEAR],
  ])('georeferencing, with a doubt, when the match is %s', (_, how) => {
    const scene = withGeoTiff(at(30, 40), 50).found('K1942.tif', at(100, 0), how);
    expect(placementIn(scene, 'K1942.tif')).toMatchObject({ at: [100, 0, 1], notes: ['mosaic-position'] });
  });
});

describe('a name', () => {
  test('is confirmed by the nearest of its positions, old or new', () => {
    const scene = () => station().canvas('Station', EAST).picture(EXPORT, 200);
    for (const x of [0, 200])
      expect(placementIn(scene().found(EXPORT, at(x + 3, 0), NEAR), EXPORT)).toMatchObject({
        at: [x, 0, 1],
        from: 'Station.jpg',
      });
  });

  test('does not move the same bytes that were cut', () => {
    const scene = withExport().cut(EXPORT, at(4, 0), ['A-1']);
    const kept = { basis: 'where it was', at: [4, 0, 1] };
    expect(placementIn(scene, EXPORT)).toMatchObject(kept);
    expect(placementIn(scene.found(EXPORT, WEST, NEAR), EXPORT)).toMatchObject(kept);
  });

  test('that was used before, with no canvas, gives the same position with a notice', () => {
    expect(placementIn(cutOnce().picture('K1942.jpg', 100), 'K1942.jpg')).toMatchObject({
      at: [100, 100, 1],
      notes: ['by-name'],
    });
  });

  test('of a canvas that was made again is a notice if it was saved since, and a doubt if before', () => {
    const notes = (scene) => placementIn(scene, EXPORT).notes;
    expect(notes(station().canvas('Station', EAST).picture(EXPORT, 200))).toEqual(['by-name']);
    expect(notes(withExport().canvas('Station', EAST))).toEqual(['same-size']);
    expect(notes(withExport(100).canvas('Station', EAST))).toEqual(['same-size']);
  });

  test('gives a picture of just one tile of its canvas the whole of it, with a doubt', () => {
    expect(placementIn(withExport(100), EXPORT)).toMatchObject({ at: [0, 0, 0.5], notes: ['same-size'] });
  });
});

describe('a match with a layer', () => {
  test.each([
    ['the canvas as it was', () => station().canvas('Station', EAST).picture(EXPORT, 200), EXPORT],
    ['a canvas of its size', () => station().picture('K.jpg', 200), 'K.jpg'],
    ['its own position, where it has left the map', () => exportOnMap().picture(EXPORT, 200), EXPORT],
  ])('confirms %s', (_, scene, name) => {
    expect(placementIn(onLayer(scene(), name, at(5, 5)), name)).toMatchObject({ at: [0, 0, 1], notes: [] });
  });

  test('confirms its own canvas, before another that was made in that place since', () => {
    const scene = station().canvas('Station', EAST).canvas('Yard', WEST).picture(EXPORT, 200);
    expect(placementIn(onLayer(scene, EXPORT, at(5, 5)), EXPORT).from).toBe('Station.jpg');
  });

  test('as one tile of its canvas makes it a crop', () => {
    expect(placementIn(onLayer(withExport(100), EXPORT, at(100, 0)), EXPORT)).toMatchObject({
      at: [100, 0, 1],
      notes: ['near-match'],
    });
  });
});

describe('georeferencing in the picture', () => {
  const evidenceWhenTested = (scene) => placementIn(scene, 'K1942.tif', { position: 'test' })?.restsOn;
  const scene = () => withGeoTiff(at(30, 40), 50);

  test('that is only to be tested needs pixels, bytes or one position of its size', () => {
    expect(evidenceWhenTested(scene())).toBeUndefined();
    expect(evidenceWhenTested(scene().found('K1942.tif', at(30, 40)))).toBe('its position');
    expect(evidenceWhenTested(scene().canvas('One', WEST, 50))).toBe('its position');
    const two = () => scene().canvas('One', WEST, 50).canvas('Two', EAST, 50);
    expect(evidenceWhenTested(two())).toBeUndefined();
    expect(evidenceWhenTested(two().cut('K1942.tif', at(30, 40), ['A-1']))).toBe('its position');
  });

  test("that is a tile's, on an enlarged picture, is tested too", () => {
    expect(evidenceWhenTested(withGeoTiff(at(300, 100), 400))).toBeUndefined();
  });

  test.each([
    ['reaches over other tiles', at(200, 100), 400, 400],
    ['has another shape', at(300, 100), 400, 200],
  ])("that is a tile's is taken as it is if the picture %s", (_, position, width, height) => {
    expect(placementIn(withGeoTiff(position, width, height), 'K1942.tif').restsOn).toBe('its position');
  });

  test.each([
    ['exactly', at(0, 0, 4), {}, [0, 0, 4], 'copied-position'],
    ['nearly', at(2, 2, 4), NEAR, [0, 0, 4], 'copied-position'],
    ['nearly, but to the pixel', at(0, 0, 4), NEAR, [0, 0, 4], 'copied-position'],
    ['exactly, a little off it', at(2, 2, 4), {}, [2, 2, 4], 'mosaic-position'],
    ['nearly, far off it', at(30, 30, 4), NEAR, [30, 30, 4], 'mosaic-position'],
  ])("that is a tile's, where the tiles show it %s", (_, geoTransform, how, expected, note) => {
    const scene = withGeoTiff(WEST, 400).found('K1942.tif', geoTransform, how);
    expect(placementIn(scene, 'K1942.tif')).toMatchObject({ at: expected, notes: [note] });
  });
});

describe('with nothing but a size to go by', () => {
  const forTile = (base) => ({ base, fillsBase: 'if-need-be' });

  test('a picture is not placed if two positions fit, nor on a base that it is not stated to fill', () => {
    const two = station().canvas('Yard', EAST).picture('K.jpg', 200);
    const span = { columns: 1, rows: 1 };
    const bare = withPicture('K.jpg', 200);
    const placements = [
      placementIn(two, 'K.jpg'),
      placementIn(bare, 'K.jpg', { base: 'A-1' }),
      placementIn(bare, 'K.jpg', { span }),
    ];
    expect(placements).toEqual([undefined, undefined, undefined]);
    expect(placementIn(bare, 'K.jpg', { fillsBase: 'by-its-name' })).toBeUndefined();
  });

  test('one position raises no doubt if it is just the tile that was named', () => {
    const notes = (scene, hints) => placementIn(scene, 'K.jpg', hints).notes;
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
    expect(placementIn(withPicture('K.jpg', width, height), 'K.jpg', forTile('A-1')).notes).toEqual([note]);
  });
});

test('a slice is placed beside the one that was found', () => {
  const scene = withPicture('K-0-0.jpg', 60, 50).picture('K-1-0.jpg', 40, 50).found('K-0-0.jpg', at(10, 20));
  expect(placementIn(scene, 'K-1-0.jpg')).toMatchObject({ at: [70, 20, 1], basis: 'beside K-0-0.jpg' });
});

test('a rough match with its own layer leaves a notice, unless a canvas has its name', () => {
  const notes = (scene, name, geoTransform, how) =>
    placementIn(scene.found(name, geoTransform, how, 'onLayers'), name).notes;
  const again = () => cutOnce().picture('K1942.jpg', 100);
  expect(notes(again(), 'K1942.jpg', at(100, 100), {})).toEqual([]);
  expect(notes(again(), 'K1942.jpg', at(100, 100), NEAR)).toEqual(['by-name']);
  expect(notes(remade(), EXPORT, WEST, NEAR)).toEqual([]);
  expect(notes(cutOnce().picture('K1942.jpg', 200), 'K1942.jpg', at(100, 100, 2), {})).toEqual([]);
});

test('a crop that a layer shows a little way off is not moved to where another crop lies, nor silently to its own place', () => {
  const cropped = () =>
    exportOnMap().picture('Station 1942 west.jpg', 70, 150).cut('Station 1942 west.jpg', WEST, ['A-1']);
  const shifted = (name) => placementIn(onLayer(cropped().picture(name, 70, 150), name, at(20, 0)), name);
  expect(shifted('Station 1942 middle.jpg')).toMatchObject({ at: [20, 0, 1], notes: ['near-match'] });
  expect(shifted('Station 1942 west.jpg')).toMatchObject({ at: [0, 0, 1], notes: ['by-name'] });
});

test('a near match snaps to whole tiles that are 10 pixels off each way, although that is 14 in a straight line', () => {
  const scene = withPicture('K.jpg', 100).found('K.jpg', at(210, 10), NEAR);
  expect(placementIn(scene, 'K.jpg')).toMatchObject({ at: [200, 0, 1], notes: [] });
});

test('a thumbnail is remembered at 64×64 pixels, and is kept for as long as the bytes are the same', () => {
  const window = { x: 0, y: 0, width: 200, height: 200 };
  const flat = (side) => ({
    window,
    width: side,
    height: side,
    grey: Buffer.alloc(side * side, 90).toString('base64'),
  });
  const remembered = (scene) => placementIn(scene, EXPORT).toRemember.thumbnail;
  expect(remembered(withExport().thumbnailed(EXPORT, flat(128)))).toEqual(flat(64));
  const placed = withExport().placed(EXPORT, WEST, { thumbnail: flat(32) });
  expect(remembered(placed)).toEqual(flat(32));
  expect(remembered(placed.picture(EXPORT, 200))).toBeUndefined();
});

describe('a TIFF of a layer that began 40 pixels across its canvas', () => {
  const LAYER = 'Station 1942.tif';
  /** A little-endian TIFF directory with two tags of one LONG each: XResolution is 1 and XPosition is 40. */
  const TAGS = ['49492a00 08000000 0200', '1a01 0400 01000000 01000000', '1e01 0400 01000000 28000000', '00000000'];
  const bytes = Buffer.from(TAGS.join('').replaceAll(' ', ''), 'hex');
  const withLayer = (scene = station()) => scene.picture(LAYER, 200, 200, { tiff: {} }).change(LAYER, { bytes });

  test.each([
    ['its name alone', withLayer, ['layer-offset']],
    ['its name and the tiles', () => withLayer().found(LAYER, WEST), []],
    ['its bytes', () => withLayer().cut(LAYER, WEST, ['A-1']), []],
    ['its own position', () => withLayer(new Scene()).world(LAYER, WEST), []],
  ])('is a doubt only if nothing confirms its name: placed by %s', (_, scene, notes) => {
    expect(placementIn(scene(), LAYER)).toMatchObject({ at: [0, 0, 1], notes });
  });
});
