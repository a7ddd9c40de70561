import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { describe, expect, test, vi } from 'vitest';
import { painted, texture } from '../../support/pictures.ts';
import { aux, CLI, cells, codes, jpeg, POSIX, Sandbox, world } from '../../support/sandbox.ts';
import { describeWith, epsgOf, expectPlaced, gdal, gdalCell, info } from '../../support/tools.ts';

const name = (n, col, row, extension, layer = '') => `${layer}Ax${n}.${col}-1x${n}.${row}.${extension}`;

/** A sandbox with `picture` as the georeferenced tile A-1. `sidecar` is extra XML for its `.aux.xml`. */
async function tile(picture, extension = 'png', sidecar = '') {
  const box = new Sandbox({
    'A-1.wld': world(1001, 8999, 2),
    [`A-1.${extension}.aux.xml`]: aux(`<SRS>EPSG:2193</SRS>${sidecar}`),
  });
  await picture.toFile(box.path(`A-1.${extension}`));
  return box;
}

const pixels = (box, file) => sharp(box.path(file)).raw().toBuffer();

/** A file's samples as GDAL reads them, one band after another. */
function gdalSamples(box, file, flags = '') {
  gdal(
    box,
    `gdal_translate -q -of ENVI -co INTERLEAVE=BSQ -ot UInt16 ${flags} ${file} samples.raw`.replace(/ +/g, ' '),
  );
  return new Uint16Array(Uint8Array.from(fs.readFileSync(box.path('samples.raw'))).buffer);
}

/** The peak signal-to-noise ratio between two sample arrays, in decibels. A higher value means a closer match. */
function psnr(a, b, max = 255) {
  expect(a.length).toBe(b.length);
  return 10 * Math.log10((max * max * a.length) / a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0));
}

