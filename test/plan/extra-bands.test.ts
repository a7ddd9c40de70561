// Bands and no-data values that look like transparency or colour, and are neither. GDAL writes the files and reads the results.
import { describe, expect, test } from 'vitest';
import { DiskDirectory } from '../../src/disk/disk-directory.ts';
import { tiffDirectories } from '../../src/formats/headers/tiff-directory.ts';
import { contentOfAlpha } from '../../src/formats/headers/tiff-extra-bands.ts';
import { sampleBand } from '../../src/formats/headers/tiff-sample.ts';
import { isPossibleNoData } from '../../src/formats/no-data.ts';
import { Mapper, SIDE } from '../support/exports.ts';
import { painted, samplesOf, texture } from '../support/pictures.ts';
import { aux, codes, Sandbox, world } from '../support/sandbox.ts';
import { describeWith, drawn, gdal, info, worstDifference } from '../support/tools.ts';

const [WIDTH, HEIGHT] = [203, 97];
const POSITION = `-a_srs EPSG:2193 -a_ullr 1000 5000 ${1000 + WIDTH} ${5000 - HEIGHT}`;

/** Has GDAL write `name` from pixels given by `paint(x, y, band)`. */
function writeTiff(box, name, { width = WIDTH, height = HEIGHT, bands, paint, options }) {
  box.put({
    '.raw.bip': samplesOf(width, height, paint, bands),
    '.raw.hdr': `NCOLS ${width}\nNROWS ${height}\nNBANDS ${bands}\nNBITS 8\nLAYOUT BIP\n`,
  });
  gdal(box, ['gdal_translate', '-q', ...options.split(' ').filter(Boolean), '.raw.bip', name], {
    GDAL_PAM_ENABLED: 'NO',
  });
  return box;
}

function tileWithFourthBand(fourthBand, options = '') {
  const paint = (x, y, band) => (band === 3 ? fourthBand(x, y) : texture(x, y, band));
  return writeTiff(new Sandbox(), 'A-1.tif', {
    bands: 4,
    paint,
    options: `${POSITION} -colorinterp red,green,blue,alpha ${options}`,
  });
}

const nearInfrared = (x, y) => texture(x + 5, y, 3) - 40;
const OPAQUE_PHOTO = samplesOf(WIDTH, HEIGHT, (x, y, band) => (band === 3 ? 255 : texture(x, y, band)), 4);
const inspectTile = (box, inspect) => new DiskDirectory(box.dir, ['A-1.tif']).inspect('A-1.tif', inspect);

describeWith(['gdalinfo'], 'a fourth band that is tagged as alpha', () => {
  test.each([
    '',
    '-co COMPRESS=LZW',
    '-co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=97',
    '-co COMPRESS=DEFLATE -co PREDICTOR=2 -co TILED=YES -co BLOCKXSIZE=80 -co BLOCKYSIZE=48',
    '-co COMPRESS=LZW -co INTERLEAVE=BAND -co TILED=YES -co BIGTIFF=YES',
    '-ot UInt16 -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2',
  ])('is sampled exactly, in a file written with "%s"', (options) => {
    const box = tileWithFourthBand(nearInfrared, options);
    const rows = inspectTile(box, (read) => sampleBand(read, [...tiffDirectories(read)][0], 3));
    const wholeBand = Buffer.from(samplesOf(WIDTH, HEIGHT, nearInfrared, 1));
    expect(rows.flat().length).toBeGreaterThan(1000);
    expect(rows.filter((row) => !wholeBand.includes(Buffer.from(row)))).toEqual([]);
  });

  test.each([
    ['near-infrared', nearInfrared, '', 'imagery'],
    ['near-infrared beside a black collar', (x, y) => (x < 150 ? 0 : nearInfrared(x, y)), '', 'imagery'],
    ['opaque', () => 255, '', 'transparency'],
    ['a narrow strip with a soft edge', (x) => Math.max(0, Math.min(255, 60 * (x - 180))), '', 'transparency'],
    ['empty', () => 0, '', 'transparency'],
    ['evenly half transparent', () => 128, '', 'unknown'],
    ['in a compression that is not sampled', nearInfrared, '-co COMPRESS=ZSTD', 'unknown'],
  ])('that is %s', (_, fourthBand, options, expected) => {
    const box = tileWithFourthBand(fourthBand, options);
    expect(inspectTile(box, (read) => contentOfAlpha(read, 3))).toBe(expected);
  });

  test('is left out of the canvas, the segments and the layer of tiles if it is near-infrared', async () => {
    const box = tileWithFourthBand(nearInfrared, '-co COMPRESS=DEFLATE');
    await box.run('canvas -b A-1 --span 1x1 --name Station --image-format png -y');
    await box.run('update -y');
    const { notices } = await box.json('cut -b A-1 -c 1 --image-format png -y');
    expect(codes(notices)).toContain('bands-dropped');
    for (const file of ['Station.png', 'tiles.vrt', 'Ax1.1-1x1.1.png'])
      expect(worstDifference(drawn(box, file), OPAQUE_PHOTO), file).toBe(0);
  });

  test('gets a notice if it cannot be told, until the tag is corrected as the notice says', async () => {
    const box = tileWithFourthBand(nearInfrared, '-co COMPRESS=JPEG -co JPEG_QUALITY=100');
    const canvas = 'canvas -b A-1 --span 1x1 --name Station --image-format png';
    for (const command of [canvas, 'cut -b A-1 -c 1'])
      expect(codes((await box.json(`${command} -n`)).notices)).toContain('uncertain-band');
    gdal(box, 'gdal_edit.py -colorinterp_4 undefined A-1.tif');
    expect(codes((await box.json(`${canvas} -y`)).notices)).not.toContain('uncertain-band');
    expect(worstDifference(drawn(box, 'Station.png'), OPAQUE_PHOTO)).toBeLessThanOrEqual(3);
  });
});

