// The evidence that a placement is chosen from. Positions are [x, y, scale], in tile pixels from A-1's corner.
import { describe, expect, test } from 'vitest';
import { canvasesIn, canvasesNamedBy, canvasesSimilarTo } from '../../src/identify/placement/canvases.ts';
import { contradicts } from '../../src/identify/placement/clues.ts';
import { isNameConclusive, isTrustedByName, previousExport } from '../../src/identify/placement/known.ts';
import { sliceOf, slicesWith, wholesOf } from '../../src/identify/placement/slices.ts';
import {
  baseUnder,
  coversExactlyBase,
  looksLikeCrop,
  mayBeCanvas,
  tileWithCopiedPosition,
  wholeTilesNear,
} from '../../src/identify/placement/whole-tiles.ts';
import { at, baseIn, cluesIn, InMemoryDirectory, Scene, sha256, where } from '../support/scene.ts';

const EXPORT = 'Station 1942.jpg';
const WEST = at(0, 0);
const MIDDLE = at(100, 0);
const EAST = at(200, 0);
const square = (side) => ({ width: side, height: side });
const station = () => new Scene().canvas('Station', WEST);
const withPicture = (name, ...size) => new Scene().picture(name, ...size);
/** Two slices, side by side, of a picture of 200×200. */
const sliced = (scene, stem, left = 120) =>
  scene.picture(`${stem}-0-0.jpg`, left, 200).picture(`${stem}-1-0.jpg`, 200 - left, 200);

describe('the canvas that a picture is named after', () => {
  const named = (canvases, stem, size = square(200)) => {
    const scene = new Scene([]);
    for (const name of canvases) scene.canvas(name, WEST);
    return canvasesNamedBy(scene.folder, stem, size).map(({ file }) => file.slice(0, -4));
  };

  test.each([
    ['Station-East 1953', ['Station East', 'Station'], ['Station East']],
    ['Station 1953', ['Station East', 'Station'], ['Station']],
    ['1 1942', ['1', '2'], ['1']],
    ['Yard Mill', ['Yard', 'Mill', 'Pond'], ['Mill', 'Yard']],
    ['oldyards', ['Yard', 'Ya', 'Pond'], ['Yard']],
    ['oldbays', ['Bay', 'Pond'], ['Bay', 'Pond']],
    ['K19420', ['1942', 'Pond'], ['1942', 'Pond']],
    ['oldyards19420', ['1942', 'Yard', 'Pond'], ['Yard', '1942', 'Pond']],
    ['K1942', ['Yard', 'Pond'], []],
  ])('%s, among %j, is of %j', (stem, canvases, expected) => {
    expect(named(canvases, stem)).toEqual(expected);
  });

  test.each([
    ['Yard 1942', 800, 800, true],
    ['Yard 1942', 200, 70, true],
    ['Yard 1942', 70, 200, true],
    ['Yard 1942', 201, 70, false],
    ['Yard 1942', 70, 201, false],
    ['oldyards', 200, 70, false],
  ])('%s at %i×%i may be of a canvas of 200×200: %s', (stem, width, height, may) => {
    expect(named(['Yard'], stem, { width, height })).toEqual(may ? ['Yard'] : []);
  });

  test('a renamed canvas has both names, and an export is not a canvas', () => {
    const scene = station().rename('Station.jpg', 'Depot.jpg').picture('K.jpg', 200).cut('K.jpg', WEST, ['A-1']);
    expect(canvasesIn(scene.folder).map(({ file }) => file)).toEqual(['Depot.jpg', 'Station.jpg']);
    const of = (stem) => canvasesNamedBy(scene.folder, stem, square(200)).map(({ file }) => file);
    expect(['Depot 1942', 'Station 1942', 'K 1942'].map(of)).toEqual([['Depot.jpg'], ['Station.jpg'], []]);
  });
});

