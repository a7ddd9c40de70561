import { expect, test } from 'vitest';
import { crsFromEpsg } from '../../src/formats/crs/crs.ts';
import { tilesVrts } from '../../src/plan/qgis/tiles-layer.ts';
import { aux } from '../support/sandbox.ts';
import { at, Scene, SETTINGS } from '../support/scene.ts';

/** The tiles that QGIS is given, of A-1 to C-1, under a layer that starts at pixel `x` of A-1 and is 50 wide. */
function shownUnder(x, layerCode?, codes = {}) {
  const scene = new Scene(['A-1', 'B-1', 'C-1']);
  for (const [tile, code] of Object.entries(codes)) scene.put(`${tile}.jpg.aux.xml`, aux(`<SRS>EPSG:${code}</SRS>`));
  const piece = { affine: at(x, 10), header: { width: 50, height: 50 }, crs: layerCode && crsFromEpsg(layerCode) };
  const { vrts } = tilesVrts(scene.folder, [], x === undefined ? [] : [piece], SETTINGS);
  return [...new Set(vrts.flatMap(({ sources }) => sources.map(({ image }) => image[0])))].sort().join('');
}

test('the tiles shown are those within two pixels of a layer, or all if there is no layer', () => {
  expect([47, 49, 101, 103, undefined].map((x) => shownUnder(x))).toEqual(['A', 'AB', 'AB', 'B', 'ABC']);
});

test.each([
  ["is in the layer's CRS", 2193, { 'C-1': 2193 }, 'A'],
  ["is not in the layer's CRS", 2193, { 'C-1': 32759 }, 'AC'],
  ['is in the CRS of a tile under the layer', undefined, { 'A-1': 2193, 'C-1': 2193 }, 'A'],
  ['is not in the CRS of a tile under the layer', undefined, { 'A-1': 2193, 'C-1': 32759 }, 'AC'],
  ['has the only CRS that is known', undefined, { 'C-1': 32759 }, 'A'],
])('a far tile is shown only if its place cannot be compared: one that %s', (_, layerCode, codes, expected) => {
  expect(shownUnder(10, layerCode, codes)).toBe(expected);
});
