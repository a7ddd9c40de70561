// Uses GDAL itself to check the position and CRS of each segment.
import { expect, test } from 'vitest';
import { aux, codes, Sandbox } from '../support/sandbox.ts';
import { bareImage, describeWith, epsgOf, expectPlaced, gdal, gdalCell, info } from '../support/tools.ts';

const NORTH_UP = '2\n0\n0\n-2\n1600001\n5399999\n';
const AT_BASE = '<GeoTransform>1600000, 2, 0, 5400000, 0, -2</GeoTransform>';
/** Column 2, row 1 of 2, with 1 m pixels. */
const EXPECTED_TRANSFORM = [1600060, 1, 0, 5400000, 0, -1];
const NZTM = '<SRS>EPSG:2193</SRS>';
const STATISTICS = '<PAMRasterBand band="1"><Metadata><MDI key="STATISTICS_MEAN">90</MDI></Metadata></PAMRasterBand>';
const POINTS =
  '<GCPList Projection="EPSG:2193"><GCP Pixel="0" Line="0" X="1" Y="1"/><GCP Pixel="9" Line="0" X="9" Y="1"/><GCP Pixel="0" Line="9" X="1" Y="9"/></GCPList>';
const doubles = [0, 0, 1, 0, 0, 1].map((value) => `<Double>${value}</Double>`).join('');
const ARCGIS = `<Metadata domain="xml:ESRI" format="xml"><GeodataXform><SourceGCPs>${doubles}</SourceGCPs><TargetGCPs>${doubles}</TargetGCPs></GeodataXform></Metadata>`;
const STEM = 'K-Ax2.2-1x2.1';

function folderWithTile(extension, files = {}) {
  const box = new Sandbox({ 'A-1.jgw': NORTH_UP, 'A-1.jpg.aux.xml': aux(NZTM), ...files });
  bareImage(box, 'A-1.jpg', 60, 90);
  if (extension) bareImage(box, `${STEM}.${extension}`, 60, 90);
  return box;
}

function expectCorrectlyPlaced(box, extension, epsg = 2193) {
  const opened = info(box, `${STEM}.${extension}`);
  expectPlaced(opened, EXPECTED_TRANSFORM);
  expect(epsgOf(opened)).toBe(epsg);
  return opened;
}

describeWith(['gdalinfo'], 'positions against gdal_translate -srcwin', () => {
  test.each([
    ['metres', '0.4\n0\n0\n-0.4\n18835200.199999999254942\n-5627520.200000000186265', ''],
    [
      'degrees, not square',
      '0.000005793403297722843\n0\n0\n-0.000004039598061278\n174.375141924963\n-41.511171892911705',
      '',
    ],
    ['rotated', '1.2682595\n0.0664666\n0.0664666\n-1.2682595\n519318.6527\n209855.1203', ''],
    ['sheared, with -p', '6\n8\n2\n-10\n5\n295', '-p 2.5'],
    ['upside down', '10\n0\n0\n10\n5\n5', '-p 2.5'],
  ])('%s, by the image and by neighbours', async (_, text, flags) => {
    const [a, d, b, e, c, f] = text.split('\n').map(Number);
    const moved = (x, y) => [a, d, b, e, c + x * a + y * b, f + x * d + y * e].join('\n');
    const box = new Sandbox({ 'A-1.jgw': text, 'B-1.jgw': moved(60, 0), 'A-2.jgw': moved(0, 90) });
    bareImage(box, 'A-1.jpg', 60, 90);
    const picks = [
      [1, 1, 'jpg'],
      [3, 2, 'png'],
      [2, 3, 'tif'],
    ].map(([col, row, ending]) => ({ col, row, image: `Ax3.${col}-1x3.${row}.${ending}` }));
    for (const { image } of picks) bareImage(box, image, 80, 120);
    const wanted = picks.map(({ col, row }) => gdalCell(box, 'A-1.jpg', 3, col, row, [80, 120]));
    for (const gone of [[], ['A-1.jpg', 'Ax3.1-1x3.1.jgw', 'Ax3.3-1x3.2.pgw', 'Ax3.2-1x3.3.tfw']]) {
      expect((await box.remove(...gone).run(`-b A-1 ${flags} -y`)).code).toBe(0);
      for (const [i, { image }] of picks.entries()) expectPlaced(info(box, image), wanted[i]);
    }
  });

  test('segments cut by gdal_translate, with the sidecars it leaves, raise no doubt', async () => {
    const box = folderWithTile();
    gdal(box, `gdal_translate -q -srcwin 30 0 30 45 -outsize 60 90 A-1.jpg ${STEM}.jpg`);
    expect(await box.json('-b A-1 -y')).toMatchObject({
      code: 0,
      doubts: [],
      files: [{ action: 'create' }, { action: 'unchanged' }],
    });
    expectCorrectlyPlaced(box, 'jpg');
  });
});

