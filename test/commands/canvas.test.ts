import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { Mapper, SIDE, tilesOf } from '../support/exports.ts';
import { expectSameCoefficients } from '../support/jpegs.ts';
import { expectAt, pictureOf } from '../support/judged.ts';
import { pointsIn } from '../support/map.ts';
import { painted } from '../support/pictures.ts';
import { outputOf } from '../support/programs.ts';
import { codes, jpeg, Sandbox, world } from '../support/sandbox.ts';
import { complaints, describeWith, drawn, gdal, isInstalled, worstDifference } from '../support/tools.ts';

const ALL = tilesOf(0, 0, 2, 2);
/** A pixel size, an overlap and a format. */
const SEAMS = [
  [0.5, 0, 'png'],
  [0.25, 7, 'tif'],
  [1, 7, 'png'],
];

/** Two PNG tiles of awkward widths over a third, which meet or overlap by `overlap`. */
async function oddTiles(overlap = 0) {
  const box = new Sandbox();
  const whole = await painted(107, 83).png().toBuffer();
  const windows = {
    'A-1': [0, 0, 53, 41],
    'B-1': [53 - overlap, 0, 54 + overlap, 41],
    'A-2': [0, 41, 53, 42],
    'B-2': [53, 41, 54, 42],
  };
  for (const [name, [left, top, width, height]] of Object.entries(windows)) {
    await sharp(whole)
      .extract({ left, top, width, height })
      .toFile(box.path(`${name}.png`));
    box.put({ [`${name}.pgw`]: world(left + 0.5, -top - 0.5, 1) });
  }
  return box.put({ '.whole.png': whole });
}

/** The green at any point, by Catmull-Rom's cubic. Pixels' centres are at whole numbers. */
function cubicAt(picture, x, y) {
  const weight = (t) => (t < 1 ? 1.5 * t ** 3 - 2.5 * t ** 2 + 1 : -0.5 * t ** 3 + 2.5 * t ** 2 - 4 * t + 2);
  const around = (at) => [-1, 0, 1, 2].map((step) => Math.floor(at) + step);
  let sum = 0;
  for (const row of around(y))
    for (const col of around(x)) sum += weight(Math.abs(col - x)) * weight(Math.abs(row - y)) * picture.at(col, row)[1];
  return Math.min(255, Math.max(0, sum));
}