describe('the canvases with a similar name', () => {
  function similar(scene, stem) {
    const { closer, related } = canvasesSimilarTo(scene.folder, stem, square(200));
    return [closer, related].map((canvases) => canvases.map(({ file }) => file.slice(0, -4)));
  }

  test.each([
    ['Union Jct', ['Union', 'Union Junction', 'Union Yard'], ['Union Junction'], ['Union Yard', 'Union Junction']],
    ['Union Yard Jct', ['Union Yard', 'Union Junction'], [], ['Union Junction']],
    ['Mill b', ['Mill', 'Pond b'], [], []],
    ['Mill rd', ['Mill', 'Pond Road'], [], ['Pond Road']],
    ['B 1985', ['B', 'B east'], [], ['B east']],
    [
      'Union Jct Yd',
      ['Union', 'Union Junction Yard', 'Union Junction'],
      ['Union Junction Yard', 'Union Junction'],
      ['Union Junction', 'Union Junction Yard'],
    ],
  ])('%s, among %j, is closer to %j and related to %j', (stem, canvases, closer, related) => {
    const scene = new Scene([]);
    for (const name of canvases) scene.canvas(name, WEST);
    expect(similar(scene, stem)).toEqual([closer, related]);
  });

  test('leave out a canvas that the size does not fit', () => {
    const scene = new Scene([]).canvas('Union', WEST).canvas('Union Junction', EAST, 300);
    expect(similar(scene, 'Union Jct')).toEqual([[], []]);
  });
});

describe('trust in a name', () => {
  const CANVAS = { entry: { did: 'canvas' }, scale: 1 };
  const EARLIER = { entry: { did: 'cut' }, scale: 1 };

  test('is given to a canvas that is not shrunk, and to an answer', () => {
    const positions = [CANVAS, { ...CANVAS, scale: 0.5 }, EARLIER, { ...EARLIER, isAnswer: true }];
    expect(positions.map(isTrustedByName)).toEqual([true, false, false, true]);
  });

  test('is conclusive only if there is one position, and it is trusted', () => {
    const isConclusive = (byName) => isNameConclusive({ byName, superseded: [] });
    expect([[CANVAS], [], [EARLIER], [CANVAS, CANVAS]].map(isConclusive)).toEqual([true, false, false, false]);
  });
});

describe('the previous export', () => {
  /** A thumbnail of squares of noise in a row. Each has 32×32 pixels, and stands for `side` pixels of the picture. */
  function noise(seeds, side) {
    const rows = Array.from({ length: 32 }, (_, y) => seeds.map((seed) => sha256(`${seed} ${y}`)).join(''));
    const grey = Buffer.from(rows.join(''), 'hex').toString('base64');
    return {
      window: { x: 0, y: 0, width: seeds.length * side, height: side },
      width: seeds.length * 32,
      height: 32,
      grey,
    };
  }
  const placed = (fields = {}) =>
    withPicture('K.jpg', 64).placed('K.jpg', MIDDLE, { thumbnail: noise(['old'], 64), ...fields });
  /** The picture has gained 64 pixels on its left, so its corner is at 100 - 64 = 36. */
  const widened = (scene = placed()) => scene.picture('K.jpg', 128, 64).thumbnailed('K.jpg', noise(['new', 'old'], 64));
  const shownAt = (scene, hints = {}, name = 'K.jpg') => where(cluesIn(scene, name, hints).onPreviousExport?.affine);

  test('is the last of its name in any format, until a canvas takes the name', () => {
    expect(previousExport(placed().folder, 'k.png').file).toBe('K.jpg');
    expect(previousExport(placed().canvas('K', WEST).folder, 'k.png')).toBeUndefined();
  });

  test('places a picture that it shows in, unless another pixel size was given', () => {
    expect([{}, { pixelSize: 4 }].map((hints) => shownAt(widened(), hints))).toEqual([[36, 0, 1], undefined]);
  });

  test("is looked for at each scale that the picture's size or a remembered answer suggests", () => {
    const doubled = (scene, name) => shownAt(scene.picture(name, 128).thumbnailed(name, noise(['old'], 128)), {}, name);
    expect(doubled(placed(), 'K.jpg')).toEqual([100, 0, 2]);
    expect(doubled(placed({ answered: true }), 'K.png')).toEqual([100, 0, 2]);
  });

  test.each([
    ['there is none', () => widened(new Scene()), {}],
    ['the picture has no thumbnail', () => placed().picture('K.jpg', 128, 64), {}],
    ['the tiles show the picture', () => widened().found('K.jpg', WEST, {}, 'asPiece'), {}],
    ['the bytes are the same', () => placed().thumbnailed('K.jpg', noise(['old'], 64)), {}],
    ['the picture is weighed afresh', widened, { afresh: true }],
  ])('is not looked for if %s', (_, scene, hints) => {
    expect(shownAt(scene(), hints)).toBeUndefined();
  });
});

