// GDAL must read every file that is written, with no warning. Set `CUTS=500` to try more random cuts.
import fs from 'node:fs';
import zlib from 'node:zlib';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { randomFrom } from '../../../scripts/random.js';
import { painted, texture } from '../../support/pictures.ts';
import { codes, Sandbox, world } from '../../support/sandbox.ts';
import { complaints, describeWith, drawn, gdal } from '../../support/tools.ts';

const FORMATS = ['', '--image-format png', '--image-format tif', '--compression jpeg'];
const opacities = (rgba) => new Uint8Array(rgba.length / 4).map((_, i) => rgba[4 * i + 3]);
const paintOpaqueUpTo = (edge) => (x, y, band) => (band === 3 ? 255 * (x < edge) : texture(x, y, band));
const sandboxWithTile = () => new Sandbox({ 'A-1.wld': world(1000.5, 4999.5, 1) });

describeWith(['gdalinfo'], 'a cut', () => {
  test.each(Array.from({ length: Number(process.env.CUTS ?? 8) }, (_, seed) => seed))(
    'at odd sizes is read in full by GDAL, and is transparent exactly where its source is (seed %d)',
    async (seed) => {
      const { whole, pick, next } = randomFrom(seed);
      const n = pick([1, 2, 3]);
      const hasTransparency = (seed >> 2) % 2 === 0;
      const colours = pick([1, 3]);
      const width = n * (2 * whole(4, 330 / n) + 1);
      const height = n * (2 * whole(4, 330 / n) + 1);
      const slope = pick([0, next(), -next()]);
      const edge = whole(1, width - 1);
      const visibility = (x, y) => !hasTransparency || x + slope * y < edge || (x * y) % 97 === 5;
      const box = sandboxWithTile();
      const paint = (x, y, band) => (band === colours ? 255 * visibility(x, y) : texture(x, y, band));
      await painted(width, height, paint, colours + Number(hasTransparency)).toFile(box.path('A-1.png'));
      expect((await box.run(`cut -b A-1 -c ${n} -p 1 --layer K -y ${FORMATS[seed % 4]}`)).code).toBe(0);
      expect((await box.run('qgis -y')).code).toBe(0);

      const files = box.list().filter((name) => /^K.*\.(?:jpg|png|tif|vrt|ovr)$/.test(name));
      expect(files.length).toBe(n * n + 2);
      expect(files.flatMap((file) => complaints(box, file))).toEqual([]);
      const misdrawn = opacities(drawn(box, 'K.vrt')).filter(
        (alpha, i) => alpha !== 255 * visibility(i % width, Math.floor(i / width)),
      );
      expect([misdrawn.length, (await box.json('check')).faults]).toEqual([0, []]);
    },
  );

  test('keeps a mask that is larger than its JPEG', async () => {
    const { chance } = randomFrom(1);
    const visibility = Array.from({ length: 203 * 201 }, () => 255 * chance(0.5));
    const box = sandboxWithTile();
    await painted(203, 201, (x, y, band) => (band === 1 ? visibility[203 * y + x] : 90), 2).toFile(box.path('A-1.png'));
    await box.run('cut -b A-1 -c 1 --layer K -y');
    expect(opacities(drawn(box, 'K-Ax1.1-1x1.1.jpg')).join()).toBe(visibility.join());
  });

  test('keeps the mask of a JPEG that GDAL wrote, even at an odd width', async () => {
    const box = sandboxWithTile();
    await painted(101, 33, paintOpaqueUpTo(77), 4).toFile(box.path('.made.png'));
    gdal(box, 'gdal_translate -b 1 -b 2 -b 3 -mask 4 .made.png A-1.jpg');
    await box.run('cut -b A-1 -c 1 --layer K --image-format png -y');
    expect(opacities(drawn(box, 'K-Ax1.1-1x1.1.png'))).toEqual(opacities(drawn(box, '.made.png')));
  });

  test('whose mask is too short is a fault, and the fix changes no pixel and can be undone', async () => {
    const box = sandboxWithTile();
    const name = 'K-Ax1.1-1x1.1.jpg';
    await painted(100, 80, paintOpaqueUpTo(77), 4).toFile(box.path('A-1.png'));
    await box.run('cut -b A-1 -c 1 --layer K -y');
    const intact = fs.readFileSync(box.path(name));
    const end = intact.readUInt32LE(intact.length - 4);
    const bits = zlib.inflateSync(intact.subarray(end, -4)).subarray(0, 1000);
    const short = Buffer.concat([intact.subarray(0, end), zlib.deflateSync(bits), intact.subarray(-4)]);
    await box.put({ [name]: short }).run('qgis -y');
    expect(complaints(box, 'K.vrt')).not.toEqual([]);

    const { faults } = await box.json('check');
    expect(codes(faults)).toEqual(['unreadable-image', 'stale-overviews']);
    for (const { fix } of faults) expect(box.shell(fix).status).toBe(0);
    expect([fs.readFileSync(box.path(name)), complaints(box, 'K.vrt'), (await box.json('check')).ok]).toEqual([
      intact,
      [],
      true,
    ]);
    for (const _ of faults) await box.run('undo -y');
    expect(fs.readFileSync(box.path(name))).toEqual(short);
  });

  test.each([
    ['within', 333],
    ['on the edges of', 512],
  ])('shows no foreign colour beside an L-shaped layer whose notch lies %s its overview tiles', async (_, side) => {
    const box = new Sandbox();
    for (const [c, r] of [
      [0, 0],
      [0, 1],
      [1, 1],
    ]) {
      box.put({
        [`C${c}-R${r}.jgw`]: world(c * side + 0.5, -r * side - 0.5, 1),
        [`K-C${c}x1.1-R${r}x1.1.jgw`]: world(c * side + 0.5, -r * side - 0.5, 1),
      });
      await painted(side, side, () => 90, 1).toFile(box.path(`K-C${c}x1.1-R${r}x1.1.jpg`));
    }
    await box.run('qgis -y');
    expect(JSON.parse(gdal(box, 'beside_ground K.vrt'))).toEqual([90, 90]);
  });

  test('accepts a JPEG with any irregularity that GDAL tolerates', async () => {
    const plain = await painted(64, 64).jpeg({ quality: 90 }).toBuffer();
    const [scan, frame] = ['ffda', 'ffc0'].map((marker) => plain.indexOf(Buffer.from(marker, 'hex')));
    const spliced = (at, drop, hex) =>
      Buffer.concat([plain.subarray(0, at), Buffer.from(hex, 'hex'), plain.subarray(at + drop)]);
    const end = plain.length - 2;
    for (const bytes of [
      spliced(end, 0, '00'.repeat(40)),
      spliced(end, 0, 'fffe00046f6b'),
      spliced(scan + 11, 3, '000000'),
      spliced(frame, 0, '0000'),
    ]) {
      const box = sandboxWithTile().put({ 'A-1.jpg': bytes, 'K-Ax1.1-1x1.1.jpg': bytes });
      expect(await box.run('cut -b A-1 -c 2 -p 1 --layer L -y')).toMatchObject({ code: 0 });
      await box.run('batch -y');
      expect([(await box.run('qgis -y')).code, (await box.json('check --verify')).faults]).toEqual([0, []]);
    }
  });
});

