import { expect, test } from 'vitest';
import { parseAux } from '../../src/formats/aux-read.ts';
import { editAux, newAux } from '../../src/formats/aux-write.ts';
import { crsFromEpsg, parseCrs } from '../../src/formats/crs/crs.ts';

const parse = (text) => parseAux('a.aux.xml', Buffer.from(text, 'latin1'));
const edit = (text, change) => editAux(parse(text), change).toString('latin1');
const crs = crsFromEpsg(2193);

test('an edit keeps every other byte, whatever the code page', () => {
  const kept = "\r\n  <!-- gr\xf6\xdfe -->\r\n  <Metadata a='>'/>\r\n</PAMDataset>\r\n";
  expect(edit(`<PAMDataset>\r\n  <GeoTransform>0,1,0,0,0,1</GeoTransform>${kept}`, { crs, position: 'drop' })).toBe(
    `<PAMDataset>\r\n  <SRS>EPSG:2193</SRS>${kept}`,
  );
});

test('an edit lands in the right place after characters of several bytes', () => {
  const text = '<PAMDataset><A>ā😀</A><SRS>x</SRS><B/></PAMDataset>';
  expect(editAux(parseAux('a', Buffer.from(text)), { crs }).toString()).toBe(
    '<PAMDataset>\n  <SRS>EPSG:2193</SRS><A>ā😀</A><B/></PAMDataset>',
  );
});

test('empty elements are opened to take what is added', () => {
  expect(parse(edit('<PAMDataset/>', { crs })).crs.epsg).toBe(2193);
  const noData = new Map([
    [1, '0'],
    [2, '5'],
  ]);
  expect(parse(edit('<PAMDataset><PAMRasterBand band="1"/></PAMDataset>', { noData })).noData).toEqual(noData);
});

test('a CRS name is escaped', () => {
  expect(parse(newAux({ crs: parseCrs('LOCAL_CS["a & <b>"]') })).crs.name).toBe('a & <b>');
});

test.each([
  ['an entity', '<!DOCTYPE a [<!ENTITY e "EPSG:2193">]><PAMDataset><SRS>&e;</SRS></PAMDataset>'],
  ['endless nesting', '<a>'.repeat(100_000)],
  ['a quarter of a million tags', `<PAMDataset>${'<a/>'.repeat(250_000)}</PAMDataset>`],
  ['a cut-off file', '<PAMDataset><SRS>'],
  ['nothing', ''],
])('refuses %s', (_, text) => {
  expect(() => parse(text)).toThrow(/^a\.aux\.xml is not readable XML/);
});

test("a WKT's code is its own, not its datum's or unit's", () => {
  expect(
    parseCrs('PROJCS["x",GEOGCS["y",AUTHORITY["EPSG","4269"]],UNIT["foot",0.3048,AUTHORITY["EPSG","9002"]]]'),
  ).toMatchObject({ epsg: undefined, unit: 'ft' });
  expect(parseCrs('Projection UTM\nZone 12')).toBeUndefined();
});

test('no-break spaces, which GDAL cannot parse, become spaces', () => {
  expect(parseCrs('LOCAL_CS["a",\u00a0UNIT["m",1]]').definition).toBe('LOCAL_CS["a", UNIT["m",1]]');
});