describeWith(['gdalinfo'], 'against GDAL', () => {
  test.each([
    ['cubic', 'cubic', 60, 90, 3, '', [60, 90]],
    ['linear', 'bilinear', 60, 90, 3, '', [60, 90]],
    ['nearest', 'nearest', 60, 90, 3, '', [60, 90]],
    ['cubic', 'cubic', 61, 89, 3, '', [61, 89]],
    ['cubic', 'cubic', 60, 90, 2, '-p 1.3', [46, 69]],
    ['cubic', 'cubic', 120, 180, 2, '-p 6', [20, 30]],
  ])('%s (%s), %d×%d by %d %s: same pixels, same place', async (method, gdalMethod, width, height, n, flags, size) => {
    const box = await tile(painted(width, height));
    expect((await box.run(`cut -b A-1 -c ${n} --image-format png --resample ${method} ${flags} -y`)).code).toBe(0);
    // GDAL's scaling of the whole tile has no seams, so each segment must match its part of that image.
    gdal(box, `gdal_translate -q -r ${gdalMethod} -outsize ${size[0] * n} ${size[1] * n} A-1.png whole.tif`);
    for (const [col, row] of [
      [1, 1],
      [2, 1],
      [2, 2],
      [n, n],
    ]) {
      const actual = gdalSamples(box, name(n, col, row, 'png'));
      const expected = gdalSamples(
        box,
        'whole.tif',
        `-srcwin ${(col - 1) * size[0]} ${(row - 1) * size[1]} ${size.join(' ')}`,
      );
      expect(psnr(actual, expected)).toBeGreaterThan(60);
      expect(actual.every((value, i) => Math.abs(value - expected[i]) <= 1)).toBe(true);
      expectPlaced(info(box, name(n, col, row, 'png')), gdalCell(box, 'whole.tif', n, col, row, size));
    }
    expect((await box.run('check')).code).toBe(0);
  });

  test('JPEG is baseline and follows --quality; TIFF is tiled with overviews; both have the CRS', async () => {
    const box = await tile(painted(600, 540), 'jpg');
    for (const flags of ['', '--layer low --quality 30', '--image-format tif'])
      expect((await box.run(`cut -b A-1 -c 2 ${flags} -y`)).code).toBe(0);
    expect(await sharp(box.path(name(2, 1, 1, 'jpg'))).metadata()).toMatchObject({
      isProgressive: false,
      width: 600,
      height: 540,
    });
    expect(box.read(name(2, 1, 1, 'jpg', 'low-')).length).toBeLessThan(box.read(name(2, 1, 1, 'jpg')).length / 2);
    const opened = info(box, name(2, 2, 2, 'tif'));
    expect(opened.bands[0]).toMatchObject({
      block: [256, 256],
      overviews: [{ size: [300, 270] }, { size: [150, 135] }],
    });
    expectPlaced(opened, [1600, 1, 0, 8460, 0, -1]);
    expect([epsgOf(opened), epsgOf(info(box, name(2, 2, 2, 'jpg')))]).toEqual([2193, 2193]);
  });

  test.each([
    [1, Uint8Array, ['jpg', 'png', 'tif']],
    [2, Uint8Array, ['png', 'tif']],
    [4, Uint8Array, ['png', 'tif']],
    [1, Uint16Array, ['png', 'tif']],
    [3, Uint16Array, ['png', 'tif']],
    [4, Uint16Array, ['png']],
  ])('%d bands of %o keep their number and type', async (channels, Samples, formats) => {
    const max = Samples === Uint8Array ? 255 : 65535;
    const paint = (x, y, band) =>
      channels % 2 === 0 && band === channels - 1 ? max : (texture(x, y, band) * max) / 255;
    const box = await tile(painted(40, 40, paint, channels, Samples));
    const shape = (file) => info(box, file).bands.map(({ type, colorInterpretation }) => [type, colorInterpretation]);
    for (const format of formats) {
      expect((await box.run(`cut -b A-1 -c 2 --quality 100 --image-format ${format} -y`)).code).toBe(0);
      expect(shape(name(2, 1, 1, format))).toEqual(shape('A-1.png'));
      const expected = gdalSamples(box, 'A-1.png', '-r cubic -srcwin 0 0 20 20 -outsize 40 40');
      expect(psnr(gdalSamples(box, name(2, 1, 1, format)), expected, max)).toBeGreaterThan(max > 255 ? 80 : 48);
    }
  });

  test('a GeoTIFF can be cut, and one of floats is refused', async () => {
    const box = await tile(painted(40, 40));
    gdal(box, 'gdal_translate -q A-1.png geo.tif');
    gdal(box, 'gdal_translate -q -ot Float32 A-1.png float.tif');
    expect((await box.run('cut -b A-1 --image geo.tif -y')).code).toBe(0);
    expect(await box.run('cut -b A-1 --image float.tif -y')).toMatchObject({
      code: 1,
      err: expect.stringMatching(/float.tif holds Float32/),
    });
  });
});

