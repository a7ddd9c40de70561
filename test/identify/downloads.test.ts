// Which of two pictures that show the same area is the downloaded tile, and which is the export.
import { expect, test } from 'vitest';
import { uncertainTileUnder, whichIsExport } from '../../src/identify/placement/downloads.ts';
import { at, Scene, segment } from '../support/scene.ts';

const oneTileAndPicture = () => new Scene(['A-1']).picture('K.jpg', 50);
const uncertainTileName = (scene, geoTransform = at(0, 0)) =>
  uncertainTileUnder(scene.folder, 'K.jpg', geoTransform)?.name;

test('a tile with no other tile of its size may be an export', () => {
  expect(uncertainTileName(oneTileAndPicture())).toBe('A-1');
  expect(uncertainTileName(oneTileAndPicture().picture('L-A-1.jpg', 100))).toBe('A-1');
});

test.each([
  ['the picture is remembered', () => oneTileAndPicture().placed('K.jpg', at(0, 0))],
  ['another tile has its size', () => new Scene().picture('K.jpg', 50)],
  ['it has been divided', () => oneTileAndPicture().picture(segment('L', 'A-1'), 100).picture('L-A-1.jpg', 100)],
  ['the picture is not on it', oneTileAndPicture, at(500, 0)],
  [
    'the picture is also on a tile that is certain',
    () => new Scene(['B-1', 'C-1']).picture('A-1.jpg', 100, 70).world('A-1.jpg', at(0, 0)).picture('K.jpg', 50),
    at(60, 0),
  ],
])('a tile is the download if %s', (_, scene, geoTransform) => {
  expect(uncertainTileName(scene(), geoTransform)).toBeUndefined();
});

test('a tile in a separate tile folder is the download', () => {
  const { folder } = oneTileAndPicture();
  const elsewhere = Object.create(folder, { dir: { value: oneTileAndPicture().dir } });
  expect(uncertainTileUnder(elsewhere, 'K.jpg', at(0, 0))).toBeUndefined();
});

function exportName(scene, geoTransform) {
  const { folder } = scene;
  return whichIsExport(folder, 'K.jpg', geoTransform, folder.place(folder.tileNamed('A-1')));
}

test.each([
  ['a crop', 50, at(10, 10), 'K.jpg'],
  ['an enlargement', 200, at(0, 0, 2), 'K.jpg'],
  ['a copy', 100, at(0, 0), undefined],
  ['a shrunk copy', 50, at(0, 0, 0.5), undefined],
  ['of a larger area', 200, at(0, 0), undefined],
])('which file is the export, when the later picture is %s', (_, side, geoTransform, expected) => {
  expect(exportName(new Scene(['A-1']).picture('K.jpg', side), geoTransform)).toBe(expected);
});

test('a crop that is no later than the tile cannot be told from it', () => {
  const scene = oneTileAndPicture();
  expect(
    exportName(scene.change('K.jpg', { modified: scene.files.get('A-1.jpg').modified }), at(0, 0)),
  ).toBeUndefined();
});

test('the one that was saved after its world file is the export, unless both were', () => {
  const scene = new Scene(['A-1']).picture('A-1.jpg', 100).picture('K.jpg', 100).world('K.jpg', at(500, 0));
  expect(exportName(scene, at(0, 0))).toBe('A-1.jpg');
  expect(exportName(scene.picture('K.jpg', 100), at(0, 0))).toBeUndefined();
  expect(exportName(scene.world('A-1.jpg', at(0, 0)), at(0, 0))).toBe('K.jpg');
});
