// What a plan may remove, and what it must ask about first.
import { describe, expect, test } from 'vitest';
import {
  cutsRedone,
  filesToRemove,
  isOursToReplace,
  removalByCut,
  removalOfForgotten,
  removalOfLayer,
} from '../../src/plan/exports/removal.ts';
import { actions, at, Scene, segment, where } from '../support/scene.ts';

const [WEST, EAST] = [at(0, 0), at(100, 0)];
const [A, B] = ['A-1', 'B-1'].map((tile) => segment('K', tile));
const withWorld = (image) => [image, image.replace('.jpg', '.jgw')];
const removing = (...names) => names.flat().map((name) => `remove ${name}`);
const noted = (notes) => notes.map(({ kind, files }) => [kind, ...files]);

/** K.jpg was cut for A-1, or for A-1 and B-1. */
const tile = () => new Scene().picture('K.jpg', 100).cut('K.jpg', WEST, ['A-1']);
const strip = () => new Scene().picture('K.jpg', 200, 100).cut('K.jpg', WEST, ['A-1', 'B-1']);
const deedAt = (scene, geoTransform, layer = 'K', file = 'K.jpg') => {
  const { width, height } = scene.dir.header(file);
  return { did: 'cut', file, width, height, geoTransform, how: { layer } };
};

describe('a cut takes the place of', () => {
  const redone = (scene, ...historyEntry) =>
    cutsRedone(scene.folder, deedAt(scene, ...historyEntry)).map(({ geoTransform }) => where(geoTransform)[0]);

  test('the same picture, only if it has moved by over half a pixel', () => {
    expect([0.5, 0.75, 300].map((x) => redone(tile(), at(x, 0)))).toEqual([[], [0], [0]]);
  });

  test('another picture, only if most of the smaller ground lies within the other', () => {
    expect([0, 49, 50, 100].map((x) => redone(tile().picture('K.jpg', 100), at(x, 0)))).toEqual([[0], [0], [], []]);
  });

  test('nothing in another layer, or under another name', () => {
    expect(redone(tile().picture('K.jpg', 100), WEST, 'L')).toEqual([]);
    expect(redone(tile().picture('L.jpg', 100), WEST, 'K', 'L.jpg')).toEqual([]);
  });

  test('a picture of its name in another format, but only once that has gone', () => {
    const png = (name, scene) => redone(scene.picture(name, 100), WEST, 'K', name);
    expect([png('K.png', tile()), png('K.png', tile().remove('K.jpg')), png('L.png', tile().remove('K.jpg'))]).toEqual([
      [],
      [0],
      [],
    ]);
  });

  test('not an older picture whose ground there has already been given to a newer one', () => {
    const scene = strip().picture('K.jpg', 100).cut('K.jpg', EAST, ['B-1']).picture('K.jpg', 100);
    expect(redone(scene, EAST)).toEqual([100]);
  });
});

describe('the files of a history entry', () => {
  const HELPERS = ['ovr', 'aux.xml'];
  const removed = ({ folder }, ...rest) => actions(filesToRemove(folder, folder.memory.validEntries, ...rest));
  const withHelpers = (scene, image) => HELPERS.reduce((each, ending) => each.put(`${image}.${ending}`), scene);

  test('go with what GDAL and QGIS have made of its segments, but not of its picture', () => {
    const scene = withHelpers(withHelpers(tile(), A), 'K.jpg').put(`${withWorld(A)[1]}.ovr`);
    expect(removed(scene)).toEqual(removing(A, `${A}.ovr`, `${A}.aux.xml`, withWorld(A)[1]));
  });

  test('of a placing are those beside its picture, which stays', () => {
    const scene = withHelpers(new Scene().picture('K.jpg', 50).placed('K.jpg', WEST), 'K.jpg');
    expect(removed(scene)).toEqual(removing('K.jpg.ovr', 'K.jpg.aux.xml', 'K.jgw'));
  });

  test('stay, with their helpers, if the plan uses their names in any case', () => {
    const scene = new Scene().picture('K.jpg', 100);
    scene.did('cut', 'K.jpg', {}, { [A]: 'image', [`${A}.aux.xml`]: 'aux' }, () => withHelpers(scene.put(A), A));
    expect(removed(scene, [{ name: 'other' }, { name: A.toUpperCase() }])).toEqual([]);
  });

  test('are passed over if they have gone, and kept if nothing is to be replaced', () => {
    expect(removed(strip().remove(...withWorld(B)), [], true)).toEqual(withWorld(A).map((name) => `keep ${name}`));
  });
});

