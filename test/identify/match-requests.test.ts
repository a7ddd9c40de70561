// Which searches are made for a picture's pixels, and in what order.
import path from 'node:path';
import { expect, test } from 'vitest';
import { firstQuestion, nextRequestFor } from '../../src/identify/placement/match-requests.ts';
import { at, cluesIn, Scene, segment, where } from '../support/scene.ts';

const EXPORT = 'Station 1942.jpg';
const WEST = at(0, 0);
const EAST = at(200, 0);
const TILES = [{ file: 'the tiles' }];

/** A canvas with one export on the map, so that there is always a layer to search. */
const canvasWithLayer = () =>
  new Scene().canvas('Station', WEST).picture('Station 1900.jpg', 200).cut('Station 1900.jpg', WEST, ['A-1']);
const withExport = (size = 200) => canvasWithLayer().picture(EXPORT, size);
const crop = () => canvasWithLayer().picture(EXPORT, 70);
const cut = () => new Scene().picture(EXPORT, 100).cut(EXPORT, WEST, ['A-1']);

/** Every search request for a picture, in order. Only the kind of search that `finds` names succeeds. */
function requestsFor(scene, hints = {}, finds?, name = EXPORT) {
  const requests = [];
  while (requests.length < 5) {
    const request = nextRequestFor(cluesIn(scene, name, hints), TILES);
    if (!request) break;
    const [{ asks }] = request.queries;
    requests.push(request);
    scene.found(name, asks === finds ? WEST : undefined, {}, asks);
  }
  return requests;
}
const searchKindsFor = (...args) => requestsFor(...args).map(({ queries }) => queries[0].asks);

test.each([
  ['its tiles were named', withExport, { base: 'A-1', span: { columns: 2, rows: 2 } }, []],
  ['it is named after a tile', withExport, { base: 'A-1', fillsBase: 'by-its-name' }, []],
  ['it is to stay where it was', cut, { asBefore: true }, []],
  ['it has been found', () => withExport().found(EXPORT, WEST), {}, []],
  ['it cannot be decoded', () => canvasWithLayer().picture(EXPORT, 70, 70, { format: 'jp2' }), {}, []],
  ['it has the name and size of its canvas', withExport, {}, ['quickly']],
  ['it is smaller than its canvas', () => withExport(100), {}, ['anywhere', 'onLayers']],
  ['its canvas was made again', () => withExport().canvas('Station', EAST), {}, ['quickly', 'onLayers']],
  ['it is a crop', crop, {}, ['anywhere', 'onLayers']],
  ['it is a crop, with no layer', () => new Scene().canvas('Station', WEST).picture(EXPORT, 70), {}, ['anywhere']],
  ['its bytes are known', cut, {}, ['anywhere']],
  ['its bytes and its canvas are known', () => withExport().cut(EXPORT, WEST, ['A-1']), {}, ['quickly']],
  ['its name was used before', () => cut().picture(EXPORT, 100), {}, ['quickly', 'onLayers', 'anywhere']],
  [
    'its name was used before, and it has a newer canvas',
    () => cut().canvas('Station', EAST, 100).picture(EXPORT, 100),
    {},
    ['quickly', 'onLayers', 'anywhere'],
  ],
  ['it is larger than its canvas', () => withExport(400), {}, ['quickly', 'onLayers']],
  [
    'it has grown since its last export',
    () => withExport().placed(EXPORT, WEST).picture(EXPORT, 400),
    {},
    ['quickly', 'onLayers'],
  ],
  [
    'it was as large at its last export',
    () =>
      withExport(400)
        .placed(EXPORT, at(0, 0, 2))
        .picture(EXPORT, 400),
    {},
    ['quickly'],
  ],
  [
    'it has grown, and its position was an answer',
    () => new Scene().picture(EXPORT, 100).placed(EXPORT, WEST, { answered: true }).picture(EXPORT, 200),
    {},
    ['quickly'],
  ],
  [
    'its canvas was made again at a larger size',
    () => new Scene().canvas('Station', WEST).canvas('Station', EAST, 400).picture(EXPORT, 200),
    {},
    ['quickly'],
  ],
  ['it is a crop that is weighed afresh', crop, { afresh: true }, ['anywhere']],
  ['it may fill its base', crop, { base: 'A-1', fillsBase: 'if-need-be' }, ['anywhere']],
  ['it is not said to fill its base', crop, { base: 'A-1' }, ['anywhere', 'onLayers']],
  ['it has no base to fill', crop, { fillsBase: 'if-need-be' }, ['anywhere', 'onLayers']],
  [
    'it has another shape than its base',
    () => canvasWithLayer().picture(EXPORT, 70, 30),
    { base: 'A-1', fillsBase: 'if-need-be' },
    ['anywhere', 'onLayers'],
  ],
  ['it has a position', () => crop().world(EXPORT, WEST), {}, ['anywhere']],
  ['it has a position to test', () => crop().world(EXPORT, WEST), { position: 'test' }, ['anywhere', 'onLayers']],
])('the searches that are made for a picture when %s', (_, scene, hints, expected) => {
  expect(searchKindsFor(scene(), hints)).toEqual(expected);
});

