// A row of small tiles, and flat segments over them: enough for the files for QGIS, with no search and no GDAL.
import { expect } from 'vitest';
import { painted } from './pictures.ts';
import { aux, Sandbox, world } from './sandbox.ts';

export const segmentOn = (column, era = 'K') => `${era}-C${column}x1.1-1x1.1.png`;

/** 41 × 39 m, with its left edge at 1000 + 41 × `column`. */
export async function addTile(box, column, { crs = true, bands = 3 } = {}) {
  box.put({ [`C${column}-1.pgw`]: world(1000.5 + 41 * column, 4999.5, 1) });
  if (crs) box.put({ [`C${column}-1.png.aux.xml`]: aux('<SRS>EPSG:2193</SRS>') });
  await painted(41, 39, undefined, bands).toFile(box.path(`C${column}-1.png`));
}

/** `shades` has one value for each band. */
export function addSegment(box, column, shades = [200, 100, 50], era = 'K') {
  return painted(287, 273, (_x, _y, band) => shades[band], shades.length).toFile(box.path(segmentOn(column, era)));
}

/** Two tiles, with the layer K on the first, brought up to date. */
export async function mapped() {
  const box = new Sandbox();
  for (const column of [0, 1]) await addTile(box, column);
  await addSegment(box, 0);
  expect((await box.run('update -y')).code).toBe(0);
  return box;
}

export const edit = (box, name, from, to) => {
  const text = box.read(name).replace(from, to);
  expect(text).not.toBe(box.read(name));
  box.put({ [name]: text });
  return text;
};

/** The edit that GDAL makes to a VRT. */
export const STATISTICS = ['</ColorInterp>', '$&\n    <Metadata><MDI key="STATISTICS_MEAN">9</MDI></Metadata>'];
