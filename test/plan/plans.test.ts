// The plans for segments, cuts and the files for QGIS, on folders held in memory. A-1 has its corner at 1000, 5000.
import { describe, expect, test } from 'vitest';
import { DEFAULT_CUT } from '../../src/choices/choices.ts';
import { planCutAt } from '../../src/plan/cut/plan-cut.ts';
import { cutJobsOf } from '../../src/plan/plan.ts';
import { planQgis } from '../../src/plan/qgis/plan-qgis.ts';
import { planBatch } from '../../src/plan/segments/plan-batch.ts';
import { planOne } from '../../src/plan/segments/plan-tile.ts';
import { actions, at, kinds, Scene, SETTINGS, segment } from '../support/scene.ts';

const textOf = ({ files }, name) => String(files.find((file) => file.name === name).content);
const numbersOf = (plan, name) => textOf(plan, name).trim().split('\n').map(Number);
const box = ({ x, y, width, height }) => [x, y, width, height].map((value) => value + 0);

describe('segments', () => {
  const [IMAGE, WORLD] = ['jpg', 'jgw'].map((ending) => `K-Bx2.2-2x2.1.${ending}`);
  const divided = () => new Scene().picture(IMAGE, 200);
  const planned = ({ folder }, settings = {}) =>
    planOne(folder, { ...SETTINGS, base: folder.tileNamed('B-2'), ...settings });

  // The cell starts 150 tile pixels across and 100 down, and its 50 tile pixels of 2 units are 200 of 0.5.
  test.each([
    ['exact', 1300 + 0.25, 4800 - 0.25],
    ['legacy', 1300 + 1, 4800 - 1],
  ])('one gets the world file of its cell, with the %s origin', (origin, x, y) => {
    const plan = planned(divided(), { origin });
    expect([actions(plan.files), plan.doubts]).toEqual([[`create ${WORLD}`], []]);
    expect(numbersOf(plan, WORLD)).toEqual([0.5, 0, 0, -0.5, x, y]);
  });

  test('a world file that is right is left alone, and one that is wrong is a doubt, or is kept', () => {
    const outcome = (x, settings?) => {
      const { files, doubts } = planned(divided().world(IMAGE, at(x, 100, 4)), settings);
      return [files.map(({ action }) => action), kinds(doubts)];
    };
    expect(outcome(150)).toEqual([['unchanged'], []]);
    expect(outcome(151)).toEqual([['replace'], ['replace']]);
    expect(outcome(151, { keep: true })).toEqual([['keep'], []]);
  });

  test('one that has not the shape of its cell is a doubt', () => {
    expect(planned(new Scene().picture(IMAGE, 200, 150)).doubts.flatMap(({ files }) => files)).toEqual([IMAGE]);
  });
});

describe('a cut', () => {
  function planned({ folder }, affine, settings = {}) {
    const cut = { ...DEFAULT_CUT, mosaic: { dir: folder.dir, name: 'K.png' } };
    const where = { affine, restsOn: 'its pixels', basis: '', notes: [] };
    return planCutAt(folder, { ...SETTINGS, grid: { columns: 1, rows: 1 }, ...settings }, cut, where, {});
  }
  const pieces = ({ tiles }) =>
    cutJobsOf(tiles).flatMap((job) => job.pieces.map(({ name, window }) => [name, ...box(window)]));

  test('gives each tile under the picture its own part, and is remembered', async () => {
    const plan = await planned(new Scene().picture('K.png', 400, 200), at(100, 100, 2));
    expect(pieces(plan)).toEqual([
      [segment('K', 'B-2'), 0, 0, 200, 200],
      [segment('K', 'C-2'), 200, 0, 200, 200],
    ]);
    expect(numbersOf(plan, segment('K', 'C-2', 'jgw'))).toEqual([1, 0, 0, -1, 1400.5, 4799.5]);
    expect(plan.tiles[0].historyEntry).toMatchObject({
      did: 'cut',
      file: 'K.png',
      geoTransform: at(100, 100, 2),
      how: { layer: 'K' },
    });
  });

  test('divides a tile by columns and then rows', async () => {
    const plan = await planned(new Scene().picture('K.png', 400), at(0, 0, 4), { grid: { columns: 2, rows: 2 } });
    expect(pieces(plan)).toEqual([
      ['K-Ax2.1-1x2.1.jpg', 0, 0, 200, 200],
      ['K-Ax2.2-1x2.1.jpg', 200, 0, 200, 200],
      ['K-Ax2.1-1x2.2.jpg', 0, 200, 200, 200],
      ['K-Ax2.2-1x2.2.jpg', 200, 200, 200, 200],
    ]);
  });

  test('of the next tile under the same name leaves the segments of the first', async () => {
    const scene = new Scene().picture('K.png', 100).cut('K.png', at(0, 0), ['A-1']).picture('K.png', 100);
    const { files, doubts } = await planned(scene, at(100, 0));
    expect([actions(files).sort(), doubts]).toEqual([
      ['jgw', 'jpg'].map((end) => `create ${segment('K', 'B-1', end)}`),
      [],
    ]);
  });

  test('is refused where there is no tile', async () => {
    await expect(planned(new Scene().picture('K.png', 100), at(0, 900))).rejects.toThrow(/K.png lies on no tile/);
  });
});

describe('the files for QGIS', () => {
  const mapped = () =>
    new Scene()
      .canvas('Station', at(0, 0))
      .picture('1942.jpg', 200)
      .cut('1942.jpg', at(100, 0), ['B-1', 'C-2'])
      .picture('1977.jpg', 50)
      .placed('1977.jpg', at(10, 10));
  const planned = async ({ folder }) => planQgis(folder, await planBatch(folder, folder.tiles, SETTINGS, {}), SETTINGS);

  test('have the latest era on top and the tiles beneath, and no bare canvas', async () => {
    const plan = await planned(mapped());
    expect(plan.inQgis.after.map(({ file }) => file)).toEqual(['1977.jpg', '1942.vrt', 'tiles.vrt']);
    expect(actions(plan.files).sort()).toEqual(
      ['1942.vrt', '1942.vrt.ovr', 'layers.qlr', 'tiles.vrt'].map((name) => `create ${name}`),
    );
  });

  test("a layer's VRT and its overviews span its segments", async () => {
    const plan = await planned(mapped());
    const [, transform] = /<GeoTransform>(.*)</.exec(textOf(plan, '1942.vrt'));
    expect(transform.split(',').map(Number)).toEqual([1200, 2, 0, 5000, 0, -2]);
    const [{ size, sources }] = plan.overviews;
    expect([size, ...sources.map(({ window }) => box(window))]).toEqual([
      { width: 200, height: 200 },
      [0, 0, 100, 100],
      [100, 100, 100, 100],
    ]);
  });

  test('a VRT or layer file that has been written is then left alone', async () => {
    const scene = mapped();
    for (const { name, content } of (await planned(scene)).files) if (content) scene.put(name, content);
    const due = (await planned(scene)).files.filter(({ action }) => action !== 'unchanged');
    expect(actions(due)).toEqual(['create 1942.vrt.ovr']);
  });
});
