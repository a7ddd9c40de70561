import fs from 'node:fs';
import { expect, test } from 'vitest';
import { painted } from '../../support/pictures.ts';
import { Sandbox, world } from '../../support/sandbox.ts';
import { describeWith, drawn, gdal, worstDifference } from '../../support/tools.ts';

const SEGMENT = 'Ax1.1-1x1.1';
/** The width of the transparent border (the collar) at the left of the test picture. */
const COLLAR = 103;
/** The colour of a column: black (the collar, and then ink), then a colour with one band at zero, and then paper. */
const colourAt = (x) => (x < 200 ? [0, 0, 0] : x < 300 ? [0, 180, 60] : [240, 230, 210]);
const scan = (x, _, band) => (band === 3 ? 255 * (x >= COLLAR) : colourAt(x)[band]);
const table = '<Entry c1="0" c2="0" c3="0"/><Entry c1="0" c2="180" c3="60"/><Entry c1="240" c2="230" c3="210"/>';
const PALETTE = `<VRTDataset rasterXSize="600" rasterYSize="24"><VRTRasterBand dataType="Byte"><ColorInterp>Palette</ColorInterp>
  <ColorTable>${table}<Entry c1="0" c2="0" c3="0"/></ColorTable><SimpleSource><SourceFilename>made/index.png</SourceFilename></SimpleSource>
  </VRTRasterBand></VRTDataset>`;
const RGB = '-b 1 -b 2 -b 3';

/** For each kind of file: its extension, its source, and the flags and environment for gdal_translate to make it. */
const KINDS = {
  alpha: ['png', 'made/rgba.png', ''],
  'alpha in a TIFF': ['tif', 'made/rgba.png', ''],
  'grey and alpha': ['png', 'made/rgba.png', '-b 2 -b 4'],
  'no-data': ['tif', 'made/keyed.png', '-a_nodata 7'],
  'a PNG colour key': ['png', 'made/keyed.png', '-a_nodata 7'],
  "a palette's no-data index": ['tif', 'made/palette.vrt', '-a_nodata 3'],
  "a PNG palette's transparent index": ['png', 'made/palette.vrt', '-a_nodata 3'],
  'an internal mask': ['tif', 'made/rgba.png', `${RGB} -mask 4`, { GDAL_TIFF_INTERNAL_MASK: 'YES' }],
  'a .msk': ['tif', 'made/rgba.png', `${RGB} -mask 4`, { GDAL_TIFF_INTERNAL_MASK: 'NO' }],
  "a JPEG's mask": ['jpg', 'made/rgba.png', `${RGB} -mask 4 -co QUALITY=100`],
  'min-is-white': ['tif', 'made/rgba.png', '-b 2 -mask none -co PHOTOMETRIC=MINISWHITE'],
  '1-bit': [
    'tif',
    'made/rgba.png',
    '-b 4 -mask none -scale 0 255 0 1 -colorinterp gray -co NBITS=1 -co PHOTOMETRIC=MINISWHITE -co COMPRESS=CCITTFAX4',
  ],
  'a CMYK TIFF': ['tif', 'made/cmyk.tif'],
  'a CMYK JPEG': ['jpg', 'made/cmyk.jpg'],
};

/** A sandbox with one file of the given kind, and that file's RGBA pixels as GDAL draws them. */
async function sandboxWith(kind, stem) {
  const [extension, source, flags, env] = KINDS[kind];
  const box = new Sandbox({ 'made/palette.vrt': PALETTE, [`${stem}.wld`]: world(1000.5, 8999.5, 1) });
  const makers = {
    'made/rgba.png': painted(600, 24, scan, 4),
    'made/keyed.png': painted(600, 24, (x, _, band) => (x < COLLAR ? 7 : colourAt(x)[band])),
    'made/index.png': painted(600, 24, (x) => (x < COLLAR ? 3 : x < 200 ? 0 : x < 300 ? 1 : 2), 1),
    'made/cmyk.tif': painted(600, 24, scan).toColourspace('cmyk').tiff({ compression: 'lzw' }),
    'made/cmyk.jpg': painted(600, 24, scan).toColourspace('cmyk').jpeg({ quality: 100 }),
  };
  const made = source.endsWith('vrt') ? 'made/index.png' : source;
  await makers[made].toFile(box.path(made));
  const file = `${stem}.${extension}`;
  if (flags === undefined) fs.renameSync(box.path(source), box.path(file));
  else gdal(box, `gdal_translate -q ${flags} ${source} ${file}`, env);
  return { box, file, expected: drawn(box, file) };
}

