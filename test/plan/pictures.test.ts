// The traits of GIMP's exports that `npm run sweep` shows to matter, in files that are made here without GIMP.
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { DEFAULT_CUT } from '../../src/choices/choices.ts';
import { DiskDirectory } from '../../src/disk/disk-directory.ts';
import { askTransparency } from '../../src/evidence/transparency.ts';
import { flawOf, hasLinearValues } from '../../src/plan/exports/picture-notes.ts';
import { withTransparency } from '../../src/plan/update/treatment.ts';
import { Mapper, SIDE } from '../support/exports.ts';
import { curves, profileWith, tiffOf } from '../support/gimp-files.ts';
import { painted } from '../support/pictures.ts';
import { codes, Sandbox, world } from '../support/sandbox.ts';
import { describeWith, gdal, info } from '../support/tools.ts';

const EXPORT = 'Station 1942';
const LINEAR = profileWith(curves.formula(1));
/** A fifth of white's light, and a twentieth, are these in sRGB. */
const [FIFTH, TWENTIETH] = [0.4845, 0.2478];

/** A canvas of one tile, whose exports are placed whole, or of two, whose exports are cut. */
async function canvasOf(tiles) {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.box.run(`canvas -b A-1 --span ${tiles}x1 --name Station -y`);
  return { box: mapper.box, mapper, size: { width: tiles * SIDE, height: SIDE } };
}

/** The first pixel of the layer's first segment, from 0 to 1. */
async function firstPixel(box) {
  const file = box.path(box.list().find((name) => /^Station 1942-.*\.(png|jpg)$/.test(name)));
  const { depth, channels } = await sharp(file).metadata();
  const isDeep = depth === 'ushort';
  const bytes = await sharp(file)
    .toColourspace(isDeep ? 'rgb16' : 'srgb')
    .raw({ depth })
    .toBuffer();
  const values = Array.from({ length: channels }, (_, i) =>
    isDeep ? bytes.readUInt16LE(2 * i) / 65535 : bytes[i] / 255,
  );
  return { depth, values };
}

const near = (values) => values.map((value) => expect.closeTo(value, 1.8));
const pictureIn = (box, name) => ({ dir: new DiskDirectory(box.dir, [name]), name });

describeWith(['gdalinfo'], 'a WebP, whose world file GDAL reads only from 3.12', () => {
  const leftEdge = (box) => info(box, `${EXPORT}.webp`).geoTransform?.[0];

  test('is given its position in a sidecar too, and again when it moves', async () => {
    const { box, mapper } = await canvasOf(1);
    for (const left of [SIDE, 100]) {
      await mapper.export(`${EXPORT}.webp`, [left, 0, SIDE, SIDE], { scale: 1 });
      expect((await mapper.update()).code).toBe(0);
      expect(leftEdge(box)).toBeCloseTo(left, 1);
    }
    await mapper.expectSettled();
  });

  test('that an earlier release placed is named by check, and cut by update', async () => {
    const { box, mapper } = await canvasOf(1);
    await mapper.export(`${EXPORT}.webp`, [SIDE, 0, SIDE, SIDE], { scale: 1 });
    await mapper.update();
    box.remove(`${EXPORT}.webp.aux.xml`);
    expect(codes((await box.json('check')).notices)).toContain('picture-notice');
    await mapper.update();
    expect(info(box, mapper.layers()[EXPORT]).geoTransform[0]).toBeCloseTo(SIDE, 1);
  });
});

describe('a TIFF with a further page', () => {
  const small = { width: 32, height: 16 };

  test('is still named once it is on the map', async () => {
    const { box, size } = await canvasOf(2);
    await box.put({ [`${EXPORT}.tif`]: tiffOf(size, { width: 70, height: 90 }) }).run('update -y -f');
    for (const command of ['check', 'update -y']) {
      const { code, notices } = await box.json(command);
      expect([code, codes(notices)]).toEqual([0, expect.arrayContaining(['layered'])]);
    }
  });

  test.each([1, 2])('is held back, from a canvas of %i tiles', async (tiles) => {
    const { box, size } = await canvasOf(tiles);
    box.put({ [`${EXPORT}.tif`]: tiffOf(size, { width: 70, height: 90 }) });
    const { code, doubts } = await box.json('update -y');
    expect([code, new Set(codes(doubts))]).toEqual([1, new Set(['layered'])]);
    expect(doubts[0].message).toMatch(/has 2 pages.*"Save layers" unticked/);
    expect(box.list().filter((name) => name.startsWith(EXPORT))).toEqual([`${EXPORT}.tif`]);
  });

  test.each([
    ['an overview', { width: 320, height: 160, subfile: 1 }, []],
    ['a thumbnail that does not say so', small, []],
    ['a layer of the shape of a thumbnail', { ...small, subfile: 2 }, ['layered']],
    ['a layer of the full size', { width: 640, height: 320 }, ['layered']],
  ])('that is %s', async (_, page, expected) => {
    const { box, size } = await canvasOf(2);
    box.put({ [`${EXPORT}.tif`]: tiffOf(size, page) });
    expect(new Set(codes((await box.json('update')).doubts))).toEqual(new Set(expected));
  });
});

