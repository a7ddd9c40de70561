// Of two pictures that show the same ground, which is the download.
import { expect, test } from 'vitest';
import { exportOfTheTwo, unsureTileUnder } from '../../src/identify/placement/downloads.ts';
import { at, Scene, segment } from '../support/scene.ts';

const alone = () => new Scene(['A-1']).picture('K.jpg', 50);
const unsure = (scene, ground = at(0, 0)) => unsureTileUnder(scene.folder, 'K.jpg', ground)?.name;

test('a tile with no fellow of its size may be an export', () => {
  expect(unsure(alone())).toBe('A-1');
  expect(unsure(alone().picture('L-A-1.jpg', 100))).toBe('A-1');
});

test.each([
  ['the picture is remembered', () => alone().placed('K.jpg', at(0, 0))],
  ['another tile has its size', () => new Scene().picture('K.jpg', 50)],
  ['it has been divided', () => alone().picture(segment('L', 'A-1'), 100).picture('L-A-1.jpg', 100)],
  ['the picture is not on it', alone, at(500, 0)],
  [
    'the picture is also on a tile that is sure',
    () => new Scene(['B-1', 'C-1']).picture('A-1.jpg', 100, 70).world('A-1.jpg', at(0, 0)).picture('K.jpg', 50),
    at(60, 0),
  ],
])('it is the download if %s', (_, scene, ground) => {
  expect(unsure(scene(), ground)).toBeUndefined();
});

test('so is a tile in the folder that was named for tiles', () => {
  const { folder } = alone();
  const elsewhere = Object.create(folder, { dir: { value: alone().dir } });
  expect(unsureTileUnder(elsewhere, 'K.jpg', at(0, 0))).toBeUndefined();
});

function exported(scene, ground) {
  const { folder } = scene;
  return exportOfTheTwo(folder, 'K.jpg', ground, folder.place(folder.tileNamed('A-1')));
}

test.each([
  ['a crop', 50, at(10, 10), 'K.jpg'],
  ['an enlargement', 200, at(0, 0, 2), 'K.jpg'],
  ['a copy', 100, at(0, 0), undefined],
  ['a shrunk copy', 50, at(0, 0, 0.5), undefined],
  ['on more ground', 200, at(0, 0), undefined],
])('a later picture that is %s', (_, side, ground, expected) => {
  expect(exported(new Scene(['A-1']).picture('K.jpg', side), ground)).toBe(expected);
});

test('a crop that is no later than the tile cannot be told from it', () => {
  const scene = alone();
  expect(exported(scene.change('K.jpg', { modified: scene.files.get('A-1.jpg').modified }), at(0, 0))).toBeUndefined();
});

test('the one that was saved after its world file is the export, unless both were', () => {
  const scene = new Scene(['A-1']).picture('A-1.jpg', 100).picture('K.jpg', 100).world('K.jpg', at(500, 0));
  expect(exported(scene, at(0, 0))).toBe('A-1.jpg');
  expect(exported(scene.picture('K.jpg', 100), at(0, 0))).toBeUndefined();
  expect(exported(scene.world('A-1.jpg', at(0, 0)), at(0, 0))).toBe('K.jpg');
});