describe('the known positions', () => {
  /** A picture's known positions, each given as the x of its corner. */
  function known(scene, name, hints = {}) {
    const { byBytes, byNewName, byName, superseded, bySize } = cluesIn(scene, name, hints).known;
    const x = (position) => position && where(position.affine)[0];
    const bytes = x(byBytes);
    const newName = x(byNewName);
    return { bytes, newName, name: byName.map(x), superseded: superseded.map(x), size: bySize.map(x) };
  }
  const cutAt = (scene, name, geoTransform, tile = 'A-1', size = 200) =>
    scene.picture(name, size).cut(name, geoTransform, [tile]);

  test('a canvas that is made again supersedes the old one, and the same position counts once', () => {
    const scene = station().canvas('Station', at(1, 0)).canvas('Station', MIDDLE).canvas('Station', EAST);
    expect(known(scene.picture(EXPORT, 200), EXPORT)).toMatchObject({
      name: [200],
      superseded: [100, 1],
      size: [200, 100, 1],
    });
    expect(known(station().canvas('Yard', at(2, 0)).picture('K.jpg', 200), 'K.jpg').size).toEqual([2, 0]);
    expect(known(station().canvas('Station', at(1, 0)).picture(EXPORT, 200), EXPORT).superseded).toEqual([]);
  });

  test('a picture that has the full size of only older versions of its canvas prefers the last of those', () => {
    const scene = station().canvas('Station', MIDDLE).canvas('Station', EAST, 400).picture(EXPORT, 200);
    expect(known(scene, EXPORT)).toMatchObject({ name: [100, 200], superseded: [0] });
    expect(known(scene.picture(EXPORT, 100), EXPORT)).toMatchObject({ name: [200], superseded: [100, 0] });
  });

  test('its own position comes before that of an older canvas, and after that of a newer', () => {
    const older = cutAt(station(), EXPORT, MIDDLE).picture(EXPORT, 200);
    expect(known(older, EXPORT)).toMatchObject({ name: [100, 0], superseded: [] });
    expect(known(older.canvas('Station', EAST), EXPORT)).toMatchObject({ name: [200, 100], superseded: [] });
  });

  test.each([
    [1, ['Station.jpg']],
    [2, [EXPORT, 'Station.jpg']],
  ])('its own position, %i pixels from that of its canvas, is known from %j', (x, from) => {
    const scene = cutAt(station(), EXPORT, at(x, 0)).picture(EXPORT, 200);
    expect(cluesIn(scene, EXPORT).known.byName.map((each) => each.from)).toEqual(from);
  });

  test('an export that is remembered at a smaller size than its canvas keeps its position', () => {
    expect(known(cutAt(station(), EXPORT, MIDDLE, 'B-1', 100).picture(EXPORT, 100), EXPORT).name).toEqual([100]);
  });

  test('each picture that had its name and size gives a position, until a canvas takes the name', () => {
    const scene = cutAt(cutAt(new Scene(), 'K.jpg', WEST), 'K.jpg', EAST, 'C-1').picture('K.jpg', 200);
    expect(known(scene, 'K.jpg').name).toEqual([200, 0]);
    expect(known(scene.canvas('K', MIDDLE).picture('K.jpg', 200), 'K.jpg').name).toEqual([100]);
    expect(known(cutAt(scene, 'K.jpg', at(150, 0), 'D-1').picture('K.jpg', 200), 'K.jpg').name).toEqual([150, 100]);
  });

  test('at another scale, an export gives a position only to its own name, and only by size', () => {
    const scene = cutAt(new Scene(), 'K.jpg', EAST).picture('K.jpg', 400).picture('L.jpg', 400).picture('M.jpg', 200);
    expect(known(scene, 'K.jpg')).toMatchObject({ name: [], size: [200] });
    expect([known(scene, 'L.jpg').size, known(scene, 'M.jpg').size]).toEqual([[], [200]]);
    expect(known(scene.picture('K.jpg', 300), 'K.jpg').size).toEqual([]);
  });

  test('a picture of its size that has just been found gives a position, unless it is itself or a slice', () => {
    const scene = withPicture('K.jpg', 50).picture('L.jpg', 50).picture('M.jpg', 60).picture('N-0-0.jpg', 50);
    for (const [i, name] of ['K.jpg', 'L.jpg', 'M.jpg', 'N-0-0.jpg', 'gone.jpg'].entries())
      scene.found(name, at(10 * i, 0));
    const { bySize } = cluesIn(scene.picture('O.jpg', 50).found('O.jpg'), 'K.jpg').known;
    expect(bySize).toEqual([{ affine: at(10, 0), from: 'L.jpg', scale: 1 }]);
  });

  test('its bytes are known under its own name first, and then under any', () => {
    const scene = cutAt(new Scene(), 'K.jpg', WEST).copy('K.jpg', 'L.jpg').cut('L.jpg', EAST, ['C-1']);
    scene.copy('K.jpg', 'M.jpg').picture('N.jpg', 200);
    expect(['K', 'L', 'M', 'N'].map((stem) => known(scene, `${stem}.jpg`).bytes)).toEqual([0, 200, 200, undefined]);
  });

  test('a history entry that is only planned does not identify a picture by its bytes', () => {
    const scene = withPicture('L.jpg', 200);
    scene.entries.push({ did: 'cut', file: 'L.jpg', ...square(200), geoTransform: EAST, files: [] });
    expect(known(scene, 'L.jpg').bytes).toBeUndefined();
  });

  test('a picture in another folder is known by its own bytes, and not by those of its namesake here', () => {
    const scene = cutAt(new Scene(), 'K.jpg', EAST);
    const positionByBytes = ({ files }) =>
      cluesIn(scene, 'K.jpg', {}, new InMemoryDirectory(files, '/other')).known.byBytes?.affine;
    expect([positionByBytes(withPicture('K.jpg', 200).picture('K.jpg', 200)), positionByBytes(scene)]).toEqual([
      undefined,
      EAST,
    ]);
  });

  test('a new name counts if it is that of another canvas, in another place, at full size', () => {
    const renamed = (name, more) => known(more(cutAt(station(), EXPORT, MIDDLE)).rename(EXPORT, name), name).newName;
    expect(renamed('Yard 1942.jpg', (scene) => scene.canvas('Yard', EAST))).toBe(200);
    expect(renamed('Yard 1942.jpg', (scene) => scene.canvas('Yard', MIDDLE))).toBeUndefined();
    expect(renamed('Yard 1942.jpg', (scene) => scene.canvas('Yard', EAST, 400))).toBeUndefined();
    expect(renamed('Station 1943.jpg', (scene) => scene)).toBeUndefined();
  });

  const unions = () => new Scene().canvas('Union', WEST).canvas('Union Junction', EAST);

  test.each([
    ['gives the closer canvas before the named one', unions, 'K', MIDDLE, 'Union Jct', 200],
    ['does not count if the picture lies on the closer canvas', unions, 'K', EAST, 'Union Jct', undefined],
    [
      'does not count if it only resembles a canvas',
      () => new Scene().canvas('Union Junction', EAST),
      'K',
      WEST,
      'Union Jct',
      undefined,
    ],
    [
      'counts if it spells out a canvas that the old name only resembled',
      unions,
      'Union Jct',
      WEST,
      'Union Junction 1985',
      200,
    ],
  ])('a new name %s', (_, canvases, from, geoTransform, to, expected) => {
    const scene = cutAt(canvases(), `${from}.jpg`, geoTransform).rename(`${from}.jpg`, `${to}.jpg`);
    expect(known(scene, `${to}.jpg`).newName).toBe(expected);
  });

  test('a slice that has kept its name has no new name, even if it resembles another canvas', () => {
    const name = 'Union Jct-1-0.jpg';
    const scene = sliced(unions(), 'Union Jct').placed(name, at(120, 0));
    expect(known(scene, name)).toMatchObject({ bytes: 120, newName: undefined });
  });

  test('its own position does not count if it is weighed afresh, or if the base is elsewhere', () => {
    const scene = cutAt(new Scene(), 'K.jpg', EAST);
    expect(known(scene, 'K.jpg')).toMatchObject({ bytes: 200, name: [200] });
    for (const hints of [{ afresh: true }, { base: 'A-1' }])
      expect(known(scene, 'K.jpg', hints)).toMatchObject({ bytes: undefined, name: [] });
  });

  test('only positions that start at the base, and have the pixel size, count', () => {
    const scene = station().canvas('Station', at(201, 0)).canvas('Yard', at(102, 0)).picture(EXPORT, 200);
    expect(known(scene, EXPORT, { base: 'A-1' })).toMatchObject({ name: [0], size: [0] });
    expect(['B-1', 'C-1'].map((base) => known(scene, EXPORT, { base }).size)).toEqual([[], [201]]);
    const counted = (pixelSize) => known(scene, EXPORT, { pixelSize }).name.length;
    expect([2, 2.001, 2.003, 0.5].map(counted)).toEqual([1, 1, 0, 0]);
  });

  test('a slice has its part of its canvas, or of an export of the size of the whole', () => {
    expect(known(sliced(station(), 'Station 1942'), 'Station 1942-1-0.jpg')).toMatchObject({
      name: [120],
      size: [120],
    });
    const exports = cutAt(cutAt(new Scene(), 'L.jpg', EAST), 'M.jpg', WEST, 'A-1', 400);
    expect(known(sliced(exports, 'K'), 'K-1-0.jpg')).toMatchObject({ name: [], size: [320] });
  });

  test('a slice follows new guides, unless its canvas has been made again or it has none', () => {
    const name = 'Station 1942-1-0.jpg';
    const again = (scene) => sliced(sliced(scene, 'Station 1942').placed(name, at(50, 0)), 'Station 1942');
    expect(known(again(station()), name).name).toEqual([120]);
    expect(known(again(station()).canvas('Station', EAST), name).name).toEqual([320, 50]);
    expect(known(again(new Scene()), name).name).toEqual([50]);
  });

  test('a slice that is named after two canvases keeps its own position if either has been made since', () => {
    const scene = sliced(new Scene().canvas('Yard', WEST), 'Yard Mill').placed('Yard Mill-1-0.jpg', at(50, 0));
    expect(known(sliced(scene.canvas('Mill', EAST), 'Yard Mill'), 'Yard Mill-1-0.jpg').name).toEqual([320, 50, 120]);
  });
});

