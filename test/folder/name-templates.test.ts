import { expect, test } from 'vitest';
import { nameTemplateOf } from '../../src/folder/footprints.ts';

test.each([
  ['92XJ7-92MKF', '9-9'],
  ['AB_12', '9_9'],
  ['ab12', '9'],
  ['map12', 'map9'],
  ['Crop12b', 'crop9'],
  ['12crop', '9'],
  ['Old map 2', 'old map 9'],
  ['O\u0304taki3', 'ōtaki9'],
])('the name %s has the template %s: words stay, and numbers and short codes do not', (stem, template) => {
  expect(nameTemplateOf({ stem })).toBe(template);
});
