import fs from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { painted, texture } from '../support/pictures.ts';
import { codes, Sandbox, world } from '../support/sandbox.ts';
import { describeWith, gdal } from '../support/tools.ts';

/** Each is a name, a picture, its pixel size, and how far right and down it starts. */
async function downloads(...tiles) {
  const box = new Sandbox();
  for (const [name, picture, pixel = 1, start = 0] of tiles)
    box.put({
      [`${name}.png`]: await picture.png().toBuffer(),
      [`${name}.pgw`]: world(start + pixel / 2, -start - pixel / 2, pixel),
    });
  return box;
}

const flat = (side, level) => painted(side, side, () => level);
const noticeOf = ({ notices }, code) => notices.find((notice) => notice.code === code)?.message;

test.each([
  ['A-1', 100],
  ['B-2', 10],
])('the finest tile is on top, with %s as the base', async (base, inOverlap) => {
  const box = await downloads(['A-1', flat(60, 50)], ['B-2', flat(120, 200), 0.5, 40]);
  expect((await box.run(`canvas -b ${base} --image-format png -y`)).code).toBe(0);
  const spot = sharp(box.path('Canvas.png')).extract({ left: inOverlap, top: inOverlap, width: 1, height: 1 });
  expect([...(await spot.raw().toBuffer())]).toEqual([200, 200, 200]);
});

const bordered = (level, isBorder) => painted(203, 197, (x, y, band) => (isBorder(x) ? level : texture(x, y, band)));

test.each([
  ['a black border over a photo', 0, (x) => x < 90, /black border of West-A-1.png hides the photo in East-A-1.png/],
  ['a white border over a photo', 255, (x) => x < 90, /white border of West-A-1.png/],
  ['a border over a border', 0, (x) => x > 110, undefined],
  ['calm water over a photo', 60, (x) => x < 90, undefined],
])('of two downloads with %s', async (_, level, isEastBorder, message) => {
  const box = await downloads(
    ['West-A-1', bordered(level, (x) => x > 110)],
    ['East-A-1', bordered(level, isEastBorder)],
  );
  const plan = await box.json('canvas -b West-A-1 -y');
  expect([plan.code, noticeOf(plan, 'hidden-download')]).toEqual([0, message && expect.stringMatching(message)]);
});

test("the advice is to export a PNG, and GIMP's memory allows for a JPEG only where one fits", async () => {
  const box = await downloads(['A-1', flat(100, 90)]);
  const small = await box.json('canvas -b A-1 -p 0.1');
  expect(noticeOf(small, 'canvas-size')).toContain('about 18 MB of memory');
  expect(noticeOf(small, 'canvas-use')).toMatch(/photo alone.*"Canvas 1942.png". A JPEG works too/);

  const line = await downloads(['A-1', painted(7000, 2)]);
  const wide = await line.json('canvas -b A-1 -p 0.1 --image-format tif');
  expect(noticeOf(wide, 'canvas-size')).toContain('about 13 MB of memory');
  expect(noticeOf(wide, 'canvas-use')).toMatch(/"Canvas 1942.png". It is too large for a JPEG/);
});

test.each([
  ['CON', 1],
  ['aux', 1],
  ['Nul.old', 1],
  ['com1', 1],
  ['LPT²', 1],
  ['Conway', 0],
  ['Com10', 0],
])('the name %s gives exit code %i, as Windows would have it', async (name, code) => {
  const box = await downloads(['A-1', flat(20, 90)]);
  const result = await box.run(`canvas -b A-1 --name ${name} --dry-run`);
  expect([result.code, result.err.includes('Windows allows no file')]).toEqual([code, code === 1]);
});

test('replacing a painted canvas is a doubt that says so, and advises another name', async () => {
  const box = await downloads(['A-1', flat(64, 90)]);
  await box.run('canvas -b A-1 --name Station -y');
  const photo = await painted(64, 64).jpeg().toBuffer();
  const { code, doubts } = await box.put({ 'Station.jpg': photo }).json('canvas -b A-1 --name Station -y');
  expect([code, codes(doubts)]).toEqual([1, ['replace']]);
  expect(doubts[0].message).toMatch(/Station.jpg, which has been painted.*another --name/);
  expect(fs.readFileSync(box.path('Station.jpg'))).toEqual(photo);
});

describeWith(['gdalinfo'], 'JPEG 2000 tiles', () => {
  test('are joined once the advice has been followed, and an export is then taken in', async () => {
    const box = new Sandbox({ '.ground.png': await painted(203, 97).png().toBuffer() });
    for (const left of [0, 100]) {
      const place = `-srcwin ${left} 0 100 97 -a_srs EPSG:2193 -a_ullr ${left} 97 ${left + 100} 0`;
      gdal(box, `gdal_translate -q -of JP2OpenJPEG ${place} .ground.png dop_${left}.jp2`);
    }
    const canvas = () => box.run('canvas -b dop_0 --span 2x1 --name Town -y');
    for (const _ of [0, 100]) expect(box.shell(/gdal_translate .*/.exec((await canvas()).err)[0]).status).toBe(0);
    expect((await canvas()).code).toBe(0);
    await sharp(box.path('Town.jpg')).toFile(box.path('Town 1942.png'));
    expect((await box.run('update -y')).code).toBe(0);
    expect(box.read('layers.qlr')).toContain('Town 1942.vrt');
  });
});
