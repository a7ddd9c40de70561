// The size of the tile A-1, from its neighbours and from images. Tiles are given as `[x, y, width, height]` in pixels.
import { expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.ts';
import { tileSizeIfGap } from '../../src/folder/missing-tile.ts';
import { readTileFacts } from '../../src/folder/tile-facts.ts';
import { sizeNotes } from '../../src/folder/tile-size.ts';
import { cornersOf } from '../../src/geo/neighbours.ts';
import { measureBase, tileSizeFor } from '../../src/identify/measure-base.ts';
import { at, kinds, SETTINGS } from '../support/scene.ts';
import { sceneWith } from '../support/tile-folder.ts';

const WITH_IMAGE = { 'A-1': [0, 0, 400, 600] };
const NO_IMAGE = { 'A-1': [0, 0] };
const describeExtent = ({ pixels, source }) => `${pixels} ${source.from}`;

/** `right` names the tile that the user chose as the neighbour to the right. */
function measure(tiles, right?) {
  const { folder } = sceneWith(tiles);
  const chosen = right && { from: 'right', tile: folder.tileNamed(right) };
  const { across, down } = measureBase(folder, { ...SETTINGS, base: folder.tileNamed('A-1'), across: chosen });
  return [describeExtent(across), describeExtent(down), ...kinds(sizeNotes(across, down))];
}

function tileSize(tiles) {
  const { folder } = sceneWith(tiles);
  return { folder, size: tileSizeFor(folder, readTileFacts(folder.place(folder.tileNamed('A-1'))), SETTINGS) };
}

test.each([
  ['its image alone', WITH_IMAGE, ['400 image', '600 image']],
  [
    'neighbours that its image confirms',
    { ...WITH_IMAGE, 'B-1': [400, 0], 'A-2': [0, 600] },
    ['400 right', '600 down'],
  ],
  ['its image, where a world file is rounded', { ...WITH_IMAGE, 'B-1': [400.0625, 0] }, ['400 right', '600 image']],
  [
    'its image, where a neighbour is out by more than rounding',
    { ...WITH_IMAGE, 'B-1': [400.125, 0] },
    ['400 image', '600 image'],
  ],
  ['the tiles before it', { ...WITH_IMAGE, 'Z-1': [-400, 0], 'A-0': [0, -600] }, ['400 left', '600 up']],
  [
    'the tile before it, where the next is missing',
    { ...WITH_IMAGE, 'Z-1': [-400, 0], 'C-1': [800, 0] },
    ['400 left', '600 image'],
  ],
  [
    'world files alone',
    { ...NO_IMAGE, 'B-1': [400, 0], 'A-2': [0, 600] },
    ['400 right', '600 down', 'size-unconfirmed'],
  ],
  [
    'a step that is not whole',
    { ...NO_IMAGE, 'B-1': [400.5, 0], 'A-2': [0, 600.0625] },
    ['400.5 right', '600.0625 down', 'fractional-step', 'size-unconfirmed'],
  ],
  [
    "its neighbours' images",
    { ...NO_IMAGE, 'B-1': [400, 0, 400, 600], 'A-2': [0, 600, 400, 600] },
    ['400 right', '600 down'],
  ],
  [
    'one image, which confirms both steps',
    { ...NO_IMAGE, 'B-1': [400, 0, 400, 600], 'A-2': [0, 600] },
    ['400 right', '600 down'],
  ],
  [
    'an image before it, which may be a clipped first column',
    { ...NO_IMAGE, 'Z-1': [-400, 0, 400, 600] },
    ['400 left', '600 row', 'size-unconfirmed'],
  ],
  [
    'the nearest image in its column',
    { ...NO_IMAGE, 'A-2': [0, 600, 250, 600], 'A-0': [0, -1200, 300, 600] },
    ['250 column', '600 down'],
  ],
  [
    "the true neighbour, past another year's tile that overlaps it",
    { ...WITH_IMAGE, 'Q-7': [150, 0], 'B-1': [400, 0] },
    ['400 right', '600 image'],
  ],
  [
    'the true neighbour, past a second download',
    { ...NO_IMAGE, 'Q-7': [1, 0], 'B-1': [400, 0], 'A-2': [0, 600] },
    ['400 right', '600 down', 'size-unconfirmed'],
  ],
  ['its image, where tiles overlap a little', { ...WITH_IMAGE, 'B-1': [360, 0, 360, 540] }, ['400 image', '600 image']],
  ['its image, beside a clipped first column', { ...WITH_IMAGE, 'Z-1': [-200, 0] }, ['400 image', '600 image']],
  [
    'its neighbours, where its image was doubled',
    { 'A-1': [0, 0, 800, 1200], 'B-1': [400, 0], 'A-2': [0, 600] },
    ['400 right', '600 down', 'step', 'step'],
  ],
  [
    'the tiles before it, where both show that its image was doubled',
    { 'A-1': [0, 0, 800, 1200], 'Z-1': [-400, 0], 'A-0': [0, -600] },
    ['400 left', '600 up', 'step', 'step'],
  ],
  [
    'a neighbour, where its image was halved',
    { 'A-1': [0, 0, 200, 300], 'B-1': [400, 0, 400, 600] },
    ['400 right', '300 image', 'step'],
  ],
  [
    'a neighbour, where its image was enlarged by a quarter',
    { 'A-1': [0, 0, 500, 750], 'B-1': [400, 0, 400, 600] },
    ['400 right', '750 image', 'step'],
  ],
  [
    'distant tiles, where its image is a multiple of theirs',
    { 'A-1': [0, 0, 1200, 1800], 'E-5': [4000, 6000, 400, 600] },
    ['400 image', '600 image', 'step'],
  ],
  [
    'its image, which is a multiple of the others on one axis only',
    { 'A-1': [0, 0, 1200, 600], 'E-5': [4000, 6000, 400, 600] },
    ['1200 image', '600 image'],
  ],
  [
    'its image, which is too large to be an enlargement',
    { 'A-1': [0, 0, 1700, 1700], 'E-5': [4000, 6000, 100, 100] },
    ['1700 image', '1700 image'],
  ],
  [
    'its image, where the other tiles have no usual size',
    { 'A-1': [0, 0, 800, 1200], 'E-5': [4000, 6000, 400, 600], 'F-6': [5000, 7000, 330, 600] },
    ['800 image', '1200 image'],
  ],
])('the size comes from %s', (_, tiles, expected) => {
  expect(measure(tiles)).toEqual(expected);
});

test.each([
  ['there is no neighbour below', { ...NO_IMAGE, 'B-1': [400, 0] }],
  ['another row shows a missing tile', { ...NO_IMAGE, 'C-1': [800, 0], 'A-2': [0, 600], 'B-2': [400, 600] }],
  ["the neighbour's image shows a missing tile", { ...NO_IMAGE, 'C-1': [800, 0, 400, 600], 'A-2': [0, 600] }],
])('the size is not guessed when %s', (_, tiles) => {
  expect(() => measure(tiles)).toThrow(InputError);
});

test('a chosen neighbour is used with a doubt if it is too far, and refused if it is out of line', () => {
  const tiles = { ...WITH_IMAGE, 'B-1': [400, 0], 'C-1': [800, 0], 'B-2': [400, 600] };
  expect(measure(tiles, 'C-1')).toEqual(['800 right', '600 image', 'step']);
  expect(() => measure(tiles, 'B-2')).toThrow(InputError);
  expect(() => measure(tiles, 'A-1')).toThrow(InputError);
});

test('sources with a doubt are offered last, and an image that was scaled is not offered', () => {
  const offersFor = (tiles) => tileSize(tiles).size.offers('across').map(describeExtent);
  expect(offersFor({ ...WITH_IMAGE, 'C-1': [800, 0], 'Z-1': [-400, 0] })).toEqual([
    '400 left',
    '400 image',
    '800 right',
  ]);
  expect(offersFor({ 'A-1': [0, 0, 800, 1200], 'B-1': [400, 0] })).toEqual(['400 right']);
});

test("another tile's position is given in map units, and by its side", () => {
  const { folder, size } = tileSize({ ...WITH_IMAGE, 'B-2': [400, 600], 'Z-1': [-400, 0], 'A-0': [0, -600] });
  const whereIs = (name) => size.whereIs(folder.place(folder.tileNamed(name)));
  expect(['B-2', 'Z-1', 'A-0'].map(whereIs)).toEqual([
    '800 units right of and 1200 units below',
    '800 units left of',
    '1200 units above',
  ]);
  expect(['Z-1', 'B-2'].map((name) => size.sideFor('across', folder.tileNamed(name)))).toEqual(['left', 'right']);
});

test.each([
  ['at a half', [3000], 3000],
  ['at two thirds', [4000], 2000],
  ['at a quarter, in the next step', [7500], 1500],
  ['before the base', [-1500], 1500],
  ['on whole steps', [6000, -6000.3, 12000.3], undefined],
  ['one tile of five along', [1200], 1200],
  ['one tile of five short', [4800], 1200],
  ['at two fifths', [2400], undefined],
  ['twice at two fifths', [2400, 8400], undefined],
  ['at two and three fifths', [2400, 3600], 1200],
  ['off the pixel grid', [1200.4], undefined],
  ['a hundredth along', [60], 60],
  ['less than a hundredth along', [50], undefined],
  ['at fractions with no large common factor', [2400, 1750], undefined],
])('with a step of 6000, other tiles %s show the size of a tile', (_, offsets, size) => {
  const inNextRow = cornersOf(offsets.map((x) => ({ affine: at(x, 700) })));
  const inNextColumn = cornersOf(offsets.map((y) => ({ affine: at(700, y) })));
  expect(tileSizeIfGap(at(0, 0), at(6000, 0), 'across', 6000, undefined, inNextRow)).toBe(size);
  expect(tileSizeIfGap(at(0, 0), at(0, 6000), 'down', 6000, undefined, inNextColumn)).toBe(size);
});

test('tiles of another pixel size show nothing about a missing tile', () => {
  const finer = cornersOf([{ affine: at(3000, 700, 2) }]);
  expect(tileSizeIfGap(at(0, 0), at(6000, 0, 2), 'across', 6000, 3000, finer)).toBeUndefined();
});
