// `check` starts from the VRTs and the layer file that are on disk.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { painted } from '../support/pictures.ts';
import { codes, Sandbox, world } from '../support/sandbox.ts';

const FIRST = 'K-Ax2.1-1x2.1';

async function ready() {
  const box = new Sandbox({ 'A-1.jgw': world(1000.5, 4999.5, 1) });
  for (const name of ['A-1.jpg', `${FIRST}.png`, 'K-Ax2.2-1x2.1.png', 'K-Ax2.1-1x2.2.png'])
    await painted(41, 39).toFile(box.path(name));
  await box.run('batch -y');
  await box.run('qgis -y');
  return box;
}

const rename = (box, from, to) => {
  for (const name of box.list())
    if (name.startsWith(from)) fs.renameSync(box.path(name), box.path(name.replace(from, to)));
};

test.each([
  ['an empty VRT', (box) => box.put({ 'K.vrt': '' }), 'K.vrt'],
  ['a VRT cut short', (box) => box.put({ 'K.vrt': box.read('K.vrt').slice(0, -40) }), 'K.vrt'],
  ['an empty layer file', (box) => box.put({ 'layers.qlr': '' }), 'layers.qlr'],
  ['a deleted VRT', (box) => box.remove('K.vrt', 'K.vrt.ovr'), 'layers.qlr'],
  ['a renamed layer', (box) => rename(box, 'K-', 'K1977-'), 'K.vrt'],
  ['a deleted layer', (box) => box.remove(...box.list().filter((name) => name.startsWith('K-'))), 'K.vrt'],
  ['a segment that is now grey', (box) => painted(41, 39, () => 9, 1).toFile(box.path(`${FIRST}.png`)), 'K.vrt'],
  ['a segment that now has alpha', (box) => painted(41, 39, () => 9, 4).toFile(box.path(`${FIRST}.png`)), 'K.vrt'],
  [
    'a segment that now has a palette',
    (box) =>
      painted(41, 39)
        .png({ palette: true })
        .toFile(box.path(`${FIRST}.png`)),
    'K.vrt',
  ],
])('%s is stale-vrt, and its fix leaves nothing that names a missing file', async (_, spoil, file) => {
  const box = await ready();
  await spoil(box);
  const { faults } = await box.json('check');
  expect(faults[0]).toMatchObject({ code: 'stale-vrt', file });
  expect((await box.run(faults[0].fix.split(' ').slice(1))).code).toBe(0);
  const named = box
    .list()
    .filter((name) => /\.(?:vrt|qlr)$/.test(name))
    .flatMap((name) => [...box.read(name).matchAll(/(?:VRT="1">|<datasource>\.\/)([^<]+)/g)]);
  expect([(await box.json('check')).faults, named.filter(([, name]) => !box.has(name))]).toEqual([[], []]);
  expect(box.list('.ovr')).toEqual(box.list('.vrt').flatMap((name) => (name === 'tiles.vrt' ? [] : `${name}.ovr`)));
});

test("a VRT that was added to is fixed only by way of the review, and someone else's is no concern", async () => {
  const box = await ready();
  const credited = box
    .read('K.vrt')
    .replace('<GeoTransform>', '<Metadata><MDI key="CREDIT">Retrolens</MDI></Metadata>$&');
  box.put({ 'K.vrt': credited, 'mine.vrt': box.read('K.vrt') }).remove(`${FIRST}.png`);
  const { faults } = await box.json('check');
  expect(faults.map(({ file, fix }) => [file, fix])).toEqual(
    ['K.vrt', 'K.vrt.ovr'].map((file) => [file, 'segments-tui qgis --faults-only']),
  );
  expect([(await box.run('qgis -y')).code, box.read('K.vrt')]).toEqual([1, credited]);
});

test('segments of one layer that cover each other get a notice', async () => {
  const box = await ready();
  expect(codes((await box.json('check')).notices)).not.toContain('hidden');

  fs.copyFileSync(box.path(`${FIRST}.png`), box.path(`${FIRST}.webp`));
  await box.run('batch -y');
  expect((await box.json('qgis -y')).notices).toContainEqual(
    expect.objectContaining({ code: 'hidden', files: [`${FIRST}.png`] }),
  );
});
