// Reading a CRS from text and from GeoTIFF keys. The definitions are those of the EPSG registry, as gdalsrsinfo prints them.
import { expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.ts';
import {
  crsFromEpsg,
  crsLabel,
  firstOfSameCrs,
  parseCrs,
  parseTypedCrs,
  registry,
  sameCrs,
  withCode,
} from '../../src/formats/crs/crs.ts';
import { crsFromGeoKeys } from '../../src/formats/crs/geo-keys.ts';
import { parsePrj } from '../../src/formats/crs/prj.ts';

const isSame = (a, b) => sameCrs(parseCrs(a), parseCrs(b));
const NZTM = '+proj=tmerc +lat_0=0 +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 +ellps=GRS80 +units=m';
const BRITISH = '+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy';
const GERMAN = '+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel';
const LOCAL = (metres) => `LOCAL_CS["Site",LOCAL_DATUM["Peg",0],UNIT["metre",${metres}]]`;

test.each([
  [32601, 'WGS 84 / UTM zone 1N', 'm'],
  [32760, 'WGS 84 / UTM zone 60S', 'm'],
  [4326, 'WGS 84', '°'],
  [4283, 'GDA94', '°'],
  [2227, 'NAD83 / California zone 3 (ftUS)', 'ft'],
  [28355, 'GDA94 / MGA zone 55', 'm'],
])('EPSG:%d is %s', (epsg, name, unit) => {
  expect(crsFromEpsg(epsg)).toMatchObject({ name, unit, unlisted: false });
  expect(crsLabel(crsFromEpsg(epsg))).toBe(`${name} (EPSG:${epsg})`);
});

test('the codes next to those of UTM are not taken for zones, and an unlisted code is shown once', () => {
  for (const epsg of [32600, 32661, 32501]) expect(crsFromEpsg(epsg).name).not.toMatch(/^WGS 84 \/ UTM zone/);
  expect(crsLabel(crsFromEpsg(29999))).toBe('EPSG:29999');
});

test('a typed code is one from 1024 to 32767', () => {
  expect(['1024', ' epsg :: 2193 ', '32767'].map((text) => parseTypedCrs(text).epsg)).toEqual([1024, 2193, 32767]);
  for (const text of ['1023', '32768', 'EPSG:99', 'north']) expect(() => parseTypedCrs(text)).toThrow(InputError);
});

test.each([
  ['urn:ogc:def:crs:EPSG::2193', { epsg: 2193, unit: 'm' }],
  ['ESRI:102100', { name: 'ESRI:102100' }],
  ['+proj=longlat +datum=WGS84', { unit: '°' }],
  ['+proj=tmerc', { unit: 'm' }],
  ['+proj=tmerc +units=m', { unit: 'm' }],
  ['+proj=tmerc +units=us-ft', { unit: 'ft' }],
  ['+proj=tmerc +to_meter=0.3048', { unit: 'ft' }],
  ['+proj=tmerc +units=km', { unit: undefined }],
  ['PROJCS["My_Grid",UNIT["degree",1],UNIT["Foot_US",0.3]]', { name: 'My Grid', unit: 'ft', epsg: undefined }],
  ['GEOGCS["a [b",UNIT["grad",1],AUTHORITY["EPSG","4807"]]', { epsg: 4807, unit: undefined }],
  ['PROJCS["unnamed",PROJECTION["Cassini_Soldner"]]', { name: expect.stringContaining('Cassini Soldner') }],
])('%s is read', (text, expected) => {
  expect(parseCrs(text)).toMatchObject(expected);
});

test.each(['', 'PROJCS["cut short",UNIT["m",1]', 'PROJCS["\x01"]', 'WGS 84'])('%j is no CRS', (text) => {
  expect(parseCrs(text)).toBeUndefined();
});

test.each([
  ['EPSG:2193', NZTM],
  ['EPSG:32610', '+proj=utm +zone=10 +datum=WGS84'],
  ['EPSG:26910', '+proj=utm +zone=10 +datum=NAD83'],
  ['EPSG:26710', '+proj=utm +zone=10 +datum=NAD27'],
  ['EPSG:4326', '+proj=latlong +datum=WGS84'],
  ['EPSG:3857', '+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m'],
  ['EPSG:3031', '+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=0 +datum=WGS84'],
  ['EPSG:6933', '+proj=cea +lat_ts=30 +lon_0=0 +datum=WGS84'],
  ['EPSG:2154', '+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=44 +lat_2=49 +x_0=700000 +y_0=6600000 +ellps=GRS80'],
  ['EPSG:2046', '+proj=tmerc +axis=wsu +lon_0=15 +ellps=WGS84'],
  ['EPSG:23031', '+proj=utm +zone=31 +ellps=intl +towgs84=-87,-98,-121'],
  ['+proj=tmerc +ellps=WGS84', '+proj=tmerc +a=6378137 +b=6356752.314245'],
  ['+proj=tmerc +ellps=clrk66', '+proj=tmerc +a=6378206.4 +b=6356583.8'],
  ['+proj=tmerc +ellps=intl', '+proj=tmerc +a=6378388 +rf=297'],
  ['+proj=tmerc +ellps=krass', '+proj=tmerc +a=6378245 +rf=298.3'],
  ['+proj=tmerc +R=6371000', '+proj=tmerc +a=6371000 +b=6371000'],
  ['+proj=tmerc +units=km', '+proj=tmerc +to_meter=1000'],
  ['+proj=tmerc +units=ft', '+proj=tmerc +to_meter=0.3048'],
  ['+proj=tmerc +units=us-ft', '+proj=tmerc +to_meter=0.3048006096'],
  ['+proj=lcc +lat_0=18 +lat_1=18', '+proj=lcc +lat_0=18 +lat_1=18 +lat_2=18'],
  ['+proj=merc +lat_ts=4.45405154589751 +ellps=bessel', '+proj=merc +k=0.997 +ellps=bessel'],
  ['+proj=omerc +lonc=115 +alpha=-22.7', '+proj=omerc +lonc=115 +alpha=337.3'],
  [NZTM, NZTM.replace('1600000', '1600000.009')],
  [LOCAL('1'), LOCAL('1.0')],
])('%s is the same CRS as %s', (a, b) => {
  expect([isSame(a, b), isSame(b, a)]).toEqual([true, true]);
});

test.each([
  ['EPSG:32610', '+proj=utm +zone=10 +south +datum=WGS84'],
  ['EPSG:3395', 'EPSG:3857'],
  ['EPSG:2046', '+proj=tmerc +lon_0=15 +ellps=WGS84'],
  ['EPSG:3031', '+proj=stere +lat_0=90 +lat_ts=71 +lon_0=0 +datum=WGS84'],
  ['+proj=cea +lat_ts=30', '+proj=cea +lat_ts=31'],
  ['EPSG:27700', `${BRITISH} +towgs84=0,0,0`],
  ['EPSG:31467', GERMAN],
  ['+proj=omerc +lonc=115 +alpha=53', '+proj=omerc +lonc=115 +alpha=53 +no_uoff'],
  ['+proj=omerc +alpha=53', '+proj=omerc +alpha=54'],
  ['+proj=lcc +lat_1=18 +lat_2=20', '+proj=lcc +lat_1=18 +lat_2=21'],
  ['+proj=lcc +lat_1=18 +lat_2=21', '+proj=lcc +lat_1=19 +lat_2=21'],
  ['+proj=krovak', '+proj=krovak +czech'],
  ['+proj=tmerc', '+proj=tmerc +pm=2.33'],
  [NZTM, NZTM.replace('1600000', '1600000.015')],
  [NZTM, NZTM.replace('10000000', '10000000.015')],
  [NZTM, NZTM.replace('173', '173.0000015')],
  [NZTM, NZTM.replace('0.9996', '0.9996000015')],
  [LOCAL('1'), LOCAL('0.3048')],
  ['ESRI:102100', 'ESRI:102101'],
])('%s is another CRS than %s', (a, b) => {
  expect([isSame(a, b), isSame(b, a)]).toEqual([false, false]);
});

// At 45°N 45°E a point is at (3185500, 3185500, 4504977) from the Earth's centre, and an arc second is 4.848e-6 radians.
test.each([
  ['a rotation about x', '0,0,0,1,0,0,0', '0,-21.84,15.44'],
  ['a rotation about y', '0,0,0,0,1,0,0', '21.84,0,-15.44'],
  ['a rotation about z', '0,0,0,0,0,1,0', '-15.44,15.44,0'],
  ['a change of scale', '0,0,0,0,0,0,10', '31.86,31.86,45.05'],
])('a datum shift with %s is the translation that it amounts to', (_, sevenParameters, translation) => {
  const shifted = (shift) => `${GERMAN} +towgs84=${shift}`;
  expect(isSame(shifted(sevenParameters), shifted(translation))).toBe(true);
  expect(isSame(shifted(sevenParameters), shifted(translation.replace(/[^,]+$/, (z) => Number(z) + 0.15)))).toBe(false);
});

test('a CRS whose axes GDAL is told to swap is another CRS', () => {
  const mapped = (mapping) => parseCrs('EPSG:4326', mapping);
  expect([sameCrs(mapped('2,1'), mapped(undefined)), sameCrs(mapped('1,2'), mapped(undefined))]).toEqual([true, false]);
});

test('a definition is given its EPSG code, unless that would lose its datum shift', () => {
  const utm = '+proj=utm +zone=59 +south +datum=WGS84';
  expect([utm, `${utm} +towgs84=0,0,0.01`].map((text) => withCode(parseCrs(text)).epsg)).toEqual([32759, undefined]);
});

test('CRSs are grouped under the first of each meaning', () => {
  const texts = ['EPSG:2193', 'EPSG:4326', NZTM];
  const firstOf = firstOfSameCrs();
  expect(texts.map((text) => firstOf(parseCrs(text)).definition)).toEqual(['EPSG:2193', 'EPSG:4326', 'EPSG:2193']);
});

test('a search by name needs every word, and gives the shortest current names first', () => {
  expect(registry().searchByName('nzgd2000', 1)).toEqual([4167]);
  expect(registry().searchByName('nzgd2000 zzz', 5)).toEqual([]);
  expect(registry().searchByName(' ', 5)).toEqual([]);
});

test.each([
  ['Projection UTM; Zone 10; Datum NAD83; Units METERS', 26910],
  ['Projection UTM; Zone 1; Datum WGS84', 32601],
  ['Projection UTM; Zone -60; Datum WGS84', 32760],
  ['Projection UTM; Zone 59; Datum WGS84; Yshift 10000000', 32759],
  ['Projection GEOGRAPHIC; Datum WGS84; Units DD', 4326],
  ['Projection GEOGRAPHIC; Datum WGS84; Units DS', undefined],
  ['Projection UTM; Zone 10; Datum NAD83; Units FEET', undefined],
  ['Projection UTM; Zone 61; Datum WGS84', undefined],
  ['Projection UTM; Datum WGS84', undefined],
  ['Projection UTM; Zone 10; Datum ED50', undefined],
  ['Projection UTM; Zone 10; Datum WGS84; Xshift 5', undefined],
  ['Projection UTM; Zone 10; Datum WGS84; Yshift 5', undefined],
  ['Projection STATEPLANE; Zone 10; Datum NAD83', undefined],
])("ArcInfo's %s has the code %s", (keywords, epsg) => {
  const crs = parsePrj(Buffer.from(keywords.replaceAll('; ', '\n')));
  if (epsg) expect(withCode(crs).epsg).toBe(epsg);
  else expect(crs).toBeUndefined();
});

const [MODEL, GEOGRAPHIC, DATUM, PROJECTED, PROJECTION, METHOD, UNITS, UNIT_SIZE] = [
  1024, 2048, 2050, 3072, 3074, 3075, 3076, 3077,
];
const CUSTOM = { [MODEL]: 1, [PROJECTED]: 32767, [GEOGRAPHIC]: 4326 };

test.each([
  ['a geographic code', { [MODEL]: 2, [GEOGRAPHIC]: 4167, [UNITS]: 9001 }, 'EPSG:4167'],
  ['a datum code', { [MODEL]: 2, [GEOGRAPHIC]: 32767, [DATUM]: 6272 }, 'EPSG:4272'],
  [
    'a code with other units',
    { [MODEL]: 1, [PROJECTED]: 26943, [UNITS]: 9003 },
    '+proj=lcc +lat_0=36.5 +lon_0=-120.5 +lat_1=38.4333333333333 +lat_2=37.0666666666667 +x_0=2000000 +y_0=500000 +datum=NAD83 +units=us-ft',
  ],
  ['a northern UTM projection', { ...CUSTOM, [PROJECTION]: 16010 }, 'EPSG:32610'],
  [
    'a southern UTM projection in feet',
    { ...CUSTOM, [PROJECTION]: 16159, [UNITS]: 9002 },
    '+proj=utm +zone=59 +south +datum=WGS84 +units=ft',
  ],
  ['a projection by its code', { ...CUSTOM, [GEOGRAPHIC]: 4167, [PROJECTION]: 19971 }, 'EPSG:2193'],
  ['a conic by its code', { ...CUSTOM, [GEOGRAPHIC]: 4171, [PROJECTION]: 18085 }, 'EPSG:2154'],
  [
    'a unit by its size',
    { ...CUSTOM, [METHOD]: 1, 3080: 9, 3082: 100, [UNITS]: 32767, [UNIT_SIZE]: 2 },
    '+proj=tmerc +lon_0=9 +x_0=200 +datum=WGS84 +to_meter=2',
  ],
  [
    'a false origin',
    { ...CUSTOM, [METHOD]: 1, 3084: 9, 3085: 8, 3086: 7, 3087: 6, 3092: 0.5 },
    '+proj=tmerc +lon_0=9 +lat_0=8 +x_0=7 +y_0=6 +k=0.5 +datum=WGS84',
  ],
  [
    'a centre',
    { ...CUSTOM, [METHOD]: 1, 3088: 9, 3089: 8, 3090: 7, 3091: 6, 3093: 0.5 },
    '+proj=tmerc +lon_0=9 +lat_0=8 +x_0=7 +y_0=6 +k=0.5 +datum=WGS84',
  ],
  [
    'an ellipsoid and a shift',
    { [MODEL]: 2, [GEOGRAPHIC]: 32767, 2057: 6378388, 2059: 297, 2062: '-87,-98,-121' },
    '+proj=longlat +ellps=intl +towgs84=-87,-98,-121',
  ],
])('GeoTIFF keys with %s are read', (_, keys, definition) => {
  expect(sameCrs(crsFromGeoKeys(keys), parseCrs(definition))).toBe(true);
});

test.each([
  ['no model', { 1025: 1 }],
  ['an unknown method', { ...CUSTOM, [METHOD]: 3 }],
  ['an unknown unit', { ...CUSTOM, [METHOD]: 1, [UNITS]: 9005 }],
  ['angles in radians', { ...CUSTOM, [METHOD]: 1, 2054: 9101 }],
  ['a datum that GDAL misreads', { ...CUSTOM, [METHOD]: 1, [GEOGRAPHIC]: 4324 }],
  ['a meridian by its code', { [MODEL]: 2, [GEOGRAPHIC]: 32767, 2057: 6378388, 2059: 297, 2051: 8903 }],
])('GeoTIFF keys with %s give no CRS', (_, keys) => {
  expect(crsFromGeoKeys(keys)).toBeUndefined();
});
