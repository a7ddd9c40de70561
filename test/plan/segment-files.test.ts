// What the five steps write beside one segment, for each state that its world file and sidecars can be in.
import { describe, expect, test } from 'vitest';
import { crsFromEpsg } from '../../src/formats/crs/crs.ts';
import { planOne } from '../../src/plan/segments/plan-tile.ts';
import { actions, at, kinds, Scene, SETTINGS } from '../support/scene.ts';
import { noteKinds, planFor } from '../support/tile-folder.ts';

// The segment is the top-right quarter of A-1, enlarged ×4.
const STEM = 'K-Ax2.2-1x2.1';
const [IMAGE, WORLD, AUX] = ['jpg', 'jgw', 'jpg.aux.xml'].map((ending) => `${STEM}.${ending}`);
const RIGHT = at(50, 0, 4);
const RIGHT_TRANSFORM = '<GeoTransform>1100, 0.5, 0, 5000, 0, -0.5</GeoTransform>';
const WRONG_TRANSFORM = '<GeoTransform>1130, 0.5, 0, 4960, 0, -0.5</GeoTransform>';
const WGS84_PRJ =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';

const pam = (...elements) => `<PAMDataset>${elements.join('')}</PAMDataset>`;
const srs = (code) => `<SRS>EPSG:${code}</SRS>`;
const noData = (band, value) => `<PAMRasterBand band="${band}"><NoDataValue>${value}</NoDataValue></PAMRasterBand>`;
const withSegment = (image = IMAGE, header = {}) => new Scene(['A-1']).picture(image, 200, 200, header);
const withTileAux = (scene, ...elements) => scene.put('A-1.jpg.aux.xml', pam(...elements));
const cellOf = ({ layers }) => layers[0].cells[1];
const textOf = ({ files }, wanted) => String(files.find(({ name }) => name === wanted)?.content);

describe('a world file that is already there', () => {
  const planWith = (affine, settings?) => planFor(withSegment().world(IMAGE, affine), settings);

  // A segment pixel is a quarter of a tile pixel, and the legacy origin lies 0.375 of a tile pixel further in.
  test.each([
    ['0.0008 of a pixel out', at(50.0002, 0, 4), 'unchanged', []],
    ['0.0016 of a pixel out', at(50.0004, 0, 4), 'replace', ['misplaced']],
    ['at the legacy origin', at(50.375, 0.375, 4), 'replace', ['other-origin']],
    ['written for an image one pixel larger', at(50, 0, 4.02), 'replace', ['near-fit']],
    ['written for an image two pixels larger', at(50, 0, 4.04), 'replace', ['misplaced']],
  ])('%s', (_, affine, state, findings) => {
    const cell = cellOf(planWith(affine));
    expect([cell.state, kinds(cell.findings)]).toEqual([state, findings]);
  });

  test('is reported with its distance from the right place', () => {
    const [{ offset }] = cellOf(planWith(at(53, 4, 4))).findings;
    expect(offset.pixels).toBeCloseTo(20, 9);
  });

  test.each([
    ['a wrong position is replaced', at(51, 0, 4), 'replace'],
    ['a pixel size that nearly fits is left', at(50, 0, 4.02), 'unchanged'],
  ])('when only faults are fixed, %s', (_, affine, action) => {
    expect(actions(planWith(affine, { faultsOnly: true }).files)).toEqual([`${action} ${WORLD}`]);
  });

  test.each([
    ['has too few lines', '0.5\n0\n0\n'],
    ['has its numbers on one line', '0.5 0 0 -0.5 1100.25 4999.75'],
  ])('is replaced if it %s', (_, text) => {
    const plan = planFor(withSegment().put(WORLD, text));
    expect([actions(plan.files), kinds(cellOf(plan).findings)]).toEqual([[`replace ${WORLD}`], ['unreadable']]);
  });

  test('is outranked, not overwritten, if it is a wrong .wld', () => {
    const plan = planFor(withSegment().put(`${STEM}.wld`, '1\n0\n0\n-1\n0\n0\n'));
    expect([actions(plan.files), cellOf(plan).worldFile]).toEqual([[`create ${WORLD}`], WORLD]);
  });
});