const opacity = (pixels) => [...pixels.filter((_, i) => i % 4 === 3)];
/** The pixel in the middle of each stripe, away from JPEG's artefacts at the edges. */
const stripes = (pixels, scale = 1) =>
  [40, 150, 250, 400].flatMap((x) => [...pixels.subarray((4 * x) / scale, (4 * x) / scale + 4)]);

describeWith(['gdalinfo'], 'transparent pixels stay transparent, and no others become so', () => {
  test.each(Object.keys(KINDS))('%s, through cut', async (kind) => {
    const { box, expected } = await sandboxWith(kind, 'A-1');
    const has = (value) => opacity(expected).includes(value);
    expect([has(0), has(255)]).toEqual([!/white|bit|CMYK/.test(kind), true]);
    // Every kind is decoded to alpha or to no-data, so one of each is enough to test the other output formats.
    const others = { png: 'png', jpg: 'jpg', small: 'tif --compression jpeg' };
    const hasOtherFormats = kind === 'alpha' || kind === 'no-data';
    const formats = hasOtherFormats ? { tif: 'tif', ...others } : { tif: 'tif' };
    for (const [layer, formatFlags] of Object.entries(formats)) {
      expect((await box.run(`cut -b A-1 -c 1 --layer ${layer} --image-format ${formatFlags} -y`)).code).toBe(0);
      const actual = drawn(box, `${layer}-${SEGMENT}.${formatFlags.slice(0, 3)}`);
      expect(opacity(actual), formatFlags).toEqual(opacity(expected));
      expect(worstDifference(stripes(actual), stripes(expected)), formatFlags).toBeLessThanOrEqual(
        formatFlags.includes('jp') ? 4 : 2,
      );
    }
    const overview = drawn(box, `tif-${SEGMENT}.tif`, 0);
    expect(worstDifference(stripes(overview, 2), stripes(expected))).toBeLessThanOrEqual(2);
  });

  test.each(Object.keys(KINDS))('%s, through a VRT and its overviews', async (kind) => {
    const { box, expected } = await sandboxWith(kind, `K-${SEGMENT}`);
    expect((await box.run('qgis -y')).code).toBe(0);
    expect(worstDifference(drawn(box, 'K.vrt'), expected)).toBe(0);
    expect(worstDifference(stripes(drawn(box, 'K.vrt', 0), 2), stripes(expected))).toBeLessThanOrEqual(2);
  });

  test.each(['alpha in a TIFF', 'no-data'])("with %s, a TIFF's overviews are those of gdaladdo", async (kind) => {
    const { box } = await sandboxWith(kind, 'A-1');
    await box.run('cut -b A-1 -c 1 --image-format tif -y');
    gdal(box, 'gdaladdo -q -r average A-1.tif 2');
    expect(worstDifference(drawn(box, `${SEGMENT}.tif`, 0), drawn(box, 'A-1.tif', 0))).toBeLessThanOrEqual(1);
  });

  test('in a VRT, each segment has its own no-data value', async () => {
    const box = new Sandbox({ 'K-Ax2.1-1x1.1.tfw': world(0.5, 0.5, 1), 'K-Ax2.2-1x1.1.tfw': world(2.5, 0.5, 1) });
    await painted(2, 1, (x) => 255 * x).toFile(box.path('a.png'));
    for (const [col, value] of [0, 255].entries())
      gdal(box, `gdal_translate -q -a_nodata ${value} a.png K-Ax2.${col + 1}-1x1.1.tif`);
    await box.run('vrt -y');
    expect([...drawn(box, 'K.vrt')]).toEqual([0, 0, 0, 0, 255, 255, 255, 255, 0, 0, 0, 255, 0, 0, 0, 0]);
  });
});
