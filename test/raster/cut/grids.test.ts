import fs from 'node:fs';
import { expect, test } from 'vitest';
import { randomFrom } from '../../../scripts/random.js';
import { painted, texture } from '../../support/pictures.ts';
import { aux, codes, demo, Sandbox, world } from '../../support/sandbox.ts';
import { describeWith, drawn, expectPlaced, gdal, gdalCell, info, worstDifference } from '../../support/tools.ts';

async function tile(width, height, paint = texture, channels = 3) {
  const box = new Sandbox({ 'A-1.pgw': world(1001, 8999, 2), 'A-1.png.aux.xml': aux('<SRS>EPSG:2193</SRS>') });
  await painted(width, height, paint, channels).toFile(box.path('A-1.png'));
  return box;
}

/** Expects `check` and `vrt` to accept what `cut` wrote, with no options and no complaints. */
async function expectValidLayer(box, images) {
  expect(await box.json('check')).toMatchObject({ ok: true, images, faults: [] });
  expect(await box.json('vrt -y')).toMatchObject({ code: 0, doubts: [], notices: [] });
}

describeWith(['gdalinfo'], 'any grid', () => {
  test.each([
    ['-c 3x2 -p 2', '-ps 40 45', 6],
    ['-c 7x4 -p 2', '-ps 18 23', 28],
    ['--size 50', '-ps 50 50', 6],
    ['--size 64x32', '-ps 64 32', 6],
    ['--size 50 --overlap 7', '-ps 50 50 -overlap 7', 6],
    ['--size 60x45 --overlap 10', '-ps 60 45 -overlap 10', 9],
    ['-c 2 -p 2 --overlap 10', '-ps 65 50 -overlap 10', 4],
  ])('%s gives the footprints and pixels of gdal_retile %s', async (flags, retileFlags, count) => {
    const box = await tile(120, 90);
    const { code, tiles } = await box.json(`cut -b A-1 ${flags} --image-format png -y`);
    fs.mkdirSync(box.path('peer'));
    gdal(box, `gdal_retile.py -q ${retileFlags} -targetDir peer A-1.png`);
    expect([code, tiles[0].segments.length, fs.readdirSync(box.path('peer')).length]).toEqual([0, count, count]);
    for (const { image, col, row } of tiles[0].segments) {
      const peer = `peer/A-1_${row}_${col}.tif`;
      expectPlaced(info(box, image), info(box, peer).geoTransform);
      expect(drawn(box, image).equals(drawn(box, peer))).toBe(true);
    }
    await expectValidLayer(box, count);
    expect(drawn(box, 'segments.vrt').equals(drawn(box, 'A-1.png'))).toBe(true);
  });

  test('segment names give the columns and rows, and scaled pieces of a fixed size cover the tile', async () => {
    const box = await tile(120, 90);
    const { tiles } = await box.json('cut -b A-1 -c 3x2 --layer K -y');
    expect(tiles[0].segments.at(-1)).toMatchObject({ image: 'K-Ax3.3-1x2.2.jpg', divisor: 3, columns: 3, rows: 2 });
    await box.run('cut -b A-1 --size 200 -p 0.5 --overlap 8 --layer L -y');
    await expectValidLayer(box, 12);
    for (const layer of ['K', 'L'])
      expect(info(box, `${layer}.vrt`).cornerCoordinates).toEqual(info(box, 'A-1.png').cornerCoordinates);
  });

  test.each(['-c 3 -p 2', '--size 40x30'])(
    '--skip-blank with %s omits flat and transparent segments',
    async (flags) => {
      const paint = (x, y, band) => (band === 3 ? 255 * (y < 60) : x < 40 ? 77 : texture(x, y, band));
      const box = await tile(120, 90, paint, 4);
      const { notices, tiles } = await box.json(`cut -b A-1 ${flags} --image-format png --skip-blank -y`);
      expect([codes(notices), tiles[0].segments.map(({ col, row }) => `${col}.${row}`)]).toEqual([
        ['blank'],
        ['2.1', '3.1', '2.2', '3.2'],
      ]);
      await expectValidLayer(box, 4);
    },
  );

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('random options, seed %d, give a map that passes check', async (seed) => {
    const { pick, whole } = randomFrom(seed);
    const box = await tile(pick([120, 173]), pick([90, 151]), (x, y, band) =>
      x < 100 && y > 20 ? texture(x, y, band) : 9,
    );
    const flags = [
      pick([`-c ${whole(1, 4)}x${whole(1, 4)}`, `--size ${pick([32, 50, 64])}`]),
      pick(['', '-p 1', '-p 0.8']),
      pick(['', '--overlap 8']),
      pick(['', '--skip-blank']),
    ];
    expect((await box.run(`cut -b A-1 ${flags.join(' ')} -y`)).code).toBe(0);
    await expectValidLayer(box, box.list('.jpg').length);
  });

  test('batch --cut cuts each tile that lacks the layer, in one write', async () => {
    const box = demo();
    await box.run('cut -b 92XJ7-92MKF -c 2 --layer N -y');
    const before = box.snapshot(false);
    const { code, tiles } = await box.json('batch --cut -c 2 --layer N -y');
    expect([code, tiles.map(({ base }) => base)]).toEqual([0, ['92XJ7-92MKG', '92XJ8-92MKF', '92XJ8-92MKG']]);
    expectPlaced(info(box, 'N-92XJ8x2.2-92MKFx2.1.jpg'), gdalCell(box, '92XJ8-92MKF.jpg', 2, 2, 1, [48, 72]));
    await box.run('undo -y');
    expect(box.snapshot(false)).toEqual(before);
  });

  test.each(['', '--quality 95'])('--compression jpeg %s gives tiled JPEG TIFFs with overviews', async (flags) => {
    const box = await tile(700, 600, (x, y, band) => x / 5 + y / 8 + band * 5);
    await box.run(`cut -b A-1 -c 1 --image-format tif --compression jpeg ${flags} -y`);
    const { metadata, bands } = info(box, 'Ax1.1-1x1.1.tif');
    expect([metadata.IMAGE_STRUCTURE.COMPRESSION, bands[0].block[0] < 700, bands[0].overviews[0].size]).toEqual([
      'YCbCr JPEG',
      true,
      [350, 300],
    ]);
    expect(worstDifference(drawn(box, 'Ax1.1-1x1.1.tif'), drawn(box, 'A-1.png'))).toBeLessThan(6);
    gdal(box, 'gdal_translate -q -r average -outsize 50% 50% A-1.png half.tif');
    expect(worstDifference(drawn(box, 'Ax1.1-1x1.1.tif', 0), drawn(box, 'half.tif'))).toBeLessThan(12);
  });
});