describe('slices', () => {
  const folderWithSlices = (sizes) => {
    const scene = new Scene(['A-1']);
    for (const [name, [width, height]] of Object.entries(sizes))
      scene.picture(name.includes('.') ? name : `${name}.jpg`, width, height);
    return scene.folder;
  };
  const wholes = (sizes, name) =>
    wholesOf(folderWithSlices(sizes), `${name}.jpg`).map(({ size, slice }) => [
      size.width,
      size.height,
      slice.x,
      slice.y,
    ]);

  test('GIMP puts the column first, and its web slicer the row', () => {
    expect(['K 1-2-3.jpg', 'K_2_3.jpg', 'K-2_3.jpg'].map(sliceOf)).toEqual([
      { whole: 'K 1', numbers: { x: 2, y: 3 }, columnFirst: true },
      { whole: 'K', numbers: { x: 2, y: 3 }, columnFirst: false },
      undefined,
    ]);
  });

  test.each([
    [
      'four',
      { 'K-0-0': [10, 30], 'K-1-0': [20, 30], 'K-0-1': [10, 40], 'K-1-1': [20, 40] },
      'K-1-1',
      [[30, 70, 10, 30]],
    ],
    ['two of a web page', { K_0_0: [10, 30], K_0_1: [20, 30] }, 'K_0_1', [[30, 30, 10, 0]]],
    ['the last of a row', { 'K-2-0': [10, 30], 'K-3-0': [20, 30], 'K-4-0': [5, 30] }, 'K-4-0', [[35, 30, 30, 0]]],
    ['the last of a column', { 'K-0-2': [10, 30], 'K-0-3': [10, 20] }, 'K-0-3', [[10, 50, 0, 30]]],
    ['three alike', { 'K-0-0': [10, 10], 'K-1-0': [10, 10], 'K-1-1': [10, 10] }, 'K-1-0', [[20, 20, 10, 0]]],
    [
      'two alike',
      { 'K-0-0': [9, 9], 'K-1-0': [9, 9] },
      'K-1-0',
      [
        [18, 9, 9, 0],
        [9, 18, 0, 9],
      ],
    ],
    ['one alone', { 'K-0-0': [10, 10] }, 'K-0-0', []],
    ['two that count from 1', { 'K-1-1': [10, 10], 'K-2-1': [10, 10] }, 'K-1-1', []],
    ['two with a gap', { 'K-0-0': [10, 10], 'K-2-0': [10, 10] }, 'K-0-0', []],
    ['two that do not fit', { 'K-0-0': [10, 10], 'K-1-0': [20, 20] }, 'K-0-0', []],
    ['two of different formats', { 'K-0-0': [10, 10], 'K-1-0.png': [10, 10] }, 'K-0-0', []],
  ])('the whole pictures that slices make up: %s', (_, sizes, name, expected) => {
    expect(wholes(sizes, name)).toEqual(expected);
  });

  test('slices with a gap are a set with no layout, and the set is cached', () => {
    const folder = folderWithSlices({ 'K-0-0': [10, 10], 'K-2-0': [10, 10] });
    expect(slicesWith(folder, 'K-0-0.jpg').sliceLayouts).toEqual([]);
    expect(slicesWith(folder, 'K-2-0.jpg')).toBe(slicesWith(folder, 'K-0-0.jpg'));
  });

  test('a slice that cannot be read is not part of the set', () => {
    const { folder } = sliced(new Scene(['A-1']), 'K').put('K-2-0.jpg');
    expect(slicesWith(folder, 'K-0-0.jpg').files).toEqual(['K-0-0.jpg', 'K-1-0.jpg']);
  });

  const row = () => withPicture('K-0-0.jpg', 50).picture('K-1-0.jpg', 50).picture('K-2-0.jpg', 50);
  const matchOf = (scene, name = 'K-2-0.jpg') => {
    const { found } = cluesIn(scene, name);
    return found && [...where(found.affine).slice(0, 2), found.sibling];
  };

  test('a matched slice places the rest, and an exact match is preferred to a near one', () => {
    const near = () => row().found('K-0-0.jpg', at(12, 20), { near: 3 });
    expect(matchOf(near())).toEqual([112, 20, 'K-0-0.jpg']);
    expect(matchOf(near(), 'K-0-0.jpg')).toEqual([12, 20, undefined]);
    expect(matchOf(near().found('K-1-0.jpg', at(60, 20)), 'K-0-0.jpg')).toEqual([10, 20, 'K-1-0.jpg']);
    expect(matchOf(row().found('K-0-0.jpg', WEST).found('K-2-0.jpg', at(101, 0)))).toEqual([101, 0, undefined]);
  });

  test('two matched slices tell rows from columns, and place nothing if they disagree', () => {
    const second = (geoTransform) =>
      matchOf(row().found('K-1-0.jpg', at(0, 50)).found('K-2-0.jpg', geoTransform), 'K-0-0.jpg');
    expect([second(at(0, 100)), second(at(200, 100))]).toEqual([[0, 0, 'K-1-0.jpg'], undefined]);
  });

  test('a placed slice places the rest, until it changes', () => {
    const scene = row().placed('K-0-0.jpg', at(10, 20));
    expect(matchOf(scene)).toEqual([110, 20, 'K-0-0.jpg']);
    expect(matchOf(scene.picture('K-0-0.jpg', 50))).toBeUndefined();
  });

  test('a picture in another folder has no sibling slices here', () => {
    const scene = row().found('K-0-0.jpg', WEST);
    expect(cluesIn(scene, 'K-2-0.jpg', {}, new InMemoryDirectory(scene.files, '/other')).found).toBeUndefined();
  });
});

