// What leaves the map when an export is saved over or renamed, and what the mapper is told about it.
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { Mapper, tilesOf } from '../support/exports.ts';
import { POSIX } from '../support/sandbox.ts';
import { DOWN, wizard } from '../support/wizard.ts';
import { exportPainting } from './painting.ts';

const NAME = 'Depot 1942.png';
const WEST = tilesOf(0, 0, 1, 1);
const EAST = tilesOf(1, 0, 1, 1);
const BOTH = tilesOf(0, 0, 2, 1);
// The areas of photos that are painted on those tiles, as [left, top, width, height] in metres.
const ON_WEST = [20, 20, 280, 280];
const ON_EAST = [340, 20, 280, 280];
const ON_BOTH = [20, 20, 600, 280];

/** A canvas of one or two tiles, and an export of it that is on the map. */
async function depotOnMap(window, painted, scale = 1) {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Depot', 'A-1', window === BOTH ? '2x1' : '1');
  await exportPainting(mapper, NAME, { window, painted, scale });
  await mapper.update();
  return mapper;
}

describe('a transparent export that is saved over', () => {
  test('is reported if it leaves a tile bare, in a script and on the review', async () => {
    const mapper = await depotOnMap(BOTH, ON_BOTH);
    await exportPainting(mapper, NAME, { window: BOTH, painted: ON_WEST });
    await (await wizard(mapper.box, 'update')).press('', /\[x\] Depot 1942.png +Depot +leaves 1 tile bare/);
    expect(await mapper.update()).toMatchObject({ code: 0, notices: expect.arrayContaining(['ground-dropped']) });
    await mapper.expectOnMap(NAME, BOTH);
  });

  test('is not reported if the photo only moved slightly', async () => {
    const mapper = await depotOnMap(BOTH, ON_WEST);
    await exportPainting(mapper, NAME, { window: BOTH, painted: [24, 23, 280, 280] });
    const { code, notices } = await mapper.update();
    expect([code, notices.includes('ground-dropped')]).toEqual([0, false]);
  });

  test('raises a doubt if it loses its photo after the canvas was enlarged, and the photo stays', async () => {
    const mapper = await depotOnMap(WEST, ON_WEST, 2);
    const earlier = await mapper.pictureAt(NAME, WEST);
    await mapper.canvas('Depot', 'A-1', '2x1');
    await exportPainting(mapper, NAME, { window: BOTH, painted: ON_EAST, old: 2, scale: 2 });
    const { code, report } = await mapper.update();
    expect([code, report.doubts[0].message]).toEqual([1, expect.stringMatching(/another name/)]);
    await mapper.expectLayer('Depot 1942', [earlier]);
  });

  test('gives a notice if it was placed whole, since the earlier photo has been overwritten already', async () => {
    const mapper = await depotOnMap(WEST, ON_WEST);
    await mapper.canvas('Depot', 'A-1', '2x1');
    await exportPainting(mapper, NAME, { window: BOTH, painted: ON_EAST, old: 2 });
    expect(await mapper.update()).toMatchObject({ code: 0, notices: expect.arrayContaining(['ground-dropped']) });
    await mapper.expectOnMap(NAME, BOTH);
  });

  test('goes ahead if it keeps its photo after the canvas was enlarged', async () => {
    const mapper = await depotOnMap(WEST, ON_WEST);
    await mapper.canvas('Depot', 'A-1', '2x1');
    await exportPainting(mapper, NAME, { window: BOTH, painted: ON_BOTH });
    expect(await mapper.update()).toMatchObject({ code: 0, doubts: [] });
    await mapper.expectOnMap(NAME, BOTH);
  });

  test('is held back if it is wholly transparent, and its layer stays', async () => {
    const mapper = await depotOnMap(BOTH, ON_WEST);
    const earlier = await mapper.pictureAt(NAME, BOTH);
    await sharp({ create: { width: 640, height: 320, channels: 4, background: '#0000' } }).toFile(
      mapper.box.path(NAME),
    );
    const { code, report } = await mapper.update('--force');
    expect([code, report.errors[0].message]).toEqual([1, expect.stringContaining('wholly transparent')]);
    await mapper.expectLayer('Depot 1942', [earlier]);
  });
});