describe('pixels', () => {
  test.each(['png', 'jpg'])('a %s mosaic cut to PNG reassembles bit for bit', async (extension) => {
    const box = await tile(painted(20, 30));
    const mosaic = `K1977-A-1.${extension}`;
    await painted(240, 360)
      .toFormat(extension, { progressive: true })
      .withMetadata({ orientation: 6 })
      .toFile(box.path(mosaic));
    expect((await box.run(`cut -b A-1 --image ${mosaic} -c 3 --image-format png -y`)).code).toBe(0);
    for (const [col, row] of cells(3)) {
      const window = { left: (col - 1) * 80, top: (row - 1) * 120, width: 80, height: 120 };
      const expected = await sharp(box.path(mosaic), { ignoreIcc: true }).extract(window).raw().toBuffer();
      expect((await pixels(box, name(3, col, row, 'png', 'K1977-'))).equals(expected)).toBe(true);
    }
  });

  test("a gradient continues across each cut, and a flat band stays flat to the tile's edge", async () => {
    const box = await tile(painted(31, 31, (x, y, band) => [x * 8, y * 8, 200][band]));
    await box.run('cut -b A-1 -c 4 --image-format png -y');
    for (const [col, row] of cells(4)) {
      const wrong = [...(await pixels(box, name(4, col, row, 'png')))].filter((value, i) => {
        const at = [(col - 1) * 31 + (Math.floor(i / 3) % 31), (row - 1) * 31 + Math.floor(i / 93)][i % 3];
        return at === undefined ? value !== 200 : at > 5 && at < 118 && value !== 2 * at - 3;
      });
      expect(wrong).toEqual([]);
    }
  });

  test('transparent and no-data pixels do not darken their neighbours', async () => {
    const withAlpha = await tile(painted(8, 8, (x, _, band) => (x < 3 ? 0 : band === 3 ? 255 : 200), 4));
    await withAlpha.run('cut -b A-1 -c 2 --image-format png -y');
    const rgba = await pixels(withAlpha, name(2, 1, 1, 'png'));
    expect(new Set(rgba.filter((_, i) => i % 4 === 0 && rgba[i + 3] > 0))).toEqual(new Set([200]));
    expect(codes((await withAlpha.json('cut -b A-1 -c 2 -n')).notices)).toEqual(['alpha-lost']);

    const withNoData = await tile(
      painted(8, 8, (x) => (x < 3 ? 0 : 200)),
      'png',
      '<PAMRasterBand band="1"><NoDataValue>0</NoDataValue></PAMRasterBand>',
    );
    await withNoData.run('cut -b A-1 -c 2 --image-format png -y');
    expect([...(await pixels(withNoData, name(2, 1, 1, 'png')))].filter((_, i) => i < 24 && i % 3 === 0)).toEqual([
      0, 0, 0, 0, 0, 0, 200, 200,
    ]);
  });
});

