// What becomes of a layer whose export was deleted or renamed.
import { describe, expect, test } from 'vitest';
import { planOf } from '../../src/plan/plan.ts';
import { goneNotices } from '../../src/plan/survey/folder-notices.ts';
import { goneParts } from '../../src/plan/update/gone.ts';
import { renamedCanvases, underNewName, withOldLayerRenamed } from '../../src/plan/update/renamed.ts';
import { actions, at, kinds, Scene, segment } from '../support/scene.ts';

const [WEST, EAST] = [at(0, 0), at(100, 0)];
const filesOf = (layer, tile) => [segment(layer, tile), segment(layer, tile, 'jgw')];
const doing = (action, ...names) => names.flat().map((name) => `${action} ${name}`);

/** K.jpg was exported for A-1, and then for B-1. */
const twice = (layer = 'K') =>
  new Scene()
    .picture('K.jpg', 100)
    .cut('K.jpg', WEST, ['A-1'], layer)
    .picture('K.jpg', 100)
    .cut('K.jpg', EAST, ['B-1'], layer);

describe('an export that has gone', () => {
  const gone = () => twice().remove('K.jpg');
  const parts = (scene, { ticks, ...update } = {}, planned = []) => goneParts(scene.folder, { update, ticks }, planned);
  const ticks = (tick) => new Map([['K.jpg', tick]]);

  test.each([[undefined], [{ force: true }], [{ prune: true, ticks: ticks(false) }]])(
    'keeps its layer, given %o',
    (update) => {
      expect(parts(gone(), update)).toMatchObject([
        { name: 'K.jpg', action: 'none', idle: 'gone', included: false, plan: { files: [] } },
      ]);
    },
  );

  test.each([[{ prune: true }], [{ ticks: ticks(true) }]])('loses all of it, given %o', (update) => {
    const [part] = parts(gone().put(`${segment('K', 'A-1')}.ovr`), update);
    expect(part).toMatchObject({ action: 'remove', included: true, what: expect.stringContaining('(2 segments)') });
    const all = [filesOf('K', 'B-1'), filesOf('K', 'A-1'), `${segment('K', 'A-1')}.ovr`];
    expect(actions(part.plan.files).sort()).toEqual(doing('remove', ...all).sort());
  });

  test.each([
    [{ prune: true }, false],
    [{ prune: true, force: true }, true],
    [{ ticks: ticks(true) }, true],
  ])('with an edited segment is a doubt, and given %o goes ahead: %s', (update, included) => {
    const [part] = parts(gone().picture(segment('K', 'A-1'), 100), update);
    expect([kinds(part.plan.doubts), part.included]).toEqual([['replace'], included]);
  });

  test('is not listed if other parts take the place of all its segments', () => {
    const planned = ['A-1', 'B-1'].map((tile) => ({ name: segment('K', tile) }));
    expect([planned, planned.slice(1)].map((some) => parts(gone(), { prune: true }, some).length)).toEqual([0, 1]);
  });

  test('takes one line, however many there are', () => {
    expect([[], ['K.jpg'], ['K.jpg', 'L.jpg']].map(goneNotices)).toMatchObject([
      [],
      [{ message: expect.stringMatching(/^K.jpg is no longer/), remedy: { to: 'prune' } }],
      [{ message: expect.stringMatching(/^K.jpg and L.jpg are no longer/) }],
    ]);
  });
});

