// Which looks are taken at a picture's pixels, and in what order.
import path from 'node:path';
import { expect, test } from 'vitest';
import { firstQuestion, nextRequestFor } from '../../src/identify/placement/match-requests.ts';
import { at, cluesIn, Scene, segment, where } from '../support/scene.ts';

const ERA = 'Station 1942.jpg';
const [WEST, EAST] = [at(0, 0), at(200, 0)];
const TILES = [{ file: 'the tiles' }];

/** A canvas with an era on the map, so that there is always a layer to look at. */
const mapped = () =>
  new Scene().canvas('Station', WEST).picture('Station 1900.jpg', 200).cut('Station 1900.jpg', WEST, ['A-1']);
const era = (size = 200) => mapped().picture(ERA, size);
const crop = () => mapped().picture(ERA, 70);
const cut = () => new Scene().picture(ERA, 100).cut(ERA, WEST, ['A-1']);

/** Each look in turn, where only the one that is named in `finds` finds it. */
function looksAt(scene, hints = {}, finds?, name = ERA) {
  const looks = [];
  while (looks.length < 5) {
    const look = nextRequestFor(cluesIn(scene, name, hints), TILES);
    if (!look) break;
    const [{ asks }] = look.queries;
    looks.push(look);
    scene.found(name, asks === finds ? WEST : undefined, {}, asks);
  }
  return looks;
}
const asked = (...given) => looksAt(...given).map(({ queries }) => queries[0].asks);

test.each([
  ['its tiles were named', era, { base: 'A-1', span: { columns: 2, rows: 2 } }, []],
  ['it is named after a tile', era, { base: 'A-1', fillsBase: 'by-its-name' }, []],
  ['it is to stay where it was', cut, { asBefore: true }, []],
  ['it has been found', () => era().found(ERA, WEST), {}, []],
  ['it cannot be decoded', () => mapped().picture(ERA, 70, 70, { format: 'jp2' }), {}, []],
  ['it has the name and size of its canvas', era, {}, ['quickly']],
  ['it is smaller than its canvas', () => era(100), {}, ['anywhere', 'onLayers']],
  ['its canvas was made again', () => era().canvas('Station', EAST), {}, ['quickly', 'onLayers']],
  ['it is a crop', crop, {}, ['anywhere', 'onLayers']],
  ['it is a crop, with no layer', () => new Scene().canvas('Station', WEST).picture(ERA, 70), {}, ['anywhere']],
  ['its bytes are known', cut, {}, ['anywhere']],
  ['its bytes and its canvas are known', () => era().cut(ERA, WEST, ['A-1']), {}, ['quickly']],
  ['its name was used before', () => cut().picture(ERA, 100), {}, ['quickly', 'onLayers', 'anywhere']],
  [
    'its name was used before, and it has a newer canvas',
    () => cut().canvas('Station', EAST, 100).picture(ERA, 100),
    {},
    ['quickly', 'onLayers', 'anywhere'],
  ],
  ['it may fill its base', crop, { base: 'A-1', fillsBase: 'if-need-be' }, ['anywhere']],
  ['it is not said to fill its base', crop, { base: 'A-1' }, ['anywhere', 'onLayers']],
  ['it has no base to fill', crop, { fillsBase: 'if-need-be' }, ['anywhere', 'onLayers']],
  [
    'it has another shape than its base',
    () => mapped().picture(ERA, 70, 30),
    { base: 'A-1', fillsBase: 'if-need-be' },
    ['anywhere', 'onLayers'],
  ],
  ['it has a position', () => crop().world(ERA, WEST), {}, ['anywhere']],
  ['it has a position to test', () => crop().world(ERA, WEST), { position: 'test' }, ['anywhere', 'onLayers']],
])('%s', (_, scene, hints, expected) => {
  expect(asked(scene(), hints)).toEqual(expected);
});

test('the looking stops once it is found', () => {
  const again = () => cut().picture(ERA, 100);
  expect(asked(again(), {}, 'quickly')).toEqual(['quickly']);
  expect(asked(again(), {}, 'onLayers')).toEqual(['quickly', 'onLayers']);
});

test('one that was renamed after another canvas is looked at, though it was to stay', () => {
  const scene = mapped().canvas('Yard', EAST).rename('Station 1900.jpg', 'Yard 1900.jpg');
  expect(asked(scene, { asBefore: true }, undefined, 'Yard 1900.jpg')).toEqual(['quickly']);
});

test('a slice that its fellow places is looked at once for itself', () => {
  const scene = mapped().picture('Station-0-0.jpg', 30).picture('Station-1-0.jpg', 30).found('Station-0-0.jpg', WEST);
  expect(asked(scene, {}, undefined, 'Station-1-0.jpg')).toEqual(['anywhere']);
});

test('it is looked for on its own layers, and on those of its canvas that still show what was placed', () => {
  const scene = mapped().picture(ERA, 100).cut(ERA, EAST, ['C-1']);
  scene.picture('far.jpg', 100).cut('far.jpg', EAST, ['C-1']);
  for (const name of ['near.jpg', 'changed.jpg', 'odd.jp2']) scene.picture(name, 50).placed(name, at(20, 20));
  scene
    .picture('lost.jpg', 100)
    .cut('lost.jpg', WEST, ['A-1', 'B-1'])
    .remove(segment('lost', 'A-1', 'jgw'));
  scene.canvas('Station', at(0, 900)).picture('changed.jpg', 50).picture(ERA, 70).placed(ERA, WEST).picture(ERA, 70);
  const [first, second] = looksAt(scene);
  expect(first.tiles).toBe(TILES);
  expect(second.tiles.map(({ file, affine }) => [path.basename(file), ...where(affine)]).sort()).toEqual([
    [segment('Station 1900', 'A-1'), 0, 0, 1],
    [segment('Station 1942', 'C-1'), 200, 0, 1],
    [segment('lost', 'B-1'), 100, 0, 1],
    ['near.jpg', 20, 20, 1],
  ]);
});

test('one that is placed whole is not looked for on itself', () => {
  const scene = new Scene().picture(ERA, 70).placed(ERA, WEST);
  expect(asked(scene, { base: 'D-2', position: 'ignore' })).toEqual(['anywhere']);
});

test('a question guesses four known grounds, then its position, then its base', () => {
  const guessed = (scene, hints) =>
    firstQuestion(cluesIn(scene, ERA, hints)).guesses.map(({ affine }) => where(affine));
  const many = new Scene().canvas('Station', WEST).canvas('Station', EAST);
  for (const y of [10, 20, 30]) many.canvas(`Yard ${y}`, at(0, y));
  expect(guessed(many.picture(ERA, 200))).toEqual([
    [200, 0, 1],
    [0, 0, 1],
    [0, 30, 1],
    [0, 20, 1],
  ]);
  expect(guessed(cut().rename(ERA, 'K.jpg').canvas('Station', EAST, 100).copy('K.jpg', ERA))[0]).toEqual([0, 0, 1]);
  const placed = new Scene().picture(ERA, 50).world(ERA, at(7, 7));
  expect(guessed(placed, { base: 'B-2', fillsBase: 'if-need-be' })).toEqual([
    [7, 7, 1],
    [100, 100, 0.5],
  ]);
});

test('only the quick look is brief, and a pixel size is passed on', () => {
  const question = (scene) => firstQuestion(cluesIn(scene, ERA, { pixelSize: 2 }));
  expect([question(era()), question(crop())]).toMatchObject([
    { brief: true, pixelSize: 2 },
    { brief: undefined, pixelSize: 2 },
  ]);
});