describe('a GeoTIFF segment with no world file', () => {
  const TIFF = `${STEM}.tif`;
  const planWith = (transform, settings?) => planFor(withSegment(TIFF, { transform }), settings);

  test('gets one even if its tags are right, unless only faults are fixed', () => {
    const plan = planWith(RIGHT);
    expect([actions(plan.files), cellOf(plan).placesItself]).toEqual([[`create ${STEM}.tfw`], true]);
    const fixed = planWith(RIGHT, { faultsOnly: true });
    expect([fixed.files, cellOf(fixed).state]).toEqual([[], 'unchanged']);
  });

  test('has wrong tags outranked by the right position in an .aux.xml', () => {
    const plan = planWith(at(0, 0, 4));
    expect([noteKinds(plan), cellOf(plan).placesItself]).toEqual([['override'], false]);
    expect(cellOf(plan).findings[0].file).toBe(TIFF);
    expect(textOf(plan, `${TIFF}.aux.xml`)).toContain(RIGHT_TRANSFORM);
  });
});

describe("a segment's .aux.xml, where the tile has a CRS", () => {
  const esri = (inner) => `<Metadata domain="xml:ESRI" format="xml"><GeodataXform>${inner}</GeodataXform></Metadata>`;
  const esriCrs = (code) => `<SpatialReference><WKT>EPSG:${code}</WKT></SpatialReference>`;
  function planWith(text, settings?) {
    const scene = withTileAux(withSegment().world(IMAGE, RIGHT), srs(2193));
    return planFor(text ? scene.put(AUX, text) : scene, settings);
  }

  test.each([
    ['is missing', undefined, 'create', ['lacks-crs']],
    ['has no CRS', pam(), 'update', ['lacks-crs']],
    ['has another CRS', pam(srs(27200)), 'replace', ['other-crs']],
    ["has another CRS in ArcGIS's transform", pam(srs(2193), esri(esriCrs(27200))), 'replace', ['other-crs']],
    ['has another CRS that only an older GDAL reads', pam(srs(27200), esri(esriCrs(2193))), 'replace', ['other-crs']],
    [
      "has ArcGIS's control points, which take the CRS away",
      pam(esri(`${esriCrs(2193)}<SourceGCPs/>`)),
      'replace',
      ['lacks-crs', 'other-sidecar'],
    ],
    ['has a wrong position', pam(srs(2193), WRONG_TRANSFORM), 'replace', ['override']],
    ['starts with a declaration, so that GDAL ignores it', `<?xml version="1.0"?>${pam()}`, 'update', ['lacks-crs']],
    [
      'is ignored, but holds a wrong position that an edit would bring into force',
      `<?xml version="1.0"?>${pam(WRONG_TRANSFORM)}`,
      'replace',
      ['override', 'lacks-crs'],
    ],
    ['is broken XML', '<PAMDataset><SRS>', 'replace', ['lacks-crs', 'unreadable-sidecar']],
  ])('ends up with that CRS and no position if it %s', (_, text, action, findings) => {
    const plan = planWith(text);
    expect(actions(plan.files)).toEqual([`unchanged ${WORLD}`, `${action} ${AUX}`]);
    expect(kinds(cellOf(plan).findings)).toEqual(findings);
    expect(textOf(plan, AUX)).toMatch(/^<PAMDataset>\s*<SRS>EPSG:2193</);
    expect(textOf(plan, AUX)).not.toMatch(/27200|GeoTransform|GeodataXform/);
  });

  test.each([
    ['that CRS', pam(srs(2193))],
    ['that CRS and the right position', pam(srs(2193), RIGHT_TRANSFORM)],
  ])('is left alone if it has %s', (_, text) => {
    const plan = planWith(text);
    expect([actions(plan.files), noteKinds(plan)]).toEqual([[`unchanged ${WORLD}`, `unchanged ${AUX}`], []]);
    expect(cellOf(plan).crs.epsg).toBe(2193);
  });

  test('is named, with the distance, if it overrides the world file', () => {
    const [finding] = cellOf(planWith(pam(srs(2193), WRONG_TRANSFORM))).findings;
    expect(finding).toMatchObject({ file: AUX, offset: { pixels: 100 }, message: expect.stringContaining('50 m') });
  });

  test('raises no doubt about a position that stays ignored because the file is kept', () => {
    const plan = planWith(`<?xml version="1.0"?>${pam(WRONG_TRANSFORM)}`, { keep: true });
    expect([actions(plan.files).at(-1), plan.doubts]).toEqual([`keep ${AUX}`, []]);
  });

  test('is not written when sidecars are turned off', () => {
    expect(actions(planWith(undefined, { sidecars: false }).files)).toEqual([`unchanged ${WORLD}`]);
  });
});