test('--verify finds a segment that is cut short, with or without the image of its tile', async () => {
  const whole = await painted(200, 200).jpeg().toBuffer();
  const box = sandboxWithTile().put({
    'B-1.jgw': world(1200.5, 4999.5, 1),
    'A-2.jgw': world(1000.5, 4799.5, 1),
    'K-Ax1.1-1x1.1.jpg': whole.subarray(0, 1500),
    'L-Ax1.1-1x1.1.jpg': 'no picture at all',
  });
  await box.run('batch -y');
  expect((await box.json('check')).ok).toBe(true);
  expect(codes((await box.json('check --verify')).faults)).toEqual(['unreadable-image', 'unreadable-image']);
  await sharp(whole).toFile(box.path('A-1.png'));
  expect(codes((await box.json('check --verify')).faults)).toEqual(['unreadable-image', 'unreadable-image']);
});

test('--skip-blank writes nothing outside the folder, and a dry run leaves nothing in it', async () => {
  const box = sandboxWithTile();
  await painted(64, 64, (x) => (x < 32 ? 9 : x), 1).toFile(box.path('A-1.png'));
  const before = box.snapshot();
  const { code, err } = box.spawn('cut -b A-1 -c 2 --skip-blank -n', { TMPDIR: box.path('no such folder') });
  expect([code, /2 blank segments/.test(err), box.snapshot()]).toEqual([0, true, before]);
});
