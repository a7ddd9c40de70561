import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { aux, codes, jpeg, Sandbox, world } from '../support/sandbox.ts';
import { bareImage, describeWith, gdal, info } from '../support/tools.ts';

const STEM = 'K-Ax1.1-1x1.1';
/** Each source puts the image's left edge somewhere else, so GDAL's answer shows which it followed. */
const SOURCES = {
  world: (box) => box.put({ [`${STEM}.wld`]: world(100.5, 7.5, 1) }),
  tab: (box, file) =>
    box.put({
      [`${STEM}.tab`]: `!table\n!version 300\nDefinition Table\n  File "${file}"\n  Type "RASTER"\n  (200,8) (0,0) Label "1",\n  (208,8) (8,0) Label "2",\n  (200,0) (0,8) Label "3"\n  CoordSys Earth Projection 8, 104, "m", 3, 0, 0.9996, 500000, 0\n`,
    }),
  tags(box, file) {
    gdal(box, 'gdal_translate -q -a_ullr 300 8 308 0 A-1.png made.tif');
    fs.renameSync(box.path('made.tif'), box.path(file));
  },
  xml: (box, file) => box.put({ [`${file}.aux.xml`]: aux('<GeoTransform>400,1,0,8,0,-1</GeoTransform>') }),
};

function folderWith(ending, sources) {
  const box = new Sandbox({ 'A-1.pgw': world(100.5, 7.5, 1) });
  for (const file of ['A-1.png', `${STEM}.${ending}`]) bareImage(box, file, 8, 8);
  for (const source of sources) SOURCES[source](box, `${STEM}.${ending}`);
  return box;
}

const subsets = ([first, ...rest]) => (first ? subsets(rest).flatMap((some) => [some, [first, ...some]]) : [[]]);
const leftEdge = (box, file) => info(box, file).geoTransform?.[0];

describeWith(['gdalinfo'], 'which source GDAL follows', () => {
  const cases = ['tif', 'jpg', 'png', 'bmp'].flatMap((ending) =>
    subsets(Object.keys(SOURCES).filter((source) => source !== 'tags' || ending === 'tif')).map((sources) => [
      ending,
      sources,
    ]),
  );

  test.each(cases)(
    'a %s with %j passes only where GDAL draws it correctly, and is then fixed',
    async (ending, sources) => {
      const [box, file] = [folderWith(ending, sources), `${STEM}.${ending}`];
      expect((await box.json('check')).ok).toBe(leftEdge(box, file) === 100);
      await box.run('batch --force -y');
      expect([leftEdge(box, file), (await box.json('check')).ok]).toEqual([100, true]);
    },
  );

  test('an ERDAS .aux, which is not read, is a doubt that names it', async () => {
    const box = folderWith('tif', ['world']);
    gdal(
      box,
      `gdal_translate -q -of HFA -co AUX=YES -co DEPENDENT_FILE=${STEM}.tif -a_ullr 500 8 508 0 A-1.png ${STEM}.aux`,
    );
    expect(leftEdge(box, `${STEM}.tif`)).toBe(500);
    const { doubts } = await box.json('batch -n');
    expect([doubts.length, (await box.json('check')).ok]).toEqual([1, false]);
    expect(doubts[0].message).toContain(`${STEM}.aux`);
    await box.run('batch --force -y');
    expect(leftEdge(box, `${STEM}.tif`)).toBe(100);
  });

  test.each([
    ['names no image, as from LINZ', ''],
    ['is of another size', `-co DEPENDENT_FILE=${STEM}.tif -outsize 5 3`],
    ['has other bands', `-co DEPENDENT_FILE=${STEM}.tif -b 1 -b 1`],
  ])('an ERDAS .aux that %s is ignored, as by GDAL', async (_, options) => {
    const box = folderWith('tif', ['world']);
    gdal(box, `gdal_translate -q -of HFA -co AUX=YES ${options} -a_ullr 500 8 508 0 A-1.png ${STEM}.aux`);
    expect(leftEdge(box, `${STEM}.tif`)).toBe(100);
    expect([(await box.json('batch -n')).doubts, (await box.json('check')).faults]).toEqual([[], []]);
  });

  test.each([
    ['in another case', `${STEM.toLowerCase()}.jgw`, world(100.5, 7.5, 1), 0],
    ['in another case, among over 1,000 files', `${STEM.toLowerCase()}.jgw`, world(100.5, 7.5, 1), 1000],
    ['with a blank line of 100 characters', `${STEM}.jgw`, `${' '.repeat(100)}\n${world(100.5, 7.5, 1)}`, 0],
  ])('check accepts a world file %s only if GDAL reads it', async (_, name, text, others) => {
    const box = folderWith('jpg', []).put({ [name]: text });
    for (let i = 0; i < others; i++) fs.writeFileSync(box.path(`${i}.txt`), '');
    expect((await box.json('check')).ok).toBe(box.shell(`gdalinfo ${STEM}.jpg`).stdout.includes('Origin = (100.0'));
  });
});

// GDAL 3.6 ignores both of these. GDAL 3.10 uses both.
describe("ArcGIS's transform", () => {
  const xform = (inner) => `<Metadata domain="xml:ESRI" format="xml"><GeodataXform>${inner}</GeodataXform></Metadata>`;
  const doubles = (...values) => values.map((value) => `<Double>${value}</Double>`).join('');
  const files = {
    'A-1.jgw': world(100.5, 7.5, 1),
    'A-1.jpg': jpeg(8, 8),
    [`${STEM}.jpg`]: jpeg(8, 8),
    [`${STEM}.jgw`]: world(100.5, 7.5, 1),
  };

  test('outranks the world file', async () => {
    const moved = xform(`<CoeffX>${doubles(600.5, 1, 0)}</CoeffX><CoeffY>${doubles(7.5, 0, 1)}</CoeffY>`);
    const { faults } = await new Sandbox({ ...files, [`${STEM}.jpg.aux.xml`]: aux(moved) }).json('check');
    expect(faults).toMatchObject([{ code: 'override', offset: { pixels: 500 } }]);
  });

  test('outranks <SRS>', async () => {
    const wkt =
      'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
    const box = new Sandbox({
      ...files,
      'A-1.jpg.aux.xml': aux('<SRS>EPSG:2193</SRS>'),
      [`${STEM}.jpg.aux.xml`]: aux(
        `<SRS>EPSG:2193</SRS>${xform(`<SpatialReference><WKT>${wkt}</WKT></SpatialReference>`)}`,
      ),
    });
    expect(codes((await box.json('check')).faults)).toEqual(['other-crs']);
  });
});
