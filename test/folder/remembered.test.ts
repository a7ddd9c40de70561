// Tests how the folder's memory interprets its entries, given the files that are in the folder.
import { describe, expect, test } from 'vitest';
import { cutsOf, filesOwnedBy, isSameLayer, Memory } from '../../src/folder/memory.ts';
import { segmentsLeft } from '../../src/folder/valid-entries.ts';
import { at, Scene, segment, where } from '../support/scene.ts';

const [WEST, EAST] = [at(0, 0), at(100, 0)];
const [IMAGE, WORLD] = [segment('K', 'A-1'), segment('K', 'A-1', 'jgw')];
const picture = () => new Scene([]).picture('K.jpg', 100);
const cut = () => picture().cut('K.jpg', WEST, ['A-1']);
const placed = () => picture().placed('K.jpg', WEST);
const summarise = (entries) => entries.map(({ did, geoTransform }) => `${did} ${where(geoTransform)?.[0]}`);
const files = (remembered) => remembered.map(({ file }) => file);

describe('which entries are valid', () => {
  const validEntries = (scene) => summarise(scene.memory.validEntries);

  test.each([
    ['a cut', cut, ['cut 0']],
    ['a cut whose picture has gone', () => cut().remove('K.jpg'), ['cut 0']],
    ['a cut whose segment was edited', () => cut().picture(IMAGE, 100), ['cut 0']],
    ['a cut with one segment left', () => picture().cut('K.jpg', WEST, ['A-1', 'B-1']).remove(IMAGE, WORLD), ['cut 0']],
    ['no cut with only a world file left', () => cut().remove(IMAGE), []],
    ['no cut whose segments were all replaced', () => cut().cut('K.jpg', EAST, ['A-1']), ['cut 100']],
    ['a placing beside a later cut', () => placed().cut('K.jpg', EAST, ['A-1']), ['cut 100', 'placed 0']],
    ['only the last placing', () => placed().placed('K.jpg', EAST), ['placed 100']],
    ['a placing whose picture has gone', () => placed().remove('K.jpg'), ['placed 0']],
    ['no placing whose world file has gone', () => placed().remove('K.jgw', 'K.jpg'), []],
    ['no placing of a picture with no position', () => picture().did('placed', 'K.jpg', { geoTransform: WEST }), []],
    ['every canvas', () => new Scene([]).canvas('K', WEST).canvas('K', EAST), ['canvas 100', 'canvas 0']],
    ['a canvas with no world file', () => new Scene([]).canvas('K', WEST).remove('K.jgw'), ['canvas 0']],
    ['no placing from before a canvas', () => placed().canvas('K', EAST), ['canvas 100']],
    ['no search, and no leaving out', () => picture().did('searched', 'K.jpg').did('left-out', 'K.jpg'), []],
  ])('%s', (_, scene, expected) => {
    expect(validEntries(scene())).toEqual(expected);
  });

  test('an entry is invalid once any file that it replaced is restored', () => {
    const scene = cut().copy(IMAGE, 'saved').cut('K.jpg', EAST, ['A-1', 'B-1']);
    expect(validEntries(scene.copy('saved', IMAGE))).toEqual(['cut 0']);
  });

  test('an entry is invalid once all the files that it created are gone, whatever it replaced', () => {
    const scene = cut().cut('K.jpg', EAST, ['A-1', 'B-1']);
    expect(validEntries(scene.remove(segment('K', 'B-1'), segment('K', 'B-1', 'jgw')))).toEqual(['cut 0']);
  });

  test('an entry stays valid if its other sidecars are deleted, even if its world file was already correct', () => {
    const scene = picture().world('K.jpg', WEST);
    const made = { 'K.jgw': 'world', 'K.jpg.aux.xml': 'aux' };
    scene.did('placed', 'K.jpg', { geoTransform: WEST }, made, () => scene.put('K.jpg.aux.xml'));
    expect(validEntries(scene.remove('K.jpg.aux.xml'))).toEqual(['placed 0']);
  });

  test('a planned entry is valid', () => {
    const historyEntries = ['placed', 'cut'].map((did) => ({
      did,
      file: 'K.jpg',
      width: 100,
      height: 100,
      geoTransform: WEST,
    }));
    const memory = picture().put('L.jpg').memory.assuming(historyEntries, ['L.jpg']).assuming([], ['M.jpg']);
    expect([summarise(memory.validEntries), files(memory.all)]).toEqual([
      ['cut 0', 'placed 0'],
      ['L.jpg', 'M.jpg', 'K.jpg'],
    ]);
    expect(memory.outdated(memory.of('K.jpg'))).toEqual([]);
    expect(summarise(cut().memory.assuming([], []).validEntries)).toEqual(['cut 0']);
  });

  test('an entry owns the files that it made, until a later one makes or removes them', () => {
    const scene = picture().cut('K.jpg', WEST, ['A-1', 'B-1']).picture('L.jpg', 100);
    scene.did('cut', 'L.jpg', {}, { [IMAGE]: 'image', 'L1.jpg': 'image' }, () => scene.remove(IMAGE).put('L1.jpg'));
    const { memory, dir } = scene.picture(IMAGE, 100);
    expect(memory.validEntries.map((entry) => segmentsLeft(dir, entry))).toEqual([['L1.jpg'], [segment('K', 'B-1')]]);
  });
});

