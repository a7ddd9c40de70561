import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { qgisPython } from '../support/installed.ts';
import { painted } from '../support/pictures.ts';
import { outputOf } from '../support/programs.ts';
import { aux, codes, ROOT, Sandbox, world } from '../support/sandbox.ts';
import { describeWith, drawn, epsgOf, gdal, info, worstDifference } from '../support/tools.ts';

const [RED, GREEN, BLUE, CLEAR_PIXEL] = [
  [200, 0, 0, 255],
  [0, 200, 0, 255],
  [0, 0, 200, 255],
  [0, 0, 0, 0],
];

/** Tiles of 600 m in a row, each with one flat segment for each era that is given. */
async function addTile(box, column, eras) {
  box.put({
    [`C${column}-1.pgw`]: world(1570005 + 600 * column, 5180595, 10),
    [`C${column}-1.png.aux.xml`]: aux('<SRS>EPSG:2193</SRS>'),
  });
  await painted(60, 60).toFile(box.path(`C${column}-1.png`));
  for (const [era, [r, g, b]] of Object.entries(eras)) {
    const flat = sharp({ create: { width: 600, height: 600, channels: 3, background: { r, g, b } } });
    await flat.toFile(box.path(`${era}-C${column}x1.1-1x1.1.png`));
  }
  expect((await box.run('batch -y')).code).toBe(0);
  return box;
}

/** With the colour in the middle of each of these tiles. */
function openInQgis(box, columns) {
  const points = columns.map((column) => [1570300 + 600 * column, 5180300]);
  const script = path.join(ROOT, 'test/support/open-in-qgis.py');
  return JSON.parse(
    outputOf([qgisPython(), script, box.path('layers.qlr'), JSON.stringify(points)], {
      env: { TMPDIR: new Sandbox().dir },
    }),
  );
}

const changed = ({ files }) =>
  files
    .filter(({ action }) => action !== 'unchanged')
    .map(({ name, action }) => `${action} ${name}`)
    .sort();

describeWith(['qgis'], 'in QGIS itself', () => {
  test('a moved folder opens with every era, clear gaps and no stale picture; check and undo still work', async () => {
    const made = await addTile(await addTile(new Sandbox(), 0, { K1942: RED, 'K1977 & "co"': GREEN }), 2, {
      K1942: RED,
    });
    expect((await made.run('qgis -y')).code).toBe(0);
    const box = new Sandbox();
    fs.cpSync(made.dir, box.dir, { recursive: true });
    made.remove(...made.list());
    expect(openInQgis(box, [0, 1, 2])).toEqual({
      layers: [
        { name: 'K1977 & "co"', crs: 'EPSG:2193', extent: [1570000, 5180000, 1570600, 5180600], overviews: true },
        { name: 'K1942', crs: 'EPSG:2193', extent: [1570000, 5180000, 1571800, 5180600], overviews: true },
        { name: 'tiles', crs: 'EPSG:2193', extent: [1570000, 5180000, 1571800, 5180600], overviews: false },
      ],
      colours: [GREEN, CLEAR_PIXEL, RED],
    });
    expect(await box.json('check')).toMatchObject({ ok: true });
    expect(changed(await box.json('qgis -n'))).toEqual([]);

    await addTile(box, 3, { K1942: BLUE });
    expect(codes((await box.json('check')).faults)).toContain('stale-vrt');
    expect(await box.json('qgis -y')).toMatchObject({ code: 0, doubts: [] });
    expect(openInQgis(box, [0, 1, 2, 3]).colours).toEqual([GREEN, CLEAR_PIXEL, RED, BLUE]);
    expect(await box.json('check')).toMatchObject({ ok: true });

    for (let i = 0; i < 3; i++) expect(codes((await box.json('undo -y')).notices)).not.toContain('edited');
    expect(box.list().filter((name) => /\.(vrt|ovr|qlr)$/.test(name))).toEqual([]);
  });
});

describeWith(['gdalinfo'], 'nothing stale', () => {
  test('qgis remakes only what is out of date', async () => {
    const box = await addTile(new Sandbox(), 0, { A: RED, B: RED });
    await box.run('qgis -y');
    await addTile(box, 0, { B: BLUE });
    const { faults } = await box.json('check');
    expect(faults).toMatchObject([{ code: 'stale-overviews', file: 'B.vrt.ovr' }]);
    expect(changed(await box.json('qgis -y'))).toEqual(['replace B.vrt.ovr']);
    expect([...drawn(box, 'B.vrt', 0).subarray(0, 4)]).toEqual(BLUE);
  });

  test("a VRT that is replaced takes GDAL's overviews with it, and undo brings them back", async () => {
    const box = await addTile(new Sandbox(), 0, { K: RED });
    await box.run('vrt -y');
    gdal(box, 'gdaladdo -q -ro K.vrt 2');
    await addTile(box, 1, { K: BLUE });
    const before = box.snapshot(false);
    const { faults } = await box.json('check');
    expect([box.shell(faults[0].fix).status, box.has('K.vrt.ovr'), (await box.json('check')).ok]).toEqual([
      0,
      false,
      true,
    ]);
    await box.run('undo -y');
    expect(box.snapshot(false)).toEqual(before);
  });

  test('an image that is cut again loses its overviews and statistics, undoably', async () => {
    const [box, image] = [await addTile(new Sandbox(), 0, { K: RED }), 'K-C0x1.1-1x1.1.png'];
    gdal(box, `gdaladdo -q -ro ${image} 2`);
    info(box, image, '-stats');
    const before = box.snapshot(false);
    expect((await box.run('cut -b C0-1 -c 1 -p 1 --layer K --image-format png -f -y')).code).toBe(0);
    const now = info(box, image);
    expect([now.bands[0].overviews, now.bands[0].maximum, epsgOf(now)]).toEqual([undefined, undefined, 2193]);
    await box.run('undo -y');
    expect(box.snapshot(false)).toEqual(before);
  });

  test('overviews across several segments are those of gdaladdo', async () => {
    const box = new Sandbox({ 'A-1.pgw': world(0.5, 0.5, 1) });
    await painted(300, 300, (x, y, band) => 120 + 100 * Math.sin(x / 31 + band) * Math.cos(y / 23)).toFile(
      box.path('A-1.png'),
    );
    await box.run('cut -b A-1 -c 4 --layer K --image-format png -y');
    await box.remove('K-Ax4.2-1x4.3.png').run('qgis -y');
    const ours = [0, 1].map((level) => drawn(box, 'K.vrt', level));
    box.remove('K.vrt.ovr');
    gdal(box, 'gdal_translate -q K.vrt peer.tif', { GDAL_TIFF_INTERNAL_MASK: 'YES' });
    gdal(box, 'gdaladdo -q -r average peer.tif 2 4');
    for (const level of [0, 1])
      expect(worstDifference(ours[level], drawn(box, 'peer.tif', level))).toBeLessThanOrEqual(2);
  });
});