test("a WebP segment gets its position in an .aux.xml too, as GDAL before 3.12 ignores a WebP's world file", () => {
  const [webp, aux] = [`${STEM}.webp`, `${STEM}.webp.aux.xml`];
  expect(textOf(planFor(withSegment(webp)), aux)).toContain(RIGHT_TRANSFORM);
  expect(actions(planFor(withSegment(webp).put(aux, pam(RIGHT_TRANSFORM))).files)).toContain(`unchanged ${aux}`);
});

describe("the tile's no-data values", () => {
  function bandsGiven(scene) {
    const plan = planFor(withTileAux(scene, noData(1, 7), noData(2, 7), noData(3, 7)));
    return [...textOf(plan, AUX).matchAll(/band="(\d)">\s*<NoDataValue>7</g)].map(([, band]) => Number(band)).sort();
  }

  test.each([
    ['a new RGB segment', () => withSegment(), [1, 2, 3]],
    ['a grey segment', () => withSegment(IMAGE, { bands: 1 }), [1]],
    ['a segment that has its own for band 2', () => withSegment().put(AUX, pam(noData(2, 0))), [1, 3]],
    ['a segment that is already placed', () => withSegment().world(IMAGE, RIGHT), []],
    ['a segment with alpha', () => withSegment(IMAGE, { alpha: true }), []],
    ['a segment with a mask', () => withSegment(IMAGE, { masked: true }), []],
    ['a segment with a palette', () => withSegment(IMAGE, { palette: true }), []],
    ['a segment with a no-data tag', () => withSegment(IMAGE, { noData: '0' }), []],
    ['a segment of a tile with a palette', () => withSegment().picture('A-1.jpg', 100, 100, { palette: true }), []],
  ])('are given to %s in these bands', (_, scene, bands) => {
    expect(bandsGiven(scene())).toEqual(bands);
  });
});

describe("copies of the tile's other sidecars", () => {
  test.each([
    ['A-1.xml', `${STEM}.xml`, '<metadata/>'],
    ['A-1.jpg.xml', `${IMAGE}.xml`, '<metadata/>'],
    ['A-1.prj', `${STEM}.prj`, WGS84_PRJ],
  ])('%s becomes %s', (ofTile, copy, text) => {
    const scene = withSegment().put(ofTile, text);
    expect(textOf(planFor(scene), copy)).toBe(text);
    expect(actions(planFor(scene.put(copy, text)).files)).toContain(`unchanged ${copy}`);
    const differing = planFor(scene.put(copy, 'other'));
    expect(actions(differing.files)).toContain(`replace ${copy}`);
    expect(kinds(cellOf(differing).findings)).toContain('other-sidecar');
  });

  test.each([
    [4326, true],
    [2193, false],
  ])('with EPSG:%i chosen, a .prj of WGS 84 is copied: %s', (code, isCopied) => {
    const plan = planFor(withSegment().put('A-1.prj', WGS84_PRJ), { crs: crsFromEpsg(code) });
    expect(actions(plan.files).includes(`create ${STEM}.prj`)).toBe(isCopied);
  });

  test('are not added beside a placed segment when only faults are fixed', () => {
    const scene = withSegment().put('A-1.xml', '<metadata/>');
    expect(actions(planFor(scene, { faultsOnly: true }).files)).toEqual([`create ${WORLD}`, `create ${STEM}.xml`]);
    expect(actions(planFor(scene.world(IMAGE, RIGHT), { faultsOnly: true }).files)).toEqual([`unchanged ${WORLD}`]);
  });
});