describe('a cut counts as that of an earlier picture', () => {
  const savedOver = () => cut().picture('K.jpg', 100);
  const cutIntoTwoLayers = () => cut().cut('K.jpg', WEST, ['A-1'], 'L').picture('K.jpg', 100);

  test.each([
    ['once another picture is cut elsewhere', () => savedOver().cut('K.jpg', EAST, ['B-1']), ['cut 100'], ['cut 0']],
    ['once another is placed elsewhere', () => savedOver().placed('K.jpg', EAST), ['placed 100'], ['cut 0']],
    ['once another is cut on the same area', () => savedOver().cut('K.jpg', at(9, 0), ['B-1']), ['cut 9'], ['cut 0']],
    [
      'once another is cut into another layer',
      () => savedOver().cut('K.jpg', at(9, 0), ['A-1'], 'L'),
      ['cut 9'],
      ['cut 0'],
    ],
    ['once a canvas has its name', () => cut().canvas('K', WEST), [], ['cut 0']],
    [
      'not if another is placed on the same area',
      () => savedOver().placed('K.jpg', at(9, 0)),
      ['placed 9', 'cut 0'],
      [],
    ],
    ['not if the same picture is cut elsewhere', () => cut().cut('K.jpg', EAST, ['B-1']), ['cut 100', 'cut 0'], []],
    [
      'not if a second layer of the same picture is cut again',
      () => cutIntoTwoLayers().cut('K.jpg', at(9, 0), ['A-1'], 'L'),
      ['cut 9', 'cut 0'],
      [],
    ],
    [
      'if it was placed as that other layer, and not cut',
      () =>
        cut()
          .placed('K.jpg', WEST, { how: { layer: 'L' } })
          .picture('K.jpg', 100)
          .cut('K.jpg', at(9, 0), ['A-1'], 'L'),
      ['cut 9', 'placed 0'],
      ['cut 0'],
    ],
    [
      'if any later one has superseded it',
      () => savedOver().cut('K.jpg', EAST, ['B-1']).placed('K.jpg', at(9, 0)),
      ['placed 9', 'cut 100'],
      ['cut 0'],
    ],
  ])('%s', (_, scene, historyEntries, earlier) => {
    const remembered = scene().memory.of('k.JPG');
    expect([summarise(remembered.historyEntries), summarise(remembered.earlier)]).toEqual([historyEntries, earlier]);
  });

  test('by a planned cut only if the picture has changed', () => {
    const planned = [{ did: 'cut', file: 'K.jpg', width: 100, height: 100, geoTransform: EAST }];
    const earlier = (scene) => summarise(scene.memory.assuming(planned, []).of('K.jpg').earlier);
    expect([earlier(cut()), earlier(savedOver())]).toEqual([[], ['cut 0']]);
  });

  test('not if it is only planned, and so is of the picture that is here', () => {
    const carried = savedOver().cut('K.jpg', EAST, ['B-1']);
    const planned = { did: 'cut', file: 'K.jpg', width: 100, height: 100, geoTransform: at(300, 0) };
    const memory = new Memory(carried.dir, []).assuming([planned, carried.entries[1]], []);
    expect(summarise(memory.of('K.jpg').historyEntries)).toEqual(['cut 100', 'cut 300']);
  });

  test('and stays so when the first picture is put back', () => {
    const scene = cut().copy('K.jpg', 'saved').picture('K.jpg', 100).cut('K.jpg', EAST, ['B-1']).copy('saved', 'K.jpg');
    expect(summarise(scene.memory.of('K.jpg').earlier)).toEqual(['cut 0']);
  });

  test('and still has its files', () => {
    const remembered = savedOver().cut('K.jpg', EAST, ['B-1']).placed('K.jpg', EAST).memory.of('K.jpg');
    expect(summarise(cutsOf(remembered))).toEqual(['cut 100', 'cut 0']);
    expect(filesOwnedBy(remembered)).toEqual(['K.jgw', segment('K', 'B-1'), segment('K', 'B-1', 'jgw'), IMAGE, WORLD]);
  });
});

