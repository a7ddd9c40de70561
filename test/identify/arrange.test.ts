import { describe, expect, test } from 'vitest';
import { BASE, bmp, codes, jpeg, Sandbox, three, world } from '../support/sandbox.ts';
import { bareImage, describeWith, expectPlaced, gdal, info } from '../support/tools.ts';

const sheetFiles = (width, height) => ({ 'sheet.bpw': world(1000.5, 4999.5, 1), 'sheet.bmp': bmp(width, height) });

/** Pieces of these widths and heights, named from their column and row, counted from 0. */
function pieces(widths, heights, name) {
  return Object.fromEntries(
    heights.flatMap((height, r) => widths.map((width, c) => [`${name(c, r)}.jpg`, jpeg(width, height)])),
  );
}
const fourOf = (size) => Array(4).fill(size);
const gimp = (c, r) => `sheet-${c}-${r}`;
const retile = (c, r) => `sheet_${r + 1}_${c + 1}`;
const looseNotice = ({ notices }) => notices.find(({ code }) => code === 'loose');

describe('with no pattern', () => {
  test.each([
    [
      'GIMP, by the shape of the grid',
      [600, 200],
      pieces([200, 200, 200], [100, 100], gimp),
      'sheet-2-1',
      [1400.5, 4899.5, 1],
    ],
    [
      'GIMP, by unequal guides',
      [400, 400],
      pieces([150, 250], [190, 210], (c, r) => `K-sheet-0${c}-0${r}`),
      'K-sheet-01-00',
      [1150.5, 4999.5, 1],
    ],
    [
      'gdal_retile, ragged and scaled',
      [500, 500],
      pieces([384, 384, 232], [384, 384, 232], retile),
      'sheet_2_3',
      [1384.25, 4807.75, 0.5],
    ],
    [
      'ImageMagick',
      [400, 400],
      pieces(fourOf(100), fourOf(100), (c, r) => `sheet-${4 * r + c}`),
      'sheet-6',
      [1200.5, 4899.5, 1],
    ],
    [
      'Photoshop',
      [400, 400],
      pieces(fourOf(100), fourOf(100), (c, r) => `sheet_0${4 * r + c + 1}`),
      'sheet_07',
      [1200.5, 4899.5, 1],
    ],
    [
      'an image of the whole tile',
      [400, 400],
      { 'T1942-sheet.jpg': jpeg(400, 400) },
      'T1942-sheet',
      [1000.5, 4999.5, 1],
    ],
    [
      'our own naming, 3 by 2 and ragged',
      [500, 300],
      pieces([200, 200, 100], [200, 100], (c, r) => `sheet_x3x2_c${c + 1}_r${r + 1}`),
      'sheet_x3x2_c3_r2',
      [1400.5, 4799.5, 1],
    ],
  ])('%s is placed, and then known to check and vrt', async (_, size, images, stem, place) => {
    const box = new Sandbox({ ...sheetFiles(...size), ...images });
    const count = Object.keys(images).length;
    expect(await box.json('-b sheet -y')).toMatchObject({ code: 0, files: { length: count } });
    expect(box.read(`${stem}.jgw`)).toBe(world(...place));
    expect(await box.json('check')).toMatchObject({ code: 0, images: count });
    await box.run('vrt -y');
    expect(box.read(box.list('.vrt')[0])).toContain(`>${stem}.jpg<`);
    box.put({ [`${stem}.jgw`]: world(place[0] + 7, place[1], place[2]) });
    if (count > 1) expect((await box.json('check')).faults).toMatchObject([{ code: 'misplaced', file: `${stem}.jgw` }]);
  });

  test('equal pieces of a square grid stay loose, and each pattern that is printed places them its own way', async () => {
    const files = { ...sheetFiles(400, 400), ...pieces([200, 200], [200, 200], (c, r) => `sheet_${c}_${r}`) };
    const box = new Sandbox(files);
    const batch = await box.json('batch -y');
    expect([batch.code, batch.files, looseNotice(batch).files.length]).toEqual([0, [], 4]);
    expect(await box.json('-b sheet -y')).toMatchObject({ code: 1, doubts: [{ code: 'loose' }] });
    expect(codes((await box.json('check')).faults)).toEqual(fourOf('loose'));
    const places = [];
    for (const [, pattern] of looseNotice(batch).message.matchAll(/--pattern "(\S+)" -c 2/g)) {
      const copy = new Sandbox(files);
      expect([(await copy.run(`batch --pattern ${pattern} -c 2 -y`)).code, (await copy.run('check')).code]).toEqual([
        0, 0,
      ]);
      places.push(copy.read('sheet_1_0.jgw'));
    }
    expect(places).toEqual([world(1200.5, 4799.5, 1), world(1000.5, 4799.5, 1), world(1200.5, 4999.5, 1)]);
  });

  test('one placed piece settles the order of the rest', async () => {
    const box = new Sandbox({
      ...sheetFiles(400, 400),
      ...pieces([200, 200], [200, 200], gimp),
      'sheet-1-0.jgw': world(1000.5, 4799.5, 1),
    });
    await box.run('batch -y');
    expect(box.read('sheet-0-1.jgw')).toBe(world(1200.5, 4999.5, 1));
  });

  test("pieces that all have the tile's own world file fail check", async () => {
    const images = pieces([200, 200], [200, 200], gimp);
    const stacked = Object.keys(images).map((name) => [name.replace('jpg', 'jgw'), world(1000.5, 4999.5, 1)]);
    expect(
      (await new Sandbox({ ...sheetFiles(400, 400), ...images, ...Object.fromEntries(stacked) }).run('check')).code,
    ).toBe(1);
  });

  test('an enlarged image of the whole tile may be a canvas, until an option says that it is not', async () => {
    for (const flags of ['-c 1', '-p 0.5']) {
      const box = new Sandbox({ ...sheetFiles(400, 400), 'T-sheet.jpg': jpeg(800, 800) });
      expect(looseNotice(await box.json('batch -y')).files).toEqual(['T-sheet.jpg']);
      expect([(await box.run(`-b sheet ${flags} -y`)).code, box.read('T-sheet.jgw')]).toEqual([
        0,
        world(1000.25, 4999.75, 0.5),
      ]);
      expect(await box.json('check')).toMatchObject({ code: 0, images: 1 });
    }
  });
});

