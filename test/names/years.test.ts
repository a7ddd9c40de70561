import { expect, it } from 'vitest';
import { yearOfLayer, yearsIn } from '../../src/names/years.ts';

it.each([
  ['Kingsland 1942', [1942]],
  ['K1942', [1942]],
  ['1942_Mt-Eden', [1942]],
  ['m_3912_ne_18_060_20210913', [2021]],
  ['SN1850 1965', [1965, 1850]],
  ['Yard 1920x1080 1961', [1961]],
  ['Yard 2000px', []],
  ['scan 2048', []],
  ['IMG_19420', []],
  ['1799', []],
  ['Station', []],
])('the years in %j are %j', (name, years) => {
  expect(yearsIn(name)).toEqual(years);
});

it.each([
  ['Mile 1900 1942', ['Mile 1900'], 1942],
  ['1942 Mile 1900', ['Mile 1900'], 1942],
  ['Mile 1900', ['Mile 1900'], 1900],
  ['Yard 1900 1942', ['Mile 1900'], 1900],
  ['Yard', ['Yard'], undefined],
])('the layer %j, beside the canvases %j, is from %j', (name, canvases, year) => {
  expect(yearOfLayer(name, canvases)).toBe(year);
});