describe('renaming changes only names', () => {
  async function withExports(windows, scale = 2) {
    const mapper = await Mapper.with('A-1', 'B-1');
    for (const [name, window] of Object.entries(windows)) {
      await mapper.export(name, window, { scale, mark: 60 * Number(name[1]) });
    }
    await mapper.update();
    return mapper;
  }

  test.each([
    ['on different tiles', EAST, 2],
    ['on the same tile', WEST, 2],
    ['that are placed whole', [350, 10, 250, 300], 1],
  ])('when two exports %s swap names, and undo takes that back', async (_, second, scale) => {
    const first = scale === 1 ? [10, 10, 300, 250] : WEST;
    const mapper = await withExports({ 'K1.jpg': first, 'K2.jpg': second }, scale);
    for (const [from, to] of [
      ['K1.jpg', 'spare'],
      ['K2.jpg', 'K1.jpg'],
      ['spare', 'K2.jpg'],
    ])
      mapper.rename(from, to);
    const before = mapper.box.snapshot(false);
    expect(await mapper.update()).toMatchObject({ code: 0, doubts: [] });
    await mapper.expectOnMap('K1.jpg', second);
    await mapper.expectOnMap('K2.jpg', first);
    await mapper.expectSettled();
    await mapper.box.run('undo -y');
    expect(mapper.box.snapshot(false)).toEqual(before);
  });

  test('two exports that have swapped names go on the map together or not at all', async () => {
    const mapper = await withExports({ 'K1.jpg': WEST, 'K2.jpg': EAST });
    for (const [from, to] of [
      ['K1.jpg', 'spare'],
      ['K2.jpg', 'K1.jpg'],
      ['spare', 'K2.jpg'],
    ])
      mapper.rename(from, to);
    const { press } = await wizard(mapper.box, 'update');
    await press(`${DOWN} `, /\[ \] K1.jpg.*\[ \] K2.jpg.*nothing to write/s);
    await press(' y', 'Done');
    await mapper.expectOnMap('K1.jpg', EAST);
    await mapper.expectOnMap('K2.jpg', WEST);
  });

  test('when each export takes the name of the next', async () => {
    const mapper = await withExports({ 'K1.jpg': WEST, 'K2.jpg': EAST });
    mapper.rename('K2.jpg', 'K3.jpg');
    mapper.rename('K1.jpg', 'K2.jpg');
    expect(await mapper.update()).toMatchObject({ code: 0, doubts: [] });
    expect(Object.keys(mapper.layers())).toEqual(['K3', 'K2', 'tiles']);
    await mapper.expectOnMap('K2.jpg', WEST);
    await mapper.expectOnMap('K3.jpg', EAST);
  });

  test('when only the capitals change', async () => {
    const mapper = await withExports({ 'k1 yard.jpg': WEST });
    mapper.rename('k1 yard.jpg', 'K1 Yard.jpg');
    await (await wizard(mapper.box)).press('', 'out of date');
    expect((await mapper.update()).code).toBe(0);
    expect(mapper.box.read('layers.qlr')).toContain('<layername>K1 Yard</layername>');
    await mapper.expectSettled();
    await (await wizard(mapper.box)).press('', 'The map is up to date');
  });
});

// Windows allows neither name.
test.skipIf(!POSIX).each([
  ['is too long', `Depot ${'x'.repeat(240)}.png`],
  ['has a control character', 'Depot a\rb.png'],
])('a name that %s holds back only that export', async (_, name) => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.canvas('Depot', 'A-1', '2x1');
  await exportPainting(mapper, NAME, { window: BOTH, painted: ON_WEST });
  await exportPainting(mapper, name, { window: BOTH, painted: ON_EAST });
  const { code, report } = await mapper.update();
  expect([code, report.errors.map(({ files }) => files)]).toEqual([1, [[name]]]);
  await mapper.expectOnMap(NAME, BOTH);
});
