import fs from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { Mapper, SIDE, tilesOf } from '../support/exports.ts';
import { piecesOf, placedPiece } from '../support/map.ts';
import { codes, demo } from '../support/sandbox.ts';

const ALL = tilesOf(0, 0, 2, 2);
const summary = ({ exports }) => exports.map(({ file, state, action }) => `${file} ${state} ${action}`);

const windowsOf = async (box, layer) => (await piecesOf(box, layer)).map(({ window }) => window);

async function expectPlacedAt(box, image, window) {
  expect((await placedPiece(box, image)).window).toEqual(window.map((value) => expect.closeTo(value, 3)));
}

describe('update', () => {
  test('takes a canvas from its making to a painted era on the map, and undo takes each step back', async () => {
    const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
    const { box } = mapper;
    const bare = box.snapshot(false);
    await mapper.canvas('Station', 'A-1', '2x2', '-p', '0.5');
    await expectPlacedAt(box, 'Station.jpg', ALL);
    for (const mark of [0, 200]) {
      await mapper.export('Station 1942.jpg', ALL, { old: 1, mark });
      expect(await mapper.update()).toMatchObject({ code: 0, doubts: [] });
      await mapper.expectOnMap('Station 1942.jpg', ALL);
      await mapper.expectSettled();
    }
    for (let write = 0; write < 3; write++) expect((await box.run('undo -y')).code).toBe(0);
    expect(box.remove('Station 1942.jpg').snapshot(false)).toEqual(bare);
  });

  test('cuts a large export, keeps what lies past the tiles, places a small one, and one undo takes it all back', async () => {
    const mapper = await Mapper.with('A-1', 'A-2', 'B-2');
    const { box } = mapper;
    await mapper.export('K1977.jpg', ALL);
    await mapper.export('yard.png', [10, 250, 300, 310], { scale: 1 });
    const before = box.snapshot();
    const report = await box.json('update -y');
    expect([report.code, summary(report)]).toEqual([0, ['K1977.jpg new cut', 'yard.png new place']]);
    expect(report.files.map(({ name }) => name).sort()).toEqual(
      box.list().filter((name) => !(name in before) && name[0] !== '.'),
    );
    expect(box.has('K1977-Ax2.2-1x2.2.jpg')).toBe(true);
    expect(Object.keys(mapper.layers())).toEqual(['K1977', 'yard', 'tiles']);
    await mapper.expectOnMap('K1977.jpg', ALL);
    await mapper.expectOnMap('yard.png', [10, 250, 300, 310]);
    expect(await windowsOf(box, 'tiles')).toEqual([tilesOf(0, 0, 1, 1), tilesOf(0, 1, 1, 1), tilesOf(1, 1, 1, 1)]);
    await mapper.expectSettled();
    await box.run('undo -y');
    expect(box.snapshot()).toEqual(before);
  });

  test('a changed export is a fault, and the fix cuts it as before and removes the segments that are left over', async () => {
    const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
    const { box } = mapper;
    await mapper.export('K.jpg', ALL);
    await box.run('cut --image K.jpg -c 1 --image-format png -y');
    const { atime, mtime } = fs.statSync(box.path('K.jpg'));
    await mapper.export('K.jpg', tilesOf(1, 0, 1, 2), { mark: 200 });
    fs.utimesSync(box.path('K.jpg'), atime, mtime);
    const { faults } = await box.json('check');
    expect(codes(faults)).toEqual(['stale-export']);
    expect(box.shell(faults[0].fix).status).toBe(0);
    expect(box.list('.png')).toEqual(['K-Bx1.1-1x1.1.png', 'K-Bx1.1-2x1.1.png']);
    await mapper.expectOnMap('K.jpg', tilesOf(1, 0, 1, 2));
    await mapper.expectSettled();
    await box.run('undo -y');
    expect(codes((await box.json('check')).faults)).toEqual(['stale-export']);
  });

  test('an edited segment holds back its own export alone, and a deleted one is made again', async () => {
    const mapper = await Mapper.with('A-1', 'B-1');
    const { box } = mapper;
    const both = tilesOf(0, 0, 2, 1);
    for (const name of ['K.jpg', 'L.jpg']) await mapper.export(name, both);
    await box.run('update -y');
    fs.appendFileSync(box.path('K-Ax2.1-1x2.1.jpg'), 'edited');
    box.remove('L-Bx2.1-1x2.1.jpg');
    await mapper.export('K.jpg', both, { mark: 200 });
    const report = await box.json('update -y');
    expect([report.code, report.doubts.map(({ files }) => files)]).toEqual([1, [['K-Ax2.1-1x2.1.jpg']]]);
    expect(report.exports.map(({ heldBack }) => heldBack)).toEqual([true, false]);
    await mapper.expectOnMap('L.jpg', both);
    expect((await box.run('update -y -f')).code).toBe(0);
    await mapper.expectOnMap('K.jpg', both);
  });

  test('an export in another format takes over the layer of its name only once the first export is deleted', async () => {
    const mapper = await Mapper.with('A-1');
    const { box } = mapper;
    await mapper.export('K.jpg', tilesOf(0, 0, 1, 1));
    await box.run('update -y');
    await mapper.export('K.png', tilesOf(0, 0, 1, 1), { mark: 200 });
    expect(await box.run('update -y -f')).toMatchObject({
      code: 1,
      err: expect.stringContaining('the same files as K.jpg'),
    });
    expect((await box.remove('K.jpg').run('update -y')).code).toBe(0);
    await mapper.expectOnMap('K.png', tilesOf(0, 0, 1, 1));
  });

  test('a placed export that is saved over at the same size gives a notice, and at a larger size is placed again', async () => {
    const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
    const { box } = mapper;
    await mapper.export('K.jpg', tilesOf(0, 1, 2, 1));
    await box.run('place -y');
    await mapper.export('K.jpg', tilesOf(0, 1, 2, 1), { mark: 200 });
    expect(await box.json('check')).toMatchObject({ ok: true, notices: [{ code: 'stale-export' }] });
    await mapper.export('K.jpg', ALL);
    expect(codes((await box.json('check')).faults)).toEqual(['stale-export']);
    expect(summary(await box.json('update -y'))).toEqual(['K.jpg changed place']);
    await mapper.expectOnMap('K.jpg', ALL);
  });

  test('an export that hides the tiles takes the position of its sibling, with a doubt only the first time', async () => {
    const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
    const { box } = mapper;
    await mapper.export('K1942.jpg', ALL, { covered: true });
    await mapper.export('K2020.jpg', ALL);
    const report = await box.json('update -y');
    expect([report.code, [...new Set(codes(report.doubts))], Object.keys(mapper.layers())]).toEqual([
      1,
      ['same-size'],
      ['K2020', 'tiles'],
    ]);
    await box.run('update -y -f');
    await mapper.export('K1942.jpg', ALL, { covered: true, mark: 200 });
    expect((await box.run('update -y')).code).toBe(0);
    await mapper.expectOnMap('K1942.jpg', ALL);
  });

  test('slices are one layer, and those that are found give the positions of the rest', async () => {
    const mapper = await Mapper.with('A-1', 'B-1', 'A-2');
    const { box } = mapper;
    await mapper.export('whole.png', ALL, { scale: 1 });
    for (const [col, row] of [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
    ]) {
      const part = sharp(box.path('whole.png')).extract({
        left: 330 * col,
        top: SIDE * row,
        width: col ? 310 : 330,
        height: SIDE,
      });
      await (col && !row ? part.linear(0, 128) : part).toFile(box.path(`Station 1942-${col}-${row}.png`));
    }
    box.remove('whole.png');
    expect((await box.run('update -y')).code).toBe(0);
    expect(mapper.layers()).toEqual({ 'Station 1942': 'Station 1942.vrt', tiles: 'tiles.vrt' });
    await expectPlacedAt(box, 'Station 1942-1-0.png', [330, 0, 310, SIDE]);
    await expectPlacedAt(box, 'Station 1942-1-1.png', [330, SIDE, 310, SIDE]);
    await mapper.expectSettled();
  });

  test('a picture that is not found gives a notice, and is searched for again only when a tile is added', async () => {
    const mapper = await Mapper.with('A-1');
    const { box } = mapper;
    await mapper.export('far.jpg', tilesOf(2, 2, 1, 1), { scale: 1 });
    const report = await box.json('update -y');
    expect([report.code, codes(report.notices)]).toEqual([0, expect.arrayContaining(['not-found'])]);
    await mapper.expectSettled();
    await mapper.download('C-3');
    await box.run('update -y');
    await expectPlacedAt(box, 'far.jpg', tilesOf(2, 2, 1, 1));
    expect(await windowsOf(box, 'tiles')).toEqual([tilesOf(2, 2, 1, 1)]);
  });

  test('with no memory, --verify finds an old world file, and only a download is refused by place', async () => {
    const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
    const { box } = mapper;
    await mapper.export('K-9.jpg', tilesOf(0, 1, 2, 1));
    await box.run('place -y');
    box.remove('.segments-tui');
    await mapper.export('K-9.jpg', ALL);
    const { faults } = await box.json('check --verify');
    expect([faults.map(({ file }) => file), codes((await box.json('place K-9.jpg -n')).doubts)]).toEqual([
      ['K-9.jpg'],
      ['replace'],
    ]);
    expect((await box.run('place A-1.jpg -y -f')).code).toBe(1);
    expect(box.shell(faults[0].fix).status).toBe(0);
    await expectPlacedAt(box, 'K-9.jpg', ALL);
  });

  test("somebody else's tiles.vrt is left alone, and deleting a tile makes our own VRT stale", async () => {
    const mapper = await Mapper.with('A-1', 'B-1');
    const box = mapper.box.put({ 'tiles.vrt': '<VRTDataset rasterXSize="1" rasterYSize="1"/>' });
    expect((await box.run('qgis -y')).code).toBe(0);
    expect([(await windowsOf(box, 'tiles')).length, box.read('tiles.vrt').length]).toEqual([2, 45]);
    box.remove('B-1.jpg', 'B-1.jgw');
    expect(codes((await box.json('check')).faults)).toEqual(['stale-vrt']);
    await box.run('update -y');
    await mapper.expectSettled();
  });
});

test('update places waiting segments as batch does', async () => {
  const [updated, batched] = [demo(), demo()];
  expect((await updated.run('update -y')).code).toBe(0);
  await batched.run('batch -y');
  expect(updated.snapshot(false)).toMatchObject(batched.snapshot(false));
  expect((await updated.json('check')).ok).toBe(true);
});