describeWith(['gdalinfo'], 'a grey TIFF with saved selections', () => {
  const GREY = 120;
  const selection = (x) => (x < 100 ? 255 : 0);

  async function exported(tiles, channels, paintOf = { gray: () => GREY, alpha: () => 255, undefined: selection }) {
    const { box } = await Mapper.with('A-1', 'B-1');
    await box.run(`canvas -b A-1 --span ${tiles}x1 --name Station -y`);
    return writeTiff(box, 'Station 1942.tif', {
      width: tiles * SIDE,
      height: SIDE,
      bands: channels.length,
      paint: (x, y, band) => paintOf[channels[band]](x, y),
      options: `-a_nodata none -co PHOTOMETRIC=MINISBLACK -co PROFILE=BASELINE -colorinterp ${channels.join()}`,
    });
  }

  test.each([
    [1, ['gray', 'undefined']],
    [2, ['gray', 'undefined']],
    [1, ['gray', 'undefined', 'undefined']],
    [1, ['gray', 'alpha', 'undefined']],
    [2, ['gray', 'alpha', 'undefined', 'undefined']],
  ])('from a canvas of %i tiles, with the bands %j, is drawn grey', async (tiles, channels) => {
    const box = await exported(tiles, channels);
    expect((await box.run('update -y')).code).toBe(0);
    const pixels = drawn(box, 'Station 1942.vrt');
    const grey = samplesOf(tiles * SIDE, SIDE, (_x, _y, band) => (band === 3 ? 255 : GREY), 4);
    expect(worstDifference(pixels, grey)).toBeLessThanOrEqual(1);
    expect(info(box, 'Station 1942.vrt').bands.map((band) => band.colorInterpretation)).not.toContain('Undefined');
    expect((await box.json('check --verify')).faults).toEqual([]);
  });

  test('is drawn grey if it has JPEG compression', async () => {
    const box = await exported(1, ['gray', 'undefined']);
    gdal(box, ['gdal_translate', '-q', '-co', 'COMPRESS=JPEG', 'Station 1942.tif', 'Station 1950.tif']);
    await box.remove('Station 1942.tif').run('update -y');
    expect([...drawn(box, 'Station 1950.vrt').subarray(-4)]).toEqual([GREY, GREY, GREY, 255]);
  });

  test('raises a doubt in place, which cannot leave a band out', async () => {
    const box = await exported(1, ['gray', 'undefined']);
    expect(codes((await box.json(['place', 'Station 1942.tif', '-y'])).doubts)).toEqual(['gimp-setting']);
  });

  test('is taken for colour, with a notice, if its extra bands look like a photo', async () => {
    const box = await exported(1, ['gray', 'undefined', 'undefined'], { gray: () => GREY, undefined: nearInfrared });
    const { code, notices } = await box.json('update -y');
    expect([code, codes(notices)]).toEqual([0, expect.arrayContaining(['uncertain-band'])]);
  });
});

describe('a no-data value that no pixel can have', () => {
  const NO_DATA_256 = aux(
    [1, 2, 3]
      .map((band) => `<PAMRasterBand band="${band}"><NoDataValue>2.56E+002</NoDataValue></PAMRasterBand>`)
      .join(''),
  );

  test.each([
    ['255', 'Byte', true],
    ['0.0E+000', 'Byte', true],
    ['256', 'Byte', false],
    ['-1', 'Byte', false],
    ['0.5', 'Byte', false],
    ['nan', 'Byte', false],
    ['256', 'UInt16', true],
    ['65536', 'UInt16', false],
    ['-9999', 'Int16', true],
    ['nan', 'Float32', true],
  ])('%s in %s is possible: %s', (value, dataType, expected) => {
    expect(isPossibleNoData(value, { dataType })).toBe(expected);
  });

  test('makes nothing transparent, and leaves the layer of tiles its mask', async () => {
    const box = new Sandbox({
      'A-1.jpg': await painted(100, 100).jpeg().toBuffer(),
      'A-1.jgw': world(1000.5, 4999.5, 1),
      'A-1.jpg.aux.xml': NO_DATA_256,
    });
    expect(codes((await box.json('cut -b A-1 -c 2 -y')).notices)).not.toContain('alpha-lost');
    await box.run('update -y');
    expect([box.read('tiles.vrt').includes('NoDataValue'), box.read('tiles.vrt').includes('<MaskBand>')]).toEqual([
      false,
      true,
    ]);
  });
});