describe('with a pattern', () => {
  const RETILE = '-b sheet --pattern {base}_{row}_{col}';

  test('a row or column 0 that is left over is an error', async () => {
    const box = new Sandbox({
      ...sheetFiles(400, 400),
      ...pieces(fourOf(100), fourOf(100), (c, r) => `sheet_${r}_${c}`),
    });
    expect(await box.run(`${RETILE} -y -f`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/sheet_\d_\d.jpg.*\{row0\} and \{col0\}/),
    });
  });

  test('a scale that nobody would choose is a doubt, which an option settles', async () => {
    const box = new Sandbox({ ...sheetFiles(440, 440), ...pieces(fourOf(125), fourOf(125), retile) });
    const last = async (flags) => (await box.json(`${RETILE} ${flags} -n`)).tiles[0].segments[15].world;
    for (const flags of ['', '-c 4', '-p 1'])
      expect(codes((await box.json(`${RETILE} ${flags} -n`)).doubts)).toEqual(['unsure-layout']);
    expect(await last('--overlap 20')).toEqual([1, 0, 0, -1, 1315.5, 4684.5]);
    expect(await last('--overlap 0 -p 1')).toEqual([1, 0, 0, -1, 1375.5, 4624.5]);
    expect([(await box.run(`${RETILE} --overlap 20 -y`)).code, (await box.run('check')).code]).toEqual([0, 0]);
  });

  test('a corner of the grid is not taken for all of it at half size', async () => {
    const box = new Sandbox({ ...sheetFiles(400, 400), ...pieces([100, 100], [100, 100], retile) });
    expect((await box.run(`${RETILE} -y`)).code).toBe(1);
    expect([(await box.run(`${RETILE} -c 4 -y`)).code, box.read('sheet_2_2.jgw')]).toEqual([
      0,
      world(1100.5, 4899.5, 1),
    ]);
  });

  test.each([
    ['{col0}_{row0}', (c, r) => `${c}_${r}`, '2_1'],
    ['part{i}', (c, r) => `part${3 * r + c + 1}`, 'part6'],
    ['{base}.{i0}', (c, r) => `sheet.${3 * r + c}`, 'sheet.5'],
    ['{base} {idown}', (c, r) => `sheet ${2 * c + r + 1}`, 'sheet 6'],
  ])('%s places the last piece in the last cell', async (pattern, name, last) => {
    const box = new Sandbox({ ...sheetFiles(300, 200), ...pieces([100, 100, 100], [100, 100], name) });
    const { code, tiles } = await box.json(['-b', 'sheet', '--pattern', pattern, '-y']);
    expect([code, box.read(`${last}.jgw`)]).toEqual([0, world(1200.5, 4899.5, 1)]);
    expect(tiles[0].segments[5]).toMatchObject({ divisor: 3, columns: 3, rows: 2, col: 3, row: 2 });
  });

  test('a pattern with no {base} needs -b', async () => {
    expect(await three().run('batch --pattern {col0}_{row0} -n')).toMatchObject({
      code: 2,
      err: expect.stringContaining('-b NAME'),
    });
  });

  test('with no image or neighbour, pieces and -p add up to the tile', async () => {
    const box = new Sandbox({ 'sheet.jgw': world(1000.5, 4999.5, 1), ...pieces([128, 72], [128, 50], retile) });
    expect((await box.json(`${RETILE} -c 2 -p 1 -y`)).tiles[0].down).toEqual({
      from: 'segments',
      tile: null,
      distance: 178,
    });
    expect(box.read('sheet_2_2.jgw')).toBe(world(1128.5, 4871.5, 1));
  });
});