describe('linear light', () => {
  test.each([
    ['a formula', curves.formula(1), true],
    ['a gamma', curves.table([0x100]), true],
    ['no table', curves.table([]), true],
    ['a table', curves.table([0, 0x4000, 0x8000, 0xc000, 0xffff]), true],
    ["sRGB's formula", curves.formula(2.4), false],
    ['a gamma of 1.8', curves.table([0x1cd]), false],
    ['a bent table', curves.table([0, 0x0d00, 0x3700, 0x8600, 0xffff]), false],
    ['a curve that is cut short', Buffer.from('para'), false],
  ])('is told from %s', (_, curve, expected) => {
    const box = new Sandbox({ 'a.tif': tiffOf({ width: 3, height: 2, profile: profileWith(curve) }) });
    expect(hasLinearValues(pictureIn(box, 'a.tif'))).toBe(expected);
  });

  test.each([
    ['jpg', 1],
    ['jpg', 2],
    ['png', 1],
    ['webp', 2],
  ])('in a %s of %i tiles is converted', async (format, tiles) => {
    const { box, size } = await canvasOf(tiles);
    const picture = sharp(tiffOf({ ...size, pixel: Uint8Array.of(51, 51, 51), profile: LINEAR }));
    box.put({ [`${EXPORT}.${format}`]: await picture.keepIccProfile().toFormat(format).toBuffer() });
    expect((await box.run('update -y')).code).toBe(0);
    expect((await firstPixel(box)).values).toEqual(near([FIFTH, FIFTH, FIFTH]));
  });

  test.each([
    [Uint16Array, 65535],
    [Uint32Array, 2 ** 32 - 1],
    [Float32Array, 1],
  ])('in a TIFF of %o is converted, to 16 bits', async (Samples, white) => {
    const { box, size } = await canvasOf(1);
    const pixel = Samples.from([0.2 * white, 0.05 * white, Samples === Float32Array ? 1.5 : white]);
    box.put({ [`${EXPORT}.tif`]: tiffOf({ ...size, pixel, profile: LINEAR }) });
    expect(await box.run('update -y')).toMatchObject({
      code: 0,
      out: expect.stringContaining('as it is in linear light'),
    });
    expect(await firstPixel(box)).toEqual({ depth: 'ushort', values: near([FIFTH, TWENTIETH, 1]) });
  });

  test('is a doubt for `place`, which names the setting', async () => {
    const { box, size } = await canvasOf(1);
    box.put({ 'Station-1942.tif': tiffOf({ ...size, profile: LINEAR }) });
    const { code, doubts } = await box.json('place Station-1942.tif -y');
    expect([code, doubts]).toMatchObject([
      1,
      [{ code: 'gimp-setting', message: expect.stringContaining('Perceptual') }],
    ]);
  });
});

