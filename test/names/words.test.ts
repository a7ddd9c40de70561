import { expect, test } from 'vitest';
import { hasWordsOf, squashed } from '../../src/names/words.ts';

test.each([
  ['Station-East 1953', 'Station East', true],
  ['StationEast1953', 'Station East', true],
  ['1953 station_east', 'StationEast', true],
  ['O\u0304hau 1942', '\u014chau', true],
  ['1 1942', '1', true],
  ['1 1942', '2', false],
  ['1 1942', '19', false],
  ['Stationmaster', 'Station', false],
  ['East Station', 'Station East', false],
  ['Station far East', 'Station East', false],
  ['Station 1942', '--', false],
])('%s has the words of %s: %s', (name, other, has) => {
  expect(hasWordsOf(name, other)).toBe(has);
});

test('a name is squashed to its letters and digits', () => {
  expect([squashed('Station-East (2)'), squashed('--')]).toEqual(['stationeast2', '']);
});