test('-c 3x2 names and places three columns of two', async () => {
  const box = three();
  expect((await box.json(`-b ${BASE} -c 3x2 -p 0.2 -y`)).files).toHaveLength(6);
  expect(box.read('92XJ7x3.3-92MKFx2.2.jgw')).toBe(world(18836480.1, -5628960.1, 0.2));
});

test('under our names, a wrong pixel size is not excused as overlap', async () => {
  const box = new Sandbox({ ...sheetFiles(400, 400) });
  for (const col of [1, 2])
    box.put({
      [`sheet_x5_c${col}_r1.jpg`]: jpeg(400, 400),
      [`sheet_x5_c${col}_r1.jgw`]: world(920.125 + 80 * col, 4999.875, 0.25),
    });
  expect(codes((await box.json('check')).faults)).toEqual(['misplaced', 'misplaced']);
});

describeWith(['gdalinfo'], 'against gdal_retile', () => {
  function retiled(flags) {
    const box = new Sandbox({ 'sheet.jgw': world(1000.5, 4999.5, 1) });
    bareImage(box, 'sheet.jpg', 500, 450);
    gdal(box, `gdal_retile.py -q ${flags} -targetDir . sheet.jpg`);
    return box;
  }

  test.each(['-ps 128 128', '-ps 125 125 -overlap 20'])(
    '%s, left as it was or thinned out, passes check and gets no files',
    async (flags) => {
      const box = retiled(flags);
      for (const gone of [[], ['sheet_1_1.tif', ...box.list('.tif').filter((name) => name.includes('4'))]]) {
        box.remove(...gone);
        expect(await box.json('check')).toMatchObject({ code: 0, images: box.list('.tif').length });
        expect((await box.run('check --pattern {base}_{row}_{col}')).code).toBe(0);
        expect(await box.json('batch -y')).toMatchObject({ code: 0, written: false });
      }
    },
  );

  test('stripped of its georeferencing, ragged output goes back where it was', async () => {
    const box = retiled('-ps 128 128');
    const wanted = box.list('.tif').map((name) => {
      const { size, geoTransform } = info(box, name);
      bareImage(box.remove(name), name, ...size);
      return [name, geoTransform];
    });
    expect((await box.run('batch -y')).code).toBe(0);
    for (const [name, geoTransform] of wanted) expectPlaced(info(box, name), geoTransform);
  });

  test('a segment that its own tags place rightly passes check with no world file', async () => {
    const box = new Sandbox({ 'A-1.jgw': world(1000.2, 4999.8) });
    bareImage(box, 'A-1.jpg', 483, 723);
    gdal(box, 'gdal_translate -q -srcwin 120 180 121 181 A-1.jpg K-Ax4.2-1x4.2.tif');
    expect((await box.run('check')).code).toBe(0);
    gdal(box, 'gdal_translate -q -srcwin 130 180 121 181 A-1.jpg K-Ax4.2-1x4.2.tif');
    expect(codes((await box.json('check')).faults)).toEqual(['missing', 'override']);
  });
});