describe('canvas', () => {
  test('joins JPEG tiles without loss, with white where there is none, and is neither tile nor layer', async () => {
    const mapper = await Mapper.with('A-1', 'A-2', 'B-2');
    const { box } = mapper;
    if (isInstalled('jpegtran')) box.put({ 'B-2.jpg': outputOf(['jpegtran', '-restart', '3B', box.path('B-2.jpg')]) });
    const { code, out, err } = await box.run('canvas -b A-1 --span 2x2 --name Station -y');
    expect([code, out, err]).toEqual([
      0,
      expect.stringContaining('without loss: 640×640 pixels'),
      expect.stringMatching(/GIMP will need about 7 MB/),
    ]);
    await expectAt(box, 'Station.jpg', [0, 1, 0, 0, 0, -1]);
    const corners = { 'A-1.jpg': [0, 0], 'A-2.jpg': [0, SIDE], 'B-2.jpg': [SIDE, SIDE] };
    const canvas = await pictureOf(box, 'Station.jpg');
    // A decoder blends the colours at a tile's edge with those beside it.
    const inner = pointsIn([2, 2, SIDE - 4, SIDE - 4], 3).map((at) => at.map(Math.floor));
    for (const [piece, [left, top]] of Object.entries(corners)) {
      const tile = await pictureOf(box, piece);
      expect(inner.filter(([x, y]) => String(tile.at(x, y)) !== String(canvas.at(left + x, top + y)))).toEqual([]);
      if (isInstalled('jpegtran'))
        expectSameCoefficients(box, [{ piece, source: 'Station.jpg', crop: `320x320+${left}+${top}` }]);
    }
    expect(canvas.at(500, 0)).toEqual([255, 255, 255, 255]);
    expect((await box.json('update -y')).exports).toEqual([]);
    expect(mapper.layers()).toEqual({ tiles: 'tiles.vrt' });
    expect((await box.run('canvas -b A-2 --span 2x-2 --name Station -y')).code).toBe(0);
    await expectAt(box, 'Station.jpg', [0, 1, 0, 0, 0, -1]);
  });

  test.each(SEAMS)('at %f m, with an overlap of %i, a %s shows no seam', async (pixel, overlap, format) => {
    const box = await oddTiles(overlap);
    expect((await box.run(`canvas -b A-1 --span 2x2 -p ${pixel} --image-format ${format} -y`)).code).toBe(0);
    const [canvas, whole] = [await pictureOf(box, `Canvas.${format}`), await pictureOf(box, '.whole.png')];
    let worst = 0;
    for (const [x, y] of pointsIn(
      [2, 2, 103, 79].map((metres) => metres / pixel),
      1,
    )) {
      const [col, row] = [Math.floor(x), Math.floor(y)];
      const wanted = cubicAt(whole, (col + 0.5) * pixel - 0.5, (row + 0.5) * pixel - 0.5);
      worst = Math.max(worst, Math.abs(canvas.at(col, row)[1] - wanted));
    }
    expect(worst).toBeLessThanOrEqual(1);
    await expectAt(box, `Canvas.${format}`, [0, pixel, 0, 0, 0, -pixel]);
  });

  test("takes the finest tile's pixel, with no gap between unlike tiles, and is clear where there is none", async () => {
    const box = new Sandbox({ 'A-1.pgw': world(0.5, -0.5, 1), 'B-1.pgw': world(30.15, -0.15, 0.3) });
    await painted(30, 30, () => 80, 1).toFile(box.path('A-1.png'));
    await painted(100, 100, () => 80).toFile(box.path('B-1.png'));
    await box.run('canvas -b A-1 --span 2x2 --image-format png -y');
    const { data, width, height } = await pictureOf(box, 'Canvas.png');
    expect([[width, height], new Set(data.subarray(0, 80000)), data[80003]]).toEqual([
      [200, 200],
      new Set([80, 255]),
      0,
    ]);
  });

  test('a JPEG of several bands is one picture', async () => {
    const box = new Sandbox({ 'A-1.pgw': world(0.5, -0.5, 1) });
    await painted(4001, 37, (_, y) => 6 * y, 1).toFile(box.path('A-1.png'));
    await box.run('canvas -b A-1 -p 0.125 -y');
    const edge = sharp(box.path('Canvas.jpg')).extract({ left: 32000, top: 0, width: 1, height: 8 * 37 });
    const column = await edge.extractChannel(0).raw().toBuffer();
    const shade = (y) => column[8 * y + 4];
    if (isInstalled('gdalinfo')) expect(complaints(box, 'Canvas.jpg')).toEqual([]);
    for (const y of [2, 20, 35]) expect(Math.abs(shade(y) - 6 * y)).toBeLessThan(3);
  });

  test('a covered export that has its name lies where it did with no doubt, and so does the canvas saved over', async () => {
    const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
    const { box } = mapper;
    await box.run('canvas -b A-1 --span 2x2 --name Station -y');
    await box.run('canvas -b A-1 --span 2x1 --name Station -y');
    await mapper.export('Station 1942.jpg', ALL, { covered: true });
    await mapper.export('Station.jpg', ALL, { scale: 1, mark: 200 });
    expect(await box.json('update -y')).toMatchObject({ code: 0, doubts: [] });
    for (const name of ['Station 1942.jpg', 'Station.jpg']) await mapper.expectOnMap(name, ALL);
    await mapper.expectSettled();
    expect(codes((await box.json('canvas -b A-1 --span 2x2 --name Station -n')).doubts)).toEqual(['replace']);
  });

  test('a canvas that has been cut keeps a true world file of its own when it is saved over at another scale', async () => {
    const mapper = await Mapper.with('A-1', 'B-1');
    const [{ box }, both] = [mapper, tilesOf(0, 0, 2, 1)];
    await box.run('canvas -b A-1 --span 2x1 --name Station -y');
    await box.run('cut --image Station.jpg -c 1 -y');
    await mapper.export('Station.jpg', both, { mark: 200 });
    expect((await box.json('update -y')).exports).toMatchObject([{ file: 'Station.jpg', action: 'cut' }]);
    await expectAt(box, 'Station.jpg', [0, 0.5, 0, 0, 0, -0.5]);
    await mapper.expectOnMap('Station.jpg', both);
    await mapper.expectSettled();
  });

  test('pixels that say otherwise win over its name', async () => {
    const mapper = await Mapper.with('A-1', 'B-1');
    await mapper.box.run('canvas -b A-1 --name Station -y');
    await mapper.export('Station east.jpg', tilesOf(1, 0, 1, 1), { scale: 1 });
    await mapper.box.run('update -y');
    await expectAt(mapper.box, 'Station east.jpg', [SIDE, 1, 0, 0, 0, -1]);
  });
});

describeWith(['gdalinfo'], 'a canvas against gdal_translate', () => {
  test.each(SEAMS)(
    "at %f m, with an overlap of %i, a %s has GDAL's pixels at every seam",
    async (pixel, overlap, format) => {
      const box = await oddTiles(overlap);
      expect((await box.run(`canvas -b A-1 --span 2x2 -p ${pixel} --image-format ${format} -y`)).code).toBe(0);
      gdal(box, `gdal_translate -q -r cubic -outsize ${107 / pixel} ${83 / pixel} .whole.png .scaled.tif`);
      const inner = (file) => {
        gdal(box, `gdal_translate -q -srcwin 8 8 ${107 / pixel - 16} ${83 / pixel - 16} ${file} .inner.tif`);
        return drawn(box, '.inner.tif');
      };
      expect(worstDifference(inner(`Canvas.${format}`), inner('.scaled.tif'))).toBeLessThanOrEqual(1);
    },
  );
});

test('a canvas that is too large for a JPEG, or has the name of a tile, is refused with the way out', async () => {
  const box = new Sandbox({ 'A-1.jpg': jpeg(4800, 7200), 'A-1.jgw': world(0.2, -0.2) });
  const large = await box.run('canvas -b A-1 --span 4x1 -p 0.1 -y');
  expect([large.code, large.err]).toEqual([1, expect.stringMatching(/76800×28800.*65,500.*--image-format tif/)]);
  expect((await box.run('canvas -b A-1 --name a-1 -y -f')).err).toMatch(/A-1 is a tile/);
  expect(box.list()).toEqual(['A-1.jgw', 'A-1.jpg']);
});
