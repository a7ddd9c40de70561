import { expect, test } from 'vitest';
import { PixelMatcher } from '../../src/evidence/pixel-matcher.ts';
import { quickSurvey } from '../../src/plan/survey/quick-survey.ts';
import { at, Scene, SETTINGS } from '../support/scene.ts';

/** A PNG that ends after its header. */
const CUT_SHORT = Buffer.from('89504e470d0a1a0a0000000d49484452000000c8000000c8080200000000000000', 'hex');
const HEADER = { format: 'png', width: 200, height: 200, bands: 3, dataType: 'Byte' };

function summaryOf(scene, name) {
  const { pictures } = quickSurvey(new PixelMatcher(scene.folder), SETTINGS);
  const { status, problem } = pictures.find(({ file }) => file === name);
  return [status, problem?.message];
}

const withExport = () => new Scene().canvas('Yard', at(0, 0)).put('Yard 1985.png', CUT_SHORT, HEADER);

test('a new export that is cut short is held back on the folder screen', () => {
  expect(summaryOf(withExport(), 'Yard 1985.png')).toEqual(['held-back', expect.stringMatching(/cut short/)]);
});

test('an export that is on the map and unchanged is not examined again', () => {
  const scene = withExport().placed('Yard 1985.png', at(0, 0));
  expect(summaryOf(scene, 'Yard 1985.png')).toEqual(['on-map', undefined]);
});