describe('an export that was renamed', () => {
  test.each([
    ['K.jpg', 'cut', 'k', 'L.jpg', 'L'],
    ['K-A-1.jpg', 'cut', 'K', 'L-A-1.jpg', 'L'],
    ['A-1.png', 'cut', undefined, 'L.png', 'L'],
    ['K.jpg', 'cut', 'Mine', 'L.jpg', 'Mine'],
    ['K.jpg', 'placed', 'K', 'L.jpg', 'K'],
  ])('%s, %s as the layer %s and now %s, has the layer %s', (file, did, layer, name, expected) => {
    const historyEntry = underNewName(new Scene().folder, { did, file, how: { layer, quality: 90 } }, name);
    expect(historyEntry).toEqual({ did, file: name, how: { layer: expected, quality: 90 } });
  });

  function renamed(scene, planned = [], name = 'L.jpg') {
    const { folder } = scene.rename('K.jpg', name);
    const files = planned.map((each) => ({ name: each, action: 'create' }));
    const plan = withOldLayerRenamed(folder, planOf('files', '', [], [], files), name, folder.memory.renamedFrom(name));
    const remembers = plan.remembers.map(({ file, how, files }) => [file, how.layer, ...files.map(({ name }) => name)]);
    return { ...plan, done: actions(plan.files.slice(planned.length)), remembers };
  }
  const LAST_GOES = doing('remove', filesOf('K', 'B-1'));

  test('loses its old segments, and those of the pictures before it are renamed as they are', () => {
    const { done, files, doubts, remembers } = renamed(twice(), filesOf('L', 'B-1'));
    expect(done).toEqual([
      ...LAST_GOES,
      ...doing('create', filesOf('L', 'A-1')),
      ...doing('remove', filesOf('K', 'A-1')),
    ]);
    expect(files.flatMap(({ copyOf }) => copyOf ?? [])).toEqual(filesOf('K', 'A-1'));
    expect([doubts, remembers]).toEqual([[], [['L.jpg', 'L', ...filesOf('L', 'A-1')]]]);
  });

  test('keeps the order of those pictures, and only the files that are still here', () => {
    const scene = twice()
      .picture('K.jpg', 100)
      .cut('K.jpg', at(200, 0), ['C-1'])
      .remove(segment('K', 'A-1', 'jgw'));
    expect(renamed(scene).remembers).toEqual([
      ['L.jpg', 'L', segment('L', 'A-1')],
      ['L.jpg', 'L', ...filesOf('L', 'B-1')],
    ]);
  });

  test('to the name of a tile gives them no layer in their names', () => {
    expect(renamed(twice(), [], 'A-1.png').remembers).toEqual([['A-1.png', '', ...filesOf('', 'A-1')]]);
  });

  test('moves no file of a layer that has a name of its own', () => {
    expect(renamed(twice('Mine'), filesOf('Mine', 'B-1'))).toMatchObject({
      done: [],
      remembers: [['L.jpg', 'Mine', ...filesOf('Mine', 'A-1')]],
    });
  });

  test('leaves earlier segments alone if a name that they need is taken, here or in the plan', () => {
    const [, world] = filesOf('L', 'A-1');
    expect(renamed(twice().put(world))).toMatchObject({ done: LAST_GOES, remembers: [] });
    expect(renamed(twice(), ['other', world])).toMatchObject({ done: LAST_GOES, remembers: [] });
  });

  test("and if one of them does not bear its layer's name", () => {
    const scene = twice().put('odd.prj');
    scene.entries[0].files.push({ name: 'odd.prj', kind: 'prj', after: {} });
    expect(renamed(scene)).toMatchObject({ done: LAST_GOES, remembers: [] });
  });

  test('is a doubt if a segment that would go was edited', () => {
    expect(kinds(renamed(twice().picture(segment('K', 'B-1'), 100)).doubts)).toEqual(['replace']);
  });
});

test('a canvas that was renamed is remembered under its new name, unless it had been painted', () => {
  const canvas = () => new Scene().canvas('Yard', EAST).canvas('Station', WEST);
  expect(renamedCanvases(canvas().rename('Station.jpg', 'Depot.jpg').folder)).toMatchObject([
    { did: 'canvas', file: 'Depot.jpg', geoTransform: WEST, files: [] },
  ]);
  const painted = canvas().picture('Station.jpg', 200).cut('Station.jpg', WEST, ['A-1']);
  expect(renamedCanvases(painted.rename('Station.jpg', 'Depot.jpg').folder)).toEqual([]);
});
