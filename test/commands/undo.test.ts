import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { aux, BASE, codes, demo, POSIX, Sandbox, three, world } from '../support/sandbox.ts';
import { describeWith, gdal, info } from '../support/tools.ts';

const RECORD = '.segments-tui/write-000001-4242-0123abcd';

/** A folder as a release left it. The store is kept under a plain name, so that no tool hides it. */
function released(change = (record) => record, version = 1) {
  const box = new Sandbox({}, `undo-v${version}`);
  fs.renameSync(box.path('store'), box.path('.segments-tui'));
  const record = JSON.parse(box.read(`${RECORD}/record.json`));
  const changed = change(record);
  return changed === record ? box : box.put({ [`${RECORD}/record.json`]: JSON.stringify(changed) });
}

test('a version 1 record is undone whole', async () => {
  const box = released();
  expect((await box.run('undo -y')).code).toBe(0);
  expect(box.snapshot()).toEqual({ 'Ax2.1-1x2.1.jgw': 'made by hand\r\n' });
});

test('it shows its plan, and waits for a yes like any other', async () => {
  const box = released();
  const before = box.snapshot();
  expect(await box.run('undo')).toMatchObject({
    code: 2,
    out: expect.stringMatching(/restore +Ax2.1-1x2.1.jgw\nremove +Ax2.2-1x2.1.jgw/),
  });
  expect([(await box.run('undo -n')).code, box.snapshot()]).toEqual([0, before]);
});

test('it goes back through the last five writes and no further', async () => {
  const box = three();
  const states = [];
  for (const n of [1, 2, 3, 4, 5, 6]) {
    states.push(box.snapshot(false));
    await box.run(`-b ${BASE} -c 2 -p ${n} -y -f`);
  }
  for (const state of states.slice(1).reverse())
    expect([(await box.run('undo -y')).code, box.snapshot(false)]).toEqual([0, state]);
  expect(await box.json('undo -y')).toMatchObject({ code: 0, written: false, notices: [{ code: 'no-record' }] });
});

test('a file edited since is kept and reported', async () => {
  const box = demo();
  const before = box.snapshot();
  await box.run('batch -y');
  const edited = { 'K1977-92XJ7x4.1-92MKFx4.1.jgw': world(1, 2) };
  expect((await box.put(edited).json('undo -y')).notices[1]).toMatchObject({
    code: 'edited',
    files: Object.keys(edited),
  });
  expect(box.snapshot()).toEqual({ ...before, ...edited });
});

test('a damaged backup is not restored', async () => {
  const box = released().put({ [`${RECORD}/old/0`]: 'rot' });
  expect(codes((await box.json('undo -y')).notices)).toContain('backup-damaged');
  expect(box.read('Ax2.1-1x2.1.jgw')).toMatch(/^0\.2\n/);
});

test.each([
  ['a newer version', (record) => ({ ...record, version: 3 }), /version 3.*Upgrade/],
  ['no list of files', (record) => ({ ...record, files: 7 }), /damaged/],
])('a record with %s is refused', async (_, change, message) => {
  const box = released(change);
  const before = box.snapshot();
  expect(await box.run('undo -y')).toMatchObject({ code: 1, err: expect.stringMatching(message) });
  expect(box.snapshot()).toEqual(before);
});

test('a record never touches a path outside the folder', async () => {
  const outside = new Sandbox({ kept: 'mine' });
  const after = createHash('sha256').update('mine').digest('hex');
  for (const name of [outside.path('kept'), `../${outside.dir.split(/[\\/]/).at(-1)}/kept`, '..']) {
    const box = released((record) => ({ ...record, files: [{ name, kind: 'world', after }] }));
    expect(await box.run('undo -y')).toMatchObject({
      code: 1,
      err: expect.stringMatching(/not a file in this folder/),
    });
  }
  expect(outside.snapshot()).toEqual({ kept: 'mine' });
});

test.runIf(POSIX)('a link that has taken the place of a file is left alone', async () => {
  const [box, outside] = [released(), new Sandbox()];
  fs.renameSync(box.path('Ax2.1-1x2.1.jgw'), outside.path('moved'));
  fs.symlinkSync(outside.path('moved'), box.path('Ax2.1-1x2.1.jgw'));
  const before = outside.snapshot();
  expect(codes((await box.json('undo -y')).notices)).toContain('edited');
  expect(outside.snapshot()).toEqual(before);
});