describe('safety', () => {
  test('transparent pixels become white in a JPEG, whatever their colour was', async () => {
    const box = await tile(painted(32, 32, (x, _, band) => (band === 3 ? (x < 16 ? 0 : 255) : 20), 4));
    await box.run('cut -b A-1 -c 1 -y');
    const row = await pixels(box, name(1, 1, 1, 'jpg'));
    expect([row[0], row[3 * 31]]).toEqual([255, 20]);
  });

  test.each(['-n', '-y -f'])('a cut that cannot fit on the disk is refused at once, with %s', async (flags) => {
    // The file is only a header, for 60,000 pixels each way. Its 10,000 segments would take terabytes.
    const box = new Sandbox({ 'A-1.jgw': world(0, 0, 2), 'A-1.jpg': jpeg(60_000, 60_000) });
    const before = box.snapshot();
    expect(await box.run(`cut -b A-1 -c 100 -p 0.05 --image-format png ${flags}`)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/needs about [\d.]+ GB.* free\./),
    });
    expect(box.snapshot()).toEqual(before);
  });

  test('a mosaic that does not divide evenly is rounded with a notice; one of another shape raises a doubt', async () => {
    const box = await tile(painted(20, 30));
    await painted(100, 150).toFile(box.path('a.png'));
    await painted(100, 100).toFile(box.path('b.png'));
    const { tiles, notices } = await box.json('cut -b A-1 --image a.png -c 3 -y');
    expect(tiles[0].segments[0]).toMatchObject({ width: 33, height: 50, image: name(3, 1, 1, 'jpg', 'a-') });
    expect(notices).toMatchObject([
      { code: 'rounded', message: expect.stringContaining('0.40404 m by 0.4 m') },
      { code: 'loose', files: ['b.png'] },
    ]);
    expect(await box.json('cut -b A-1 --image b.png -y')).toMatchObject({
      code: 1,
      doubts: [{ code: 'mosaic-shape' }],
    });
  });

  test("a new layer uses the same divisor as the tile's other layers", async () => {
    const box = (await tile(painted(20, 30))).put({ [name(5, 1, 1, 'jpg', 'old-')]: '' });
    expect((await box.json('cut -b A-1 -n')).tiles[0].segments).toHaveLength(25);
  });

  test('replacing an image raises a doubt; --keep makes only the missing ones; undo restores it', async () => {
    const box = await tile(painted(20, 30));
    await painted(20, 30, () => 5).toFile(box.path(name(2, 1, 1, 'jpg')));
    const before = box.snapshot();
    expect(await box.json('cut -b A-1 -c 2 -y')).toMatchObject({ code: 1, doubts: [{ code: 'replace' }] });
    for (const [flag, kept] of [
      ['-k', true],
      ['-f', false],
    ]) {
      expect([(await box.run(`cut -b A-1 -c 2 ${flag} -y`)).code, box.list('.jpg').length]).toEqual([0, 4]);
      expect(box.snapshot()[name(2, 1, 1, 'jpg')] === before[name(2, 1, 1, 'jpg')]).toBe(kept);
      expect([(await box.run('undo -y')).code, box.snapshot()]).toEqual([0, before]);
    }
  });

  test.each(
    ['jpg', 'png', 'tif'].flatMap((extension) => [
      [extension, 'truncated'],
      [extension, 'corrupt'],
    ]),
  )('a %s that is %s is an error', async (extension, damage) => {
    const box = await tile(
      extension === 'tif' ? painted(300, 300).tiff({ compression: 'lzw' }) : painted(300, 300),
      extension,
    );
    const bytes = fs.readFileSync(box.path(`A-1.${extension}`));
    const at = Math.floor(bytes.length * 0.9);
    const before = box
      .put({
        [`A-1.${extension}`]:
          damage === 'corrupt' ? bytes.fill(Buffer.from([0xff, 0xd3]), at, at + 200) : bytes.subarray(0, at),
      })
      .snapshot();
    expect(await box.run('cut -b A-1 -y')).toMatchObject({ code: 1, err: expect.stringContaining(`A-1.${extension}`) });
    expect(box.snapshot()).toEqual(before);
  });

  test.each([
    ['', /16-bit, which JPEG cannot hold/],
    ['--image-format png -p 0.00001', /Each segment .* the limit/],
    ['--image gone.jpg', /gone.jpg: it does not exist/],
  ])('refuses "%s" on a 16-bit tile', async (flags, message) => {
    const box = await tile(painted(8, 8, texture, 3, Uint16Array));
    expect(await box.run(`cut -b A-1 ${flags} -y`)).toMatchObject({ code: 1, err: expect.stringMatching(message) });
  });

  test.runIf(POSIX).each([
    [10, 'decoding'],
    [300, 'encoding'],
  ])('a disk with room for %d kB, while %s, leaves the folder as it was', async (room) => {
    const box = await tile(painted(200, 200));
    const before = box.snapshot();
    const { status, stderr } = box.shell(`ulimit -f ${room}; segments cut -b A-1 -c 1 -p 0.25 --image-format png -y`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/too large for this disk/)]);
    expect(box.snapshot()).toEqual(before);
  });

  test.runIf(POSIX)('Ctrl+C part of the way through leaves nothing behind', async () => {
    const box = await tile(painted(400, 400));
    const before = box.snapshot();
    const { child, exit } = box.start('cut -b A-1 -c 20 -p 0.02 --image-format png -y');
    const staged = () =>
      fs.readdirSync(box.path('.segments-tui'), { recursive: true }).some((file) => file.endsWith('new/0'));
    await vi.waitFor(() => expect(staged()).toBe(true), { timeout: 60_000 });
    child.kill('SIGINT');
    expect([await exit, box.snapshot()]).toEqual([130, before]);
  });

  test.runIf(POSIX)('without sharp, cut says what is missing and the rest works', async () => {
    const box = await tile(painted(8, 8));
    const installWithoutSharp = new Sandbox();
    fs.cpSync(path.dirname(CLI), installWithoutSharp.dir, { recursive: true });
    const run = (args) =>
      box.shell(`NODE_PATH= "${process.execPath}" "${installWithoutSharp.path('segments-tui.cjs')}" ${args}`);
    expect(run('cut -b A-1 -y')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/needs the sharp image library/),
    });
    expect([run('-b A-1 -y').status, box.list('.jgw').length]).toEqual([0, 16]);
    await painted(8, 8).toFile(box.path(name(4, 1, 1, 'jpg')));
    expect(run('-b A-1 --verify -y')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Nothing was compared'),
    });
  });
});
