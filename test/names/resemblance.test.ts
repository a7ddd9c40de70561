import { expect, test } from 'vitest';
import { wordsStandingFor } from '../../src/names/resemblance.ts';

test.each([
  ['an abbreviation', 'Union Jct 1985', 'Union Junction', ['union', 'jct']],
  ['an initial', 'Union J 1985', 'Union Junction', ['union', 'j']],
  ['an abbreviation in the name of the canvas', 'Mount Eden 1942', 'Mt Eden', ['mount', 'eden']],
  ['a missing letter', 'Kingslnd 1942', 'Kingsland', ['kingslnd']],
  ['an extra letter', 'Yarrd 1942', 'Yard', ['yarrd']],
  ['a wrong letter', 'Yerd 1942', 'Yard', ['yerd']],
  ['two swapped letters', 'Unoin 1985', 'Union', ['unoin']],
  ['two typos in a long word', 'Jumctoin 1985', 'Junction', ['jumctoin']],
  ['another order', '1985 Junction, Union', 'Union Junction', ['junction', 'union']],
  ['a word after the year', 'Station 1953 east', 'Station East', ['station', 'east']],
  ['words that are run together', 'unionjct1985', 'Union Junction', ['union', 'jct']],
  ['words that are run together, the whole one last', 'mteden', 'Mount Eden', ['mt', 'eden']],
  ['words that capitals divide', 'UnJct1985', 'Union Junction', ['un', 'jct']],
  ['missing accents', 'Otahuhu 1942', 'Ōtāhuhu', ['otahuhu']],
  ['a leading zero', 'Yard 02 1985', 'Yard 2', ['yard', '02']],
  ['a letter after a year that comes first', '1985 Yard b', 'Yard B', ['yard', 'b']],
])('a word stands for one of a canvas despite %s', (_, name, canvas, expected) => {
  expect(wordsStandingFor(name, [canvas]).get(canvas)).toEqual(expected);
});

test.each([
  ['is unrelated', 'Union 1985 final', 'Union Junction', ['union']],
  ['is another direction', 'Station West 1953', 'Station East', ['station']],
  ['is short and has a typo', 'Mill odd 1953', 'Mill Old', ['mill']],
  ['has two typos and only five letters', 'Yard South', 'Yard North', ['yard']],
  ['is another number', 'Yard 12 1985', 'Yard 1', ['yard']],
  ['is a year', 'Yard 1985', 'Yard 1985', ['yard']],
  ['is a version letter', 'Yard 1985 b', 'Yard big', ['yard']],
  ['is a version number', 'Yard 1985 2', 'Yard 2', ['yard']],
  ['only starts with the initial that the canvas has', 'Yard best', 'Yard B', ['yard']],
  ['abbreviates a word that is already spelt out', 'Station st', 'Station', ['station']],
])('a word stands for none of a canvas if it %s', (_, name, canvas, expected) => {
  expect(wordsStandingFor(name, [canvas]).get(canvas)).toEqual(expected);
});