describeWith(['gdalinfo'], 'sidecars', () => {
  test.each(['jpg', 'png', 'tif'])(
    "a %s segment gets the base's CRS and no-data, and nothing of its position or statistics",
    async (extension) => {
      const band = STATISTICS.replace('<Metadata>', '<NoDataValue>7</NoDataValue><Metadata>');
      const box = folderWithTile(extension, {
        'A-1.jpg.aux.xml': aux(NZTM + AT_BASE + ARCGIS + band),
        'A-1.xml': '<m>ā</m>',
      });
      const before = box.snapshot();
      expect((await box.run('-b A-1 -y')).code).toBe(0);
      expect(expectCorrectlyPlaced(box, extension).bands[0].noDataValue).toBe(7);
      expect(box.read(`${STEM}.${extension}.aux.xml`)).not.toMatch(/GeoTransform|GCP|STATISTICS|<\?xml/);
      expect(box.read(`${STEM}.xml`)).toBe('<m>ā</m>');
      expect(box.snapshot()).toMatchObject(before);
      expect((await box.json('-b A-1 -y')).written).toBe(false);
    },
  );

  test.each(['wkt1', 'wkt2', 'wkt_esri'])('a base with only a .prj in %s', async (dialect) => {
    const box = folderWithTile('jpg').remove('A-1.jpg.aux.xml');
    box.put({ 'A-1.prj': gdal(box, `gdalsrsinfo -o ${dialect} EPSG:2193`) });
    expect((await box.json('-b A-1 -y')).tiles[0].crs.name).toMatch(/New Zealand Transverse Mercator/);
    expectPlaced(info(box, `${STEM}.jpg`), EXPECTED_TRANSFORM);
    expect(gdal(box, `gdalsrsinfo -o proj4 ${STEM}.jpg`)).toMatch(/\+proj=tmerc .*\+lon_0=173 .*\+x_0=1600000/);
    expect(box.read(`${STEM}.prj`)).toBe(box.read('A-1.prj'));
    // Statistics make GDAL write the sidecar again in its own words, as QGIS does.
    info(box, `${STEM}.jpg`, '-stats');
    expect(await box.json('check')).toMatchObject({ code: 0, faults: [] });
  });

  test('a GeoTIFF base gives its CRS from its tags', async () => {
    const box = folderWithTile('jpg');
    gdal(box, 'gdal_translate -q -co TFW=YES A-1.jpg A-1.tif');
    expect((await box.remove('A-1.jpg', 'A-1.jgw', 'A-1.jpg.aux.xml').run('-b A-1 -y')).code).toBe(0);
    expectCorrectlyPlaced(box, 'jpg');
  });

  test('--crs wins over the base, and leaves its .prj behind; --no-sidecars writes none', async () => {
    const box = folderWithTile('jpg', { 'A-1.prj': 'PROJCS["NZTM"]' });
    expect((await box.json('-b A-1 --no-sidecars -n')).files).toHaveLength(1);
    expect(codes((await box.json('-b A-1 --crs EPSG:3857 -y')).notices)).toEqual(['crs-differs']);
    expectCorrectlyPlaced(box, 'jpg', 3857);
    expect(box.has(`${STEM}.prj`)).toBe(false);
  });

  test.each([
    ['jpg', 'a GeoTransform', aux(NZTM + AT_BASE + STATISTICS)],
    ['tif', 'a GeoTransform', aux(AT_BASE + STATISTICS)],
    ['tif', 'control points', aux(POINTS + STATISTICS)],
    ['tif', 'ArcGIS control points', aux(ARCGIS + STATISTICS)],
    ['jpg', 'a GeoTransform behind an XML declaration', `<?xml version="1.0"?>\n${aux(AT_BASE + STATISTICS)}`],
    ['jpg', 'another CRS', aux(`<SRS>EPSG:3857</SRS>${STATISTICS}`)],
  ])(
    "a %s segment's sidecar with %s is a doubt, and is fixed with its statistics kept",
    async (extension, _, sidecar) => {
      const name = `${STEM}.${extension}.aux.xml`;
      const box = folderWithTile(extension, { [name]: sidecar });
      expect([(await box.run('-b A-1 -y')).code, box.read(name)]).toEqual([1, sidecar]);
      expect((await box.run('-b A-1 -y -f')).code).toBe(0);
      expectCorrectlyPlaced(box, extension);
      expect(box.read(name)).toContain(STATISTICS);
      expect((await box.run('check')).code).toBe(0);
    },
  );

  test.each([
    ['png', 'a GeoTransform, which PNG ignores', aux(AT_BASE + STATISTICS)],
    ['jpg', 'statistics alone', aux(STATISTICS)],
    ['jpg', 'an XML declaration', `<?xml version="1.0"?>\r\n${aux(NZTM + STATISTICS)}`],
    ['jpg', 'UTF-16', Buffer.from(`\ufeff${aux(NZTM + STATISTICS)}`, 'utf16le')],
  ])("a %s segment's sidecar with %s gets its CRS without raising a doubt", async (extension, _, sidecar) => {
    const box = folderWithTile(extension, { [`${STEM}.${extension}.aux.xml`]: sidecar });
    expect(await box.json('-b A-1 -y')).toMatchObject({ code: 0, files: [{ action: 'create' }, { action: 'update' }] });
    expectCorrectlyPlaced(box, extension);
    expect(box.read(`${STEM}.${extension}.aux.xml`)).toContain(STATISTICS);
  });

  test("GeoTIFF tags with the base's position are a doubt, and are outranked without touching the image", async () => {
    const box = folderWithTile();
    gdal(box, `gdal_translate -q A-1.jpg ${STEM}.tif`);
    const before = box.snapshot();
    expect(codes((await box.json('-b A-1 -y')).doubts)).toEqual(['override']);
    expect((await box.run('-b A-1 -y -f')).code).toBe(0);
    expectCorrectlyPlaced(box, 'tif');
    expect(box.snapshot()).toMatchObject(before);
    expect(await box.json('-b A-1 -y')).toMatchObject({ code: 0, written: false });
  });

  test("control points in a TIFF's own tags do not beat a world file", async () => {
    const box = folderWithTile();
    gdal(box, `gdal_translate -q -gcp 0 0 1 1 -gcp 9 0 9 1 -gcp 0 9 1 9 A-1.jpg ${STEM}.tif`);
    expect((await box.json('-b A-1 -y')).doubts).toEqual([]);
    expectCorrectlyPlaced(box, 'tif');
  });

  test('a base whose sidecar disagrees with its world file is a doubt; segments follow the world file', async () => {
    const box = folderWithTile('jpg', { 'A-1.jpg.aux.xml': aux(NZTM + AT_BASE.replace('1600000', '1600500')) });
    expect(await box.json('-b A-1 -y')).toMatchObject({
      code: 1,
      doubts: [{ code: 'base-override', message: expect.stringContaining('500 m') }],
    });
    await box.run('-b A-1 -y -f');
    expectCorrectlyPlaced(box, 'jpg');
  });

  test.each([
    ['1600000, 2, 0.5, 5400000, 0.25, -2', []],
    ['1600000, 2, 0.25, 5400000, 0.5, -2', ['base-override']],
  ])("a sheared base's GeoTransform of %s is read in GDAL's order", async (transform, doubts) => {
    const box = folderWithTile('jpg', { 'A-1.jgw': '2\n0.25\n0.5\n-2\n1600001.25\n5399999.125\n' });
    expect(info(box, 'A-1.jpg').geoTransform).toEqual([1600000, 2, 0.5, 5400000, 0.25, -2]);
    box.put({ 'A-1.jpg.aux.xml': aux(`${NZTM}<GeoTransform>${transform}</GeoTransform>`) });
    expect(codes((await box.json('-b A-1 -n')).doubts)).toEqual(doubts);
  });

  test("a sheared TIFF's wrong tags are outranked in GDAL's order", async () => {
    const box = folderWithTile(undefined, { 'A-1.jgw': '2\n0.25\n0.5\n-2\n1600001.25\n5399999.125\n' });
    gdal(box, `gdal_translate -q A-1.jpg ${STEM}.tif`);
    await box.run('-b A-1 -y -f');
    expectPlaced(info(box, `${STEM}.tif`), gdalCell(box, 'A-1.jpg', 2, 2, 1, [60, 90]));
  });

  test('a sidecar of broken XML is a doubt even with no CRS to add, since GDAL still follows it', async () => {
    const box = folderWithTile('jpg', { [`${STEM}.jpg.aux.xml`]: aux(`${AT_BASE}<Note>a & b</Note>`) }).remove(
      'A-1.jpg.aux.xml',
    );
    expect(info(box, `${STEM}.jpg`).geoTransform[0]).toBe(1600000);
    expect([(await box.run('-b A-1 -y')).code, (await box.run('-b A-1 -y -f')).code]).toEqual([1, 0]);
    expectPlaced(info(box, `${STEM}.jpg`), EXPECTED_TRANSFORM);
  });

  test('--keep cannot settle an override', async () => {
    expect(await folderWithTile('jpg', { [`${STEM}.jpg.aux.xml`]: aux(AT_BASE) }).json('-b A-1 -y -k')).toMatchObject({
      code: 1,
      doubts: [{ code: 'override' }],
    });
  });
});