test('a version 2 record is undone whole, statistics or not', async () => {
  const box = released(undefined, 2);
  const statistics = '<PAMRasterBand band="1"><Metadata><MDI key="STATISTICS_MEAN">9</MDI></Metadata></PAMRasterBand>';
  expect(
    (await box.put({ 'Ax1.1-1x1.1.jpg.aux.xml': aux(`<SRS>EPSG:2193</SRS>${statistics}`) }).run('undo -y')).code,
  ).toBe(0);
  expect(box.snapshot()).toEqual({ 'Ax1.1-1x1.1.jgw': 'made by hand\r\n' });
});

test('where an edited file is kept, so is what it had replaced, under a name that is free', async () => {
  const box = released().put({ 'Ax2.1-1x2.1.jgw': 'edited', 'Ax2.1-1x2.1.jgw.earlier': 'mine' });
  expect((await box.json('undo -y')).notices[1]).toMatchObject({
    code: 'edited',
    message: expect.stringContaining('Ax2.1-1x2.1.jgw.earlier2'),
  });
  expect(box.snapshot()).toEqual({
    'Ax2.1-1x2.1.jgw': 'edited',
    'Ax2.1-1x2.1.jgw.earlier': 'mine',
    'Ax2.1-1x2.1.jgw.earlier2': 'made by hand\r\n',
  });
});

describeWith(['gdalinfo'], 'after QGIS has had the files open', () => {
  const IMAGE = 'K1977-92XJ7x4.1-92MKFx4.1.jpg';
  const BY_HAND = aux('<GeoTransform>1049.2345, 0.1, 0, 4927.5, 0, -0.1</GeoTransform>');

  test.each(['', '--crs 3857'])('statistics in a sidecar are no edit %s', async (flags) => {
    const box = demo({ [`${IMAGE}.aux.xml`]: BY_HAND });
    const before = box.snapshot();
    await box.run(`batch -y -f ${flags}`);
    for (const image of [IMAGE, 'K1977-92XJ7x4.2-92MKFx4.2.jpg']) info(box, image, '-stats', '-hist');
    expect(codes((await box.json('undo -y')).notices)).toEqual(['undoes']);
    expect(box.snapshot()).toEqual(before);
  });

  test.each([
    ['another CRS', (text) => text.replace(/<SRS.*SRS>/, '<SRS>EPSG:2193</SRS>')],
    ['a no-data value', (text) => text.replace('band="1">', 'band="1"><NoDataValue>0</NoDataValue>')],
    ['a position', (text) => text.replace('</SRS>', '</SRS><GeoTransform>0,1,0,0,0,-1</GeoTransform>')],
    ['a note', (text) => text.replace('<Metadata>', '<Metadata><MDI key="SOURCE">archive</MDI>')],
  ])('but %s is', async (_, edit) => {
    const name = `${IMAGE}.aux.xml`;
    const box = demo({ [name]: BY_HAND });
    await box.run('batch -y -f');
    info(box, IMAGE, '-stats');
    const edited = edit(box.read(name));
    await box.put({ [name]: edited }).run('undo -y');
    expect([box.read(name), box.read(`${name}.earlier`)]).toEqual([edited, BY_HAND]);
  });

  test('a VRT that was saved again is unchanged, and is undone in its turn', async () => {
    const box = demo();
    await box.run('batch -y');
    const before = box.list();
    await box.run('vrt -y');
    const written = box.read('K1977.vrt');
    gdal(box, 'gdalinfo -stats -hist K1977.vrt');
    const resaved = box.read('K1977.vrt');
    expect(resaved).not.toBe(written);
    expect(await box.json('vrt -y')).toMatchObject({ code: 0, written: false });
    expect((await box.put({ 'K1977.vrt': resaved.replace('xOff="48"', 'xOff="49"') }).run('vrt -y')).code).toBe(1);
    expect([(await box.put({ 'K1977.vrt': resaved }).run('undo -y')).code, box.list()]).toEqual([0, before]);
  });
});
