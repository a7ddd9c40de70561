import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sealOfVrt, withoutSeal } from '../../src/formats/seal.ts';
import { addSegment, addTile, edit, mapped, STATISTICS, segmentOn } from '../support/layers.ts';
import { painted } from '../support/pictures.ts';
import { aux, codes, Sandbox, world } from '../support/sandbox.ts';
import { describeWith, info } from '../support/tools.ts';

const SHIFT = ['<GeoTransform>1000,', '<GeoTransform>1003,'];
const NOTE = ['<GeoTransform>', '<Metadata><MDI key="CREDIT">Retrolens</MDI></Metadata>$&'];

/** Those that show with no seal come first. */
const PLAIN_EDITS = [
  ['a shifted layer', 'K.vrt', ...SHIFT],
  ['shifted tiles', 'tiles.vrt', ...SHIFT],
  ['a note', 'K.vrt', ...NOTE],
  ['a new name', 'layers.qlr', '<layername>K', '<layername>Wartime'],
  ['a layer turned off', 'layers.qlr', 'Qt::Checked" expanded="0"', 'Qt::Unchecked" expanded="0"'],
  ['a style', 'layers.qlr', '<provider>', '<blendMode>6</blendMode>$&'],
  ['a file that QGIS saved', 'layers.qlr', /<!--.*?-->\n/g, ''],
];
const EDITS = [
  ...PLAIN_EDITS,
  ['another CRS', 'K.vrt', '>EPSG:2193<', '>EPSG:2105<'],
  ['another band', 'K.vrt', '<SourceBand>1', '<SourceBand>2'],
  ['a moved segment', 'K.vrt', '<DstRect xOff="0"', '<DstRect xOff="2"'],
  ["another layer's CRS", 'layers.qlr', 'EPSG:2193', 'EPSG:2105'],
];

/** As a release with no seals left it, a minute ago. */
function unsealed(box) {
  for (const name of ['K.vrt', 'tiles.vrt', 'layers.qlr']) box.put({ [name]: withoutSeal(box.read(name)) });
  const then = new Date(Date.now() - 60_000);
  for (const name of box.list()) fs.utimesSync(box.path(name), then, then);
  return box;
}

/** A new era and a longer K, on a new tile: something is due for every file. */
async function grow(box) {
  await addTile(box, 2);
  await addSegment(box, 1);
  await addSegment(box, 2, undefined, 'L');
}

describe.each([
  ['sealed', mapped, EDITS],
  ['unsealed', async () => unsealed(await mapped()), PLAIN_EDITS],
])('%s', (kind, prepare, edits) => {
  test.each(edits)('%s is left alone', async (_, file, from, to) => {
    const box = await prepare();
    edit(box, file, from, to);
    const before = box.snapshot();
    for (const command of ['update -y', 'update -y --force']) {
      const { code, notices } = await box.json(command);
      expect([code, notices]).toMatchObject([0, [{ code: 'edited', files: [file] }]]);
    }
    expect(box.snapshot()).toEqual(before);
  });

  // With no seal, a shift cannot be told once the layer has changed too.
  const told = edits.filter(([, , from]) => kind === 'sealed' || from !== SHIFT[0]);
  test.each(told)('%s is a doubt once the map has changed', async (_, file, from, to) => {
    const box = await prepare();
    const text = edit(box, file, from, to);
    await grow(box);
    expect(await box.json('update -y')).toMatchObject({ code: 1, doubts: [{ code: 'replace', files: [file] }] });
    expect(box.read(file)).toBe(text);
    expect((await box.run('update -y --force')).code).toBe(0);
    expect(await box.json('update -y')).toMatchObject({ code: 0, written: false, notices: [] });
  });

  test('files that nobody has edited are neither rewritten nor doubted', async () => {
    const box = await prepare();
    edit(box, 'K.vrt', ...STATISTICS);
    for (const command of ['update -y', 'qgis -y', 'vrt -y'])
      expect(await box.json(command)).toMatchObject({ code: 0, written: false, notices: [] });
    edit(box, 'layers.qlr', /\n(?=\s*<[^!q])/g, '\r\n');
    await grow(box);
    expect(await box.json('update -y')).toMatchObject({ code: 0, doubts: [], notices: [] });
  });

  test('a VRT follows a world file that has moved', async () => {
    const box = await prepare();
    await box.run('batch -y -f --origin legacy');
    const before = box.read('K.vrt');
    expect(await box.json('qgis -y --origin legacy')).toMatchObject({ code: 0, notices: [] });
    expect(withoutSeal(box.read('K.vrt'))).not.toBe(withoutSeal(before));
  });
});