describe('more than 8 bits', () => {
  const stretches = (box) => [...box.read('layers.qlr').matchAll(/<maxValue>(\d+)/g)].map(([, most]) => Number(most));

  test.each([
    [1, Uint16Array.of(0x8010, 0x40f0, 0xc001), [65535, 65535, 65535], -1],
    [2, Uint16Array.of(0x8010, 0x40f0, 0xc001), [65535, 65535, 65535], 4],
    [2, Uint16Array.of(0x8010), [65535], 2],
    [2, Float32Array.of(0.5, 0.25, 0.75), [1, 1, 1], -1],
  ])('get a stretch in the layer file, for %i tiles of %o', async (tiles, pixel, expected, alphaBand) => {
    const { box, size } = await canvasOf(tiles);
    box.put({ [`${EXPORT}.tif`]: tiffOf({ ...size, pixel }) });
    expect((await box.run('update -y')).code).toBe(0);
    expect(stretches(box)).toEqual(expected);
    expect(box.read('layers.qlr')).toContain(`alphaBand="${alphaBand}"`);
  });

  test('floating point is placed whole, and that is the reason given', async () => {
    const { box, size } = await canvasOf(2);
    box.put({ [`${EXPORT}.tif`]: tiffOf({ ...size, pixel: Float32Array.of(0.5) }) });
    expect((await box.run('update')).out).toContain('placed whole, as floating point cannot be cut');
  });

  test.each([
    [Uint16Array.of(0x80f0, 0x4010, 0xc001, 0x6633), undefined, [0.5037, 0.2502, 0.75, 0.4]],
    [Float32Array.of(0.2, 0.05, 1, 0.4), LINEAR, [FIFTH, TWENTIETH, 1, 0.4]],
  ])('with alpha, as in %o, are cut to 8 bits', async (pixel, profile, expected) => {
    const { box, size } = await canvasOf(1);
    box.put({ [`${EXPORT}.tif`]: tiffOf({ ...size, pixel, profile }) });
    expect((await box.run('update -y')).code).toBe(0);
    expect(await firstPixel(box)).toEqual({ depth: 'uchar', values: near(expected) });
    expect(stretches(box)).toEqual([]);
  });

  test('in an export that was cut into JPEGs before go into JPEGs again', async () => {
    const { box, size } = await canvasOf(2);
    for (const pixel of [Uint8Array.of(9, 9, 9), Uint16Array.of(0x80f0, 0x4010, 0xc001)]) {
      box.put({ [`${EXPORT}.tif`]: tiffOf({ ...size, pixel }) });
      expect((await box.run('update -y')).code).toBe(0);
    }
    expect(await firstPixel(box)).toEqual({ depth: 'uchar', values: near([0.5037, 0.2502, 0.75]) });
  });
});

describe('an export with alpha is cut into', () => {
  const slanted = (x, y) => Math.max(0, Math.min(255, 100 * (x - 0.3 * y - 99)));

  test.each([
    ['JPEGs if it is opaque', () => 255, 'jpg'],
    ['JPEGs if only a smoothed edge is half clear', slanted, 'jpg'],
    ['PNGs if an edge is feathered', (x) => Math.max(0, Math.min(255, 20 * (x - 290))), 'png'],
    ['PNGs if a photo was left at 90% opacity', (x, y) => (x > 300 && y > 260 ? 230 : 0), 'png'],
  ])('%s', async (_, alphaAt, format) => {
    const paint = (x, y, band) => (band === 3 ? alphaAt(x, y) : 90);
    const box = new Sandbox({ 'a.png': await painted(401, 299, paint, 4).png().toBuffer() });
    const picture = pictureIn(box, 'a.png');
    const transparency = await askTransparency(picture, {});
    const formatOf = (cut) => withTransparency(cut, picture.dir.header('a.png'), transparency).format;
    expect([formatOf({ ...DEFAULT_CUT, isAutomatic: true }), formatOf(DEFAULT_CUT)]).toEqual([format, 'jpg']);
  });
});

test('an indexed TIFF with alpha is cut, though it is no larger than a tile', async () => {
  const { box, size } = await canvasOf(1);
  const tiff = tiffOf({ ...size, pixel: Uint8Array.of(1, 255), palette: [0x3333, 0x6666, 0x9999] });
  box.put({ [`${EXPORT}.tif`]: tiff });
  expect((await box.run('update -y')).out).toContain('as it is an indexed TIFF with transparency');
  expect((await firstPixel(box)).values).toEqual(near([0.2, 0.4, 0.6]));
});

test.each([
  [Uint8Array.of(20, 51, 82, 102)],
  [Uint16Array.of(5243, 13107, 20971, 26214)],
  [Float32Array.of(0.08, 0.2, 0.32, 0.4)],
])('colours that are multiplied by alpha, as in %o, are divided by it', async (pixel) => {
  const { box, size } = await canvasOf(1);
  box.put({ [`${EXPORT}.tif`]: tiffOf({ ...size, pixel, isPremultiplied: true }) });
  expect((await box.run('update -y')).code).toBe(0);
  expect((await firstPixel(box)).values).toEqual(near([0.2, 0.5, 0.8, 0.4]));
});

describeWith(['gdalinfo'], 'a TIFF with JPEG compression and alpha', () => {
  test.each([
    ['grey is cut, as GDAL cannot shrink it', '-b 1 -b 4', 'vrt'],
    ['colour is placed whole', '', 'tif'],
  ])('in %s', async (_, bands, drawnFrom) => {
    const { box, mapper, size } = await canvasOf(1);
    box.put({ '.plain.tif': tiffOf({ ...size, pixel: Uint8Array.of(90, 90, 90, 128) }) });
    gdal(box, `gdal_translate -q ${bands} -co COMPRESS=JPEG -co ALPHA=YES .plain.tif Station-1942.tif`);
    expect((await box.run('update -y')).code).toBe(0);
    expect(mapper.layers()['Station-1942']).toBe(`Station-1942.${drawnFrom}`);
  });
});