describe("a picture's pixel match and georeferencing", () => {
  test.each([
    ['an exact match, two tile pixels', {}, 4, 400, 2],
    ['an exact match, two of its own coarser pixels', {}, 0.5, 50, 4],
    ['a near match, eight tile pixels beyond its own distance', { near: 3 }, 4, 400, 11],
    ['a near match, a twentieth of the shorter side', { near: 3 }, 1, 400, 20],
  ])('the tolerance before a match rules out a position: %s', (_, how, scale, height, allowed) => {
    const { folder } = new Scene();
    const isRuledOut = (x) =>
      contradicts(folder, { affine: at(0, 0, scale), ...how }, at(x, 0, scale), { width: 900, height });
    expect([allowed, allowed + 0.25].map(isRuledOut)).toEqual([false, true]);
  });

  test('on a tile, the tolerance is measured in tile pixels', () => {
    expect(contradicts(new Scene().folder, { affine: at(0, 0, 4) }, at(2, 0, 4), square(40))).toBe(false);
  });

  test("off the tiles, the tolerance is measured in the picture's own pixels", () => {
    const isRuledOut = (x) => contradicts(new Scene([]).folder, { affine: at(0, 0, 4) }, at(x, 0, 4), square(40));
    expect([0.5, 1].map(isRuledOut)).toEqual([false, true]);
  });

  test('a match as a piece of a tile is preferred, unless a pixel size was given', () => {
    const scene = withPicture('K.jpg', 50).found('K.jpg', WEST, {}, 'asPiece').found('K.jpg', EAST);
    expect([{}, { pixelSize: 2 }].map((hints) => cluesIn(scene, 'K.jpg', hints).found.affine)).toEqual([WEST, EAST]);
  });

  test('a position that was given to an earlier picture of its name is not its own', () => {
    const position = (scene, name, ...rest) => cluesIn(scene, name, ...rest).position;
    const placed = withPicture('K.jpg', 50).placed('K.jpg', EAST);
    expect([position(placed, 'K.jpg'), position(placed, 'K.jpg', { position: 'ignore' })]).toEqual([EAST, undefined]);
    expect(position(placed.picture('K.jpg', 50), 'K.jpg')).toBeUndefined();
    expect(position(placed, 'K.jpg', {}, new InMemoryDirectory(placed.files, '/other'))).toEqual(EAST);
    expect(position(station().picture('Station.jpg', 200), 'Station.jpg')).toBeUndefined();
    const cut = withPicture('K.jpg', 50).cut('K.jpg', WEST, ['A-1']).picture('K.jpg', 50).world('K.jpg', EAST);
    expect(position(cut, 'K.jpg')).toEqual(EAST);
  });
});