describe('notes about the CRS', () => {
  const tileAt = (x, y, pixel) =>
    withSegment().world('A-1.jpg', { corner: { x, y }, across: { x: pixel, y: 0 }, down: { x: 0, y: -pixel } });

  test.each([
    ['none is known', () => withSegment(), undefined, ['no-crs']],
    ['the tile has one', () => withTileAux(withSegment(), srs(2193)), undefined, []],
    ['the same one is chosen', () => withTileAux(withSegment(), srs(2193)), 2193, []],
    ['another is chosen', () => withTileAux(withSegment(), srs(2193)), 27200, ['crs-differs']],
    ['the chosen code is not in the registry', () => withSegment(), 99_999, ['unknown-crs']],
    ['degrees are chosen for a northing of 5000', () => tileAt(100, 5000, 2), 4326, ['crs-differs']],
    ['degrees are chosen for an easting of -400', () => tileAt(-400, 50, 2), 4326, ['crs-differs']],
    ['degrees are chosen for a longitude of 360', () => tileAt(360, 50, 1e-5), 4326, []],
    ['metres are chosen for degrees', () => tileAt(172, -43, 1e-5), 2193, ['crs-contradicted']],
    ['feet are chosen for degrees', () => tileAt(-74, 40, 1e-5), 2263, ['crs-contradicted']],
  ])('%s', (_, scene, code, expected) => {
    const { doubts, notices } = planFor(scene(), { crs: code && crsFromEpsg(code) });
    expect(kinds([...doubts, ...notices])).toEqual(expected);
  });
});

describe('mixing the exact and the legacy origin', () => {
  const OTHER = 'K-Bx2.1-1x2.1.jpg';
  function isWarned(scene, settings = {}) {
    const { folder } = scene;
    const { notices } = planOne(folder, { ...SETTINGS, base: folder.tileNamed('A-1'), ...settings });
    return kinds(notices).includes('mixed-origin');
  }
  const besideOther = (affine, side = 200) =>
    new Scene(['A-1', 'B-1']).picture(IMAGE, side).picture(OTHER, 200).world(OTHER, affine);

  test.each([
    ['exact', at(100.375, 0.375, 4), true],
    ['legacy', at(100.375, 0.375, 4), false],
    ['legacy', at(100, 0, 4), true],
    ['exact', at(100, 0, 4), false],
  ])("%s beside another tile's segment at %j is warned about: %s", (origin, affine, expected) => {
    expect(isWarned(besideOther(affine), { origin })).toBe(expected);
  });

  test("is harmless at the tile's own pixel size, and when nothing is written", () => {
    const legacy = at(100.375, 0.375, 4);
    expect(isWarned(besideOther(legacy, 50))).toBe(false);
    expect(isWarned(besideOther(legacy).world(IMAGE, RIGHT))).toBe(false);
  });

  test("is warned about if the tile's own legacy segments are kept, and not if they are replaced", () => {
    const first = 'K-Ax2.1-1x2.1.jpg';
    const scene = withSegment()
      .picture(first, 200)
      .world(first, at(0.375, 0.375, 4));
    expect([isWarned(scene, { keep: true }), isWarned(scene)]).toEqual([true, false]);
  });
});