test('searching stops once the picture is found', () => {
  const again = () => cut().picture(EXPORT, 100);
  expect(searchKindsFor(again(), {}, 'quickly')).toEqual(['quickly']);
  expect(searchKindsFor(again(), {}, 'onLayers')).toEqual(['quickly', 'onLayers']);
});

test('a picture that was renamed after another canvas is searched for, even if it was to stay where it was', () => {
  const scene = canvasWithLayer().canvas('Yard', EAST).rename('Station 1900.jpg', 'Yard 1900.jpg');
  expect(searchKindsFor(scene, { asBefore: true }, undefined, 'Yard 1900.jpg')).toEqual(['quickly']);
});

test('a slice that a sibling places is still searched for once', () => {
  const scene = canvasWithLayer()
    .picture('Station-0-0.jpg', 30)
    .picture('Station-1-0.jpg', 30)
    .found('Station-0-0.jpg', WEST);
  expect(searchKindsFor(scene, {}, undefined, 'Station-1-0.jpg')).toEqual(['anywhere']);
});

test('a picture is searched for on its own layers, and on those of its canvas that still show what was placed', () => {
  const scene = canvasWithLayer().picture(EXPORT, 100).cut(EXPORT, EAST, ['C-1']);
  scene.picture('far.jpg', 100).cut('far.jpg', EAST, ['C-1']);
  for (const name of ['near.jpg', 'changed.jpg', 'odd.jp2']) scene.picture(name, 50).placed(name, at(20, 20));
  scene
    .picture('lost.jpg', 100)
    .cut('lost.jpg', WEST, ['A-1', 'B-1'])
    .remove(segment('lost', 'A-1', 'jgw'));
  scene
    .canvas('Station', at(0, 900))
    .picture('changed.jpg', 50)
    .picture(EXPORT, 70)
    .placed(EXPORT, WEST)
    .picture(EXPORT, 70);
  const [first, second] = requestsFor(scene);
  expect(first.tiles).toBe(TILES);
  expect(second.tiles.map(({ file, affine }) => [path.basename(file), ...where(affine)]).sort()).toEqual([
    [segment('Station 1900', 'A-1'), 0, 0, 1],
    [segment('Station 1942', 'C-1'), 200, 0, 1],
    [segment('lost', 'B-1'), 100, 0, 1],
    ['near.jpg', 20, 20, 1],
  ]);
});

test('a picture that is placed whole is not searched for on itself', () => {
  const scene = new Scene().picture(EXPORT, 70).placed(EXPORT, WEST);
  expect(searchKindsFor(scene, { base: 'D-2', position: 'ignore' })).toEqual(['anywhere']);
});