describe('whole tiles', () => {
  test('the base is the one that was named, else the tile with most of the picture', () => {
    const under = (hints, geoTransform) =>
      baseUnder(cluesIn(withPicture('K.jpg', 100), 'K.jpg', hints), geoTransform)?.tile.name;
    expect([under({}, at(60, 0)), under({ base: 'D-2' }, at(60, 0)), under({}, at(0, 900))]).toEqual([
      'B-1',
      'D-2',
      undefined,
    ]);
  });

  test('a picture fills its base to within one of its own pixels', () => {
    const base = baseIn(new Scene().folder, 'A-1');
    expect([0.5, 1].map((x) => coversExactlyBase(base, at(x, 0, 2), square(200)))).toEqual([true, false]);
  });

  test.each([
    ['8 pixels and its own distance off', [211, 0, 1], 3, 100, 100, [200, 0, 1]],
    ['further off', [212, 0, 1], 3, 100, 100, undefined],
    ['16 pixels off, however rough', [216, 0, 1], 30, 100, 100, [200, 0, 1]],
    ['17 pixels off, however rough', [217, 0, 1], 30, 100, 100, undefined],
    ['9 pixels off, with no distance', [209, 0, 1], undefined, 100, 100, undefined],
    ['mostly on its last tile', [-3, -3, 2], 3, 400, 400, [0, 0, 2]],
    ['with its first tiles missing', [-203, -197, 1], 3, 300, 300, [-200, -200, 1]],
    ['with the tiles to its left missing', [-103, 0, 1], 3, 200, 100, [-100, 0, 1]],
    ['with the tiles above it missing', [0, -103, 1], 3, 100, 200, [0, -100, 1]],
    ['and a little smaller than a tile', [0, 0, 1], 3, 96, 96, undefined],
    ['and only a sliver', [0, 0, 1], 3, 100, 4, undefined],
    ['and only an upright sliver', [0, 0, 1], 3, 4, 100, undefined],
    ['off the tiles', [0, 900, 1], 3, 100, 100, undefined],
  ])('whether a near match snaps to whole tiles when it is %s', (_, geoTransform, near, width, height, expected) => {
    const clues = cluesIn(withPicture('K.jpg', width, height), 'K.jpg');
    expect(where(wholeTilesNear(clues, { affine: at(...geoTransform), near }))).toEqual(expected);
  });

  test('tiles that overlap are whole where the last one ends', () => {
    const scene = new Scene(['A-1']).picture('B-1.jpg', 100).world('B-1.jpg', at(90, 0)).picture('K.jpg', 190, 100);
    const clues = cluesIn(scene, 'K.jpg', { base: 'A-1' });
    expect(where(wholeTilesNear(clues, { affine: at(2, 0), near: 3 }))).toEqual([0, 0, 1]);
  });

  test("a tile's position is copied only by a picture of another size", () => {
    const copied = (transform, side, hints) =>
      tileWithCopiedPosition(cluesIn(withPicture('K.tif', side, side, { transform }), 'K.tif', hints))?.tile.name;
    expect([copied(MIDDLE, 400), copied(MIDDLE, 100), copied(at(100.25, 0), 400)]).toEqual([
      'B-1',
      undefined,
      undefined,
    ]);
    expect(['B-1', 'A-1'].map((base) => copied(MIDDLE, 400, { base }))).toEqual(['B-1', undefined]);
  });

  test("a picture with no position has not copied a tile's", () => {
    expect(tileWithCopiedPosition(cluesIn(withPicture('K.tif', 400), 'K.tif'))).toBeUndefined();
  });

  test('a base that was named keeps the size that it was given', () => {
    const clues = cluesIn(withPicture('K.tif', 100, 100, { transform: MIDDLE }), 'K.tif', { base: 'B-1' });
    const base = { ...clues.hints.base, size: square(90) };
    expect(tileWithCopiedPosition({ ...clues, hints: { base } })).toBe(base);
  });

  test.each([
    ['one to its right', at(101, 0), 102, true],
    ['one below it', at(0, 100), 200, true],
    ['one beyond a gap', at(102, 0), 200, false],
    ['one to its left', at(-100, 0), 200, false],
    ['one to its right', MIDDLE, 101, false],
  ])('beside a tile with %s, at %j, a picture of %i pixels may be a canvas: %s', (_, geoTransform, side, may) => {
    const { folder } = new Scene(['A-1']).picture('B-1.jpg', 100).world('B-1.jpg', geoTransform);
    expect(mayBeCanvas(folder, baseIn(folder, 'A-1'), square(side))).toBe(may);
  });

  test('a picture of any size may be a canvas if the tile has no image to give its size', () => {
    const { folder } = new Scene().remove('A-1.jpg');
    expect(mayBeCanvas(folder, baseIn(folder, 'A-1'), square(100))).toBe(true);
  });

  test.each([
    ['one tile of four', 2, 400, 400, 0.5, true],
    ['two tiles of eight', 2, 800, 400, 0.5, true],
    ['six tiles of 24', 2, 800, 1200, 0.5, true],
    ['as fine as the tiles, and not whole ones', 2, 600, 400, 0.5, false],
    ['as fine as the tiles, and whole ones only across', 2, 400, 300, 0.5, false],
    ['coarser than the tiles', 2, 600, 400, 0.25, true],
    ['a little coarser than the tiles', 1.9, 570, 380, 0.5, true],
  ])('whether a shrunk canvas looks like a crop when it is %s', (_, canvasScale, width, height, scale, isCrop) => {
    const entry = { geoTransform: at(0, 0, canvasScale), width, height };
    expect(looksLikeCrop(new Scene().folder, { affine: at(0, 0, canvasScale * scale), entry, scale })).toBe(isCrop);
  });

  test('among tiles of two kinds, a likely crop must be coarser than all, or the size of any', () => {
    const { folder } = new Scene(['A-1']).picture('B-1.jpg', 300, 200).world('B-1.jpg', at(100, 0, 4));
    const isCrop = (width) =>
      looksLikeCrop(folder, {
        affine: at(0, 0, 2),
        entry: { geoTransform: at(0, 0, 4), width, height: 400 },
        scale: 0.5,
      });
    expect([700, 600].map(isCrop)).toEqual([false, true]);
    expect(looksLikeCrop(folder, { affine: WEST, scale: 1 })).toBe(false);
  });
});
