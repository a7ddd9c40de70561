import { expect, test } from 'vitest';
import { qgisSteps } from '../../src/report/qgis-step.ts';

const REOPEN = 'Save the project in QGIS and reopen it.';
const drag = (names, pronoun) => `Drag ${names} into QGIS, unless the project still has ${pronoun}.`;

test.each([
  ['changes only segments', ['remove world a.jgw', 'replace image a.jpg'], []],
  ['leaves the layers alone', ['remove world a.jgw', 'keep vrt K.vrt', 'unchanged layers layers.qlr'], []],
  ['puts an older VRT back', ['replace vrt K.vrt'], [REOPEN]],
  ['removes overviews', ['remove overviews K.vrt.ovr'], [REOPEN]],
  ['puts an older layer file back', ['replace layers layers.qlr'], [REOPEN]],
  ['restores a layer', ['create vrt K.vrt'], [drag('K.vrt', 'it'), REOPEN]],
  [
    'removes two layers and restores two',
    ['create vrt K.vrt', 'remove vrt M.vrt', 'create vrt L.vrt', 'remove vrt N.vrt'],
    ['In QGIS, remove M, N.', drag('K.vrt, L.vrt', 'them'), REOPEN],
  ],
])('an undo that %s gives the right steps in QGIS', (_, changes, expected) => {
  const files = changes.map((text) => text.split(' ')).map(([action, kind, name]) => ({ action, kind, name }));
  expect(qgisSteps({ kind: 'undo', files })).toEqual(expected);
});
