import fs from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { aux, cells, demo, POSIX, Sandbox, world } from '../support/sandbox.ts';
import { describeWith, epsgOf, expectPlaced, gdal, info } from '../support/tools.ts';

const flat = (width, height, value, channels = 3) =>
  sharp(Buffer.alloc(width * height * channels, value), { raw: { width, height, channels } });
const valueAt = (box, file, x, y) =>
  Number.parseInt(gdal(box, ['gdallocationinfo', '-valonly', '-geoloc', file, `${x}`, `${y}`]), 10);

describeWith(['gdalinfo'], 'a whole folder', () => {
  test('ten tiles in three eras: one confirmation, a passing check, VRTs in place, and undo', async () => {
    const box = new Sandbox();
    const places = [
      [0, 0],
      [1, 0],
      [1, 1],
      [3, 1],
      [4, 1],
      [4, 2],
      [5, 2],
      [7, 2],
      [7, 3],
      [8, 3],
    ];
    for (const [i, [c, r]] of places.entries()) {
      box.put({
        [`tiles/C${c}-R${r}.jgw`]: world(1001 + c * 80, 8999 - r * 120, 2),
        [`tiles/C${c}-R${r}.jpg.aux.xml`]: aux('<SRS>EPSG:2193</SRS>'),
      });
      await flat(40, 60, 0).toFile(box.path(`tiles/C${c}-R${r}.jpg`));
      await flat(80, 120, 10 + i).toFile(box.path(`T1942-C${c}x2-R${r}x2.jpg`));
      await flat(20, 30, 50 + i).toFile(box.path(`C${c}x${2 + 2 * (i % 2)}.1-R${r}x${2 + 2 * (i % 2)}.1.tif`));
      for (const [x, y] of cells(2))
        await flat(40, 60, 20 * i + 2 * x + y).toFile(box.path(`K&1977-C${c}x2.${x}-R${r}x2.${y}.png`));
    }
    const first = box.snapshot();
    const run = async (command) => (await box.run(`${command} --tiles tiles`)).code;
    expect([await run('check'), await run('batch -y'), await run('check'), await run('vrt -y')]).toEqual([1, 0, 0, 0]);
    expect(box.list('.vrt')).toEqual(['K&1977.vrt', 'T1942.vrt', 'segments.vrt']);

    const moved = new Sandbox();
    fs.cpSync(box.dir, moved.dir, { recursive: true });
    expect([await run('undo -y'), await run('undo -y'), box.snapshot()]).toEqual([0, 0, first]);
    box.remove(...box.list());
    for (const vrt of moved.list('.vrt')) {
      const opened = info(moved, vrt);
      expectPlaced(opened, [1000, 1, 0, 9000, 0, -1]);
      expect(epsgOf(opened)).toBe(2193);
    }
    // The fourth tile, C3-R1, spans x 1240 to 1320 and y 8880 to 8760.
    expect(valueAt(moved, 'K&1977.vrt', 1280.5, 8820.5)).toBe(20 * 3 + 2 * 2 + 1);
    expect(valueAt(moved, 'K&1977.vrt', 1279.5, 8819.5)).toBe(20 * 3 + 2 * 1 + 2);
    expect(valueAt(moved, 'T1942.vrt', 1319.5, 8760.5)).toBe(13);
    expect(valueAt(moved, 'segments.vrt', 1259.5, 8850.5)).toBe(53);
    gdal(moved, 'gdal_translate -q -b mask T1942.vrt mask.tif');
    expect([valueAt(moved, 'mask.tif', 1200, 8800), valueAt(moved, 'mask.tif', 1250, 8800)]).toEqual([0, 255]);
  });

  test('segments that cannot share a VRT are named', async () => {
    const box = demo({ 'rot-1.jgw': '1\n0.1\n0.1\n-1\n5\n5\n', 'K1977-92XJ7x4.2-92MKFx4.1.jpg': '' });
    for (const name of ['rot-1.jpg', 'K1977-rotx2.1-1x2.1.jpg'])
      fs.copyFileSync(box.path('92XJ7-92MKF.jpg'), box.path(name));
    await flat(48, 72, 9).toColourspace('rgb16').png().toFile(box.path('K1977-92XJ7x4.3-92MKFx4.1.jpg'));
    box.put({ 'K1977-92XJ7x4.4-92MKFx4.4.jpg.aux.xml': aux('<SRS>EPSG:2193</SRS>') });
    const { code, notices } = await box.json('vrt -y');
    expect([code, ...notices.map(({ message }) => message)]).toEqual([
      0,
      expect.stringMatching(/cannot be read: K1977-92XJ7x4.2-92MKFx4.1.jpg/),
      expect.stringMatching(/rotated image: K1977-rotx2.1-1x2.1.jpg/),
      expect.stringMatching(/CRS differs.*x4.4-92MKFx4.4.jpg/),
      expect.stringMatching(/bands differ.*x4.3-92MKFx4.1.jpg/),
    ]);
    expect(info(box, 'K1977.vrt').files).toHaveLength(1 + 7);
  });

  test('a VRT keeps the legacy origin of its segments, but not a wrong place', async () => {
    const box = demo();
    await box.run('batch -y --origin legacy');
    await box.run('vrt -y');
    expectPlaced(info(box, 'K1977.vrt'), [18835200.15, 0.1, 0, -5627520.15, 0, -0.1]);
    expect(await box.json('vrt -y')).toMatchObject({ code: 0, written: false });
    box.put({ 'K1977-92XJ7x4.1-92MKFx4.1.jgw': world(0, 0) });
    expect(await box.json('vrt -y')).toMatchObject({
      code: 1,
      doubts: [{ code: 'replace' }],
      notices: [{ code: 'misplaced' }],
    });
  });

  test.runIf(POSIX)('a palette image with an awkward name is drawn in its colours', async () => {
    const box = demo();
    await flat(48, 72, 200).png({ palette: true }).toFile(box.path(` <a> "ā"-92XJ7x4.1-92MKFx4.1.png`));
    await box.run('vrt -y');
    gdal(box, ['gdal_translate', '-q', ' <a> "ā".vrt', 'drawn.tif']);
    expect(valueAt(box, 'drawn.tif', 18835201, -5627521)).toBe(200);
  });

  test.runIf(POSIX).each(['a\\b', '\\a', 'C:\\a'])('a layer named %s gives a VRT that opens', async (layer) => {
    const box = demo();
    await flat(48, 72, 200).toFile(box.path(`${layer}-92XJ7x4.1-92MKFx4.1.png`));
    await box.run('vrt -y');
    expect(valueAt(box, `./${layer.replace('\\', '_')}.vrt`, 18835201, -5627521)).toBe(200);
  });

  test('GeoJSON footprints open with their names and CRS', async () => {
    const box = demo();
    const { out } = await box.run('vrt -n --format geojson');
    const { features } = JSON.parse(out);
    expect(features[0].properties).toMatchObject({
      image: 'K1942-92XJ7x4.1-92MKFx4.1.jpg',
      layer: 'K1942',
      col: 1,
      row: 1,
    });
    expect(features[0].geometry.coordinates).toEqual([
      [
        [18835200, -5627520],
        [18835200, -5627527.2],
        [18835204.8, -5627527.2],
        [18835204.8, -5627520],
        [18835200, -5627520],
      ],
    ]);
    expect(gdal(box.put({ 'a.geojson': out }), 'ogrinfo -so -al a.geojson')).toMatch(
      /Feature Count: 28[\s\S]*ID\["EPSG",3857\]\]/,
    );
  });
});