describe('a picture that has gone', () => {
  const renameStatus = ({ memory }, name = 'L.jpg') => ({
    from: memory.renamedFrom(name)?.file,
    gone: files(memory.gone),
  });
  const [RENAMED, GONE] = [{ from: 'K.jpg', gone: [] }, { gone: ['K.jpg'] }];
  const renamed = () => cut().rename('K.jpg', 'L.jpg');

  test.each([
    ['was renamed if its bytes are here', renamed, RENAMED],
    ['was renamed, though it has lost a world file', () => renamed().remove(WORLD), RENAMED],
    ['was renamed, if it was placed', () => placed().rename('K.jpg', 'L.jpg'), RENAMED],
    [
      'was renamed over another export',
      () => cut().picture('L.jpg', 100).cut('L.jpg', EAST, ['B-1']).rename('K.jpg', 'L.jpg'),
      RENAMED,
    ],
    ['was deleted if only others of its length are', () => cut().remove('K.jpg').picture('L.jpg', 100), GONE],
    ['was deleted if its copy has been cut', () => renamed().cut('L.jpg', WEST, ['A-1']), GONE],
    ['was deleted if its copy was left out', () => renamed().did('left-out', 'L.jpg'), GONE],
    ['has no layer to keep if it was placed', () => placed().remove('K.jpg'), { gone: [] }],
    ['is neither renamed nor deleted if it was only copied', () => cut().copy('K.jpg', 'L.jpg'), { gone: [] }],
  ])('%s', (_, scene, expected) => {
    expect(renameStatus(scene())).toEqual(expected);
  });

  test.each(['L.txt', segment('L', 'A-1')])('was not renamed to %s', (name) => {
    expect(renameStatus(cut().rename('K.jpg', name), name)).toEqual(GONE);
  });

  test('was not renamed if it left nothing behind', () => {
    const scene = picture().world('K.jpg', WEST).did('placed', 'K.jpg', { geoTransform: WEST }, { 'K.jgw': 'world' });
    expect(renameStatus(scene.rename('K.jpg', 'L.jpg').remove('K.jgw'))).toEqual({ gone: [] });
  });

  test('is present under its new name, as it is spelt', () => {
    expect([files(renamed().memory.present), files(renamed().memory.all)]).toEqual([['L.jpg'], ['K.jpg', 'L.jpg']]);
    expect(files(cut().rename('K.jpg', 'k.JPG').memory.present)).toEqual(['k.JPG']);
  });
});

test('a name is on the map once it has been cut, placed or made as a canvas', () => {
  const scenes = [cut(), placed(), new Scene([]).canvas('K', WEST), picture()];
  expect(scenes.map(({ memory }) => memory.isOnMap('K.jpg'))).toEqual([true, true, true, false]);
  expect(picture().memory.assuming([], ['K.jpg']).isOnMap('K.jpg')).toBe(false);
});

test('a history entry is outdated once its picture changes', () => {
  const scene = placed().picture('K.jpg', 100).cut('K.jpg', WEST, ['A-1']);
  const { memory } = scene;
  expect(summarise(memory.outdated(memory.of('K.jpg')))).toEqual(['placed 0']);
});

test('two large pictures with the same samples are told apart', () => {
  const scene = cut();
  const [entry] = scene.entries;
  const wholes = [entry.fingerprint.hash, 'other'].map((whole) => ({ ...entry.fingerprint, whole, stamp: '1 2 3' }));
  const { memory } = scene;
  expect(wholes.map((fingerprint) => memory.isPictureOf({ fingerprint }, 'K.jpg'))).toEqual([true, false]);
});

test('a stamp spares reading only the file that it was taken of', () => {
  const scene = cut();
  const [entry] = scene.entries;
  entry.fingerprint.stamp = scene.dir.identity('K.jpg');
  // Two files of one length that are written in the same tick of the clock have the same stamp.
  const { modified, moved } = scene.files.get('K.jpg');
  const { dir } = scene.picture('L.jpg', 100).change('L.jpg', { modified, moved });
  const memory = new Memory(dir, []);
  expect([memory.isPictureOf(entry, 'K.jpg'), dir.bytesRead]).toEqual([true, 0]);
  expect(memory.isPictureOf(entry, 'L.jpg')).toBe(false);
});

test('a canvas counts as a canvas, under any name, until it is painted', () => {
  const isCanvas = ({ memory }, name) => memory.isCanvas(memory.of(name));
  const scene = new Scene([]).canvas('K', WEST);
  expect([isCanvas(scene, 'K.jpg'), isCanvas(scene.rename('K.jpg', 'L.jpg'), 'L.jpg')]).toEqual([true, true]);
  expect(isCanvas(new Scene([]).canvas('K', WEST).picture('K.jpg', 200), 'K.jpg')).toBe(false);
  expect(isCanvas(cut(), 'K.jpg')).toBe(false);
});

