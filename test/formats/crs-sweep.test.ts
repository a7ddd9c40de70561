// Hundreds of EPSG codes in every spelling, against GDAL. `CODES=2000` sweeps more.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { crsFromEpsg, parseCrs, sameCrs, withCode } from '../../src/formats/crs/crs.ts';
import { crsFromGeoKeys } from '../../src/formats/crs/geo-keys.ts';
import { readHeader } from '../../src/formats/headers/read-header.ts';
import { gdalPython } from '../support/installed.ts';
import { outputOf } from '../support/programs.ts';
import { describeWith } from '../support/tools.ts';

const SCRIPT = path.join(import.meta.dirname, '../support/crs-sweep.py');
const ALWAYS = [2193, 4167, 4326, 27700, 27200, 27572, 5186, 31251, 3078, 3375, 5513, 5514, 2046, 2227, 4807];
const python = (args, input?) => JSON.parse(outputOf([gdalPython(), SCRIPT, ...args.map(String)], { input }));
const judge = (list) => python(['judge'], JSON.stringify(list));

/** To about 5 cm. */
const samePlace = (a, b) =>
  a && b && a.place.every((value, i) => Math.abs(((value - b.place[i] + 540) % 360) - 180) < 5e-7);
const sameSpot = (a, b) => samePlace(a, b) && a.datum === b.datum && String(a.shift) === String(b.shift);

describeWith(['gdalinfo'], 'the CRS readers', () => {
  let [dir, swept] = ['', []];
  beforeAll(() => {
    dir = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-test-'));
    // Our copy of the registry and GDAL's are of different years.
    swept = python(['make', dir, process.env.CODES ?? 250, ...ALWAYS]).filter(
      ({ code }) => !crsFromEpsg(code).unlisted,
    );
  }, 900_000);
  afterAll(() => fs.rmSync(dir, { recursive: true }));

  test('read a GeoTIFF as GDAL does, or not at all', () => {
    const read = swept.flatMap(({ code, x, y, tiffs }) =>
      tiffs.map((tiff) => {
        const bytes = fs.readFileSync(tiff.file);
        const { geoKeys } = readHeader((at, length) => bytes.subarray(at, at + length));
        return { code, x, y, tiff, geoKeys, crs: geoKeys && crsFromGeoKeys(geoKeys) };
      }),
    );
    const known = read.filter(({ crs }) => crs);
    const ours = judge(known.map(({ crs, x, y }) => [crs.definition, x, y]));
    const wrong = known.filter(({ tiff }, i) => !sameSpot(tiff, ours[i]));
    expect(wrong.map(({ code, tiff }) => `${code} ${tiff.kind}`)).toEqual([]);
    expect(known.length / read.length).toBeGreaterThan(0.8);
    const coded = read.filter(({ tiff, code }) => tiff.kind === 'code' && ALWAYS.includes(code));
    expect(coded.map(({ crs }) => crs?.epsg)).toEqual(coded.map(({ code }) => code));
  });

  test('take two wordings for one CRS just where GDAL puts them on one spot', () => {
    const wrong = swept.flatMap(({ code, wordings, places, mapping, ...official }) => {
      const all = [
        ['code', crsFromEpsg(code), official],
        ['as GDAL saves it', parseCrs(wordings.WKT1, mapping), places.WKT1],
        ...Object.entries(wordings).map(([name, text]) => [name, parseCrs(text), places[name]]),
      ];
      return all.flatMap(([one, a, here], i) =>
        all
          .slice(i + 1)
          .flatMap(([other, b, there]) =>
            sameCrs(a, b) === samePlace(here, there) ? [] : `${code} ${one} ${other} ${sameCrs(a, b)}`,
          ),
      );
    });

    expect(wrong).toEqual([]);
  });

  test('give a wording only a code that means the same', () => {
    const coded = swept.flatMap(({ code, x, y, wordings, places }) =>
      Object.entries(wordings).map(([name, text]) => ({
        code,
        x,
        y,
        name,
        truth: places[name],
        epsg: withCode(parseCrs(text)).epsg,
      })),
    );
    const others = coded.filter(({ code, epsg }) => epsg && epsg !== code);
    const theirs = judge(others.map(({ epsg, x, y }) => [`EPSG:${epsg}`, x, y]));
    const wrong = others.filter(({ truth }, i) => !samePlace(truth, theirs[i]));
    expect(wrong.map(({ code, name, epsg }) => `${code} ${name} as ${epsg}`)).toEqual([]);
    expect(coded.filter(({ epsg }) => epsg).length / coded.length).toBeGreaterThan(0.97);
  });
});