describe('a cut', () => {
  /** `segments` are [image, geoTransform, state]. */
  function removal(scene, geoTransform, segments, { keep = false, file = 'K.jpg' } = {}) {
    const pixels = { width: 100, height: 100 };
    const cells = segments.map(([image, affine, state = 'replace']) => ({
      image,
      affine,
      state,
      pixels,
      wanted: true,
    }));
    const plan = {
      tiles: [{ layers: [{ cells }] }],
      files: cells.flatMap(({ image }) => withWorld(image).map((name) => ({ name }))),
    };
    const { files, notes } = removalByCut(scene.folder, plan, deedAt(scene, geoTransform, 'K', file), keep);
    return [actions(files), noted(notes)];
  }
  const NOTHING = [[], []];

  test('of the next tile under the same name removes nothing, and nor does the same tile again', () => {
    expect(removal(tile().picture('K.jpg', 100), EAST, [[B, EAST, 'new']])).toEqual(NOTHING);
    expect(removal(tile().picture('K.jpg', 100, 100, { alpha: true }), WEST, [[A, WEST]])).toEqual(NOTHING);
  });

  test('of less ground than before removes the rest, and says so, unless all is to be kept', () => {
    const scene = strip().picture('K.jpg', 100).put(`${B}.ovr`);
    const [image, world] = withWorld(B);
    expect(removal(scene, WEST, [[A, WEST]])).toEqual([removing(image, `${B}.ovr`, world), [['replace', B]]]);
    expect(removal(scene, WEST, [[A, WEST]], { keep: true })[1]).toEqual([]);
  });

  test('that takes the place of an earlier one is not also said to show less', () => {
    const scene = strip().picture('K.jpg', 100, 100, { alpha: true });
    expect(removal(scene, WEST, [[A, WEST]])[1]).toEqual([['replace', B]]);
  });

  test('of the same picture elsewhere removes its old segments, and loses no ground', () => {
    expect(removal(tile(), EAST, [[B, EAST, 'new']])).toEqual([removing(withWorld(A)), [['replace', A]]]);
  });

  test('of the same picture in the same place is no doubt', () => {
    const scene = new Scene().picture('K.jpg', 100, 100, { alpha: true }).cut('K.jpg', WEST, ['A-1'], 'L');
    expect(removal(scene, at(60, 0), [[segment('L', 'A-1'), WEST]])).toEqual(NOTHING);
  });

  test.each([
    ['only part of it', at(150, 0), {}, 'replace', true],
    ['all of it', EAST, {}, 'replace', false],
    ['all of it, but may be clear', EAST, { alpha: true }, 'replace', true],
    ['all of it, but is masked', EAST, { masked: true }, 'replace', true],
    ['only part of it, and keeps it', at(150, 0), {}, 'kept', false],
  ])("over an earlier picture's segment, that covers %s", (_, geoTransform, header, state, isDoubt) => {
    const scene = strip().picture('K.jpg', 200, 100, header);
    const segments = [
      [B, EAST, state],
      [segment('K', 'C-1'), at(200, 0)],
    ];
    expect(removal(scene, geoTransform, segments)).toEqual([[], isDoubt ? [['shows-less', B]] : []]);
  });

  test('over the segment of an export that has gone is a doubt too, unless it is that picture again', () => {
    const over = (geoTransform, file) =>
      removal(tile().remove('K.jpg').picture(file, 100, 100, { alpha: true }), geoTransform, [[A, WEST]], { file });
    for (const file of ['K.png', 'final.png'])
      expect([over(at(60, 0), file), over(WEST, file)]).toEqual([[[], [['shows-less', A]]], NOTHING]);
  });
});

test('a segment is ours to replace if it is untouched, and came of this export or of one that has gone', () => {
  const isOurs = (scene, file) => isOursToReplace(scene.folder, A, file);
  expect([isOurs(tile(), 'k.jpg'), isOurs(tile(), 'L.jpg')]).toEqual([true, false]);
  expect([isOurs(tile().remove('K.jpg'), 'L.jpg'), isOurs(tile().picture(A, 100), 'K.jpg')]).toEqual([true, false]);
});

test('of segments that nothing is remembered of, only those that the picture covers go, and all are a doubt', () => {
  const scene = strip().picture('K.jpg', 150, 100);
  scene.entries = [];
  const under = [
    [A, WEST],
    [B, EAST],
  ].map(([image, affine]) => ({ image, affine, header: scene.dir.header(image) }));
  const { files, notes } = removalOfForgotten(scene.folder, { files: [] }, deedAt(scene, WEST), under);
  expect([actions(files), noted(notes)]).toEqual([removing(withWorld(A)), [['replace', A, B]]]);
});

test("a layer's edited segments and world files are a doubt, and its statistics are not", () => {
  const removal = ({ folder }) => removalOfLayer(folder, folder.memory.validEntries, []);
  expect(removal(strip().put(`${A}.aux.xml`)).notes).toEqual([]);
  const { notes } = removal(strip().picture(A, 100).world(B, at(101, 0)));
  expect(noted(notes)).toEqual([['replace', A, withWorld(B)[1]]]);
  expect(notes[0].message).toContain('2 files edited since K.jpg');
});