test("a file's maker is the last entry that gave it just these bytes", () => {
  const scene = cut()
    .picture('L.jpg', 100)
    .did('cut', 'L.jpg', {}, { [WORLD]: 'world' })
    .copy(IMAGE, 'copy.jpg');
  const makers = ({ memory }) => [IMAGE, WORLD, 'copy.jpg'].map((name) => memory.makerOf(name)?.file);
  expect(makers(scene)).toEqual(['K.jpg', 'L.jpg', undefined]);
  expect(makers(scene.picture(IMAGE, 100))).toEqual([undefined, 'L.jpg', undefined]);
});

test('a picture is left out until it changes, or is placed or cut', () => {
  const isOut = (then) => then(picture().picture('L.jpg', 9).did('left-out', 'K.jpg')).memory.isLeftOut('K.jpg');
  expect(isOut((scene) => scene.did('searched', 'K.jpg').placed('L.jpg', WEST))).toBe(true);
  expect(isOut((scene) => scene.picture('K.jpg', 100))).toBe(false);
  expect(isOut((scene) => scene.placed('K.jpg', WEST))).toBe(false);
});

test('a search is recalled for the same question about the same picture', () => {
  const scene = picture().copy('K.jpg', 'L.jpg');
  for (const near of [1, 2]) scene.did('searched', 'K.jpg', { search: { key: 'a', near } });
  const near = (name, key) => scene.memory.searched(name, () => key)?.search.near;
  scene.placed('K.jpg', WEST);
  expect([near('K.jpg', 'a'), near('K.jpg', 'b'), near('L.jpg', 'a')]).toEqual([2, undefined, undefined]);
  scene.picture('K.jpg', 100);
  expect(near('K.jpg', 'a')).toBeUndefined();
});

test('layers are the same in any case, and none is the same as the unnamed one', () => {
  const same = (a, b) => isSameLayer({ how: { layer: a } }, { how: { layer: b } });
  expect([same('K', 'k'), same('', undefined), same(undefined, ''), same('K', '')]).toEqual([true, true, true, false]);
});

describe('a picture whose name is still in use', () => {
  const two = () => cut().picture('L.jpg', 100).cut('L.jpg', EAST, ['B-1']);
  const oldNames = ({ memory }, ...names) => names.map((name) => memory.renamedFrom(name)?.file);

  test('was renamed if it swapped names with another, and neither inherits the history of its new name', () => {
    const scene = two().rename('K.jpg', 'spare').rename('L.jpg', 'K.jpg').rename('spare', 'L.jpg');
    expect(oldNames(scene, 'K.jpg', 'L.jpg')).toEqual(['L.jpg', 'K.jpg']);
    expect(scene.memory.all.flatMap(cutsOf)).toEqual([]);
  });

  test('was only copied if a new picture has the name, even at the start of a chain of renames', () => {
    const scene = two().rename('L.jpg', 'M.jpg').rename('K.jpg', 'L.jpg');
    expect(oldNames(scene, 'L.jpg', 'M.jpg')).toEqual(['K.jpg', 'L.jpg']);
    expect(oldNames(scene.picture('K.jpg', 100), 'L.jpg', 'M.jpg')).toEqual([undefined, undefined]);
  });

  test('leaves its history with that name if another picture was renamed over it', () => {
    const { memory } = two().rename('K.jpg', 'L.jpg');
    expect([memory.renamedFrom('L.jpg').file, summarise(cutsOf(memory.of('L.jpg')))]).toEqual(['K.jpg', ['cut 100']]);
  });
});

describe('whether a picture was never found', () => {
  const search = (scene, geoTransform?) => scene.did('searched', 'K.jpg', { search: { key: 'tiles' }, geoTransform });

  test.each([
    ['after a search that failed', () => search(picture()), true],
    ['with no search', () => picture().did('left-out', 'K.jpg'), false],
    ['if another search found it', () => search(search(picture(), WEST)), false],
    ['if it has changed since', () => search(picture()).picture('K.jpg', 100), false],
    [
      'if only a copy was searched for',
      () =>
        picture()
          .copy('K.jpg', 'L.jpg')
          .did('searched', 'L.jpg', { search: { key: 'tiles' } }),
      false,
    ],
  ])('%s', (_, scene, expected) => {
    expect(scene().memory.wasNeverFound('K.jpg')).toBe(expected);
  });
});