describeWith(['gdalinfo'], 'valid TIFFs of unusual kinds', () => {
  async function tiff(flags) {
    const box = await tile(300, 40, (x, y, band) => (x < 256 ? 0 : texture(x, y, band)));
    gdal(box, `gdal_translate -q ${flags} A-1.png A-1.tif`);
    return box.remove('A-1.png', 'A-1.pgw', 'A-1.png.aux.xml');
  }

  test.each([
    '-of COG -co COMPRESS=ZSTD',
    '-co COMPRESS=LERC',
    '-co COMPRESS=LERC_ZSTD -co TILED=YES',
    '-co TILED=YES -co SPARSE_OK=YES',
    '-co TILED=YES -co INTERLEAVE=BAND -co COMPRESS=LZW -co PREDICTOR=2',
    '-co PHOTOMETRIC=MINISBLACK',
    '-ot UInt16 -co ENDIANNESS=BIG -co PHOTOMETRIC=MINISBLACK',
    '-b 1 -b 2 -b 3 -b 1 -colorinterp red,green,blue,undefined',
  ])('%s is cut', async (flags) => {
    const box = await tiff(flags);
    const { code, notices } = await box.json('cut -b A-1 -c 1 --image-format tif -y');
    expect([code, codes(notices)]).toEqual([0, flags.includes('-b') ? ['bands-dropped'] : []]);
    expect(worstDifference(drawn(box, 'Ax1.1-1x1.1.tif'), drawn(box, 'A-1.tif'))).toBe(0);
  });

  test.each([
    ['-co COMPRESS=LZMA', /LZMA/],
    ['-ot Float32', /Float32/],
  ])('%s is refused during planning, with a command that converts it', async (flags, cause) => {
    const box = await tiff(flags);
    const { code, err } = await box.run('cut -b A-1 -c 1 -n');
    expect([code, cause.test(err)]).toEqual([1, true]);
    const command = /gdal_translate .*/.exec(err)[0];
    expect(box.shell(command).status).toBe(0);
    box.remove('A-1.tif');
    expect((await box.run(`cut -b ${command.split(' ').at(-1)} -c 1 -y`)).code).toBe(0);
  });
});