test('qgis leaves a shift alone, but offers to replace what was added', async () => {
  const box = await mapped();
  edit(box, 'K.vrt', ...SHIFT);
  expect(await box.json('qgis -y')).toMatchObject({ code: 0, written: false, notices: [{ code: 'edited' }] });
  edit(box, 'K.vrt', ...NOTE);
  expect(await box.json('qgis -y')).toMatchObject({ code: 1, written: false, doubts: [{ code: 'replace' }] });
});

test('check still reports a shift, says what its fix loses, and the fix works', async () => {
  const box = await mapped();
  const before = box.read('K.vrt');
  edit(box, 'K.vrt', ...SHIFT);
  const [fault] = (await box.json('check')).faults;
  expect(fault).toMatchObject({ code: 'stale-vrt', message: expect.stringContaining('by hand') });
  expect((await box.run(fault.fix.split(' ').slice(1))).code).toBe(0);
  expect([box.read('K.vrt'), (await box.json('check')).faults]).toEqual([before, []]);
});

test.each([
  ['a shift, and has new overviews', SHIFT, true],
  ['other bands, and has no overviews that would hide them', ['<SourceBand>1', '<SourceBand>2'], false],
])('a layer with a new picture keeps %s', async (_, change, hasOverviews) => {
  const box = await mapped();
  const [text, old] = [edit(box, 'K.vrt', ...change), box.read('K.vrt.ovr')];
  edit(box, 'K.vrt', ...STATISTICS);
  await addSegment(box, 0, [1, 2, 3]);
  expect((await box.run('update -y')).code).toBe(0);
  expect([box.read('K.vrt'), box.has('K.vrt.ovr') && box.read('K.vrt.ovr') !== old]).toEqual([text, hasOverviews]);
});

test('removing an edited VRT whose segments have gone is a doubt', async () => {
  const box = await mapped();
  edit(box, 'K.vrt', ...SHIFT);
  box.remove(...box.list().filter((name) => name.startsWith('K-')));
  expect([codes((await box.json('update -y')).doubts), box.has('K.vrt')]).toEqual([['replace'], true]);
});

test('a layer from elsewhere that was added to the layer file has not gone', async () => {
  const box = await mapped();
  edit(box, 'layers.qlr', '</maplayers>', '<maplayer><datasource>./roads.gpkg</datasource></maplayer>$&');
  expect([(await box.json('check')).faults, (await box.run('update -y')).code]).toEqual([[], 0]);
});

describeWith(['gdalinfo'], 'GDAL saves a VRT again without breaking its seal', () => {
  const LOCAL = '+proj=tmerc +lat_0=-41 +lon_0=173.5 +k=1 +x_0=400000 +y_0=800000 +ellps=GRS80 +units=m';
  const plain = (bands, Samples?) => (width) => painted(width, 39, undefined, bands, Samples);
  test.each([
    ['colour', plain(3), '<SRS>EPSG:2193</SRS>'],
    ['grey with alpha', plain(2), '<SRS>EPSG:4326</SRS>'],
    ['16 bits with alpha', plain(4, Uint16Array), `<SRS>${LOCAL}</SRS>`],
    ['a palette', (width) => painted(width, 39).png({ palette: true }), ''],
    ['no-data', plain(1), '<PAMRasterBand band="1"><NoDataValue>0</NoDataValue></PAMRasterBand>'],
  ])('%s', async (_, picture, sidecar) => {
    const box = new Sandbox();
    // The edges fall on a third of a pixel, and a whisker short of a whole one.
    for (const [column, left] of [0, 41 + 1 / 3, 90.9996].entries()) {
      const image = segmentOn(column);
      await picture(41).toFile(box.path(image));
      box.put({ [image.replace('png', 'pgw')]: world(left + 0.5, 50.5, 1), [`${image}.aux.xml`]: aux(sidecar) });
    }
    await box.run('vrt -y');
    const written = box.read('K.vrt');
    info(box, 'K.vrt', '-stats', '-hist');
    expect(box.read('K.vrt')).toContain('STATISTICS_');
    const seal = sealOfVrt(box.read('K.vrt'));
    expect([seal?.isBroken, seal?.matches(withoutSeal(written))]).toEqual([false, true]);
  });
});