describe('an export that is on the map', () => {
  const flat = (size, level, more) => tiffOf({ ...size, pixel: Uint8Array.of(level, level, level), ...more });

  test('whole, and comes back linear, is cut from then on', async () => {
    const { box, mapper, size } = await canvasOf(1);
    await box.put({ [`${EXPORT}.tif`]: flat(size, 90) }).run('update -y');
    expect(mapper.layers()[EXPORT]).toBe(`${EXPORT}.tif`);
    for (const [level, shown] of [
      [51, FIFTH],
      [13, TWENTIETH],
    ]) {
      box.put({ [`${EXPORT}.tif`]: flat(size, level, { profile: LINEAR }) });
      expect(await box.json('update -y')).toMatchObject({ code: 0, doubts: [] });
      expect(Object.values(mapper.layers())).toEqual([`${EXPORT}.vrt`, 'tiles.vrt']);
      expect((await firstPixel(box)).values).toEqual(near([shown, shown, shown]));
      await mapper.expectSettled();
    }
  });

  test('whole, though QGIS cannot draw it so, is a fault that `update` fixes', async () => {
    const { box, mapper, size } = await canvasOf(1);
    await box.put({ 'Station-1942.tif': flat(size, 51, { profile: LINEAR }) }).run('place Station-1942.tif -y --force');
    const { faults } = await box.json('check');
    expect(faults).toMatchObject([{ code: 'gimp-setting', fix: 'segments-tui update --yes' }]);
    expect((await box.run('update -y')).out).toContain('was placed whole: now cut');
    expect(Object.values(mapper.layers())).toEqual(['Station-1942.vrt', 'tiles.vrt']);
    await mapper.expectSettled();
  });

  test('as JPEGs, and comes back half clear, has only PNGs', async () => {
    const { box, mapper, size } = await canvasOf(2);
    for (const [alpha, format] of [
      [255, 'jpg'],
      [128, 'png'],
    ]) {
      const picture = painted(size.width, size.height, (_x, _y, band) => (band === 3 ? alpha : 90), 4);
      box.put({ [`${EXPORT}.png`]: await picture.png().toBuffer() });
      expect((await box.run('update -y')).code).toBe(0);
      const segments = box.list().filter((name) => /^Station 1942-.*\.(png|jpg)$/.test(name));
      expect(segments.map((name) => name.slice(-3))).toEqual([format, format]);
      await mapper.expectSettled();
    }
    expect((await firstPixel(box)).values[3]).toBe(128 / 255);
  });
});

// Each pair is a height that GDAL 3.6 reads, and one that it refuses.
test.each([
  ['4:4:4', 10000, [8720, 8721]],
  ['4:2:0', 15001, [11616, 11633]],
])(
  'a progressive JPEG at %s, %i wide, is too large for GDAL between %o rows',
  async (chromaSubsampling, width, rows) => {
    const bytes = await painted(16, 16).jpeg({ progressive: true, chromaSubsampling }).toBuffer();
    const frame = bytes.indexOf(Buffer.from([0xff, 0xc2]));
    const flaws = rows.map((height) => {
      bytes.writeUInt16BE(height, frame + 5);
      bytes.writeUInt16BE(width, frame + 7);
      return flawOf(pictureIn(new Sandbox({ 'a.jpg': bytes }), 'a.jpg'))?.kind;
    });
    expect(flaws).toEqual([undefined, 'undrawn-export']);
  },
);

test('`check` calls such a JPEG unreadable once it is placed, even if that is not remembered', async () => {
  const { box } = await canvasOf(1);
  const bytes = await painted(16, 16).jpeg({ progressive: true, chromaSubsampling: '4:4:4' }).toBuffer();
  const frame = bytes.indexOf(Buffer.from([0xff, 0xc2]));
  for (const at of [5, 7]) bytes.writeUInt16BE(10000, frame + at);
  box.put({ 'Old photo.jpg': bytes, 'Old photo.jgw': world(0.016, -0.016, 0.032) });
  expect((await box.json('check')).faults).toContainEqual(
    expect.objectContaining({ code: 'unreadable-image', message: expect.stringContaining('"Progressive" unticked') }),
  );
});