test('a search first tries four known positions, then the georeferencing, then the base tile', () => {
  const guessed = (scene, hints) =>
    firstQuestion(cluesIn(scene, EXPORT, hints)).guesses.map(({ affine }) => where(affine));
  const many = new Scene().canvas('Station', WEST).canvas('Station', EAST);
  for (const y of [10, 20, 30]) many.canvas(`Yard ${y}`, at(0, y));
  expect(guessed(many.picture(EXPORT, 200))).toEqual([
    [200, 0, 1],
    [0, 0, 1],
    [0, 30, 1],
    [0, 20, 1],
  ]);
  expect(guessed(cut().rename(EXPORT, 'K.jpg').canvas('Station', EAST, 100).copy('K.jpg', EXPORT))[0]).toEqual([
    0, 0, 1,
  ]);
  const placed = new Scene().picture(EXPORT, 50).world(EXPORT, at(7, 7));
  expect(guessed(placed, { base: 'B-2', fillsBase: 'if-need-be' })).toEqual([
    [7, 7, 1],
    [100, 100, 0.5],
  ]);
});

test('only the quick search is brief, and a pixel size is passed on', () => {
  const question = (scene) => firstQuestion(cluesIn(scene, EXPORT, { pixelSize: 2 }));
  expect([question(withExport()), question(crop())]).toMatchObject([
    { brief: true, pixelSize: 2 },
    { brief: undefined, pixelSize: 2 },
  ]);
});

test('a picture that has grown is not searched for on the layers if its previous export shows in it', () => {
  const clues = cluesIn(withExport(400).found(EXPORT, undefined, {}, 'quickly'), EXPORT);
  expect(nextRequestFor(clues, TILES).queries[0].asks).toBe('onLayers');
  expect(nextRequestFor({ ...clues, onPreviousExport: { affine: WEST } }, TILES)).toBeUndefined();
});

test('a canvas with a closer name is tried straight after the named one, and its layers are searched', () => {
  const scene = new Scene().canvas('Union', WEST).canvas('Union Junction', EAST).canvas('Mill', at(0, 900));
  scene.picture('old.jpg', 200).cut('old.jpg', EAST, ['C-1']).picture('Union Jct.jpg', 200);
  const [first, second] = requestsFor(scene, {}, undefined, 'Union Jct.jpg');
  expect(first.queries[0].guesses.slice(0, 3).map(({ affine }) => affine)).toEqual([WEST, EAST, at(0, 900)]);
  expect(second.tiles.map(({ file }) => path.basename(file))).toEqual([segment('old', 'C-1')]);
});

/** Four pieces that make up twice the canvas in only one order. The first is too wide to be a crop of it. */
function pieces() {
  const scene = new Scene().canvas('Station', WEST);
  for (const [i, width] of [300, 100, 300, 100].entries()) scene.picture(`Station_${i + 1}.jpg`, width, 200);
  return scene;
}
const placedBefore = (fields) => new Scene().picture(EXPORT, 70).placed(EXPORT, WEST, fields).picture(EXPORT, 70);

test.each([
  ['is named after a canvas', true, crop, EXPORT],
  ["resembles a canvas's name", true, () => new Scene().canvas('Station Yard', WEST).picture(EXPORT, 200), EXPORT],
  ['is a numbered piece of a canvas', true, pieces, 'Station_1.jpg'],
  ['had a thumbnail at its last export', true, () => placedBefore({ thumbnail: {} }), EXPORT],
  ['had none at its last export', false, placedBefore, EXPORT],
])('a search of the tiles for a picture that %s makes a thumbnail: %s', (_, isWanted, scene, name) => {
  expect(firstQuestion(cluesIn(scene(), name)).wantsThumbnail).toBe(isWanted);
});

test('a search of the layers makes no thumbnail', () => {
  expect(requestsFor(crop())[1].queries).toMatchObject([{ asks: 'onLayers', wantsThumbnail: false }]);
});
